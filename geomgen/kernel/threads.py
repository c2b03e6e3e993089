"""A ridge or a groove that winds along a cylinder or a cone, of any length and with any number of starts.

It is made of pieces of at most one turn, so its cost is in step with its length. The core between the turns is
tiled in *unrolled* coordinates, (angle in turns, z), in which every tile is ruled.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import atan, ceil, copysign, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.body import Face, Flat, Patch, Sector
from geomgen.kernel.carriers import Carrier, Cone, Cylinder
from geomgen.kernel.curves import ENDS, Curve, backwards, line
from geomgen.kernel.helix import Helix, wound
from geomgen.kernel.shapes import revolved
from geomgen.kernel.transforms import around_z, frame, rotation_z


@dataclass(frozen=True)
class Core:
    """A cone about Z, or with no `slope` a cylinder."""

    radius: float  # at z = 0
    slope: float = 0.0

    def at(self, z: Array | float) -> Array:
        return np.asarray(self.radius + self.slope * z)

    @cached_property
    def carrier(self) -> Carrier:
        if not self.slope:
            return Cylinder(np.eye(4), self.radius)
        return Cone(frame((0, 0, 0), (0, 0, copysign(1, self.slope))), self.radius, atan(abs(self.slope)))

    def points(self, unrolled: Array) -> Array:
        return wound(unrolled[..., 0], self.at(unrolled[..., 1]), unrolled[..., 1])

    def tile(self, south: Curve, north: Curve) -> Patch:
        """The patch between two unrolled curves. `north` lies to the left of `south`."""
        return Patch(lambda u, v: self.points(south(u) + v[..., None] * (north(u) - south(u))), self.carrier)


@dataclass(frozen=True)
class Wall:
    """One smooth surface of a thread, as a function of the turns along it and of v in [0, 1] across it, towards +Z."""

    name: str
    surface: Callable[[Array, Array], Array]
    carrier: Carrier | None = None

    def across(self, t: float, v: Array) -> Array:
        return self.surface(np.full_like(v, t), v)

    def piece(self, first: float, last: float) -> Patch:
        return Patch(lambda u, v: self.surface(first + (last - first) * u, v), self.carrier)


@dataclass(frozen=True)
class End:
    """The faces that close a thread, and the unrolled rim on which they meet the core.

    The rim starts on the thread's edge that is nearer to the core's end. `outer` runs from there to the tip, and
    `inner` on to the other edge; a square end has no `inner`.
    """

    faces: Sequence[Face]
    outer: Curve
    inner: Curve | None = None

    @property
    def reach(self) -> float:
        """How many turns the tip stands out beyond the thread."""
        return abs(float(np.diff(self.outer(ENDS)[:, 0])[0]))


def square_ends(walls: Sequence[Wall], edges: tuple[Curve, Curve], turns: float) -> tuple[End, End]:
    """Flat ends for a ridge whose walls, at any one turn, lie in a plane through the axis."""

    def end(t: float, way: int) -> End:
        section: list[Curve] = [partial(wall.across, t) for wall in walls]
        loop = [*section, line(section[-1](ENDS)[1], section[0](ENDS)[0])]
        outer, inner = (edge(np.array(t)) for edge in edges[::way])
        return End([Flat([loop if way > 0 else backwards(loop)])], line(outer, inner))

    return end(0.0, 1), end(turns, -1)


@dataclass(frozen=True)
class Thread:
    """`walls` side by side along a helix, and the `core` round them from z = `span[0]` to `span[1]`.

    `edges` give, for any turns, the unrolled points at which the first and the last wall meet the core. There must
    be at least two turns, clear of each other and of the span's ends. If it is `uniform`, every turn is like the
    first, and only one piece is fitted and meshed.
    """

    helix: Helix
    core: Core
    walls: Sequence[Wall]
    edges: tuple[Curve, Curve]
    ends: tuple[End, End]
    span: tuple[float, float]
    starts: int = 1
    uniform: bool = True

    @cached_property
    def _pieces(self) -> int:
        """So many that each is short of reaching the next turn, by enough to look past a round end."""
        return ceil(self.helix.turns / (1 / self.starts - 2 * max(end.reach for end in self.ends)) - 1e-9)

    def faces(self) -> dict[str, list[Sector]]:
        """By name: the walls', "core" and "end". They leave the two circles at the ends of the span open."""
        count = self._pieces
        size = self.helix.turns / count
        starts = around_z(self.starts)
        if self.uniform:
            firsts = [0.0]
            placements = np.array([start @ self.helix.advance(i * size) for i in range(count) for start in starts])
            lands = Sector([self._land(0, size)], placements[: -self.starts])
        else:
            firsts = [i * size for i in range(count)]
            placements = starts
            lands = Sector([self._land(first, size) for first in firsts[:-1]], starts)

        faces = {
            "core": [lands, Sector([*self._end_tiles(0), *self._end_tiles(1)], starts)],
            "end": [Sector([*self.ends[0].faces, *self.ends[1].faces], starts)],
        }
        for wall in self.walls:
            pieces = [wall.piece(first, first + size) for first in firsts]
            faces.setdefault(wall.name, []).append(Sector(pieces, placements))
        return faces

    def beyond(self, end: int, profile: Sequence[Curve]) -> Sector:
        """The turned faces that carry on from the circle at end 0 or 1. With several starts, none may be flat."""
        seam = rotation_z(2 * pi * self._seam(end)[0])
        return Sector([revolved(curve, 1 / self.starts) for curve in profile], seam @ around_z(self.starts))

    def _land(self, first: float, size: float) -> Patch:
        """The core from one piece to the piece above it."""
        lower, upper = self.edges
        back = np.array([1 / self.starts, 0])
        return self.core.tile(lambda u: upper(first + size * u), lambda u: lower(first + size * (1 + u)) - back)

    def _outer_edge(self, end: int) -> Curve:
        """The edge of the first or last piece that faces the span's end, run away from the thread's end."""
        turns = self.helix.turns
        size = turns / self._pieces
        return lambda u: self.edges[end](turns - size * u if end else size * u)

    def _seam(self, end: int) -> Array:
        """The unrolled point of an end circle that sees the whole outer rim, and the outer edge from outside."""
        (angle, z), _ = self._outer_edge(end)(ENDS)
        steepest = max(self.helix.rate(0), self.helix.rate(self.helix.turns))
        behind = min(abs(z - self.span[end]) / (2 * steepest), max(2 * self.ends[end].reach, 0.05 / self.starts))
        return np.array([angle + behind if end else angle - behind, self.span[end]])

    def _end_tiles(self, end: int) -> list[Patch]:
        """A ring along the outer edge, and fans that fill the step between its two ends."""
        closing, edge, seam = self.ends[end], self._outer_edge(end), self._seam(end)
        onward = np.array([(-1 if end else 1) / self.starts, 0])
        tip, corner = closing.outer(ENDS)[1], edge(ENDS)[1] - onward
        tiles = [
            (line(seam, seam + onward), edge),
            (closing.outer, line(seam, seam)),
            (line(tip, corner), line(seam, seam)),
            *([(closing.inner, line(corner, corner))] if closing.inner else []),
        ]
        return [self.core.tile(*tile) for tile in tiles]
