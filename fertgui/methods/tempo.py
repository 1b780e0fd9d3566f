"""Bongaarts and Feeney's tempo-adjusted TFR."""

import re

import numpy as np

from fertgui import examples
from fertgui.data.schedule import Kind, Schedule
from fertgui.data.summary import observed_summary
from fertgui.errors import InputError
from fertgui.export.chart import Chart
from fertgui.export.table import Table, Value
from fertgui.methods.base import Given, Method, Outcome, Source, Unsuitable
from fertgui.methods.shared import dated, line, series_by_name

_ORDINALS = ("first", "second", "third", "fourth", "fifth")
_ORDER = re.compile(
    rf"(?i)(?:asfr|order|parity|\bbo?)[ _]?(\d+)(?:p|\+)?|\b({'|'.join(_ORDINALS)})(?: births?)?|(\d+)(?:st|nd|rd|"
    rf"th)(?: births?)?|(?<!\S)(\d)\+?$"
)
_ALL_ORDERS = re.compile(r"(?i)\b(?:asfr|total|all)\b")


def _population_and_order(series: str) -> tuple[str, int | None]:
    found = _ORDER.search(series)
    word = next(filter(None, found.groups())).lower() if found else ""
    order = None if not word else int(word) if word.isdigit() else _ORDINALS.index(word) + 1
    return " ".join(_ALL_ORDERS.sub("", _ORDER.sub("", series)).split()), order


def _by_order(source: Source) -> tuple[str, dict[int, dict[float, Schedule]], dict[float, Schedule]]:
    """The current schedule's population, its series for each birth order, and for all orders if there is one."""
    current = source.current(Kind.FERTILITY)
    population = _population_and_order((dated(current) or ("",))[0])[0]
    found = {}
    for name, years in series_by_name(source.schedules).items():
        whose, order = _population_and_order(name)
        if whose == population:
            found[order] = {year: one for year, one in years.items() if not one.incomplete}
    orders = {order: found[order] for order in sorted(order for order in found if order)}
    if not orders or current.cohort:
        raise Unsuitable(
            "This needs period rates by birth order, named like ASFR1 or order 1, for several years; "
            f"{current.name} has none beside it."
        )
    return population, orders, found.get(None, {})


def _run(source: Source, given: Given) -> Outcome:
    population, orders, totals = _by_order(source)
    years = np.array(sorted(set.intersection(*map(set, orders.values()))))
    if len(years) < 3:
        raise InputError("The adjustment needs every birth order in at least three years: one before and one after.")
    summaries = np.array([[observed_summary(series[year])[:2] for year in years] for series in orders.values()])
    tfr, means = np.nan_to_num(summaries[..., 0]), summaries[..., 1]
    shift = (means[:, 2:] - means[:, :-2]) / (years[2:] - years[:-2])
    with np.errstate(all="ignore"):
        adjusted = np.where(tfr[:, 1:-1] == 0, 0, np.where(shift < 1, tfr[:, 1:-1] / (1 - shift), np.nan))
    inner, observed, total = years[1:-1], tfr.sum(0)[1:-1], adjusted.sum(0)
    details: list[list[Value]] = [
        [f"{year:g}", order, tfr[i, j + 1], means[i, j + 1], shift[i, j], adjusted[i, j]]
        for j, year in enumerate(inner)
        for i, order in enumerate(orders)
    ]
    short = any(
        year in totals and abs(observed_summary(totals[year])[0] / sum_ - 1) > 0.01
        for year, sum_ in zip(inner, observed, strict=True)
        if sum_
    )
    return Outcome(
        f"{population or 'The series'}, orders {', '.join(map(str, orders))}: in {inner[-1]:g} the TFR was "
        f"{observed[-1]:.3f}, and {total[-1]:.3f} without the change in timing.",
        {"year": inner[-1], "tfr": observed[-1], "adjusted_tfr": total[-1]},
        {
            "Adjusted TFR": Table(
                ("Year", "TFR", "Adjusted TFR", "Tempo effect"),
                [[f"{y:g}", o, t, o - t] for y, o, t in zip(inner, observed, total, strict=True)],
            ),
            "By birth order": Table(("Year", "Order", "TFR", "Mean age", "r", "Adjusted TFR"), details),
        },
        [
            Chart(
                "TFR",
                "Year",
                "Children per woman",
                [line(years, tfr.sum(0), "Observed", 1), line(inner, total, "Adjusted")],
            ),
            Chart(
                "Mean age",
                "Year",
                "Years",
                [
                    line(years, row, f"Order {order}", n)
                    for n, (order, row) in enumerate(zip(orders, means, strict=True))
                ],
            ),
        ],
        ["Where a mean age rises by a year or more each year, or is unknown, there is no adjusted TFR."]
        * bool(np.isnan(total).any())
        + ["The birth orders do not add up to the total: some are missing."]
        * (short or list(orders) != list(range(1, len(orders) + 1))),
    )


TEMPO = Method(
    "tempo",
    "Tempo-adjusted TFR",
    "The TFR that each year would have had if births of each order had not been moving to other ages.",
    (),
    _run,
    "Bongaarts and Feeney 1998",
    examples.postponement,
)
