"""Whether one part lies inside another, as a finished part must inside its blank."""

from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.exact import Surface
from geomgen.kernel.occt.measure import surface_points
from geomgen.kernel.occt.probe import Probe
from geomgen.kernel.transforms import unit
from geomgen.verify.checks import Check, compare
from geomgen.verify.gap import IndexedMesh

_MOST_POINTS = 2500  # a part repeats one sector, so these cover it many times
_DOUBT = 1.5  # mesh tolerances from the surface, within which the mesh cannot tell inside from outside
_SETTLED = 0.1  # of the tolerance; a point this near lies on the surface


def lies_inside(
    name: str, inner: Any, outer: Any, outer_mesh: IndexedMesh, outer_exact: Surface, tolerance: float
) -> Check:
    """A check that no point on the solid `inner` is more than `tolerance` outside the solid `outer`.

    Both stand in one frame, and they may share faces. It measures the least depth; negative is outside.
    """
    points = np.ascontiguousarray(np.random.default_rng(0).permutation(surface_points(inner))[:_MOST_POINTS])
    distances = outer_exact.distance(points, _SETTLED * tolerance)
    inside = np.array(outer_mesh.solid.winding_number(points)) != 0
    inside[distances <= _SETTLED * tolerance] = True
    doubtful = np.flatnonzero((distances > _SETTLED * tolerance) & (distances < _DOUBT * outer_mesh.tolerance))
    probe = Probe(outer)
    for i, way in zip(doubtful, _towards(outer_exact, points[doubtful], distances[doubtful]), strict=True):
        if (found := probe.starts_inside(points[i], way, 3 * distances[i])) is not None:
            inside[i] = found
    depths = np.where(inside, distances, -distances)
    message = f"Least depth inside the outer part of {len(points):,} points on the inner solid read back."
    bound, where = _SETTLED * tolerance, points[depths.argmin()]
    return compare(name, depths.min(), ">=", -tolerance, "mm", message, error_bound=bound, location=where)


def _towards(surface: Surface, points: Array, distances: Array) -> Array:
    """(n, 3) float: the directions in which the points' distances from a surface fall fastest."""
    if not len(points):
        return points
    beside = points[:, None] + distances[:, None, None] / 4 * np.eye(3)
    falls = distances[:, None] - surface.distance(beside.reshape(-1, 3)).reshape(-1, 3)
    return unit(falls + 1e-6 * distances[:, None])  # never quite zero
