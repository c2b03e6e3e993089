"""How finely each strip of a body must be divided for its mesh to stay within a tolerance."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from geomgen._arrays import Array, Mask
from geomgen.errors import BuildError, Problem, SpecError
from geomgen.kernel.body import Patch
from geomgen.kernel.curves import off_chord, spread
from geomgen.kernel.topology import Placed, Side, Topology
from geomgen.kernel.transforms import cross, dot, length, moved, unit

MOST_TRIANGLES = 10_000_000
_PILOT = 38  # points along a strip for the first look at its curvature
_GREATEST_TURN = 0.4  # radians that an edge may turn in one step, however coarse the tolerance

# A quadratic that is zero at a triangle's corners, at points across it, from its values at the sides' middles.
_LATTICE = np.array([(i, j, 6 - i - j) for i in range(7) for j in range(7 - i)]) / 6
_FROM_MIDDLES = 4 * _LATTICE * np.roll(_LATTICE, -1, axis=1)

_Sags = tuple[Array, Array, Array, Array]


class Division:
    """A body's points at some parameters of each strip, and how far the chords and triangles between them stray.

    Each face is evaluated once, at those parameters and halfway between them.
    """

    def __init__(self, topology: Topology, strips: Sequence[Array]) -> None:
        self.strips = strips
        self.on_sides: dict[Side, Array] = {}
        self.on_patches: dict[Placed, Array] = {}
        self.chords: dict[Side, tuple[Array, Array]] = {}
        self.sags: dict[Placed, _Sags] = {}
        originals = {p.face.image_of[0] for p in topology.faces if isinstance(p.face, Patch) and p.face.image_of}
        kept: dict[Patch, tuple[Array, Array, Array]] = {}
        for placed in topology.faces:
            sides = [side for loop in placed.loops for side in loop]
            if isinstance(placed.face, Patch):
                u, v = (_with_middles(side.parameters(strips)) for side in sides[:2])
                grid = _grid(placed.face, u, v, kept)
                kept |= {placed.face: (u, v, grid)} if placed.face in originals else {}
                self.on_patches[placed], self.sags[placed] = grid[::2, ::2].copy(), _sags(grid)
                outline = [grid[:, 0], grid[-1], grid[::-1, -1], grid[0, ::-1]]
            else:
                outline = [side.curve(_with_middles(side.parameters(strips))) for side in sides]
            for side, points in zip(sides, outline, strict=True):
                self.on_sides[side], self.chords[side] = points[::2].copy(), _chords(points)

    @cached_property
    def cells(self) -> dict[Placed, tuple[float, Mask]]:
        """How far each patch's triangles stray at most, and in which cells the better diagonal is the rising one."""
        return {placed: _cell_errors(*sags) for placed, sags in self.sags.items()}

    def errors(self) -> Array:
        """The greatest error of any side or patch that each strip divides."""
        errors = np.zeros(len(self.strips))
        for side, (sag, _) in self.chords.items():
            errors[side.strip] = max(errors[side.strip], sag.max())
        for placed, (worst, _) in self.cells.items():
            for side in placed.loops[0][:2]:
                errors[side.strip] = max(errors[side.strip], worst)
        return errors


# A body is meshed at several tolerances: for its file, its sheet, its picture and its clearances.
_PILOTS: WeakKeyDictionary[Topology, Division] = WeakKeyDictionary()


def divided(topology: Topology, tolerance: float) -> Division:
    """A first guess from the faces' curvature, then refined until it measures true."""
    if topology not in _PILOTS:
        _PILOTS[topology] = _pilot(topology)
    pilot = _PILOTS[topology]
    demands = _demands(topology, pilot, 0.95 * tolerance)
    boosts = np.ones(len(demands))
    for _ in range(40):
        counts = [int(np.ceil(boost * demand.sum())) for boost, demand in zip(boosts, demands, strict=True)]
        _refuse_if_too_many(topology, counts, tolerance)
        division = Division(topology, [spread(*own) for own in zip(pilot.strips, demands, counts, strict=True)])
        excess = division.errors() / tolerance
        if excess.max() <= 1:
            return division
        boosts *= np.where(excess > 1, 1.03 * np.sqrt(excess), 1)
    raise BuildError(f"a face could not be meshed within {tolerance:g} mm; it is not smooth.")


def _grid(patch: Patch, u: Array, v: Array, known: Mapping[Patch, tuple[Array, Array, Array]]) -> Array:
    """A mirror image that is divided as its original was takes that one's points. `known` has (u, v, points)."""
    if patch.image_of and patch.image_of[0] in known:
        original, mirror = patch.image_of
        own_u, own_v, points = known[original]
        if points.shape[:2] == (len(u), len(v)) and np.abs(np.append(own_u + u[::-1] - 1, own_v - v)).max() < 1e-10:
            return moved(mirror, points[::-1])
    return patch.grid(u, v)


def _cell_errors(along_u: Array, along_v: Array, rising: Array, falling: Array) -> tuple[float, Mask]:
    south, north, west, east = along_u[..., 0], along_u[..., 1], along_v[..., 0], along_v[..., 1]

    def worst(*middles: Array) -> Array:
        return np.abs(_FROM_MIDDLES @ np.reshape(middles, (3, -1))).max(axis=0).reshape(rising.shape)

    with_rising = np.maximum(worst(south, east, rising), worst(north, west, rising))
    with_falling = np.maximum(worst(south, west, falling), worst(north, east, falling))
    return float(np.minimum(with_rising, with_falling).max()), with_rising <= with_falling + 1e-12


def _sags(points: Array) -> _Sags:
    """The surface's height over the middles of each cell's two u sides, two v sides, and two diagonals."""
    sw, se, nw, ne = points[:-2:2, :-2:2], points[2::2, :-2:2], points[:-2:2, 2::2], points[2::2, 2::2]
    south, north, west, east = points[1::2, :-2:2], points[1::2, 2::2], points[:-2:2, 1::2], points[2::2, 1::2]
    center = points[1::2, 1::2]
    normal = unit(cross(east - west, north - south))

    def sag(a: Array, middle: Array, b: Array) -> Array:
        return dot(middle - (a + b) / 2, normal)

    return (
        np.stack([sag(sw, south, se), sag(nw, north, ne)], axis=-1),
        np.stack([sag(sw, west, nw), sag(se, east, ne)], axis=-1),
        sag(sw, center, ne),
        sag(se, center, nw),
    )


def _with_middles(t: Array) -> Array:
    return np.interp(np.arange(2 * len(t) - 1) / 2, np.arange(len(t)), t)


def _chords(points: Array) -> tuple[Array, Array]:
    """How far each step of a side strays from its chord, and the angle through which it turns."""
    start, middle, end = points[:-2:2], points[1::2], points[2::2]
    sag = off_chord(start, middle, end)
    return sag, np.minimum(8 * sag / np.maximum(length(middle - start) + length(end - middle), 1e-6), np.pi)


def _pilot(topology: Topology) -> Division:
    """Even steps that are fine enough to show each strip's curvature."""
    strips = [np.linspace(0, 1, _PILOT) for _ in topology.symmetric]
    first = Division(topology, strips.copy())
    for side, (_, turns) in first.chords.items():
        while np.sort(turns)[len(turns) // 2] > _GREATEST_TURN and len(turns) < 50_000:
            t = np.linspace(0, 1, 3 * (len(turns) + 1))
            strips[side.strip], turns = max(strips[side.strip], t, key=len), _chords(side.curve(_with_middles(t)))[1]
    return first if max(map(len, strips)) == _PILOT else Division(topology, strips)


def _demands(topology: Topology, pilot: Division, tolerance: float) -> list[Array]:
    """How many steps each interval of each strip's pilot division needs. Errors fall with the square of a step."""
    demands = [np.full(len(t) - 1, 0.5 / len(t)) for t in pilot.strips]

    def ask(side: Side, steps: Array) -> None:
        np.maximum(demands[side.strip], steps[::-1] if side.flipped else steps, out=demands[side.strip])

    for side, (sag, turn) in pilot.chords.items():
        ask(side, np.maximum(np.sqrt(sag / tolerance), turn / _GREATEST_TURN))
    for placed, (along_u, along_v, rising, falling) in pilot.sags.items():
        u_side, v_side = placed.loops[0][:2]
        a, b = along_u.mean(axis=-1) / tolerance, along_v.mean(axis=-1) / tolerance
        twist = np.abs(rising - falling) / (2 * tolerance)
        in_u, in_v = np.sqrt(np.abs(a)) + 1e-6, np.sqrt(np.abs(b)) + 1e-6
        # Twist is cured by steps in either direction: add them where there are fewest.
        in_u = np.maximum(in_u, np.minimum(np.sqrt(twist), twist / in_v))
        in_v = np.maximum(in_v, twist / in_u)
        diagonal = np.abs(np.abs(a / in_u**2 + b / in_v**2) - twist / (in_u * in_v))
        more = np.sqrt(np.maximum(diagonal, 1))
        ask(u_side, (in_u * more).max(axis=1))
        ask(v_side, (in_v * more).max(axis=0))
    return [np.maximum(d, d[::-1]) if s else d for d, s in zip(demands, topology.symmetric, strict=True)]


def _refuse_if_too_many(topology: Topology, counts: Sequence[int], tolerance: float) -> None:
    triangles = sum(
        2 * len(placed.placements) * counts[placed.loops[0][0].strip] * counts[placed.loops[0][1].strip]
        for placed in topology.faces
        if isinstance(placed.face, Patch)
    )
    if triangles > MOST_TRIANGLES:
        coarser = float(f"{2 * tolerance * triangles / MOST_TRIANGLES:.1g}")
        reason = f"one part would need about {triangles:,} triangles, and the limit is {MOST_TRIANGLES:,}."
        raise SpecError(Problem("mesh_tolerance", reason, fix={"mesh_tolerance": coarser}))
