"""Which of several fits to one schedule the data prefers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertgui.data.schedule import Kind, Schedule
from fertgui.fitting.figures import BULGE_LEVELS, FINE_STEP, bulging
from fertgui.fitting.request import FitRequest
from fertgui.fitting.result import FitResult, Verdict
from fertgui.models import CATALOGUE

# The customary readings of a difference in AICc.
_AS_GOOD, _DECISIVE = 2, 10


class Comparison(NamedTuple):
    # Best first.
    ranked: list[FitResult]
    aicc_differences: dict[str, float]
    sentence: str


def compare(schedule: Schedule, results: Sequence[FitResult]) -> Comparison:
    """``results`` must be fits to this schedule's used rows, all with one loss."""
    if len({(result.loss, result.rows_used) for result in results if result.parameters}) > 1:
        raise ValueError("Only fits to the same rows with the same loss can be ranked.")
    ranked = sorted(
        results, key=lambda r: (r.aicc is None, round(r.aicc or 0, 4), r.sse is None, round(r.sse or 0, 12))
    )
    scores = {result.model: result.aicc for result in ranked if result.aicc is not None}
    lowest = min(scores.values(), default=0)
    differences = {key: score - lowest for key, score in scores.items()}
    if len(results) < 2:
        return Comparison(ranked, differences, "Fit all models to compare them on this schedule.")
    if len(scores) < 2:
        return Comparison(ranked, differences, "There are too few rows to rank these models by AICc.")
    return Comparison(
        ranked, differences, f"{_preference(ranked, differences)} {_early_hump(schedule, ranked)}".strip()
    )


def _preference(ranked: list[FitResult], differences: dict[str, float]) -> str:
    best = ranked[0]
    rivals = [CATALOGUE[key].title for key, gap in differences.items() if key != best.model and gap < _AS_GOOD]
    sentence = f"{CATALOGUE[best.model].title} is preferred (lowest AICc)"
    if best.verdict is not Verdict.CONVERGED:
        sentence += f", though its verdict is “{best.verdict}”"
    if rivals:
        sentence += f"; about as good: {', '.join(rivals)}"
    unranked = len(ranked) - len(differences)
    return sentence + (f"; {unranked} of the models could not be ranked." if unranked else ".")


def _early_hump(schedule: Schedule, ranked: list[FitResult]) -> str:
    if schedule.kind is not Kind.FERTILITY:
        return ""
    scored = [(result.aicc, result) for result in ranked if result.aicc is not None]
    mixtures = [(score, result) for score, result in scored if CATALOGUE[result.model].components]
    singles = [score for score, result in scored if CATALOGUE[result.model].one_hump]
    if not mixtures or not singles:
        fitted_both = any(CATALOGUE[result.model].components for result in ranked) and singles
        return "There are too few rows to test for an early hump." if fitted_both else ""
    # Only the best mixtures count: a poor one can bend where the data does not.
    contenders = [(min(singles) - score, result) for score, result in mixtures if score < mixtures[0][0] + _DECISIVE]
    for level, what in zip(BULGE_LEVELS, ("an early hump", "only a slight early bulge"), strict=True):
        for gain, result in contenders:
            if gain > _AS_GOOD and (age := _early_bulge_age(schedule, result, level)) is not None:
                support = "supports" if gain > _DECISIVE else "weakly supports"
                return f"The data {support} {what} near age {age:.0f} (AICc {gain:.0f} lower than with one hump)."
    return "The data does not support a separate early hump."


def _early_bulge_age(schedule: Schedule, result: FitResult, level: float) -> float | None:
    """Where the curve bulges before age 25, if a later bulge of real size follows."""
    model = FitRequest(schedule, result.model, result.settings).adapted_model()
    ages = np.arange(schedule.ages[0], schedule.ages[-1] + schedule.widths[-1], FINE_STEP)
    curve = model.evaluate(ages, result.parameters)
    with np.errstate(all="ignore"):
        bend = bulging(curve[None])[0]
    rows = np.flatnonzero(bend > level)
    early, *later = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    if not any(curve[stretch].max() > 0.5 * curve.max() for stretch in later):
        return None
    age = float(ages[early[bend[early].argmax()]])
    return age if age < 25 else None
