"""Pieces that several methods use."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from fertgui.data.reading.vocabulary import names_time
from fertgui.data.schedule import Array, Schedule
from fertgui.errors import InputError
from fertgui.export.chart import INK, Mark, Shape
from fertgui.fitting.result import FitResult, Verdict
from fertgui.methods.base import Control, Field, Given, Source
from fertgui.models.base import Model

MODEL = Field("model", "Model", "The model to use", Control.CHOICE)
_YEAR = re.compile(r"(?<!\d)(1[6-9]\d\d|2[01]\d\d)(?:\.0)?(?:[-–/](1[6-9]\d\d|2[01]\d\d))?(?!\d)")


def chosen_model(source: Source, given: Given, models: Iterable[Model], default: str | None = None) -> Model:
    """By default, the one in view in the main window."""
    by_key = {model.key: model for model in models}
    wanted = source.model if default is None and source.model in by_key else default
    return by_key[given.choice("model", {key: model.title for key, model in by_key.items()}, wanted)]


def observed_mark(schedule: Schedule, label: str = "Observed") -> Mark:
    widths = np.array(schedule.widths) if max(schedule.widths) > 1 else None
    return Mark(Shape.POINTS, schedule.midpoints, schedule.observed, label, INK, widths=widths)


def line(x: Array, y: Array, label: str = "", colour: int = 0) -> Mark:
    return Mark(Shape.LINE, x, y, label, colour, colour, thin=colour > 0)


def doubts(fit: FitResult) -> list[str]:
    return [] if fit.verdict is Verdict.CONVERGED else [f"The fit's verdict is “{fit.verdict}”. {fit.explanation}"]


def straight_line(x: Array, y: Array) -> tuple[float, float, float]:
    """Intercept, slope and R²."""
    if len(x) < 2 or np.ptp(x) == 0:
        raise InputError("A line needs at least two points that differ.")
    slope = float(((x - x.mean()) * (y - y.mean())).sum() / ((x - x.mean()) ** 2).sum())
    intercept = float(y.mean() - slope * x.mean())
    return intercept, slope, r_squared(y, intercept + slope * x)


def r_squared(observed: Array, fitted: Array) -> float:
    spread = ((observed - observed.mean()) ** 2).sum()
    return float(1 - ((observed - fitted) ** 2).sum() / spread) if np.ptp(observed) else np.nan


def dated(schedule: Schedule) -> tuple[str, float] | None:
    """Its name without the year, which the rest of its series shares; and the year, or a period's middle."""
    texts = [schedule.name, *(text for name, text in schedule.labels.items() if names_time(name))]
    found = next(filter(None, map(_YEAR.search, texts)), None)
    if found is None:
        return None
    return " ".join(_YEAR.sub("", schedule.name, 1).split()).replace(" ,", ","), (
        int(found[1]) + int(found[2] or found[1])
    ) / 2


def series_by_name(schedules: Sequence[Schedule]) -> dict[str, dict[float, Schedule]]:
    """Each series' schedules in order of year."""
    series: dict[str, dict[float, Schedule]] = {}
    for schedule in schedules:
        if date := dated(schedule):
            series.setdefault(date[0], {}).setdefault(date[1], schedule)
    return {name: dict(sorted(years.items())) for name, years in series.items()}
