"""A mixture of two Weibull densities."""

import numpy as np
from scipy import special

from fertgui.data.schedule import Array
from fertgui.models.base import Gradient, Model, Parameter, Values, decay, level
from fertgui.models.pearson import FAMILY
from fertgui.models.profile import Hump


def _weibull(x: Array, R: Values, k: Values, scale: Values) -> Gradient:
    x = np.maximum(x, 1e-6)
    log_ratio = np.log(x) - np.log(scale)
    power = np.exp(k * log_ratio)
    shape = k / x * power * decay(-power)
    f = R * shape
    return f, (shape, f * (1 / k + log_ratio * (1 - power)), f * (power - 1) * (k / scale))


def _gradient(x: Array, *values: Values) -> Gradient:
    (first, by_first), (second, by_second) = _weibull(x, *values[:3]), _weibull(x, *values[3:])
    return first + second, (*by_first, *by_second)


def _from_hump(hump: Hump) -> tuple[Array, ...]:
    k = (hump.sd / hump.mean) ** -1.086  # the usual approximation of the shape from the coefficient of variation
    return hump.area, k, hump.mean / special.gamma(1 + 1 / k)


def _moments(*values: Values) -> tuple[Values, ...]:
    area, first, second = (
        sum(R * scale**order * special.gamma(1 + order / k) for R, k, scale in (values[:3], values[3:]))
        for order in range(3)
    )
    return area, first / area, second / area - (first / area) ** 2


def _hump(number: int, which: str, area: float, shape: float, scale: float) -> tuple[Parameter, ...]:
    return (
        level(f"R{number}", f"Fertility in the {which} hump", area, 8, "children"),
        Parameter(f"k{number}", f"Shape of the {which} hump: higher is narrower", shape, (1, 40), (3, 18), log=True),
        Parameter(
            f"lambda{number}", f"Scale of the {which} hump, near its modal age", scale, (12, 55), (17, 42), "years"
        ),
    )


WEIBULL_MIXTURE = Model(
    key="weibull-mixture",
    title="Weibull mixture",
    family=FAMILY,
    about="Two Weibull densities, each with its own level.",
    formula=(
        r"f(x)=\sum_{i=1}^{2}R_i\,\frac{k_i}{\lambda_i}\left(\frac{x}{\lambda_i}\right)^{k_i-1}e^{-(x/\lambda_i)^{k_i}}",
    ),
    reference="Bermúdez and others 2012",
    parameters=(*_hump(1, "early", 0.25, 10, 21), *_hump(2, "late", 1.6, 7, 33)),
    curve=lambda x, *values: _gradient(x, *values)[0],
    gradient=_gradient,
    starts=lambda data: [(*_from_hump(first), *_from_hump(second)) for first, second in data.hump_pairs],
    components=lambda x, *values: (_weibull(x, *values[:3])[0], _weibull(x, *values[3:])[0]),
    swapped=lambda *values: (*values[3:], *values[:3]),
    ordered_by=("lambda1", "lambda2"),
    moments=_moments,
)
