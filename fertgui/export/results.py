"""Schedules and fits as tables."""

from collections.abc import Sequence

from fertgui.data.schedule import Schedule
from fertgui.data.summary import observed_summary
from fertgui.export.table import Table, Value, shown
from fertgui.fitting.compare import Comparison
from fertgui.fitting.result import FitResult
from fertgui.models import CATALOGUE

# The output key of each figure, and its heading in the window.
FIGURES = {
    "sse": "SSE",
    "rmse": "RMSE",
    "r_squared": "R²",
    "relative_error": "Relative error %",
    "aicc": "AICc",
    "bic": "BIC",
    "tfr": "TFR",
    "mean_age": "Mean age",
    "modal_age": "Modal age",
    "variance": "Variance",
}


def parameters_text(result: FitResult) -> str:
    return "  ".join(f"{name}={shown(value)}" for name, value in result.parameters.items())


def schedules_table(schedules: Sequence[Schedule]) -> Table:
    def row(schedule: Schedule) -> list[Value]:
        total, mean, *_ = observed_summary(schedule)
        ages = f"{schedule.age_label(0)} to {schedule.age_label(len(schedule.ages) - 1)}"
        return [schedule.name, schedule.kind.value, ages, len(schedule.ages), schedule.values.count(None), total, mean]

    return Table(("schedule", "kind", "ages", "rows", "gaps", "total", "mean age"), [row(one) for one in schedules])


def fits_table(results: Sequence[FitResult]) -> Table:
    """One row for each fit, with a column for every parameter that any of them has."""
    names = list(dict.fromkeys(name for result in results for name in result.parameters))
    rows = [
        [r.schedule, r.model, r.verdict.value, *(getattr(r, key) for key in FIGURES), *map(r.parameters.get, names), r.explanation]
        for r in results
    ]
    return Table(("schedule", "model", "verdict", *FIGURES, *names, "explanation"), rows)


def brief_fits_table(results: Sequence[FitResult]) -> Table:
    rows: list[list[Value]] = [
        [r.schedule, r.model, r.verdict.value, r.sse, r.tfr, r.mean_age, parameters_text(r) or r.explanation] for r in results
    ]
    return Table(("schedule", "model", "verdict", "SSE", "TFR", "mean age", "parameters"), rows)


def comparison_table(comparison: Comparison) -> Table:
    rows: list[list[Value]] = [
        [
            CATALOGUE[r.model].title,
            r.free_parameters or None,
            r.sse,
            r.rmse,
            r.relative_error,
            comparison.aicc_differences.get(r.model),
            r.bic,
            r.verdict.value,
        ]
        for r in comparison.ranked
    ]
    return Table(("Model", "k", "SSE", "RMSE", "Rel. error %", "ΔAICc", "BIC", "Verdict"), rows)


def parameter_table(results: Sequence[FitResult], model: str) -> Table:
    """Schedules down and one model's parameters across, as papers print them."""
    own = [result for result in results if result.model == model]
    names = list(dict.fromkeys(name for result in own for name in result.parameters))
    rows: list[list[Value]] = [[r.schedule, *map(r.parameters.get, names), r.sse, r.verdict.value] for r in own]
    return Table(("Schedule", *names, "SSE", "Verdict"), rows)


def sse_table(results: Sequence[FitResult], scale: float = 1) -> Table:
    """Schedules down and models across."""
    by_schedule: dict[str, dict[str, float | None]] = {}
    for result in results:
        by_schedule.setdefault(result.schedule, {})[result.model] = result.sse and result.sse * scale
    present = {result.model for result in results}
    models = [key for key in CATALOGUE if key in present]
    rows: list[list[Value]] = [[name, *map(sums.get, models)] for name, sums in by_schedule.items()]
    return Table(("Schedule", *(CATALOGUE[key].title for key in models)), rows)
