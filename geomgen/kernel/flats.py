"""Distances to a plane face that stands at many placements."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import cKDTree

from geomgen._arrays import Array, Indices
from geomgen.kernel.carriers import Plane
from geomgen.kernel.transforms import length, moved

_ON_EDGE = 1e-8  # mm; a point this near to the outline counts as over the face


class PlacedFlat:
    """A plane face, outlined by loops of (n, 3) points, at each of its (m, 4, 4) placements.

    A point is tried against the nearest placements only, so the time is in step with the number of points.
    """

    def __init__(self, plane: Plane, loops: Sequence[Array], placements: Array) -> None:
        self.plane = plane
        self.placements = placements
        outline, *holes = (plane.coordinates(loop) for loop in loops)
        self.polygon = shapely.Polygon(outline, holes)
        self.grown = self.polygon.buffer(_ON_EDGE, join_style="mitre") if len(placements) > 1 else self.polygon
        shapely.prepare(self.grown)
        self.frames, middle = placements @ plane.frame, (loops[0].min(axis=0) + loops[0].max(axis=0)) / 2
        self.middles = cKDTree(moved(placements, middle[None])[:, 0])
        self.radius = float(length(loops[0] - middle).max())

    def lower(self, points: Array, best: Array, rows: Indices, *, beside: bool) -> None:
        """Lower `best` for those `rows` that lie over the face or, if `beside`, beyond its outline too."""
        reach = self.radius + (best[rows].max(initial=0) if beside else self.radius / 10)
        neighbours = range(1, min(9 if beside else 1, self.middles.n) + 1)
        for nearest in self.middles.query(points[rows], k=[*neighbours], distance_upper_bound=reach + 1e-6)[1].T:
            near, frames = rows[nearest < self.middles.n], self.frames[nearest[nearest < self.middles.n]]
            x, y, z = np.einsum("ni,nij->jn", points[near] - frames[:, :3, 3], frames[:, :3, :3])
            hopeful = np.abs(z) < best[near]
            x, y, z, near = x[hopeful], y[hopeful], z[hopeful], near[hopeful]
            if beside:
                aside = shapely.distance(self.polygon, shapely.points(x, y))
            else:
                aside = np.where(shapely.intersects_xy(self.grown, x, y), 0, np.inf)
            best[near] = np.minimum(best[near], np.hypot(aside, z))
