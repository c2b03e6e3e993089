"""B-splines through the exact curves and surfaces, refined until they are within a tolerance.

All sides of a strip are interpolated at the same nodes, so neighbouring faces have the very same spline as their
common edge and need no sewing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline, NdBSpline, make_interp_spline

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.kernel.body import Patch
from geomgen.kernel.curves import Circular, Curve, Straight, recognised, spread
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
    for share, lines in ((0.7, 9), (0.2, 33), (0.05, 129)):
        tests: list[list[Curve]] = [[] for _ in topology.symmetric]
        for side in splined:
            tests[side.strip].append(_along_strip(side, side.curve))
        for placed, patch in free.items():
            for side, curves in zip(placed.loops[0], _iso_curves(patch, np.linspace(0, 1, lines)), strict=False):
                tests[side.strip].append(_along_strip(side, curves))
        nodes = [_nodes(curves, share * tolerance, s) for curves, s in zip(tests, topology.symmetric, strict=True)]
        grids = {placed: [side.parameters(nodes) for side in placed.loops[0][:2]] for placed in free}
        surfaces = {placed: _surface(free[placed], u, v) for placed, (u, v) in grids.items()}
        if all(_surface_error(free[p], surfaces[p], u, v) <= tolerance for p, (u, v) in grids.items()):
            splines = {side: interpolated(t := side.parameters(nodes), side.curve(t)) for side in splined}
            return Fit({**analytic, **splines}, surfaces)
    raise BuildError(f"a face could not be fitted within {tolerance:g} mm; it is not smooth.")


def interpolated(nodes: Array, values: Array) -> BSpline:
    return make_interp_spline(nodes, values, k=min(DEGREE, len(nodes) - 1))


def _analytic_sides(topology: Topology, on_free_faces: set[Side]) -> dict[Side, Straight | Circular]:
    """The sides that are lines or arcs. Beside a spline face they must also be run at an even pace."""
    t = np.linspace(0, 1, 9)
    found = {side: shape for side in topology.sides if not side.collapsed and (shape := recognised(side.curve))}
    for side in on_free_faces & found.keys():
        along = found[side].parameters(side.curve(t))
        if np.abs(along - along[-1] * t).max() > 1e-7 * along[-1]:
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
    nodes = np.array([0.0, 1.0])
    while curves:
        between = _between(nodes)
        both = np.concatenate([nodes, between])
        values, exact = np.split(np.concatenate([curve(both) for curve in curves], axis=1), [len(nodes)])
        errors = length(interpolated(nodes, values)(between) - exact).reshape(len(nodes) - 1, -1).max(axis=1)
        if errors.max() <= tolerance:
            break
        if len(nodes) <= DEGREE:
            nodes = (1 - np.cos(np.linspace(0, np.pi, len(nodes) + 1))) / 2
            continue
        if len(nodes) > _MOST_NODES:
            raise BuildError(f"a face could not be fitted within {tolerance:g} mm; it is not smooth.")
        # The error of a span falls with its length to the power DEGREE + 1.
        weights = np.clip((errors / (0.7 * tolerance)) ** (1 / (DEGREE + 1)), 0.7, 3)
        weights = np.maximum(weights, weights[::-1]) if symmetric else weights
        nodes = spread(nodes, weights, max(int(np.ceil(weights.sum())), len(nodes)))
    return nodes


def _between(nodes: Array) -> Array:
    return (nodes[:-1, None] + np.diff(nodes)[:, None] * _BETWEEN).ravel()


def _surface(patch: Patch, u: Array, v: Array) -> NdBSpline:
    along_u = interpolated(u, patch.grid(u, v))
    along_v = interpolated(v, along_u.c.swapaxes(0, 1))
    return NdBSpline((along_u.t, along_v.t), np.ascontiguousarray(along_v.c.swapaxes(0, 1)), (along_u.k, along_v.k))


def _surface_error(patch: Patch, surface: NdBSpline, u: Array, v: Array) -> float:
    u, v = _between(u), _between(v)
    return float(length(surface(np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1)) - patch.grid(u, v)).max())
