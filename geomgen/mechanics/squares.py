"""The fit of a few bounded parameters whose sum of squared residuals is least."""

from collections.abc import Callable
from itertools import product

import numpy as np

from geomgen._arrays import Array

_NUDGE = 1e-4  # of the scales, for slopes by differences


def least_squares(residuals: Callable[[Array], Array], start: Array, scales: Array, least: Array) -> Array:
    """Parameters no less than `least` that minimise the sum of squared residuals, from a `start` near them.

    By the method of Levenberg and Marquardt, undamped until a step fails. `scales` are changes of the parameters
    that move the residuals by about 1.
    """
    best, damping = np.maximum(start, least), 0.0
    current = residuals(best)
    for _ in range(300):
        # Of second order, and to one side so as to stay within the bounds.
        rises = [4 * residuals(best + step) - residuals(best + 2 * step) for step in _NUDGE * np.diag(scales)]
        slopes = (np.array(rises) - 3 * current).T / (2 * _NUDGE)
        while True:
            damped = np.vstack([slopes, damping * np.eye(len(best))])
            step = _linear_step(damped, np.append(current, np.zeros(len(best))), (least - best) / scales)
            trial = np.maximum(best + scales * step, least)
            if np.abs(step).max() < 1e-9:  # too short for the sums to be compared
                return trial
            if (left := residuals(trial)) @ left < current @ current:
                break
            damping = max(2 * damping, float(np.linalg.norm(slopes @ step) / np.linalg.norm(step)), 1e-12)
        best, current, damping = trial, left, damping / 2
    return best


def _linear_step(slopes: Array, residuals: Array, least: Array) -> Array:
    """The step no less than `least` that minimises |residuals + slopes · step|.

    Each choice of parameters to hold at their bounds is tried, the first being none.
    """
    steps = []
    for choice in product(*([False, True] if np.isfinite(bound) else [False] for bound in least)):
        held = np.array(choice)
        step = np.where(held, least, 0)
        step[~held] = np.linalg.lstsq(slopes[:, ~held], -residuals - slopes @ step)[0]
        if (step >= least).all():
            if not held.any():
                return step
            steps.append(step)
    return min(steps, key=lambda step: np.linalg.norm(residuals + slopes @ step))
