"""Schedules, and how files and the example library become schedules."""
