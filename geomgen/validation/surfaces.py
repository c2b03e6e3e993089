"""The surface of some pieces, to which the distance of any point can be measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import trimesh

from geomgen._arrays import Array, Indices
from geomgen.kernel.transforms import dot, length, local, moved
from geomgen.validation.solids import Piece
from geomgen.verify.gap import MeshIndex

_SPREAD = 12_000  # points by area, and as many at the middles of triangles


@dataclass(frozen=True)
class Nearest:
    """For n points: the nearest (n, 3) points of a surface, the distances (negative inside), and their errors."""

    feet: Array
    distances: Array
    errors: Array


class Surface:
    """The mesh finds the face; a STEP solid's true surface then gives the distance."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces, meshes = pieces, [piece.solid.mesh()[0] for piece in pieces]
        first = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
        self.mesh = trimesh.Trimesh(
            np.concatenate([moved(piece.pose(0), mesh.vertices) for piece, mesh in zip(pieces, meshes, strict=True)]),
            np.concatenate([mesh.faces + start for mesh, start in zip(meshes, first, strict=False)]),
            process=False,
        )
        self._first_triangle = np.cumsum([0, *(len(mesh.faces) for mesh in meshes)])
        self._errors = np.array([piece.solid.mesh()[1] for piece in pieces])
        self._index = MeshIndex(self.mesh)

    @cached_property
    def spread(self) -> tuple[Array, Array]:
        """(n, 3) points all over the faces, and the normals there."""
        random, areas = np.random.default_rng(0), self.mesh.area_faces
        even = random.choice(len(areas), _SPREAD, p=areas / areas.sum())
        middles = random.permutation(len(areas))[:_SPREAD]
        weights = np.concatenate([random.dirichlet(np.ones(3), _SPREAD), np.full((len(middles), 3), 1 / 3)])
        triangles = np.concatenate([even, middles])
        points = np.einsum("ni,nij->nj", weights, self.mesh.triangles[triangles])
        return self._on_true(points, points, triangles).feet, self.mesh.face_normals[triangles]

    def samples(self) -> Array:
        """(n, 3) float: those points, and every landmark of the pieces."""
        own = {solid: solid.landmarks() for solid in dict.fromkeys(piece.solid for piece in self.pieces)}
        return np.concatenate([self.spread[0], *(moved(piece.pose(0), own[piece.solid]) for piece in self.pieces)])

    def onto(self, points: Array) -> Array:
        """(n, 3) float: points of the surface near these."""
        feet, triangles = self._index.feet(points)
        return self._on_true(feet, feet, triangles).feet

    def nearest(self, points: Array) -> Nearest:
        return self._on_true(points, *self._index.feet(points))

    def nearest_across_edges(self, points: Array) -> Nearest:
        """As `nearest`, trying the faces around too: close to an edge, the mesh may point to the wrong one."""
        feet, triangles = self._index.feet(points)
        ways = (
            np.concatenate([np.zeros((1, 3)), np.eye(3), -np.eye(3)])
            * 3
            * self._errors[self._owner(triangles), None, None]
        )
        around = self._index.nearest((feet[:, None] + ways).reshape(-1, 3))[1]
        repeated = np.repeat(points, ways.shape[1], axis=0)
        found = self._on_true(repeated, np.repeat(feet, ways.shape[1], axis=0), around)
        best = np.abs(found.distances).reshape(len(points), -1).argmin(axis=1) + ways.shape[1] * np.arange(len(points))
        return Nearest(found.feet[best], found.distances[best], found.errors[best])

    def _owner(self, triangles: Indices) -> Indices:
        return np.searchsorted(self._first_triangle, triangles, side="right") - 1

    def _on_true(self, points: Array, on_mesh: Array, triangles: Indices) -> Nearest:
        owners = self._owner(triangles)
        feet, errors = on_mesh.copy(), self._errors[owners]
        for number in np.unique(owners):
            piece, rows = self.pieces[number], np.flatnonzero(owners == number)
            found = piece.solid.feet(local(piece.pose(0), points[rows]), triangles[rows] - self._first_triangle[number])
            if found:
                true, error = moved(piece.pose(0), found[0]), self._errors[number]
                # A foot that the mesh does not bear out lies on the surface beyond its face.
                sound = length(true - on_mesh[rows]) <= error
                sound[~sound] = self._index.distances(true[~sound]) <= error
                sound &= np.abs(length(points[rows] - true) - length(points[rows] - on_mesh[rows])) <= error
                feet[rows[sound]], errors[rows[sound]] = true[sound], found[1]
        inside = dot(points - feet, self.mesh.face_normals[triangles]) < 0
        return Nearest(feet, np.where(inside, -1, 1) * length(points - feet), errors)
