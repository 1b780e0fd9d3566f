"""Whether a fit can be trusted, in plain words."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertgui.data.schedule import Kind, Schedule
from fertgui.fitting.losses import losses_for
from fertgui.fitting.request import FitRequest
from fertgui.fitting.result import Verdict
from fertgui.models.base import Model, Parameter

_POOR_RELATIVE_ERROR = 12
_OVERDISPERSED = 3


class Evidence(NamedTuple):
    """What is known about one finished fit. Sequences follow the free parameters."""

    values: Sequence[float]
    free: Sequence[Parameter]
    bound: Sequence[int]
    undetermined: Sequence[bool]
    converged: bool
    rows: int
    humps: int
    relative_error: float
    # The deviance for each spare row; 0 for least squares.
    dispersion: float


def obstacle(request: FitRequest, model: Model) -> tuple[Verdict, str] | None:
    """Why nothing can be fitted at all, if so."""
    schedule, loss = request.schedule, request.loss
    if schedule.kind not in model.kinds:
        return Verdict.CANNOT_FIT, f"{model.title} is not a model of {schedule.kind.caption.lower()}."
    used = schedule.observed[schedule.used]
    free = sum(request.settings.fixed_value(parameter) is None for parameter in model.parameters)
    if len(used) < max(free, 1):
        return Verdict.TOO_FEW_POINTS, (
            f"{free} parameters cannot be estimated from {_rows(len(used))}. "
            "Add rows, fix some parameters or choose a simpler model."
        )
    if not used.any():
        return Verdict.CANNOT_FIT, "Every value is zero, so there is no curve to find."
    if loss not in losses_for(schedule):
        if schedule.has_counts:
            return Verdict.CANNOT_FIT, f"{loss.caption} does not suit {schedule.kind.caption.lower()}."
        return Verdict.CANNOT_FIT, f"{loss.caption} needs the number of women at each age, which this schedule lacks."
    return None


def judge(model: Model, schedule: Schedule, evidence: Evidence) -> tuple[Verdict, str]:
    """The gravest finding is the verdict; the explanation holds them all."""
    findings = _findings(model, evidence) or [
        (Verdict.CONVERGED, "The fit settled, and the data determines every free parameter.")
    ]
    sentences = [sentence for _, sentence in findings] + _cautions(model, schedule, evidence)
    return findings[0][0], " ".join(sentences)


def _findings(model: Model, evidence: Evidence) -> list[tuple[Verdict, str]]:
    findings = []
    vague = [p.name for p, undetermined in zip(evidence.free, evidence.undetermined, strict=True) if undetermined]
    if evidence.rows == len(evidence.free):
        count = evidence.rows
        findings.append(
            (Verdict.TOO_FEW_POINTS, f"With {count} parameters for {_rows(count)}, a close fit proves nothing.")
        )
    if vague:
        advice = "Use the curve, not these values; or fix one of them."
        findings.append((Verdict.NOT_IDENTIFIED, f"Quite different values of {_listed(vague)} fit as well. {advice}"))
    if not evidence.converged:
        findings.append(
            (Verdict.NOT_CONVERGED, "The fit was still moving when it stopped. Try fixing or bounding a parameter.")
        )
    if model.components and evidence.humps < 2 and len(evidence.free) == len(model.parameters):
        advice = "Use the curve, but do not read its components as two groups of mothers."
        findings.append(
            (Verdict.NOT_IDENTIFIED, f"The curve has one hump, so no second one can be identified. {advice}")
        )
    held = [
        f"{p.name if p.above is None else f'{p.name} − {p.above}'} stopped at its "
        f"{'lower' if side < 0 else 'upper'} bound"
        for p, side in zip(evidence.free, evidence.bound, strict=True)
        if side and not (p.may_vanish and side < 0)
    ]
    if held:
        findings.append((Verdict.AT_BOUND, f"{_listed(held)}. A value set by a bound is not an estimate."))
    return findings


def _cautions(model: Model, schedule: Schedule, evidence: Evidence) -> list[str]:
    cautions = []
    if evidence.relative_error > _POOR_RELATIVE_ERROR:
        cautions.append("The curve misses the data widely: the data is noisy, or another model would suit it better.")
    elif evidence.dispersion > _OVERDISPERSED:
        cautions.append("The misfit is more than chance explains, so standard errors are too small.")
    if schedule.kind in (Kind.FERTILITY, Kind.MARITAL) and schedule.incomplete:
        cautions.append(
            "Some ages are missing: totals cover the observed ages only, and the curve beyond them is a guess."
        )
    if model.caution and (caution := model.caution(*np.array(evidence.values))):
        cautions.append(caution)
    return cautions


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count} rows"


def _listed(words: Sequence[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"
