"""Coale and Trussell's model: marriage, times natural fertility, times its control."""

import math

import numpy as np
from scipy import special

from fertgui.data.schedule import Array
from fertgui.models.base import Gradient, Model, Parameter, Values, decay, spread
from fertgui.models.brass import FAMILY
from fertgui.models.profile import Profile
from fertgui.models.standards import CONTROL_PATTERN, NATURAL_FERTILITY

_MID_YEARS = np.arange(12, 50) + 0.5
_SHAPE = 0.174 / 0.2881


def natural_fertility(x: Array) -> Array:
    return np.interp(x, _MID_YEARS, NATURAL_FERTILITY) * ((x >= 12) & (x < 50))


def control_pattern(x: Array) -> Array:
    return np.interp(x, _MID_YEARS, CONTROL_PATTERN)


def coale_mcneil(x: Array, a0: Values, k: Values) -> tuple[Array, Array]:
    """Among those who ever marry, the proportion married by age x and its density."""
    w = np.exp(np.minimum(-0.2881 * ((x - a0) / k - 6.06), 50))
    # Q(s, w) = Q(s + 1, w) - term: SciPy is several times quicker at s + 1 than at s below 1.
    term = w**_SHAPE * decay(-w) / special.gamma(_SHAPE + 1)
    return np.maximum(special.gammaincc(_SHAPE + 1, w) - term, 0), 0.174 / k * term


def _gradient(x: Array, M: Values, m: Values, a0: Values, k: Values) -> Gradient:
    control = control_pattern(x)
    marital = M * natural_fertility(x) * np.exp(m * control)
    married, marrying = coale_mcneil(x, a0, k)
    f, by_a0 = married * marital, -marrying * marital
    return f, (f / M, f * control, by_a0, by_a0 * (x - a0) / k)


def _starts(data: Profile) -> list[tuple[Values, ...]]:
    onset = data.quantiles(0.03)
    k = spread(0.15, 0.4, 0.8, 1.5, 2.5, 4)
    return [(1, m + k, onset - 3 * k + lead * k, k) for m, lead in ((0.3, 0), (1.5, 3))]


def _caution(M: float, m: float, a0: float, k: float) -> str | None:
    if M <= 1.5 and 8 <= a0 <= 22 and k <= 2:
        return None
    return "These values describe the curve only: M, a0 or k lies outside what marriage and marital fertility can be."


COALE_TRUSSELL = Model(
    key="coale-trussell",
    title="Coale-Trussell",
    family=FAMILY,
    about="The proportion ever married, times natural fertility, lowered at older ages by birth control.",
    formula=(r"f(x)=M\,G(x;\,a_0,k)\,n(x)\,e^{m\,v(x)}",),
    reference="Coale and Trussell 1974",
    parameters=(
        Parameter("M", "Level, relative to natural fertility", 0.7, (0, math.inf), (0.1, 3), log=True, level=True),
        Parameter("m", "Degree of birth control: 0 is none", 1.4, (-1, 8), (-0.5, 5)),
        Parameter("a0", "Age at which marriage starts", 15, (0, 30), (8, 28), "years"),
        Parameter("k", "Pace of marriage: higher is slower", 0.8, (0.1, 6), (0.15, 4), log=True),
    ),
    curve=lambda x, *values: _gradient(x, *values)[0],
    gradient=_gradient,
    starts=_starts,
    derived=lambda M, m, a0, k: {"Implied mean age at marriage": a0 + 11.358 * k},
    caution=_caution,
)
