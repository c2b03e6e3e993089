"""Whether one part lies inside another, as a finished part must inside its blank."""

from dataclasses import dataclass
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
_REACH = 3  # times a point's distance: how far the probe looks for the surface
_NUDGE = 1e-6  # of a point's distance, so that a direction is never quite zero


@dataclass(frozen=True)
class Container:
    """A part as its solid read back, its mesh and its exact surface. `tolerance` is the solid's."""

    shape: Any
    mesh: IndexedMesh
    exact: Surface
    tolerance: float

    def depths(self, points: Array) -> Array:
        """(n,) float: how deep (n, 3) points lie inside it; negative is outside."""
        points = np.ascontiguousarray(points)
        settled = _SETTLED * self.tolerance
        distances = self.exact.distance(points, settled)
        inside = np.array(self.mesh.solid.winding_number(points)) != 0
        inside[distances <= settled] = True
        # Close to the surface the mesh may be on the wrong side of a point, so the solid itself is asked.
        doubtful = np.flatnonzero((distances > settled) & (distances < _DOUBT * self.mesh.tolerance))
        probe = Probe(self.shape)
        for i, way in zip(doubtful, _towards(self.exact, points[doubtful], distances[doubtful]), strict=True):
            if (found := probe.starts_inside(points[i], way, _REACH * distances[i])) is not None:
                inside[i] = found
        return np.where(inside, distances, -distances)


def shuffled_points(shape: Any) -> Array:
    """(n, 3) float: points on every face and edge of a solid, in an order that makes the first few a fair sample."""
    return np.random.default_rng(0).permutation(surface_points(shape))


def lies_inside(name: str, inner: Any, outer: Container) -> Check:
    """A check that no point on the solid `inner` is outside another by more than its tolerance.

    Both stand in one frame, and they may share faces. It measures the least depth; negative is outside.
    """
    points = shuffled_points(inner)[:_MOST_POINTS]
    depths = outer.depths(points)
    message = f"Least depth inside the outer part of {len(points):,} points on the inner solid read back."
    bound = _SETTLED * outer.tolerance
    where = points[depths.argmin()]
    return compare(name, depths.min(), ">=", -outer.tolerance, "mm", message, error_bound=bound, location=where)


def _towards(surface: Surface, points: Array, distances: Array) -> Array:
    """(n, 3) float: the directions in which the points' distances from a surface fall fastest."""
    if not len(points):
        return points
    beside = points[:, None] + distances[:, None, None] / 4 * np.eye(3)
    falls = distances[:, None] - surface.distance(beside.reshape(-1, 3)).reshape(-1, 3)
    return unit(falls + _NUDGE * distances[:, None])
