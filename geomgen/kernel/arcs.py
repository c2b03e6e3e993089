"""Plane curves as lines and true arcs, for cut files and drawings.

A polyline is (n, 3) float: x, y, and the bulge of the piece that leaves that point, as in DXF. The bulge is the
tangent of a quarter of the angle through which the piece turns anticlockwise.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.kernel.curves import ENDS, SAMPLES, Circular, Curve, Straight, flattened_loop, in_space, recognised
from geomgen.kernel.transforms import moved


@dataclass(frozen=True, eq=False)
class Contour:
    """A closed plane contour: a chain of curves, laid end to end at each of its (n, 4, 4) placements."""

    chain: Sequence[Curve]
    placements: Array = field(default_factory=lambda: np.eye(4)[None])

    def polyline(self, tolerance: float) -> Array:
        """The whole contour within `tolerance`; the first point is not repeated."""
        one = as_arcs(self.chain, tolerance)[:-1]
        points = moved(self.placements, in_space(one[:, :2])).reshape(-1, 3)
        points[:, 2] = np.tile(one[:, 2], len(self.placements))
        return points

    def points(self, tolerance: float) -> Array:
        """(n, 2) float: a polygon within `tolerance` of the whole contour."""
        return moved(self.placements, in_space(flattened_loop(self.chain, tolerance))).reshape(-1, 3)[:, :2]


@dataclass(frozen=True, eq=False)
class Polyline:
    """A path that is already made of lines and arcs. If it is `closed`, its first point is not repeated."""

    rows: Array
    closed: bool = False

    def polyline(self, tolerance: float) -> Array:
        return self.rows

    def points(self, tolerance: float) -> Array:
        """(n, 2) float: points along it whose chords are within `tolerance`."""
        return polyline_points(self.rows, tolerance, closed=self.closed)


def polyline_points(polyline: Array, tolerance: float, *, closed: bool) -> Array:
    """(n, 2) float: points along a polyline whose chords are within `tolerance`. If closed, the first comes again."""
    if not polyline[:, 2].any():  # most of a sheet's many paths have no arcs
        return np.concatenate([polyline[:, :2], polyline[: int(closed), :2]])
    corners = polyline[:, 0] + 1j * polyline[:, 1]
    corners = np.append(corners, corners[0]) if closed else corners
    chords, bulges = np.diff(corners), polyline[: len(corners) - 1, 2]
    counts = 1 + (1.6 * np.sqrt(np.abs(bulges * chords) / (2 * tolerance))).astype(int)
    piece = np.repeat(np.arange(len(chords)), counts)
    share = (np.arange(len(piece)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[piece]
    half_turn = 2 * np.arctan(bulges[piece])
    reach = share * np.sinc(share * half_turn / np.pi) / np.sinc(half_turn / np.pi)
    points = np.append(corners[piece] + chords[piece] * reach * np.exp(1j * half_turn * (share - 1)), corners[-1])
    return np.column_stack([points.real, points.imag])


def as_arcs(chain: Sequence[Curve], tolerance: float) -> Array:
    """An open polyline within `tolerance` of a chain. It has corners only where the chain has."""
    rows = [row for curve in chain for row in _pieces(curve, tolerance)]
    return np.array([*rows, (*chain[-1](ENDS)[1], 0.0)])


def _pieces(curve: Curve, tolerance: float) -> list[tuple[float, float, float]]:
    match shape := recognised(curve):
        case Straight():
            x, y = curve(ENDS)[0]
            return [(x, y, 0.0)]
        case Circular():
            sweep = shape.parameters(in_space(curve(SAMPLES)))[-1]
            count = int(np.ceil(sweep / np.pi - 1e-9))
            points = shape.points(sweep * np.arange(count) / count)
            return [(x, y, np.sign(shape.frame[2, 2]) * np.tan(sweep / count / 4)) for x, y, _ in points]
    return [(z.real, z.imag, bulge) for z, bulge in _biarcs(curve, 0.0, 1.0, 0.9 * tolerance)]


def _biarcs(curve: Curve, first: float, last: float, tolerance: float) -> list[tuple[complex, float]]:
    """Pairs of tangent arcs, halving the stretch until each pair is near enough. Points are complex numbers."""
    t = np.concatenate(
        [np.linspace(first, last, 33), np.clip([first - 1e-5, first + 1e-5, last - 1e-5, last + 1e-5], 0, 1)]
    )
    z = curve(t) @ np.array([1, 1j])
    points, start, end = z[:33], z[0], z[32]
    chord = end - start
    leave, arrive = np.angle((z[34] - z[33]) / chord), np.angle((z[36] - z[35]) / chord)
    if max(abs(leave), abs(arrive)) < np.pi / 2:
        # The joint that is equally far from both ends; the two arcs' chords make the angles ±lean with the whole's.
        lean = (leave - arrive) / 4
        joint = start + chord / 2 * np.exp(1j * lean) / np.cos(lean)
        halves = (lean - leave, arrive + lean)
        errors = np.where(
            ((points - joint) / chord).real < 0,
            _off_arc(points, start, joint, halves[0]),
            _off_arc(points, joint, end, halves[1]),
        )
        if errors.max() <= tolerance:
            return [(start, np.tan(halves[0] / 2)), (joint, np.tan(halves[1] / 2))]
    if last - first < 1e-6:
        raise BuildError(f"a contour could not be turned into arcs within {tolerance:g} mm; it is not smooth.")
    middle = (first + last) / 2
    return _biarcs(curve, first, middle, tolerance) + _biarcs(curve, middle, last, tolerance)


def _off_arc(points: Array, start: complex, end: complex, half_turn: float) -> Array:
    """Distances from the circle through start and end, in a form that holds as the circle becomes a line."""
    curvature = 2 * np.sin(half_turn) / abs(end - start)
    offsets = (points - start) / ((end - start) / abs(end - start) * np.exp(-1j * half_turn))
    power = curvature * np.abs(offsets) ** 2 - 2 * offsets.imag
    return np.abs(power) / (1 + np.sqrt(np.maximum(1 + curvature * power, 0)))
