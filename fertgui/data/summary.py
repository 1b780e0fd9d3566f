"""The level and timing of a schedule, worked out alike for observed and fitted values."""

import numpy as np

from fertgui.data.age_grid import AgeGrid, Moments, grid_of
from fertgui.data.schedule import Array, Kind, Schedule


def level_and_timing(kind: Kind, grid: AgeGrid, values: Array) -> Moments:
    """Along the last axis, over the rows that are not NaN."""
    if kind is not Kind.EVER_MARRIED:
        return grid.moments(values)
    # Hajnal's singulate mean: those married in the last five years of age stand for all who ever marry.
    seen = ~np.isnan(values)
    ends = grid.starts + grid.widths
    last_years = seen & (grid.midpoints > np.max(ends * seen, -1, keepdims=True) - 5)
    with np.errstate(all="ignore"):
        total = np.where(last_years, values, 0).sum(-1) / last_years.sum(-1)
        years_single = (1 - values / np.expand_dims(total, -1)) * grid.widths
        wait = years_single.sum(-1)
        variance = 2 * (years_single * (grid.midpoints - grid.starts[0])).sum(-1) - wait**2
    return Moments(total, grid.starts[0] + wait, np.where(variance > 0, variance, np.nan))


def observed_summary(schedule: Schedule) -> tuple[float, float, float, float]:
    """Total, mean age, modal age and variance; NaN for those that do not exist."""
    values = schedule.observed
    if not np.nansum(values) > 0:
        return np.nan, np.nan, np.nan, np.nan
    total, mean, variance = level_and_timing(schedule.kind, grid_of(schedule), values)
    mode = np.nan if schedule.kind is Kind.EVER_MARRIED else schedule.midpoints[np.nanargmax(values)]
    return float(total), float(mean), float(mode), float(variance)


def total_caption(schedule: Schedule) -> str:
    if schedule.kind is Kind.FERTILITY:
        return "Cohort TFR" if schedule.cohort else "TFR"
    return "Marital TFR" if schedule.kind is Kind.MARITAL else "Share marrying"
