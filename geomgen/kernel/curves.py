"""Exact curves: functions from (n,) parameters in [0, 1] to (n, 2) or (n, 3) points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.transforms import cross, dot, frame, length, local, moved, unit

Curve = Callable[[Array], Array]
Point = Array | Sequence[float]

ENDS = np.array([0.0, 1.0])
SAMPLES = np.linspace(0, 1, 19)
EXACT = 1e-8  # mm; a curve this near to a line or a circle is one
_NO_GAP = 1e-6  # mm; ends this near are welded into one vertex, and need no line between them


def line(start: Point, end: Point) -> Curve:
    a, b = np.asarray(start, dtype=float), np.asarray(end, dtype=float)
    return lambda t: a + t[..., None] * (b - a)


def arc(radius: float, start: float, end: float, center: Point = (0.0, 0.0)) -> Curve:
    """A plane arc between two polar angles, in radians; anticlockwise if `end` is the greater."""
    middle = np.asarray(center, dtype=float)

    def point(t: Array) -> Array:
        angle = start + (end - start) * t
        return middle + radius * np.stack([np.cos(angle), np.sin(angle)], axis=-1)

    return point


def polygon(corners: Sequence[Point]) -> list[Curve]:
    """The closed chain of lines through the corners."""
    return [line(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)]


def joined(*pieces: Curve | Point, closed: bool = False) -> list[Curve]:
    """The chain through curves and points, with a line across each gap. If `closed`, it returns to its start.

    A curve of no length counts as a point.
    """
    ends = [piece(ENDS) if callable(piece) else np.array([piece, piece], dtype=float) for piece in pieces]
    chain: list[Curve] = []
    for number, piece in enumerate(pieces):
        if callable(piece) and np.ptp(piece(SAMPLES), axis=0).max() > _NO_GAP:
            chain.append(piece)
        is_last = number == len(pieces) - 1
        end = ends[number][1]
        next_start = ends[0 if is_last else number + 1][0]
        if (closed or not is_last) and length(next_start - end) > _NO_GAP:
            chain.append(line(end, next_start))
    return chain


def reverse(curve: Curve) -> Curve:
    return lambda t: curve(1 - t)


def backwards(chain: Sequence[Curve]) -> list[Curve]:
    return [reverse(curve) for curve in reversed(chain)]


def mapped(curve: Curve, matrix: Array) -> Curve:
    """The curve under a (4, 4) matrix. A plane curve is taken to lie in z = 0 and stays a plane curve."""

    def point(t: Array) -> Array:
        points = curve(t)
        return moved(matrix, in_space(points))[..., : points.shape[-1]]

    return point


def lifted(curve: Curve, z: float = 0.0) -> Curve:
    """A plane curve as a space curve at a height."""
    return lambda t: in_space(curve(t), z)


def in_space(points: Array, z: float = 0.0) -> Array:
    """(..., 3) float from points that may have two coordinates."""
    return points if points.shape[-1] == 3 else np.concatenate([points, np.full((*points.shape[:-1], 1), z)], axis=-1)


def pinned(curve: Curve, start: Array, end: Array) -> Curve:
    """The curve bent, by an even blend, so that it runs from `start` to `end`. For closing very small gaps."""
    first, last = np.array([start, end]) - curve(ENDS)
    if max(length(first), length(last)) < EXACT / 10:
        return curve
    return lambda t: curve(t) + first + t[..., None] * (last - first)


def off_chord(start: Array, middle: Array, end: Array) -> Array:
    """How far each middle point lies from the line through its start and end."""
    along, offset = unit(end - start), middle - (start + end) / 2
    return length(offset - dot(offset, along)[..., None] * along)


def spread(t: Array, weights: Array, count: int) -> Array:
    """`count` + 1 parameters that share out equally the weights of the intervals between the `t`."""
    total = np.concatenate([[0], np.cumsum(weights)])
    spaced = np.interp(np.linspace(0, total[-1], count + 1), total, t)
    spaced[0], spaced[-1] = t[0], t[-1]
    return spaced


def flattened(curve: Curve, tolerance: float) -> Array:
    """Points from end to end whose chords stay within `tolerance` of the curve."""
    t = np.linspace(0, 1, 33)
    points = curve(t)
    if length(points[-1] - points[0]) > EXACT and off_chord(points[0], points, points[-1]).max() < EXACT:
        return points[[0, -1]]
    count = 1
    while True:
        sag = off_chord(points[:-1], curve((t[:-1] + t[1:]) / 2), points[1:])
        if count > 1 and sag.max() <= 0.95 * tolerance:
            return points
        weights = np.sqrt(sag / (0.85 * tolerance)) + 1e-3
        count = max(int(np.ceil(weights.sum())), count + 1, 3)
        t = spread(t, weights, count)
        points = curve(t)


def flattened_loop(loop: Sequence[Curve], tolerance: float) -> Array:
    """The corners of a polygon within `tolerance` of a closed chain; the first is not repeated."""
    return np.concatenate([flattened(curve, tolerance)[:-1] for curve in loop])


@dataclass(frozen=True)
class Straight:
    """A curve found to be a line. Its own parameter is the distance from `start`."""

    start: Array
    direction: Array

    def parameters(self, points: Array) -> Array:
        return (points - self.start) @ self.direction

    def points(self, along: Array) -> Array:
        return self.start + along[:, None] * self.direction


@dataclass(frozen=True)
class Circular:
    """A curve found to be an arc: it starts on the X of `frame` and turns anticlockwise about its Z."""

    frame: Array
    radius: float

    def parameters(self, points: Array) -> Array:
        """The angles of points that run along the arc from its start."""
        x, y, _ = local(self.frame, points).T
        return np.unwrap(np.arctan2(y, x))

    def points(self, along: Array) -> Array:
        return moved(self.frame, self.radius * np.column_stack([np.cos(along), np.sin(along), 0 * along]))


def recognised(curve: Curve) -> Straight | Circular | None:
    """The line or the circle on which a curve lies, if there is one."""
    return recognised_from(in_space(curve(SAMPLES)))


def recognised_from(points: Array) -> Straight | Circular | None:
    """The same from the curve's (n, 3) points at SAMPLES."""
    first, last = points[0], points[-1]
    if length(last - first) > EXACT and off_chord(first, points, last).max() < EXACT:
        return Straight(first, unit(last - first))
    a, b = points[7] - first, points[15] - first
    axis = cross(a, b)
    if length(axis) <= 1e-9 * length(a) * length(b):
        return None
    center = first + cross(dot(a, a) * b - dot(b, b) * a, axis) / (2 * dot(axis, axis))
    # A centre found from three near points is noisy; snap what is plainly on an axis, so that CAM sees it so.
    snapped = np.where(np.abs(center) < 1e-5, 0.0, center)
    for middle in (snapped, center):
        circle = Circular(frame(middle, axis, first - middle), float(length(first - middle)))
        x, y, z = local(circle.frame, points).T
        if np.hypot(np.hypot(x, y) - circle.radius, z).max() < EXACT:
            return circle
    return None
