"""The fit whose greatest residual is least, which is what a tolerance asks for."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import linprog

from geomgen._arrays import Array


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
        ones = np.ones((len(current), 1))
        # In units of the present worst residual, so that the solver's own tolerances do not matter.
        found = linprog(
            np.append(np.zeros(len(best)), 1),
            A_ub=np.block([[slopes, -ones], [-slopes, -ones]]),
            b_ub=np.concatenate([-current, current]) / worst,
            bounds=[*((room / worst, None) for room in (least - best) / scales), (0, None)],
        )
        if not found.success:
            break
        trials = [np.maximum(best + share * worst * scales * found.x[:-1], least) for share in (1, 0.5, 0.1)]
        trial = min(trials, key=lambda parameters: np.abs(residuals(parameters)).max())
        if not np.abs(residuals(trial)).max() < (1 - 1e-7) * worst:
            break
        best, current = trial, residuals(trial)
    return best
