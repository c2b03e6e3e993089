"""How finely each strip of a body must be divided for its mesh to stay within a tolerance."""

from collections.abc import Sequence

import numpy as np

from geomgen._arrays import Array, Mask
from geomgen.errors import BuildError, Problem, SpecError
from geomgen.kernel.body import Patch
from geomgen.kernel.curves import off_chord, spread
from geomgen.kernel.topology import Placed, Side, Topology
from geomgen.kernel.transforms import dot, length, unit

MOST_TRIANGLES = 10_000_000
_GREATEST_TURN = 0.4  # radians that an edge may turn in one step, however coarse the tolerance

# A quadratic that is zero at a triangle's corners, at points across it, from its values at the sides' middles.
_LATTICE = np.array([(i, j, 6 - i - j) for i in range(7) for j in range(7 - i)]) / 6
_FROM_MIDDLES = 4 * _LATTICE * np.roll(_LATTICE, -1, axis=1)


def divided(topology: Topology, tolerance: float) -> list[Array]:
    """The parameters of each strip: a first guess from the faces' curvature, then refined until it measures true."""
    pilots = _pilots(topology)
    demands = _demands(topology, pilots, 0.95 * tolerance)
    boosts = np.ones(len(pilots))
    for _ in range(40):
        counts = [int(np.ceil(boost * demand.sum())) for boost, demand in zip(boosts, demands, strict=True)]
        _refuse_if_too_many(topology, counts, tolerance)
        strips = [spread(t, demand, count) for t, demand, count in zip(pilots, demands, counts, strict=True)]
        excess = _errors(topology, strips) / tolerance
        if excess.max() <= 1:
            return strips
        boosts *= np.where(excess > 1, 1.03 * np.sqrt(excess), 1)
    raise BuildError(f"a face could not be meshed within {tolerance:g} mm; it is not smooth.")


def cell_errors(patch: Patch, u: Array, v: Array) -> tuple[Array, Mask]:
    """For each cell of a grid, how far its two triangles stray, and whether the better diagonal is the rising one."""
    along_u, along_v, rising, falling = _sags(patch, u, v)
    south, north, west, east = along_u[..., 0], along_u[..., 1], along_v[..., 0], along_v[..., 1]

    def worst(*middles: Array) -> Array:
        return np.abs(np.stack(middles, axis=-1) @ _FROM_MIDDLES.T).max(axis=-1)

    with_rising = np.maximum(worst(south, east, rising), worst(north, west, rising))
    with_falling = np.maximum(worst(south, west, falling), worst(north, east, falling))
    return np.minimum(with_rising, with_falling), with_rising <= with_falling + 1e-12


def _sags(patch: Patch, u: Array, v: Array) -> tuple[Array, Array, Array, Array]:
    """The surface's height over the middles of each cell's two u sides, two v sides, and two diagonals."""
    points = patch.grid(_with_middles(u), _with_middles(v))
    sw, se, nw, ne = points[:-2:2, :-2:2], points[2::2, :-2:2], points[:-2:2, 2::2], points[2::2, 2::2]
    south, north, west, east = points[1::2, :-2:2], points[1::2, 2::2], points[:-2:2, 1::2], points[2::2, 1::2]
    center = points[1::2, 1::2]
    normal = unit(np.cross(east - west, north - south))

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


def _chords(side: Side, strips: Sequence[Array]) -> tuple[Array, Array]:
    """How far each step of a side strays from its chord, and the angle through which it turns."""
    points = side.curve(_with_middles(side.parameters(strips)))
    start, middle, end = points[:-2:2], points[1::2], points[2::2]
    sag = off_chord(start, middle, end)
    return sag, np.minimum(8 * sag / np.maximum(length(middle - start) + length(end - middle), 1e-6), np.pi)


def _patches(topology: Topology) -> list[tuple[Placed, Patch]]:
    return [(placed, placed.face) for placed in topology.faces if isinstance(placed.face, Patch)]


def _pilots(topology: Topology) -> list[Array]:
    """Even divisions that are fine enough to show each strip's curvature."""
    pilots = [np.linspace(0, 1, 38) for _ in topology.symmetric]
    for side in topology.sides:
        while len(pilots[side.strip]) < 50_000 and np.median(_chords(side, pilots)[1]) > _GREATEST_TURN:
            pilots[side.strip] = np.linspace(0, 1, 3 * len(pilots[side.strip]))
    return pilots


def _demands(topology: Topology, pilots: Sequence[Array], tolerance: float) -> list[Array]:
    """How many steps each interval of each strip's pilot division needs. Errors fall with the square of a step."""
    demands = [np.full(len(t) - 1, 0.5 / len(t)) for t in pilots]

    def ask(side: Side, steps: Array) -> None:
        np.maximum(demands[side.strip], steps[::-1] if side.flipped else steps, out=demands[side.strip])

    for side in topology.sides:
        sag, turn = _chords(side, pilots)
        ask(side, np.maximum(np.sqrt(sag / tolerance), turn / _GREATEST_TURN))
    for placed, patch in _patches(topology):
        u_side, v_side = placed.loops[0][:2]
        along_u, along_v, rising, falling = _sags(patch, u_side.parameters(pilots), v_side.parameters(pilots))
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


def _errors(topology: Topology, strips: Sequence[Array]) -> Array:
    """The greatest error of any side or patch that each strip divides."""
    errors = np.zeros(len(strips))
    for side in topology.sides:
        errors[side.strip] = max(errors[side.strip], _chords(side, strips)[0].max())
    for placed, patch in _patches(topology):
        sides = placed.loops[0][:2]
        worst = cell_errors(patch, sides[0].parameters(strips), sides[1].parameters(strips))[0].max()
        for side in sides:
            errors[side.strip] = max(errors[side.strip], worst)
    return errors


def _refuse_if_too_many(topology: Topology, counts: Sequence[int], tolerance: float) -> None:
    triangles = sum(
        2 * len(placed.placements) * counts[placed.loops[0][0].strip] * counts[placed.loops[0][1].strip]
        for placed, _ in _patches(topology)
    )
    if triangles > MOST_TRIANGLES:
        coarser = float(f"{2 * tolerance * triangles / MOST_TRIANGLES:.1g}")
        reason = f"one part would need about {triangles:,} triangles, and the limit is {MOST_TRIANGLES:,}."
        raise SpecError(Problem("mesh_tolerance", reason, fix={"mesh_tolerance": coarser}))
