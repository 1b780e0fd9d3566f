"""Parameters over time, their relation to an indicator, and projection by a polynomial trend."""

import numpy as np
from numpy.polynomial import Polynomial

from fertgui import examples
from fertgui.data.reading.numbers import read_number
from fertgui.data.schedule import Array, Kind, Schedule, revised
from fertgui.data.summary import observed_summary
from fertgui.errors import InputError
from fertgui.export.chart import INK, Chart, Mark, Shape
from fertgui.export.fit_chart import curve_ages
from fertgui.export.table import Table, Value
from fertgui.fitting.figures import figures_of, fitted_values
from fertgui.fitting.result import Verdict
from fertgui.methods.base import Click, Control, Field, Given, Method, Outcome, Source, Unsuitable
from fertgui.methods.shared import (
    MODEL,
    chosen_model,
    dated,
    line,
    observed_mark,
    r_squared,
    series_by_name,
    straight_line,
)
from fertgui.models import models_for
from fertgui.models.base import Model

_DEGREES = {1.0: "Straight line", 2.0: "Quadratic", 3.0: "Cubic", 4.0: "Quartic"}
_HIGHEST_TFR = 12


def _indicators(schedules: list[Schedule], typed: tuple[float, ...] | None) -> dict[str, tuple[str, Array]]:
    summaries = np.array([observed_summary(one) for one in schedules])
    found = {
        "tfr": ("TFR", summaries[:, 0]),
        "mean_age": ("Mean age", summaries[:, 1]),
        "peak": ("Peak rate", np.array([np.nanmax(one.observed) for one in schedules])),
    }
    for label in schedules[0].labels:
        numbers = [read_number(one.labels.get(label, "")) for one in schedules]
        if all(isinstance(number, float) for number in numbers) and len(set(numbers)) > 1:
            found.setdefault(label, (label, np.array(numbers)))
    if typed:
        if len(typed) != len(schedules):
            raise InputError(
                f"Your own indicator needs one value for each of the {len(schedules)} years, not {len(typed)}."
            )
        found = {"own": ("Your own indicator", np.array(typed)), **found}
    return found


def _impossibility(model: Model, values: dict[str, float], rates: Array, tfr: float) -> str | None:
    if tfr < 0 or rates.min() < -1e-9:
        return f"TFR would be {tfr:.2f}, with rates below zero"
    for parameter in model.parameters:
        value = values[parameter.name] - values.get(parameter.above or "", 0)
        if not parameter.bounds[0] - 1e-6 <= value <= parameter.bounds[1] + 1e-6:
            return f"{parameter.name} would be {values[parameter.name]:.3g}, outside its bounds"
    return None if tfr <= _HIGHEST_TFR and rates.max() <= 1 else "fertility would exceed any ever recorded"


def _run(source: Source, given: Given) -> Outcome:
    current = source.current(Kind.FERTILITY)
    date = dated(current)
    series = (
        series_by_name([one for one in source.schedules if one.kind is current.kind]).get(date[0], {}) if date else {}
    )
    if date is None or len(series) < 2:
        raise Unsuitable(
            f"Trends need several years of one population, named alike apart from the year; {current.name} has no such company."
        )
    model = chosen_model(source, given, (one for one in models_for(current.kind) if "knots" not in one.option_names))
    # A cohort that is still having children would pass for a fall in fertility.
    whole = {year: one for year, one in series.items() if not one.incomplete}
    fits = {
        year: fit
        for year, fit in zip(whole, source.fits(list(whole.values()), model.key), strict=True)
        if fit.parameters
    }
    if len(fits) < 2:
        raise InputError("Fewer than two years are complete and can be fitted.")
    years, schedules = np.array(list(fits)), [series[year] for year in fits]
    model = source.request(schedules[-1], model.key).adapted_model()
    paths = {name: np.array([fit.parameters[name] for fit in fits.values()]) for name in model.names}
    shown = given.choice("parameter", {name: name for name in model.names})
    indicators = _indicators(schedules, given.numbers("indicator_values"))
    caption, indicator = indicators[given.choice("indicator", {key: text for key, (text, _) in indicators.items()})]

    degree = int(given.choice("degree", _DEGREES))
    first, last = given.number("base_from", 1500, 2300, years[0]), given.number("base_to", 1500, 2300, years[-1])
    base = (years >= first) & (years <= last)
    if base.sum() <= degree:
        raise InputError(
            f"A {_DEGREES[degree].lower()} trend needs at least {degree + 1} years; the base period {first:g}-{last:g} has {base.sum()}."
        )
    trends = {name: Polynomial.fit(years[base], path[base], degree) for name, path in paths.items()}
    step, end = float(np.diff(years).min()), years[base][-1]
    future = np.arange(end + step, given.number("until", end, end + 200, end + max(10, 2 * step)) + 1e-6, step)

    projected, rows, impossible, made = {}, list[list[Value]](), [], []
    for year in future.tolist():
        values = projected[year] = {name: float(trend(year)) for name, trend in trends.items()}
        rates, figures = fitted_values(schedules[-1], model, values), figures_of(schedules[-1], model, values)
        fault = _impossibility(model, values, rates, figures["tfr"])
        with np.errstate(all="ignore"):
            whole_tfr = float(model.moments(*np.array(model.ordered(values)))[0]) if model.moments else None
        rows.append([f"{year:g}", *values.values(), whole_tfr, figures["tfr"], f"impossible: {fault}" if fault else ""])
        if fault:
            impossible.append(f"The projection is impossible in {year:g}: {fault}.")
        else:
            origin = (
                f"Projected, not observed: {_DEGREES[degree].lower()} trend of {model.title} over {first:g}-{last:g}"
            )
            name = f"{date[0]} {year:g} (projected)".strip()
            made.append(
                revised(
                    schedules[-1],
                    name=name,
                    values=tuple(rates.clip(0).tolist()),
                    exposures=None,
                    parities=None,
                    labels={},
                    left_out=(),
                    source=origin,
                )
            )

    with_time = {name: r_squared(path[base], trends[name](years[base])) for name, path in paths.items()}
    varies = np.ptp(indicator[base]) > 0
    lines = {
        name: straight_line(indicator[base], path[base]) if varies else (np.nan,) * 3 for name, path in paths.items()
    }
    span = np.linspace(years[base][0], max([end, *future]), 120)
    frame = given.choice("year", {year: f"{year:g}" for year in sorted({*fits, *projected})}, date[1])
    ages, top = curve_ages(schedules[-1]), 1.15 * float(indicators["peak"][1].max())
    curve = projected.get(frame) or fits[frame].parameters
    playing = [
        line(
            ages,
            model.evaluate(ages, curve),
            "Projected" if frame in projected else model.title,
            int(frame in projected),
        )
    ]
    playing += [observed_mark(series[frame])] if frame in series else []
    outside = [Mark(Shape.CROSSES, years[~base], paths[shown][~base], "Not in the base", INK)] * bool((~base).any())
    projected_tfr = np.array([row[-2] for row in rows], dtype=float)
    charts = [
        Chart(f"{shown} over time", "Year", shown, [line(span, trends[shown](span), f"Trend, R² {with_time[shown]:.2f}"), Mark(Shape.POINTS, years[base], paths[shown][base], "", INK, thin=True), *outside]),
        Chart(f"{shown} against {caption}", caption, shown, [line(indicator[base], lines[shown][0] + lines[shown][1] * indicator[base], f"R² {lines[shown][2]:.3f}"), Mark(Shape.POINTS, indicator[base], paths[shown][base], "", INK, thin=True)]),
        Chart("TFR", "Year", "Children per woman", [Mark(Shape.POINTS, years, indicators["tfr"][1], "Observed", INK, thin=True), Mark(Shape.POINTS, future, projected_tfr, "Projected", 1, 1, thin=True)]),
        Chart(f"{date[0]} {frame:g}".strip(), "Age", current.kind.unit, playing, y_range=(-0.1 * top, top)),
    ]  # fmt: skip
    doubtful = sum(fit.verdict is not Verdict.CONVERGED for fit in fits.values())
    return Outcome(
        f"{model.title} fitted to {len(fits)} years of {date[0] or 'the series'}; base period {first:g}-{last:g}.",
        {f"r2_{name}_trend": value for name, value in with_time.items()}
        | {f"r2_{name}_indicator": fitted[2] for name, fitted in lines.items()},
        {
            "Projection": Table(("Year", *model.names, "Whole-curve TFR", "TFR", "Warning"), rows),
            "Parameters by year": Table(
                ("Year", *model.names, "RMSE", "Verdict"),
                [[f"{year:g}", *fit.parameters.values(), fit.rmse, fit.verdict.value] for year, fit in fits.items()],
            ),
            "R²": Table(
                ("Parameter", "With the trend", f"With {caption}"),
                [[name, with_time[name], lines[name][2]] for name in paths],
            ),
        },
        charts,
        impossible[:1]
        + [f"{len(impossible) - 1} more projected years are impossible too."] * (len(impossible) > 1)
        + [f"{doubtful} of the fits have a verdict other than converged; see Parameters by year."] * bool(doubtful)
        + [f"{len(series) - len(fits)} years are incomplete or cannot be fitted, and are left out."]
        * (len(fits) < len(series)),
        made,
        [
            Click(0, year, value, {"base_from" if year - first < last - year else "base_to": year})
            for year, value in zip(fits, paths[shown].tolist(), strict=True)
        ],
    )


TRENDS = Method(
    "trends",
    "Trends and projection",
    "A model's parameters over the years or cohorts of one population, and where their trend leads. "
    "A click on a year in the first plot moves the nearer end of the base period there.",
    (
        MODEL,
        Field("parameter", "Parameter drawn", "The tables hold all of them", Control.CHOICE),
        Field("indicator", "Indicator", "A figure of each year, or a numeric column of your file", Control.CHOICE),
        Field(
            "indicator_values",
            "Own indicator",
            "One number for each year, in order; paste a column from a spreadsheet",
            Control.NUMBERS,
        ),
        Field("degree", "Trend", "The degree of the polynomial in time", Control.CHOICE),
        Field("base_from", "Base period", "The first year that the trend is fitted to"),
        Field("base_to", "Base period's end", "The last year that the trend is fitted to", beside=True),
        Field("until", "Project until", "The last projected year"),
        Field("year", "Year drawn", "The year whose curve is drawn", Control.SLIDER),
    ),
    _run,
    example=lambda: examples.country("Japan", 1950, 2021),
)
