"""Whether the curves of a cut file form closed contours, each cut once, that cross nowhere."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from geomgen._arrays import Array, Indices, Mask
from geomgen.kernel.transforms import length


@dataclass(frozen=True)
class Faults:
    """(n, 2) float each: loose ends, middles of doubled stretches, and crossings."""

    loose: Array
    doubled: Array
    crossing: Array


def contour_faults(curves: Sequence[Array], tolerance: float) -> Faults:
    """Curves are (n, 2) points along one line, arc or spline each. Points within `tolerance` count as one."""
    curves = [curve for curve in curves if length(np.diff(curve, axis=0)).sum() > 1e-6 * tolerance]
    strokes = [stroke for curve in _short_ones_joined(curves, tolerance) for stroke in _strokes(curve)]
    lines = np.array([shapely.LineString(stroke) for stroke in strokes])
    ends = np.array([stroke[[0, -1]] for stroke in strokes]).reshape(-1, 2)
    joints = _clusters(ends, tolerance)
    first, second = shapely.STRtree(lines).query(lines, "dwithin", tolerance)
    first, second = first[first < second], second[first < second]

    doubled, middles = _doubled(lines, ends.reshape(-1, 2, 2), first, second, tolerance)
    pairs = joints.reshape(-1, 2)
    twins = doubled & (np.sort(pairs[first]) == np.sort(pairs[second])).all(axis=1)
    once = np.repeat(~np.isin(np.arange(len(lines)), second[twins]), 2)
    degrees = np.bincount(joints[once], minlength=joints.max() + 1)
    in_doubles = np.isin(np.arange(len(degrees)), pairs[np.union1d(first[doubled], second[doubled])])
    places = ends[np.unique(joints, return_index=True)[1]]

    first, second = first[~doubled], second[~doubled]
    points, owner = shapely.get_coordinates(shapely.intersection(lines[first], lines[second]), return_index=True)
    own, others = pairs[first[owner]], pairs[second[owner]]
    shared = (own[:, :, None] == others[:, None]).any(axis=2)
    at_joint = (shared & (length(places[own] - points[:, None]) <= 3 * tolerance)).any(axis=1)
    # Curves that leave a joint side by side, as in a cusp, cross only because they are drawn as chords.
    cusp = shared.any(axis=1) & ~at_joint
    for i in np.flatnonzero(cusp):
        halfway = shapely.Point((places[own[i][shared[i]][0]] + points[i]) / 2)
        cusp[i] = shapely.distance(lines[[first[owner[i]], second[owner[i]]]], halfway).max() <= tolerance
    in_double = np.zeros(len(points), bool)
    if doubled.any() and len(points):
        in_double = cKDTree(places[in_doubles]).query(points)[0] <= 3 * tolerance
    tight = np.bincount(pairs[pairs[:, 0] == pairs[:, 1], 0], minlength=len(degrees))  # shorter than the tolerance
    knots = places[(degrees - 2 * tight > 2) & ~in_doubles]
    crossing = np.concatenate([points[~at_joint & ~cusp & ~in_double], knots])
    return Faults(places[degrees % 2 == 1], _distinct(middles, tolerance), _distinct(crossing, tolerance))


def _short_ones_joined(curves: Sequence[Array], tolerance: float) -> list[Array]:
    """Each run of very short curves as one curve. Left apart, all their ends would count as one point."""
    is_short = [length(np.diff(curve, axis=0)).sum() <= 2 * tolerance for curve in curves]
    grid = tolerance / 1000  # ends must be equal to be merged
    short = [np.round(curve / grid) * grid for curve in compress(curves, is_short)]
    runs = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(short)))
    joined = map(shapely.get_coordinates, shapely.simplify(runs, 10 * grid))
    return [*(curve for curve, left_out in zip(curves, is_short, strict=True) if not left_out), *joined] or [*curves]


def _strokes(curve: Array) -> list[Array]:
    """A curve in pieces that turn by about a right angle at most, so that none can close or cross itself."""
    steps = np.diff(curve, axis=0) @ np.array([1, 1j])
    turned = np.cumsum(np.abs(np.angle(steps[1:] * steps[:-1].conj()))) // 1.5
    cuts = [0, *(np.flatnonzero(np.diff(turned, prepend=0)) + 1).tolist(), len(curve) - 1]
    return [curve[start : end + 1] for start, end in pairwise(cuts)]


def _doubled(lines: Array, ends: Array, first: Indices, second: Indices, tolerance: float) -> tuple[Mask, Array]:
    """Which pairs run together, and where. A shared stretch starts and stops at an end of one or the other."""
    a, b = lines[first, None], lines[second, None]
    points = shapely.points(np.concatenate([ends[first], ends[second]], axis=1))
    on_both = np.maximum(shapely.distance(a, points), shapely.distance(b, points)) <= tolerance
    along = shapely.line_locate_point(a, points)
    start, stop = np.where(on_both, along, 1e30).min(axis=1), np.where(on_both, along, -1e30).max(axis=1)
    rows = np.flatnonzero(stop - start > 20 * tolerance)
    inner = shapely.line_interpolate_point(a[rows], np.linspace(start[rows], stop[rows], 5, axis=1)[:, 1:-1])
    together = (shapely.distance(b[rows], inner) <= tolerance / 2).all(axis=1)
    return np.isin(np.arange(len(first)), rows[together]), shapely.get_coordinates(inner[together, 1])


def _clusters(points: Array, tolerance: float) -> Indices:
    pairs = cKDTree(points).query_pairs(tolerance, output_type="ndarray")
    return connected_components(coo_matrix((np.ones(len(pairs)), pairs.T), (len(points),) * 2), False)[1]


def _distinct(points: Array, tolerance: float) -> Array:
    return points[np.unique(_clusters(points, tolerance), return_index=True)[1]] if len(points) else points
