"""The fit whose greatest residual is least, which is what a tolerance asks for."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from geomgen._arrays import Array, Indices


def minimax(residuals: Callable[[Array], Array], start: Array, scales: Array, least: Array) -> Array:
    """Parameters no less than `least` that minimise the greatest absolute residual, from a `start` near them.

    Each step is a linear programme. `scales` are changes of the parameters that move the residuals by about 1.
    """
    best, current = start, residuals(start)
    for _ in range(20):
        worst = np.abs(current).max()
        if worst < 1e-11:
            break
        slopes = np.column_stack([(residuals(best + 1e-5 * step) - current) / 1e-5 for step in np.diag(scales)])
        # In units of the present worst residual, so that the solver's own tolerances do not matter.
        step = linear_minimax(slopes, current / worst, (least - best) / scales / worst)
        if step is None:
            break
        trials = [np.maximum(best + share * worst * scales * step, least) for share in (1, 0.5, 0.1)]
        trial = min(trials, key=lambda parameters: np.abs(residuals(parameters)).max())
        if not np.abs(residuals(trial)).max() < (1 - 1e-7) * worst:
            break
        best, current = trial, residuals(trial)
    return best


def linear_minimax(slopes: Array, residuals: Array, least: Array) -> Array | None:
    """The step no less than `least` that minimises the greatest of |residuals + slopes · step|.

    `slopes` is (m, n) float with m > n, and the residuals are of about 1. None if the rows do not settle the step.

    By exchange, which is the dual simplex method. The unknowns are the step and a level that no residual exceeds.
    n + 1 conditions are met exactly, and their weights show that no lower level meets them all. The condition
    that is broken most then replaces the one whose weight it brings to zero first.
    """
    count, size = slopes.shape
    if count <= size or not np.isfinite(slopes).all():
        return None
    ones, level = np.ones((count, 1)), np.eye(size + 1)[-1]
    conditions = np.vstack([np.hstack([slopes, ones]), np.hstack([-slopes, ones]), np.eye(size, size + 1)])
    limits = np.concatenate([-residuals, residuals, least])  # conditions · unknowns ≥ limits
    # Any n + 1 rows have a combination that cancels. Its signs say which side of each has a positive weight.
    rows = _unlike_rows(slopes)
    met = rows + count * (np.linalg.svd(slopes[rows].T)[2][-1] < 0)
    with suppress(np.linalg.LinAlgError):
        for _ in range(200):
            unknowns = np.linalg.solve(conditions[met], limits[met])
            shortfalls = limits - conditions @ unknowns
            shortfalls[met] = 0
            broken = shortfalls.argmax()
            if shortfalls[broken] < 1e-12 * (1 + np.abs(unknowns).max()):
                return unknowns[:-1]
            weights, shares = np.linalg.solve(conditions[met].T, np.column_stack([level, conditions[broken]])).T
            room = np.divide(weights, shares, out=np.full(size + 1, np.inf), where=shares > 1e-12)
            met[room.argmin()] = broken
    return None


def _unlike_rows(slopes: Array) -> Indices:
    """Of n columns: n rows, each the farthest from the span of those before it, and the row farthest from them."""
    left, rows = slopes, []
    for _ in range(slopes.shape[1]):
        rows.append(np.linalg.norm(left, axis=1).argmax())
        taken = left[rows[-1]]
        left = left - np.outer(left @ taken, taken) / (taken @ taken or 1)
    apart = np.linalg.norm(slopes[:, None] - slopes[rows], axis=2).min(axis=1)
    apart[rows] = -1
    return np.array([*rows, apart.argmax()])
