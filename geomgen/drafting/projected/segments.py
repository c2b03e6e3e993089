"""The lines of a view as short straight segments: sharp edges, silhouettes and the outline of a section."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from geomgen._arrays import Array, Indices, Mask
from geomgen.kernel.facets import Facets
from geomgen.kernel.transforms import dot, unit

EDGE_ON = 1e-4  # a surface whose normal has less of z than this is seen edge-on, or from behind
CUT_HEIGHT = 1e-5  # mm; a section lies this far in front of z = 0, so that it does not run through vertices
NO_NODE = -1

_TANGENT = np.cos(np.radians(0.5))  # faces that meet at less of an angle show no edge


@dataclass(frozen=True, eq=False)
class Segments:
    """Segments of one `curve` lie on one smooth line of the part. One follows another where they share a node."""

    ends: Array  # (n, 2, 3)
    nodes: Indices  # (n, 2): a number for each end; NO_NODE where it was cut short
    curves: Indices  # (n,)
    outward: Array  # (n, 3): a unit direction that leads out of the material

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, rows: Mask | Indices) -> "Segments":
        return Segments(*(getattr(self, field.name)[rows] for field in fields(self)))

    def at(self, shares: Array) -> Array:
        """(n, 3) float: the point a share of the way along each."""
        return self.ends[:, 0] + shares[:, None] * (self.ends[:, 1] - self.ends[:, 0])

    def trimmed(self, firsts: Array, lasts: Array) -> "Segments":
        """Each from one share of its length to another."""
        ends = np.stack([self.at(firsts), self.at(lasts)], axis=1)
        whole = np.column_stack([firsts == 0, lasts == 1])
        return replace(self, ends=ends, nodes=np.where(whole, self.nodes, NO_NODE))

    def below(self, axis: int, limit: float, way: int = 1) -> "Segments":
        """What lies at or below a limit along an axis; with a `way` of −1, at or above it."""
        beyond = way * (self.ends[..., axis] - limit)
        kept = beyond.min(axis=1) <= 0
        start, end = beyond[kept].T
        crossing = start / np.where(start == end, 1, start - end)
        return self[kept].trimmed(np.where(start > 0, crossing, 0), np.where(end > 0, crossing, 1))


def gathered(groups: Sequence[Segments]) -> Segments:
    """One or more groups as one. Their curves stay apart."""
    apart = [replace(own, curves=own.curves * len(groups) + number) for number, own in enumerate(groups)]
    return Segments(*(np.concatenate([getattr(own, field.name) for own in apart]) for field in fields(Segments)))


def least(corners: Array) -> Array:
    """The least of each triangle's (m, 3, ...) values. `min` along so short an axis is several times slower."""
    return np.minimum(np.minimum(corners[:, 0], corners[:, 1]), corners[:, 2])


def greatest(corners: Array) -> Array:
    return np.maximum(np.maximum(corners[:, 0], corners[:, 1]), corners[:, 2])


def sharp_edges(facets: Facets, shown: Mask, dropped: Mask) -> Segments:
    """The edges between faces that are not tangent, with one of the `shown` triangles beside them and none `dropped`.

    An inner edge at the foot of a wall that is seen edge-on is left out: the wall's near edge lies over it.
    """
    halves = np.arange(facets.triangles.size)
    own_faces = facets.faces[halves // 3]
    other_faces = facets.faces[facets.twins // 3]
    halves = halves[own_faces < other_faces]
    twins = facets.twins[halves]
    wanted = (shown[halves // 3] | shown[twins // 3]) & ~(dropped[halves // 3] | dropped[twins // 3])
    halves, twins = halves[wanted], twins[wanted]

    own = unit(facets.end_normals(halves).sum(axis=1))
    other = unit(facets.end_normals(twins).sum(axis=1))
    ends = facets.ends(halves)
    is_sharp = dot(own, other) < _TANGENT
    is_inner = dot(np.cross(own, other), ends[:, 1] - ends[:, 0]) < 0
    beside_edge_on = np.minimum(np.abs(own[:, 2]), np.abs(other[:, 2])) < EDGE_ON

    nodes = facets.triangles.ravel()[np.column_stack([halves, twins])]
    curves = own_faces[halves] * len(facets.names) + other_faces[halves]
    return Segments(ends, nodes, curves, unit(own + other))[is_sharp & ~(is_inner & beside_edge_on)]


def silhouettes(facets: Facets, shown: Mask) -> Segments:
    """Where the `shown` curved faces turn away from the viewer."""
    return _zero_lines(facets, facets.normals[..., 2] - EDGE_ON, shown)[0]


def section(facets: Facets) -> tuple[Segments, Indices]:
    """Where the cutting plane meets the surface, and the triangle that each segment crosses."""
    heights = (facets.vertices[:, 2] - CUT_HEIGHT)[facets.triangles]
    return _zero_lines(facets, heights, np.ones(len(heights), dtype=bool))


def _zero_lines(facets: Facets, values: Array, chosen: Mask) -> tuple[Segments, Indices]:
    """The lines on which (m, 3) values, given at the corners of the triangles, pass through zero."""
    is_above = values > 0
    next_above = np.roll(is_above, -1, axis=1)
    triangles = np.flatnonzero(chosen & (least(values) <= 0) & (greatest(values) > 0))
    # A line enters a triangle by the side on which the values rise, and leaves by that on which they fall.
    rising = (~is_above & next_above)[triangles].argmax(axis=1)
    falling = (is_above & ~next_above)[triangles].argmax(axis=1)
    sides = np.column_stack([rising, falling])
    starts = values[triangles[:, None], sides].ravel()
    ends = values[triangles[:, None], (sides + 1) % 3].ravel()
    shares = starts / (starts - ends)
    halves = (3 * triangles[:, None] + sides).ravel()

    # At a cone's tip each triangle has its own normal. Where two neighbours disagree there, the line runs to the tip.
    twins = facets.twins[halves]
    on_one_face = facets.faces[twins // 3] == facets.faces[halves // 3]
    shares[on_one_face & (next_above.ravel()[twins] != (starts > 0))] = 0
    shares[on_one_face & (is_above.ravel()[twins] != (ends > 0))] = 1

    points = facets.on_surface(halves, shares).reshape(-1, 2, 3)
    nodes = np.minimum(halves, facets.twins[halves]).reshape(-1, 2)
    normals = facets.end_normals(halves)
    normals = normals[:, 0] + shares[:, None] * (normals[:, 1] - normals[:, 0])
    outward = unit(normals.reshape(-1, 2, 3).sum(axis=1))
    return Segments(points, nodes, facets.faces[triangles], outward), triangles
