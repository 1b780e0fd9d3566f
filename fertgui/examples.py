"""The bundled example library: real rates, published curves, and schedules simulated from those."""

import csv
import lzma
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from fertgui.data.schedule import Schedule
from fertgui.fitting.simulate import simulate
from fertgui.models import CATALOGUE
from fertgui.paths import resource

_PRACTICE_WOMEN_PER_AGE = 25_000


class Preset(NamedTuple):
    population: str
    model: str
    values: dict[str, float]


class Collection(NamedTuple):
    title: str
    credit: str
    load: Callable[[], list[Schedule]]


@cache
def presets() -> list[Preset]:
    """The curves that Peristera and Kostaki (2007) print."""
    with resource("examples", "published_curves.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [
        Preset(population, model, {name: float(value) for name, value in (pair.split("=") for pair in pairs.split())})
        for population, model, pairs in rows
    ]


def _table(file: str, width: float, suffix: str, source: str) -> list[Schedule]:
    with lzma.open(resource("examples", file), "rt", encoding="utf-8", newline="") as text:
        header, *rows = csv.reader(text)
    ages = tuple(float(label.split("-")[0]) for label in header[2:])
    widths = (width,) * len(ages)
    return [
        Schedule(
            f"{place} {year}{suffix}",
            ages,
            widths,
            tuple(float(f"{rate}e-3") for rate in rates),
            labels={"Country": place, "Year": year},
            source=source,
        )
        for place, year, *rates in rows
    ]


@cache
def world() -> list[Schedule]:
    return _table("wpp2022.csv.xz", 5.0, "", "United Nations, World Population Prospects 2022 (CC BY 3.0 IGO)")


@cache
def nigeria() -> list[Schedule]:
    return _table("nigeria.csv.xz", 1.0, ", single years", "Test data of Starsim 3.7.4 (MIT licence)")


@cache
def practice() -> list[Schedule]:
    """One simulated schedule for each population with a published two-hump curve: the last one listed."""
    curves = {preset.population: preset for preset in presets() if CATALOGUE[preset.model].components}
    return [
        simulate(
            CATALOGUE[preset.model],
            preset.values,
            _PRACTICE_WOMEN_PER_AGE,
            seed,
            name=preset.population,
            origin="as published by Peristera and Kostaki (2007)",
        )
        for seed, preset in enumerate(curves.values())
    ]


COLLECTIONS = (
    Collection(
        "Every country, 1950-2021, five-year groups",
        "United Nations, Department of Economic and Social Affairs, Population Division (2022): "
        "World Population Prospects 2022. Licence CC BY 3.0 IGO.",
        world,
    ),
    Collection(
        "Nigeria, 1990-2021, single years",
        "From the test data of Starsim 3.7.4 (MIT licence), which names no source. "
        "The rates are close to those of the UN's World Population Prospects 2022.",
        nigeria,
    ),
    Collection(
        "Two-hump schedules for practice (simulated)",
        f"Simulated, not observed: births drawn at random for {_PRACTICE_WOMEN_PER_AGE:,} women of each age, "
        "from the curves that Peristera and Kostaki (2007) published.",
        practice,
    ),
)


def starters() -> list[Schedule]:
    """What a new window shows."""
    two_humps = [one for name in ("Ireland 2000", "UK 2000") for one in practice() if one.name.startswith(name)]
    return [*two_humps, nigeria()[-1]]
