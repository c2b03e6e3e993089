"""B-splines through the exact curves and surfaces, refined until they are within a tolerance.

All sides of a strip are interpolated at the same nodes, so neighbouring faces have the very same spline as their
common edge and need no sewing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.interpolate import BSpline, NdBSpline, make_interp_spline

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.kernel.body import Patch
from geomgen.kernel.curves import SAMPLES, Circular, Curve, Straight, recognised_from, spread
from geomgen.kernel.topology import Placed, Side, Topology
from geomgen.kernel.transforms import length

DEGREE = 5
_MOST_NODES = 20_000
_BETWEEN = np.array([0.13, 0.31, 0.5, 0.69, 0.87])  # where each span is tested


@dataclass(frozen=True)
class Fit:
    """Each side's curve, analytic where it can be, and a spline surface for each patch that has no carrier."""

    curves: dict[Side, Straight | Circular | BSpline]
    surfaces: dict[Placed, NdBSpline]


def fitted(topology: Topology, tolerance: float) -> Fit:
    free = {p: p.face for p in topology.faces if isinstance(p.face, Patch) and p.face.carrier is None}
    analytic = _analytic_sides(topology, {side for placed in free for side in placed.loops[0]})
    splined = [side for side in topology.sides if not side.collapsed and side not in analytic]
    # A spline face's own lines include its sides, and the side across an edge is the same curve.
    on_free = {int(edge) for placed in free for side in placed.loops[0] for edge in side.edges}
    owners = {topology.sides[n] for edge, n in enumerate(topology.edge_side.tolist()) if edge not in on_free}
    for share, lines in ((0.7, 9), (0.2, 33), (0.05, 129)):
        tests: list[list[Curve]] = [[] for _ in topology.symmetric]
        for side in (side for side in splined if side in owners):
            tests[side.strip].append(_along_strip(side, side.curve))
        for placed, patch in free.items():
            for side, curves in zip(placed.loops[0], _iso_curves(patch, np.linspace(0, 1, lines)), strict=False):
                tests[side.strip].append(_along_strip(side, curves))
        nodes = [_nodes(curves, share * tolerance, s) for curves, s in zip(tests, topology.symmetric, strict=True)]
        grids = {placed: [side.parameters(nodes) for side in placed.loops[0][:2]] for placed in free}
        surfaces = {placed: _surface(free[placed], u, v) for placed, (u, v) in grids.items()}
        if all(_surface_error(free[p], surfaces[p], u, v) <= tolerance for p, (u, v) in grids.items()):
            splines = {s: _side_of(surfaces[p], n) for p in free for n, s in enumerate(p.loops[0])}
            splines |= {s: interpolated(t := s.parameters(nodes), s.curve(t)) for s in splined if s not in splines}
            return Fit({**{side: splines[side] for side in splined}, **analytic}, surfaces)
    raise BuildError(f"a face could not be fitted within {tolerance:g} mm; it is not smooth.")


def interpolated(nodes: Array, values: Array) -> BSpline:
    if len(nodes) == 2:  # most are, and the general routine is slow to set up
        return BSpline.construct_fast(np.repeat(nodes, 2), np.ascontiguousarray(values), 1)
    return make_interp_spline(nodes, values, k=min(DEGREE, len(nodes) - 1))


def _side_of(surface: NdBSpline, number: int) -> BSpline:
    """A side of the surface, as `Patch.loops` counts and runs them."""
    knots, poles = surface.t[number % 2], (surface.c[:, 0], surface.c[-1], surface.c[::-1, -1], surface.c[0, ::-1])
    own = np.ascontiguousarray(poles[number])
    return BSpline.construct_fast(knots if number < 2 else 1 - knots[::-1], own, int(surface.k[number % 2]))


def _analytic_sides(topology: Topology, on_free_faces: set[Side]) -> dict[Side, Straight | Circular]:
    """The sides that are lines or arcs. Beside a spline face they must also be run at an even pace."""
    found = {side: shape for side in topology.sides if not side.collapsed and (shape := recognised_from(side.samples))}
    for side in on_free_faces & found.keys():
        along = found[side].parameters(side.samples)
        if np.abs(along - along[-1] * SAMPLES).max() > 1e-7 * along[-1]:
            for owner in np.unique(topology.edge_side[side.edges]):
                found[topology.sides[owner]] = None  # type: ignore[assignment]
    return {side: shape for side, shape in found.items() if shape}


def _iso_curves(patch: Patch, across: Array) -> tuple[Curve, Curve]:
    """The patch's lines along u and its lines along v, each as one function from (n,) to (n, m, 3)."""
    return lambda t: patch.grid(t, across), lambda t: patch.grid(across, t).swapaxes(0, 1)


def _along_strip(side: Side, curve: Curve) -> Curve:
    return lambda t: curve(1 - t if side.flipped else t).reshape(len(t), -1, 3)


def _nodes(curves: Sequence[Callable[[Array], Array]], tolerance: float, symmetric: bool) -> Array:
    """Few nodes at which interpolation follows all the curves."""
    if not curves:
        return _polynomials()[0][0]

    def sampled(nodes: Array) -> Array:
        return np.concatenate([curve(nodes) for curve in curves], axis=1)

    def span_errors(misses: Array) -> Array:
        return length(misses).reshape(len(misses) // len(_BETWEEN), -1).max(axis=1)

    points = sampled(np.concatenate([t for nodes, _ in _polynomials() for t in (nodes, _between(nodes))]))
    for nodes, matrix in _polynomials():
        values, exact, points = points[: len(nodes)], points[len(nodes) : (n := sum(matrix.shape))], points[n:]
        errors = span_errors((matrix @ values.reshape(len(nodes), -1)).reshape(exact.shape) - exact)
        if errors.max() <= tolerance:
            break
    while not errors.max() <= tolerance:
        if len(nodes) > _MOST_NODES:
            raise BuildError(f"a face could not be fitted within {tolerance:g} mm; it is not smooth.")
        # The error of a span falls with its length to the power DEGREE + 1.
        weights = np.clip((errors / (0.7 * tolerance)) ** (1 / (DEGREE + 1)), 0.7, 3)
        weights = np.maximum(weights, weights[::-1]) if symmetric else weights
        nodes = spread(nodes, weights, max(int(np.ceil(weights.sum())), len(nodes)))
        points = sampled(np.concatenate([nodes, between := _between(nodes)]))
        errors = span_errors(interpolated(nodes, points[: len(nodes)])(between) - points[len(nodes) :])
    return nodes


@cache
def _polynomials() -> list[tuple[Array, Array]]:
    """For each degree, the nodes of a single polynomial, and the matrix from its values there to those between."""
    every = [(1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2 for degree in range(1, DEGREE + 1)]
    return [(nodes, interpolated(nodes, np.eye(len(nodes)))(_between(nodes))) for nodes in every]


def _between(nodes: Array) -> Array:
    return (nodes[:-1, None] + np.diff(nodes)[:, None] * _BETWEEN).ravel()


def _surface(patch: Patch, u: Array, v: Array) -> NdBSpline:
    along_u = interpolated(u, patch.grid(u, v))
    along_v = interpolated(v, along_u.c.swapaxes(0, 1))
    return NdBSpline((along_u.t, along_v.t), np.ascontiguousarray(along_v.c.swapaxes(0, 1)), (along_u.k, along_v.k))


def _surface_error(patch: Patch, surface: NdBSpline, u: Array, v: Array) -> float:
    u, v = _between(u), _between(v)
    return float(length(surface(np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1)) - patch.grid(u, v)).max())
