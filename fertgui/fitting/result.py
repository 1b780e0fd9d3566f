"""What a fit reports."""

import math
from enum import StrEnum

import msgspec

from fertgui.fitting.request import DEFAULT_SETTINGS, Loss, Settings


class Verdict(StrEnum):
    CONVERGED = "converged"
    AT_BOUND = "at a bound"
    NOT_IDENTIFIED = "not identified"
    NOT_CONVERGED = "not converged"
    TOO_FEW_POINTS = "too few points"
    CANNOT_FIT = "cannot fit"


class FitResult(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """A figure that does not exist is ``None``; where nothing was fitted, ``parameters`` is empty."""

    schedule: str
    model: str
    verdict: Verdict
    explanation: str
    loss: Loss = Loss.LEAST_SQUARES
    settings: Settings = DEFAULT_SETTINGS
    parameters: dict[str, float] = {}
    standard_errors: dict[str, float] = {}
    rows_used: int = 0
    free_parameters: int = 0
    # What was minimised: the sum of squares, weighted or not, or the deviance.
    objective: float | None = None
    sse: float | None = None
    rmse: float | None = None
    r_squared: float | None = None
    relative_error: float | None = None
    aicc: float | None = None
    bic: float | None = None
    tfr: float | None = None
    mean_age: float | None = None
    modal_age: float | None = None
    variance: float | None = None


def finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None
