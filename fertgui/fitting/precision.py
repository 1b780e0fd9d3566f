"""Asymptotic standard errors and correlations, from the curvature of the loss at the optimum."""

from typing import NamedTuple

import numpy as np

from fertgui.data.age_grid import grid_of
from fertgui.data.schedule import Array, Schedule
from fertgui.fitting.losses import Observations
from fertgui.fitting.request import FitRequest
from fertgui.fitting.result import FitResult
from fertgui.fitting.space import Space

_SINGULAR = 1e-11


class Precision(NamedTuple):
    """One row for each schedule, one column for each free parameter."""

    # NaN for a parameter at a bound, and throughout where the data cannot separate the parameters.
    covariance: Array
    # -1 at the lower bound, 1 at the upper, else 0.
    bound: np.ndarray
    undetermined: np.ndarray

    @property
    def errors(self) -> Array:
        return np.sqrt(np.einsum("nii->ni", self.covariance))


def precision_at(space: Space, data: Observations, values: Array, cost: Array) -> Precision:
    point = space.coordinates(values)
    bound = (point >= space.upper - 1e-8).astype(int) - (point <= space.lower + 1e-8)
    size, units = len(space.free), space.natural_units(values)
    if not size:
        return Precision(np.empty((len(values), 0, 0)), bound, bound != 0)
    fitted, slopes = space.jacobian(values)
    slopes = np.nan_to_num(slopes * (units * (bound == 0))[:, :, None], posinf=0, neginf=0)
    information = (slopes * data.working_weights(fitted)[:, None, :]) @ slopes.transpose(0, 2, 1)
    diagonal = np.einsum("nii->ni", information)
    idle = diagonal <= 1e-16 * diagonal.max(1, keepdims=True)
    scale = np.where(idle, 0, 1 / np.sqrt(diagonal))
    normalised = np.nan_to_num(information * _outer(scale), posinf=0, neginf=0) + idle[:, :, None] * np.eye(size)
    strengths, directions = np.linalg.eigh(normalised)
    flat = strengths < _SINGULAR
    undetermined = (bound == 0) & (idle | ((directions**2 * flat[:, None, :]).sum(2) > 1e-3))
    inverse = (directions / np.maximum(strengths, _SINGULAR)[:, None, :]) @ directions.transpose(0, 2, 1)
    spare_rows = (data.weights > 0).sum(1) - (bound == 0).sum(1)
    dispersion = np.ones(len(cost)) if data.loss.is_likelihood else cost / np.where(spare_rows > 0, spare_rows, np.nan)
    covariance = inverse * _outer(scale) * dispersion[:, None, None]
    unknown = (bound != 0) | undetermined.any(1, keepdims=True)
    # A standard error of three units spans all the values that real schedules give the parameter.
    undetermined |= ~unknown & (np.einsum("nii->ni", covariance) > 3**2)
    return Precision(covariance * _outer(np.where(unknown, np.nan, units)), bound, undetermined)


def _outer(rows: Array) -> Array:
    return rows[:, :, None] * rows[:, None, :]


def correlations(schedule: Schedule, result: FitResult) -> tuple[list[str], Array]:
    """The parameters that have standard errors, and the correlations between them."""
    names = list(result.standard_errors)
    if not names or result.objective is None:
        return [], np.empty((0, 0))
    model = FitRequest(schedule, result.model, result.settings).adapted_model()
    space = Space(model, result.settings, grid_of(schedule))
    kept = [position for position, parameter in enumerate(space.parameters) if parameter.name in names]
    with np.errstate(all="ignore"):
        values, data = np.array([model.ordered(result.parameters)]), Observations.of([schedule], result.loss)
        covariance = precision_at(space, data, values, np.array([result.objective])).covariance[0][np.ix_(kept, kept)]
        errors = np.sqrt(np.diag(covariance))
        return names, covariance / np.outer(errors, errors)
