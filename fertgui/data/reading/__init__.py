"""One pipeline for files and the clipboard: bytes, grid, layout, series, schedules."""
