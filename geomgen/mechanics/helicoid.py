"""Differential geometry of a flank that is a transverse profile screwed along Z.

`twist` is the turn per mm of height, in radians: positive for a right hand.
"""

from collections.abc import Callable

import numpy as np

from geomgen._arrays import Array

_STEP = 1e-5  # of the profile's parameter, for central differences


def surface_normal(point: Array, normal: Array, twist: float) -> Array:
    """(3,) float: the flank's unit normal at z = 0, from the profile's (2,) point and (2,) unit normal."""
    axial = -twist * (point[0] * normal[1] - point[1] * normal[0])
    return np.array([*normal, axial]) / np.hypot(1, axial)


def helix_tangent(point: Array, twist: float) -> Array:
    """(3,) float: how a point moves per mm of height."""
    return np.array([-twist * point[1], twist * point[0], 1.0])


def curvature_tensor(
    point: Callable[[float], Array], normal: Callable[[float], Array], t: float, twist: float
) -> Array:
    """(3, 3) float: K, for which d · K d is the flank's curvature along a unit tangent d; convex is positive."""
    here = surface_normal(point(t), normal(t), twist)
    before, after = (surface_normal(point(s), normal(s), twist) for s in (t - _STEP, t + _STEP))
    along_profile = np.append(point(t + _STEP) - point(t - _STEP), 0)
    moves = np.column_stack([along_profile, helix_tangent(point(t), twist), here])
    turns = np.column_stack([after - before, [-twist * here[1], twist * here[0], 0], np.zeros(3)])
    return turns @ np.linalg.inv(moves)
