"""Which of several fits to one schedule the data prefers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertgui.data.schedule import Kind, Schedule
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
    ranked = sorted(results, key=lambda r: (r.aicc is None, round(r.aicc or 0, 4), r.sse is None, round(r.sse or 0, 12)))
    scores = {result.model: result.aicc for result in ranked if result.aicc is not None}
    lowest = min(scores.values(), default=0)
    differences = {key: score - lowest for key, score in scores.items()}
    if len(results) < 2:
        return Comparison(ranked, differences, "Fit all models to compare them on this schedule.")
    if len(scores) < 2:
        return Comparison(ranked, differences, "There are too few rows to rank these models by AICc.")
    return Comparison(ranked, differences, f"{_preference(ranked, differences)} {_early_hump(schedule, ranked)}".strip())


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
    for score, result in mixtures:
        age = _early_hump_age(schedule, result)
        if age is not None and score < mixtures[0][0] + _DECISIVE and (gain := min(singles) - score) > _AS_GOOD:
            support = "supports" if gain > _DECISIVE else "weakly supports"
            return f"The data {support} an early hump near age {age:.0f} (AICc {gain:.0f} lower than with one hump)."
    return "The data does not support a separate early hump."


def _early_hump_age(schedule: Schedule, result: FitResult) -> float | None:
    """Where the curve bulges before age 25, if it then bends up again before a later bulge of real size."""
    model = FitRequest(schedule, result.model, result.settings).adapted_model()
    ages = np.arange(schedule.ages[0], schedule.ages[-1], 0.25)
    curve = model.evaluate(ages, result.parameters)
    bend = np.r_[0, np.diff(curve, 2), 0]
    bulging = np.flatnonzero((bend < 0) & (curve > 0.05 * curve.max()))
    stretches = np.split(bulging, np.flatnonzero(np.diff(bulging) > 1) + 1)
    if len(stretches) < 2 or curve[stretches[1]].max() < 0.6 * curve.max():
        return None
    age = float(ages[stretches[0][bend[stretches[0]].argmin()]])
    return age if age < 25 else None
