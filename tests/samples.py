"""Schedules and files made for the tests."""

import numpy as np

from fertgui.data.schedule import Kind, Schedule, revised
from fertgui.fitting.figures import fitted_values
from fertgui.fitting.simulate import simulate
from fertgui.models import CATALOGUE
from fertgui.models.base import Options


def exact(key, values=None, width=1, first=15, last=50, kind=None):
    """A schedule that lies exactly on a model's curve."""
    model = CATALOGUE[key]
    ages = tuple(map(float, range(first, last, width)))
    blank = Schedule(key, ages, (float(width),) * len(ages), (0.0,) * len(ages), kind=kind or model.kinds[0])
    model = model.adapted(blank, Options())
    return revised(blank, values=tuple(fitted_values(blank, model, model.defaults | (values or {})).clip(0).tolist()))


def noisy(key="pk2", women=20_000, seed=0, counts=False):
    schedule = simulate(CATALOGUE[key], CATALOGUE[key].defaults, women, seed, name=f"{key} {seed}")
    return schedule if counts else revised(schedule, exposures=None)


def groups(*values, first=15, kind=Kind.FERTILITY, exposures=None):
    ages = tuple((first + 5.0 * np.arange(len(values))).tolist())
    return Schedule("groups", ages, (5.0,) * len(ages), values, exposures, kind)


def write_csv(path, *schedules):
    rows = [
        f'"{s.name}",{s.age_label(row)},{"" if v is None else repr(v)}'
        for s in schedules
        for row, v in enumerate(s.values)
    ]
    path.write_text("\n".join(["schedule,age,asfr", *rows]) + "\n", encoding="utf-8")
    return path
