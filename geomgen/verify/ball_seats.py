"""Where a measuring ball comes to rest between two flanks of a solid."""

from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.occt.projection import surface_distances

_STENCIL = np.array([(0, 0), (0.1, 0), (0, 0.1)])  # of the step aside


def resting_centers(shape: Any, guesses: Array, radius: float, tolerance: float) -> Array | None:
    """(n, 3) float: the centres, near (n, 3) guesses and at their heights, of balls that touch two flanks.

    Only distances to the solid are used, so nothing is assumed of the flanks. None if a ball finds no two flanks
    there, or cuts into the solid by more than `tolerance`.
    """
    step = np.sqrt(radius * tolerance / 20)  # so far aside one flank is the nearer, and its curvature does not yet tell
    places = guesses[:, 0] + 1j * guesses[:, 1]
    outward = places / np.abs(places)
    # In each ball's own frame, radial and tangential: three points on each side, for a distance and its gradient.
    offsets = step * (np.array([(0, 1), (0, -1)])[:, None] + _STENCIL)
    probes = places[:, None, None] + outward[:, None, None] * (offsets @ (1, 1j))
    points = np.stack(np.broadcast_arrays(probes.real, probes.imag, guesses[:, 2, None, None]), axis=-1)
    distances = surface_distances(shape, points.reshape(-1, 3)).reshape(-1, 2, 3)
    gradients = (distances[..., 1:] - distances[..., :1]) / (step * _STENCIL[1, 0])
    if (gradients[:, 0, 1] >= 0).any() or (gradients[:, 1, 1] <= 0).any():
        return None
    missing = radius - distances[..., 0] + (gradients * offsets[:, 0]).sum(axis=-1)
    rests = places + outward * (np.linalg.solve(gradients, missing[..., None])[..., 0] @ (1, 1j))
    centers = np.column_stack([rests.real, rests.imag, guesses[:, 2]])
    return centers if np.abs(surface_distances(shape, centers) - radius).max() <= tolerance else None
