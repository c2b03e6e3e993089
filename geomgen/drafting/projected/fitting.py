"""Segments joined up into the lines, arcs and circles of a drawing. Points are complex numbers: x + y·1j."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from geomgen._arrays import Array
from geomgen.drafting.projected.segments import NO_NODE, Segments
from geomgen.kernel.arcs import Polyline

Points = NDArray[np.complex128]

_FIT = 0.25  # of the mesh's tolerance: how near a curve's points must be to a line or a circle to count as one
_MOST_SAG = 3.0  # times that tolerance; an arc that strays farther from a segment is not the surface's
_WHOLE_TURN = 2 * np.pi - 1e-6


def polylines(groups: Iterable[Segments], tolerance: float) -> list[Polyline]:
    """The paths of segments that come from a mesh of this tolerance. Those that lie over each other are drawn once."""
    pieces = {}
    for segments in groups:
        for points in _curves(segments):
            if np.abs(points - points[0]).max() > tolerance:
                rows = _fitted(points, tolerance)
                pieces[_footprint(rows, tolerance)] = rows
    return list(_joined(list(pieces.values()), tolerance))


def _curves(segments: Segments) -> Iterator[Points]:
    """The points along each unbroken run of one curve."""
    curves = segments.curves.tolist()
    starts, ends = segments.nodes.T.tolist()
    leaving = {(curve, node): row for row, (curve, node) in enumerate(zip(curves, starts, strict=True))}
    following = [
        -1 if node == NO_NODE else leaving.get((curve, node), -1) for curve, node in zip(curves, ends, strict=True)
    ]
    points = segments.ends[..., 0] + 1j * segments.ends[..., 1]
    waiting = set(range(len(segments)))
    # Open runs first, from their starts. What is left after them are closed loops.
    for row in [*sorted(waiting - set(following)), *range(len(segments))]:
        run = []
        while row in waiting:
            waiting.remove(row)
            run.append(row)
            row = following[row]
        if run:
            yield np.append(points[run, 0], points[run[-1], 1])


def _fitted(points: Points, tolerance: float) -> Array:
    """(n, 3) float: an open polyline through the points of one smooth curve."""
    near = _FIT * tolerance
    if len(points) == 2:
        return _rows(points, [0])
    if (ends := _straight(points, near)) is not None:
        return _rows(ends, [0])
    if (circular := _circular(points, near, tolerance)) is not None:
        return circular
    line = shapely.simplify(shapely.linestrings(points.real, points.imag), near, preserve_topology=False)
    x, y = shapely.get_coordinates(line).T
    return _arcs_by_threes(x + 1j * y, tolerance)


def _rows(points: Any, bulges: Any) -> Array:
    return np.column_stack([np.real(points), np.imag(points), np.append(bulges, 0.0)])


def _straight(points: Points, near: float) -> Points | None:
    """The two ends, if all points lie on a line. They may run to and fro on it, as a circle seen edge-on does."""
    offsets = points - points[0]
    farthest = offsets[np.abs(offsets).argmax()]
    along = offsets * abs(farthest) / farthest
    return points[[along.real.argmin(), along.real.argmax()]] if np.abs(along.imag).max() < near else None


def _circular(points: Points, near: float, tolerance: float) -> Array | None:
    """One arc, or two if it is more than a half circle, if all points lie on a circle."""
    reach = np.cumsum(np.abs(np.diff(points)))
    second, third = points[1 + np.searchsorted(reach, reach[-1] * np.array([0.3, 0.6]))] - points[0]
    twice_area = (second.conjugate() * third).imag
    if abs(twice_area) < near**2:
        return None
    center = points[0] + (abs(second) ** 2 * third - abs(third) ** 2 * second) / (2j * twice_area)
    spokes = points - center
    radius = abs(spokes[0])
    turns = np.angle(spokes[1:] / spokes[:-1])
    sag = radius * (1 - np.cos(np.abs(turns).max() / 2))
    if np.abs(np.abs(spokes) - radius).max() > near or sag > _MOST_SAG * tolerance:
        return None
    sweep = turns.sum()
    if abs(sweep) <= np.pi:
        return _rows(points[[0, -1]], [np.tan(sweep / 4)])
    bulge = np.sign(sweep) if abs(sweep) > _WHOLE_TURN else np.tan(sweep / 8)
    return _rows([points[0], center + spokes[0] * np.exp(0.5j * sweep), points[-1]], [bulge, bulge])


def _arcs_by_threes(points: Points, tolerance: float) -> Array:
    """Each chord bent as the circles through it and its two neighbouring points are, so that the curve looks smooth."""
    chords = np.diff(points)
    if len(chords) < 2:
        return _rows(points, np.zeros(len(chords)))
    curvatures = (
        2 * np.sin(np.angle(chords[1:] / chords[:-1])) / np.maximum(np.abs(chords[1:] + chords[:-1]), tolerance)
    )
    at_points = np.concatenate([curvatures[:1], curvatures, curvatures[-1:]])
    lengths = np.abs(chords)
    sags = (at_points[:-1] + at_points[1:]) / 2 * lengths**2 / 8
    return _rows(points, np.where(np.abs(sags) < _MOST_SAG * tolerance, 2 * sags / lengths, 0))


def _footprint(rows: Array, tolerance: float) -> tuple[float, ...]:
    """The same for two pieces that lie over each other, whichever way they run."""
    ends = sorted(map(tuple, (rows[[0, -1], :2] / tolerance).round().tolist()))
    chords = np.diff(rows[:, :2], axis=0)
    bows = (rows[:-1, 2:] * chords).sum(axis=0)
    return *ends[0], *ends[1], *(np.append(rows[:, :2].mean(axis=0), bows) / tolerance).round().tolist()


def _joined(pieces: list[Array], tolerance: float) -> Iterator[Polyline]:
    """Pieces that meet end to end, with no third there, as one path."""

    def place(row: Array) -> tuple[int, int]:
        return round(row[0] / (_FIT * tolerance)), round(row[1] / (_FIT * tolerance))

    meeting = defaultdict(list)
    for number, rows in enumerate(pieces):
        meeting[place(rows[0])].append(number)
        meeting[place(rows[-1])].append(number)
    waiting = set(range(len(pieces)))

    def onward(path: list[Array]) -> None:
        while len(met := meeting[end := place(path[-1][-1])]) == 2 and (left := waiting.intersection(met)):
            waiting.remove(number := left.pop())
            path.append(pieces[number] if place(pieces[number][0]) == end else _backwards(pieces[number]))

    for number, piece in enumerate(pieces):
        if number not in waiting:
            continue
        waiting.remove(number)
        path = [_backwards(piece)]
        onward(path)
        path = [_backwards(rows) for rows in reversed(path)]
        onward(path)
        rows = np.concatenate([*(rows[:-1] for rows in path), path[-1][-1:]])
        is_closed = len(rows) > 2 and place(rows[0]) == place(rows[-1])
        yield _plain(rows[:-1] if is_closed else rows, is_closed, tolerance)


def _backwards(rows: Array) -> Array:
    return np.column_stack([rows[::-1, :2], np.append(-rows[-2::-1, 2], 0.0)])


def _plain(rows: Array, closed: bool, tolerance: float) -> Polyline:
    """The path without the corners at which one straight line only runs on into the next."""
    points = rows[:, 0] + 1j * rows[:, 1]
    before = points - np.roll(points, 1)
    after = np.roll(points, -1) - points
    turn = before.conjugate() * after
    is_straight = (rows[:, 2] == 0) & (np.roll(rows[:, 2], 1) == 0)
    runs_on = is_straight & (turn.real > 0) & (np.abs(turn.imag) < 1e-3 * tolerance * np.abs(before + after))
    if not closed:
        runs_on[[0, -1]] = False
    return Polyline(rows[~runs_on], closed)
