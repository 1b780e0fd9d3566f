"""Schmertmann's quadratic spline, set by three ages that can be read off a graph."""

import numpy as np

from fertgui.data.schedule import Array
from fertgui.models.base import Model, Parameter, Values, level, spread
from fertgui.models.profile import Profile

FAMILY = "Splines"


def pieces(alpha: Values, P: Values, H: Values) -> tuple[tuple[Values, ...], tuple[Values, ...], Values]:
    """Knots, coefficients and last age: the closed-form solution of the five conditions on height and slope."""
    rise, fall = np.where(alpha < P, P - alpha, np.nan), np.where(H > P, H - P, np.nan)
    W = np.minimum(0.75, 0.25 + 0.025 * rise)
    end = np.clip(50.0, H + fall / 3, H + 3 * fall)
    tail = end - P
    theta0 = 1 / (W * rise**2)
    theta1 = -theta0 / (1 - W)
    theta3 = (tail * (tail + fall) / (4 * fall**2) - 1) / (3 * tail * (tail - fall) / 8)
    bend = 1 / (2 * fall**2) + theta3 / 4
    theta4 = (bend * tail - theta3 * (tail - fall / 2)) / ((tail - fall) / 2)
    knots = (alpha, alpha + W * rise, P, (P + H) / 2, (H + end) / 2)
    return knots, (theta0, theta1, -bend - theta0 - theta1, theta3, theta4), end


def _curve(x: Array, R: Values, alpha: Values, P: Values, H: Values) -> Array:
    knots, thetas, end = pieces(alpha, P, H)
    shape = sum(theta * np.maximum(x - knot, 0) ** 2 for knot, theta in zip(knots, thetas, strict=True))
    return np.where(x >= end, 0.0, R * shape)


def _starts(data: Profile) -> list[tuple[Values, ...]]:
    P = np.hstack([data.mode, data.quantiles(0.1, 0.25, 0.45, 0.6)])
    H = np.maximum(data.quantiles(0.85), P + 2)
    return [(data.peak, data.quantiles(0.01) - lead, P, H) for lead in (1, 7)]


def _derived(R: float, alpha: float, P: float, H: float) -> dict[str, float]:
    return {"Delay D": P - 20, "Stopping S": (P + 50) / 2 - H, "Last age": float(pieces(alpha, P, H)[2])}


QUADRATIC_SPLINE = Model(
    key="quadratic-spline",
    title="Quadratic spline",
    family=FAMILY,
    about="Five joined parabolas, set by the ages at which fertility starts, peaks and has halved.",
    formula=(r"f(x)=R\sum_{k=0}^{4}\theta_k\,\max(0,\,x-t_k)^2", r"f(\alpha)=0,\quad f(P)=R,\quad f(H)=R/2"),
    reference="Schmertmann 2003",
    parameters=(
        level("R", "Rate at the peak", 0.13, 0.45),
        Parameter("alpha", "Age at which fertility starts", 14, (0, 25), (0, 22), "years", landmark=True),
        Parameter("P", "Age at the peak", 28, (1, 45), (17, 38), "years", above="alpha", landmark=True),
        Parameter(
            "H",
            "Age at which fertility has fallen to half its peak",
            35.5,
            (0.5, 25),
            (24, 47),
            "years",
            above="P",
            landmark=True,
        ),
    ),
    curve=_curve,
    starts=_starts,
    neighbours=lambda R, alpha, P, H: [(R, alpha, P + spread(-1, 1), H), (R, alpha, P, H + spread(-1, 1))],
    derived=_derived,
)
