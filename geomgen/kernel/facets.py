"""A closed mesh that still knows its faces and their true normals. Views and sections are drawn from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geomgen._arrays import Array, Indices, Mask
from geomgen.kernel.named import is_called
from geomgen.kernel.transforms import dot, moved, unit

_SMOOTH = 0.999  # cosine between two faces' normals, above which they count as one surface along their edge


@dataclass(frozen=True, eq=False)
class Facets:
    """Outward triangles within `tolerance` of a part, with their corners exactly on it.

    Side k of triangle i runs from its corner k to the next. That is the *half-edge* number 3 i + k, and each edge of
    the mesh has two.
    """

    vertices: Array  # (n, 3)
    triangles: Indices  # (m, 3)
    normals: Array  # (m, 3, 3): the surface's own at each corner
    faces: Indices  # (m,): the face that each triangle lies on
    names: Sequence[str]  # of each face
    tolerance: float

    def placed(self, pose: Array) -> "Facets":
        """The same at a (4, 4) pose."""
        normals = self.normals.reshape(-1, 3) @ pose[:3, :3].T  # one long product is quicker than one a triangle
        placed = replace(self, vertices=moved(pose, self.vertices), normals=normals.reshape(-1, 3, 3))
        placed.__dict__["twins"] = self.twins  # a motion does not change them, and they take time to find
        return placed

    def only(self, faces: Sequence[int]) -> "Facets":
        """The open mesh of the faces with these numbers."""
        kept = np.isin(self.faces, faces)
        return replace(self, triangles=self.triangles[kept], normals=self.normals[kept], faces=self.faces[kept])

    def called(self, names: Iterable[str]) -> Mask:
        """(m,) bool: the triangles on the faces or features of these names."""
        wanted = list(names)
        chosen = {own for own in set(self.names) if any(is_called(own, name) for name in wanted)}
        return np.array([own in chosen for own in self.names])[self.faces]

    @cached_property
    def twins(self) -> Indices:
        """(3 m,) int: for each half-edge, the one that runs back along it."""
        starts = self.triangles.ravel()
        ends = np.roll(self.triangles, -1, axis=1).ravel()
        edges = np.minimum(starts, ends) * len(self.vertices) + np.maximum(starts, ends)
        pairs = np.argsort(edges, kind="stable").reshape(-1, 2)
        twins = np.empty(len(edges), dtype=np.int64)
        twins[pairs] = pairs[:, ::-1]
        return twins

    def ends(self, halves: Indices) -> Array:
        """(n, 2, 3) float: where some half-edges start and end."""
        return self.vertices[self.triangles.ravel()[_corners(halves)]]

    def end_normals(self, halves: Indices) -> Array:
        """(n, 2, 3) float: the normals there, on each half-edge's own side."""
        return self.normals.reshape(-1, 3)[_corners(halves)]

    def on_surface(self, halves: Indices, shares: Array) -> Array:
        """(n, 3) float: points a share of the way along some half-edges, lifted from the chord to the true surface."""
        ends = self.ends(halves)
        normal, sag = self._sag(halves)
        other_normal, other_sag = self._sag(self.twins[halves])
        # Along a sharp edge the lift must bring the point to both faces at once.
        cosine = dot(normal, other_normal)
        sharp = np.abs(cosine) < _SMOOTH
        sine_squared = np.where(sharp, 1 - cosine**2, 1)
        along_own = np.where(sharp, (sag - cosine * other_sag) / sine_squared, sag)
        along_other = np.where(sharp, (other_sag - cosine * sag) / sine_squared, 0)
        lift = along_own[:, None] * normal + along_other[:, None] * other_normal
        shares = shares[:, None]
        return ends[:, 0] + shares * (ends[:, 1] - ends[:, 0]) + 4 * shares * (1 - shares) * lift

    def _sag(self, halves: Indices) -> tuple[Array, Array]:
        """The normal at the middle of each half-edge, and how far the surface stands above the chord there."""
        ends = self.ends(halves)
        normals = self.end_normals(halves)
        # An arc of radius R stands L² / 8 R above a chord L, and its normal turns by L / R along it.
        sag = dot(ends[:, 1] - ends[:, 0], normals[:, 1] - normals[:, 0]) / 8
        most = 2 * self.tolerance  # at a cone's tip the normal means nothing
        return unit(normals.sum(axis=1)), np.clip(sag, -most, most)


def _corners(halves: Indices) -> Indices:
    """(n, 2) int: the corners that half-edges join, counted through all triangles."""
    return np.column_stack([halves, halves - halves % 3 + (halves + 1) % 3])
