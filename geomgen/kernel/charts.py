"""Where the sides of a patch lie in the coordinates of the surface that it is written on."""

import numpy as np

from geomgen._arrays import Array, Mask
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Revolution
from geomgen.kernel.curves import EXACT
from geomgen.kernel.transforms import local

_CORNERS = np.array([(0.0, 0.0), (1, 0), (1, 1), (0, 1), (0, 0)])


def side_coordinates(patch: Patch, t: Array) -> Array:
    """(4, len(t), 2) float: the surface coordinates along each side, free of jumps all round the patch.

    A surface that is made from the patch itself has the patch's own parameters.
    """
    uv = _CORNERS[:-1, None] + t[:, None] * np.diff(_CORNERS, axis=0)[:, None]
    carrier = patch.carrier
    if carrier is None or isinstance(carrier, Revolution):
        return uv
    points = patch.at(uv[..., 0], uv[..., 1]).reshape(-1, 3)
    coordinates = carrier.coordinates(points)
    # Just inside the patch an angle is defined even at a pole, and is on one side of a seam.
    inside = np.clip(uv, 1e-6, 1 - 1e-6)
    guide = carrier.coordinates(patch.at(inside[..., 0], inside[..., 1]).reshape(-1, 3))
    for axis in np.flatnonzero(carrier.periodic):
        angles = np.unwrap(guide[:, axis])
        angles -= 2 * np.pi * np.floor((angles.min() + 1e-4) / (2 * np.pi))
        coordinates[:, axis] += 2 * np.pi * np.round((angles - coordinates[:, axis]) / (2 * np.pi))
        if axis == 0:
            on_axis = (np.hypot(*local(carrier.frame, points)[:, :2].T) < EXACT).reshape(4, -1)
            coordinates[:, 0] = _through_poles(coordinates[:, 0].reshape(4, -1), on_axis, t).ravel()
    return coordinates.reshape(4, -1, 2)


def _through_poles(angles: Array, on_axis: Mask, t: Array) -> Array:
    """Angles for the points on the axis: a side that ends there keeps its angle, a side that lies there bridges two."""
    poles = on_axis.all(axis=1)
    for side in np.flatnonzero(~poles):
        angles[side] = np.interp(t, t[~on_axis[side]], angles[side, ~on_axis[side]])
    for side in np.flatnonzero(poles):
        angles[side] = np.interp(t, (0, 1), (angles[side - 1, -1], angles[(side + 1) % 4, 0]))
    return angles


def is_anticlockwise(coordinates: Array) -> bool:
    """Whether a patch faces the way of its surface's own normal."""
    u, v = (coordinates.reshape(-1, 2) - coordinates[0, 0]).T
    return bool(u @ np.roll(v, -1) > v @ np.roll(u, -1))
