"""Bounded Levenberg-Marquardt on many candidates at once.

No candidate's arithmetic depends on any other, so a result is the same alone and in any batch.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fertgui.data.schedule import Array
from fertgui.fitting.losses import Observations
from fertgui.fitting.space import Space

# Candidates evaluated together: enough to amortise Python, few enough to stay in the processor's cache.
_BLOCK = 384
_LONGEST_STEP = 1.0
_FIRST_DAMPING = 1e-2
_STUCK_DAMPING = 1e7

# Once a block this large has been freed, glibc keeps the solver's scratch arrays rather than mapping each afresh.
np.empty(2**21)


class Cancelled(Exception):
    """The user stopped the work."""


Checkpoint = Callable[[], None]
"""Called between iterations; raises Cancelled to stop."""


class Candidates(NamedTuple):
    """One row for each candidate; ``owner`` is its schedule's row in the observations."""

    owner: np.ndarray
    point: Array
    cost: Array
    slope: Array
    curvature: Array
    damping: Array
    converged: np.ndarray

    def take(self, rows: np.ndarray) -> "Candidates":
        return Candidates(*(column[rows] for column in self))

    def joined(self, other: "Candidates") -> "Candidates":
        return Candidates(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class Solver:
    def __init__(self, space: Space, observations: Observations, checkpoint: Checkpoint) -> None:
        self.space, self.observations, self.checkpoint = space, observations, checkpoint
        # A cost this small is rounding error: the curve passes through the data.
        scale = observations.weights * observations.values ** (1 if observations.loss.is_likelihood else 2)
        self._exact = scale.sum(-1) * (1e-15 if observations.loss.is_likelihood else 1e-24)

    def begin(self, owner: np.ndarray, point: Array) -> Candidates:
        cost, slope, curvature = self._assess(owner, point)
        settled = np.full(len(owner), point.shape[1] == 0)
        return Candidates(owner, point, cost, slope, curvature, np.full(len(owner), _FIRST_DAMPING), settled)

    def advance(self, candidates: Candidates, iterations: int, tolerance: float) -> None:
        """Improve the candidates in place, each until a step would gain less than this share of its cost."""
        owner, point, cost, slope, curvature, damping, converged = candidates
        converged[:] = point.shape[1] == 0
        rows = np.flatnonzero(~converged & np.isfinite(cost))
        for _ in range(iterations):
            if not len(rows):
                return
            self.checkpoint()
            trial, promised = self._step(point[rows], slope[rows], curvature[rows], damping[rows])
            new_cost, new_slope, new_curvature = self._assess(owner[rows], trial)
            gain = cost[rows] - new_cost
            better = gain > 0
            agreement = np.clip(gain / np.maximum(promised, 1e-300), 0, 1)
            negligible = tolerance * cost[rows] + self._exact[owner[rows]]
            # Heavy damping makes any step small, so a small gain proves nothing until no step works at all.
            flat = (np.abs(gain) <= negligible) & (np.abs(promised) <= negligible) & (damping[rows] < 1e-3)
            done = flat | (damping[rows] > _STUCK_DAMPING)
            relaxed = np.maximum(0.12, 1 - (2 * agreement - 1) ** 3)
            damping[rows] = np.maximum(damping[rows] * np.where(better, relaxed, 6.0), 1e-12)
            moved = rows[better]
            point[moved], cost[moved] = trial[better], new_cost[better]
            slope[moved], curvature[moved] = new_slope[better], new_curvature[better]
            converged[rows[done]] = True
            rows = rows[~done]

    def _step(self, point: Array, slope: Array, curvature: Array, damping: Array) -> tuple[Array, Array]:
        """The next point, and the gain that the quadratic model promises there."""
        lower, upper = self.space.lower, self.space.upper
        movable = ~(((point <= lower) & (slope > 0)) | ((point >= upper) & (slope < 0)))
        diagonal = np.einsum("nii->ni", curvature)
        largest = np.maximum(diagonal.max(1, keepdims=True), 1e-200)
        system = curvature * (movable[:, :, None] & movable[:, None, :]) / largest[:, :, None]
        np.einsum("nii->ni", system)[:] += damping[:, None] * (diagonal / largest + 1e-3)
        step = np.linalg.solve(system, (-slope * movable / largest)[:, :, None])[:, :, 0]
        step /= np.maximum(1, np.abs(step).max(1, keepdims=True) / _LONGEST_STEP)
        trial = np.clip(point + step, lower, upper)
        step = trial - point
        return trial, -(step * (2 * slope + (curvature * step[:, None, :]).sum(-1))).sum(-1)

    def _assess(self, owner: np.ndarray, point: Array) -> tuple[Array, Array, Array]:
        count, size = point.shape
        cost, slope, curvature = np.empty(count), np.empty((count, size)), np.empty((count, size, size))
        for first in range(0, count, _BLOCK):
            block = slice(first, first + _BLOCK)
            data = self.observations[owner[block]]
            fitted, jacobian = self.space.linearise(point[block])
            weighted = jacobian * data.working_weights(fitted)[:, None, :]
            cost[block] = data.cost(fitted)
            slope[block] = (weighted @ (fitted - data.values)[:, :, None])[:, :, 0]
            curvature[block] = weighted @ jacobian.transpose(0, 2, 1)
        cost[~np.isfinite(cost + curvature.sum((1, 2)))] = np.inf
        return cost, slope, curvature
