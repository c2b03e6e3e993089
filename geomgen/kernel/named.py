"""A part's exact faces by name, and the points on them that a measuring machine would touch.

A name is "<feature>.<face>". It may cover several *pieces*, each a patch or a plane face, and each piece may stand
at several placements.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np
import shapely
from manifold3d import triangulate

from geomgen._arrays import Array, Indices
from geomgen.errors import BuildError
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Carrier, Cylinder, Plane, Sphere
from geomgen.kernel.curves import in_space
from geomgen.kernel.patch_search import nearest_on
from geomgen.kernel.topology import WELD
from geomgen.kernel.transforms import length, local, moved

Score = Callable[[Array], Array]
"""From (..., 3) points to (...) numbers, of which the greatest is sought."""

_GRID = np.linspace(0, 1, 17)  # a patch's parameters for a first look
_ZOOMS = 10  # each makes the grid eight times finer, so the last step is below 1e-10
_CANDIDATES = 6  # of the placed pieces that look best at first, which are then searched closely
_TIE = 7  # decimals of a millimetre; of equal candidates the first wins, on every machine
_FEWEST_TILES = 4  # as round one hole
_MARGIN = 0.06  # of a patch's parameters; samples keep this far from its sides
# Steps of the sequence that spreads any number of points evenly over a square: 1/ρ and 1/ρ², with ρ³ = ρ + 1.
_SPREAD = np.array([0.7548776662466927, 0.5698402909980532])


@dataclass(frozen=True, eq=False)
class Touches:
    """(n, 3) points on a surface, and the outward unit normals there."""

    points: Array
    normals: Array

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, rows: Indices | slice) -> "Touches":
        return Touches(self.points[rows], self.normals[rows])

    def placed(self, matrix: Array) -> "Touches":
        return Touches(moved(matrix, self.points), self.normals @ matrix[:3, :3].T)


def together(groups: Iterable[Touches]) -> Touches:
    listed = [NO_TOUCHES, *groups]
    return Touches(np.concatenate([own.points for own in listed]), np.concatenate([own.normals for own in listed]))


NO_TOUCHES = Touches(np.empty((0, 3)), np.empty((0, 3)))


def is_called(face: str, name: str) -> bool:
    """Whether a name is a face's own, or that of its feature."""
    return face == name or face.startswith(f"{name}.")


@dataclass(frozen=True, eq=False)
class CurvedPiece:
    """A patch. Its methods work where it stands, before any placement."""

    name: str
    placements: Array
    patch: Patch

    @property
    def carrier(self) -> Carrier | None:
        return self.patch.carrier

    @cached_property
    def cloud(self) -> Array:
        """(n, 3) float: points all over it, its sides included."""
        return self.patch.grid(_GRID, _GRID).reshape(-1, 3)

    def at(self, u: Array, v: Array) -> Touches:
        return Touches(self.patch.at(u, v), self.patch.normals(u, v))

    def samples(self, count: int) -> Touches:
        """Points inside it, the first in its middle."""
        spread = (0.5 + np.arange(count)[:, None] * _SPREAD) % 1
        return self.at(*(_MARGIN + (1 - 2 * _MARGIN) * spread).T)

    def parameters_near(self, point: Array) -> Array:
        """(1, 2) float: u and v of the nearest point."""
        best = int(length(self.cloud - point).round(_TIE).argmin())
        u, v = _GRID[list(divmod(best, len(_GRID)))]
        return nearest_on(self.patch, point[None], np.array([u]), np.array([v]))[1]

    def nearest(self, point: Array) -> Touches:
        return self.at(*self.parameters_near(point).T)

    def extreme(self, score: Score) -> Touches:
        """The point with the greatest score, by grids that close in on it."""
        best = np.full(2, 0.5)
        reach = 0.5
        for _ in range(_ZOOMS):
            u, v = np.clip(best[:, None] + reach * (2 * _GRID - 1), 0, 1)
            scores = score(self.patch.grid(u, v))
            # Along a ridge of equal scores, stay near the last best point.
            off_center = np.abs(_GRID - 0.5)
            scores = scores - 1e-10 * (off_center[:, None] + off_center)
            row, column = np.unravel_index(scores.argmax(), scores.shape)
            best = np.array([u[row], v[column]])
            reach /= 8
        return self.at(best[:1], best[1:])


@dataclass(frozen=True, eq=False)
class FlatPiece:
    """A plane face, outlined in its plane's coordinates. Its methods work where it stands, before any placement."""

    name: str
    placements: Array
    carrier: Plane
    polygon: shapely.Polygon

    @cached_property
    def cloud(self) -> Array:
        """(n, 3) float: the corners of its outline."""
        return self._at(shapely.get_coordinates(self.polygon)).points

    def _at(self, coordinates: Array) -> Touches:
        frame = self.carrier.frame
        return Touches(moved(frame, in_space(coordinates)), np.tile(frame[:3, 2], (len(coordinates), 1)))

    def samples(self, count: int) -> Touches:
        """Points inside it, shared out by area."""
        corners = self._triangles
        (ax, ay), (bx, by) = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
        covered = np.cumsum(np.abs(ax * by - ay * bx))
        chosen = corners[np.searchsorted(covered, (np.arange(count) + 0.5) / count * covered[-1])]
        # Weights of the three corners that differ from sample to sample, and keep it off the triangle's sides.
        weights = 0.5 + (0.5 + np.arange(count)[:, None] * np.append(_SPREAD, 0)) % 1
        points = np.einsum("ni,nij->nj", weights / weights.sum(axis=1, keepdims=True), chosen)
        inside = shapely.contains_xy(self.polygon, points)
        points[~inside] = shapely.get_coordinates(self.polygon.point_on_surface()) if not inside.all() else 0
        return self._at(points)

    @cached_property
    def _triangles(self) -> Array:
        """(n, 3, 2) float: a few triangles that roughly fill it."""
        half_width = self.polygon.area / self.polygon.length
        rings = shapely.get_rings(shapely.geometry.polygon.orient(self.polygon))
        # Rough rings may touch or lose a small hole, which does no harm: `samples` tries its points on the true face.
        rough = shapely.simplify(rings, half_width / 20, preserve_topology=False)
        loops = [shapely.get_coordinates(ring)[:-1] for ring in rough]
        loops = [loop for loop in loops if len(loop) > 2]
        return np.concatenate(loops)[np.asarray(triangulate(loops), dtype=np.int64)]

    def nearest(self, point: Array) -> Touches:
        link = shapely.shortest_line(self.polygon, shapely.Point(self.carrier.coordinates(point)))
        return self._at(shapely.get_coordinates(link)[:1])

    def extreme(self, score: Score) -> Touches:
        """The corner of its outline with the greatest score."""
        best = int(score(self.cloud).round(_TIE).argmax())
        return self._at(shapely.get_coordinates(self.polygon)[best : best + 1])


Piece = CurvedPiece | FlatPiece


@dataclass(frozen=True, eq=False)
class Copy:
    """A piece at one of its placements. Its methods work in the part's frame."""

    piece: Piece
    matrix: Array

    @cached_property
    def carrier(self) -> Carrier | None:
        return self.piece.carrier and self.piece.carrier.transformed(self.matrix)

    @property
    def cloud(self) -> Array:
        return moved(self.matrix, self.piece.cloud)

    def samples(self, count: int) -> Touches:
        return self.piece.samples(count).placed(self.matrix)

    def nearest(self, point: Array) -> Touches:
        return self.piece.nearest(local(self.matrix, point)).placed(self.matrix)

    def extreme(self, score: Score) -> Touches:
        return self.piece.extreme(lambda points: score(moved(self.matrix, points))).placed(self.matrix)


class NamedFaces:
    """All pieces of a part. Within a `feature`, its own faces may go by their short names."""

    def __init__(self, pieces: Sequence[Piece], feature: str = "") -> None:
        self.pieces = pieces
        self.feature = feature

    def within(self, feature: str) -> "NamedFaces":
        return NamedFaces(self.pieces, feature)

    def called(self, name: str) -> list[Piece]:
        """The pieces of a face, or of a whole feature. Raises BuildError if the part has none."""
        for full_name in (f"{self.feature}.{name}", name):
            if found := [piece for piece in self.pieces if is_called(piece.name, full_name)]:
                return found
        known = ", ".join(dict.fromkeys(piece.name for piece in self.pieces))
        raise BuildError(f"a size of {self.feature or 'the part'} names the face {name}, but the faces are {known}.")

    def full_names(self, *names: str) -> frozenset[str]:
        return frozenset(piece.name for name in names for piece in self.called(name))

    def copies(self, name: str) -> list[Copy]:
        return [Copy(piece, matrix) for piece in self.called(name) for matrix in piece.placements]

    def copy_near(self, name: str, point: Array | None) -> Copy:
        """The copy that is nearest to a point; with no point, the first."""
        if point is None:
            piece = self.called(name)[0]
            return Copy(piece, piece.placements[0])
        likely = self._likely(name, lambda points: -length(points - point))
        distances = []
        for copy in likely:
            distances.append(length(copy.nearest(point).points[0] - point).round(_TIE))
            if distances[-1] == 0:  # the point is on it, as it mostly is
                break
        return likely[int(np.argmin(distances))]

    def extreme(self, name: str, score: Score) -> Touches:
        """The one point with the greatest score."""
        found = [copy.extreme(score) for copy in self._likely(name, score)[: _CANDIDATES // 2]]
        return max(found, key=lambda touch: float(score(touch.points).round(_TIE)[0]))

    def _likely(self, name: str, score: Score) -> list[Copy]:
        """The copies that score best at a first look, the best first."""
        copies = self.copies(name)
        best = np.concatenate([score(moved(own.placements, own.cloud)).max(axis=1) for own in self.called(name)])
        return [copies[number] for number in np.argsort(-best.round(_TIE), kind="stable")[:_CANDIDATES]]

    def samples(self, name: str, count: int) -> Touches:
        """About `count` points, spread over the pieces of a name and over their placements."""
        pieces = self.called(name)
        groups = []
        for piece in pieces:
            own = piece.samples(ceil(count / len(pieces)))
            placements = np.arange(len(own)) * len(piece.placements) // len(own)
            groups.append(_each_placed(own, piece.placements[placements]))
        return together(groups)

    def everywhere(self, on_each_piece: int, on_each_copy: int) -> tuple[Array, list[str]]:
        """(n, 3) points, at least so many on each piece and on each of its copies, and the name of each one's face.

        The tiles of one sphere or cylinder are one face, and together count as a few pieces.
        """
        points, names = [], list[str]()
        tiled = [name for name in dict.fromkeys(piece.name for piece in self.pieces) if self._is_tiled(name)]
        for name in tiled:
            points.append(self.samples(name, _FEWEST_TILES * on_each_piece).points)
            names += [name] * len(points[-1])
        for piece in (piece for piece in self.pieces if piece.name not in tiled):
            copies = len(piece.placements)
            each = max(ceil(on_each_piece / copies), on_each_copy)
            pool = piece.samples(max(on_each_piece, each))
            # The copies take turns at the pool, so that between them they try all of it.
            own = pool[np.arange(copies * each) % len(pool)]
            points.append(_each_placed(own, np.repeat(piece.placements, each, axis=0)).points)
            names += [piece.name] * len(own)
        return np.concatenate(points), names

    def _is_tiled(self, name: str) -> bool:
        """Whether a face is many patches of one cylinder about Z, or of one sphere."""
        pieces = [piece for piece in self.pieces if piece.name == name]
        if not name or len(pieces) < _FEWEST_TILES:
            return False
        surfaces = []
        for piece in pieces:
            carrier = piece.carrier
            if not isinstance(carrier, Sphere | Cylinder):
                return False
            frames = piece.placements @ carrier.frame
            # What must agree: a sphere's centre, or the X and Y of a cylinder's axis and of a point on it.
            places = frames[:, :3, 3] if isinstance(carrier, Sphere) else frames[:, :2, 2:].reshape(-1, 4)
            if isinstance(carrier, Cylinder) and np.abs(places).max() > WELD:
                return False
            surfaces.append(np.column_stack([places[:, :3], np.full(len(frames), carrier.radius)]))
        return bool(np.ptp(np.concatenate(surfaces), axis=0).max() < WELD)


def _each_placed(touches: Touches, placements: Array) -> Touches:
    """n touches, each under its own one of (n, 4, 4) placements."""
    turns = placements[:, :3, :3]
    points = np.einsum("nij,nj->ni", turns, touches.points) + placements[:, :3, 3]
    return Touches(points, np.einsum("nij,nj->ni", turns, touches.normals))
