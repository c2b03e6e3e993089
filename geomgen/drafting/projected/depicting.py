"""Each size as a dimension of a view, if that view can show it true."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import pi

import numpy as np
import shapely

from geomgen._arrays import Array, Mask
from geomgen.drafting.content import Angle, Annotation, Callout, Length, Radius, Side, View
from geomgen.drafting.projections import Projection
from geomgen.features.sizes import Corner, Depiction, Pointer, Round, Size, Span
from geomgen.kernel.arcs import Polyline
from geomgen.kernel.transforms import length, local

_SQUARE = 1e-6  # a direction with less than this along an axis is square to it
_IN_VIEW = 1e-4  # a leg that leans less than this out of the paper changes its angle by a millionth of a degree
_NEARLY_END_ON = 0.9  # cosine; a helical groove's radius is shown in a section that leans so much against it
_ON_LINE = 4.0  # times the mesh's tolerance
_ARC_STEPS = 181
_SIDES: dict[int, tuple[Side, Side]] = {0: ("below", "above"), 1: ("left", "right")}  # of a size along x, and along y
_QUADRANTS = [(pi * (start + 0.05), pi * (start + 0.45)) for start in (1.5, 0, 0.5, 1)]  # clear of the centre lines


class Canvas:
    """A projection whose lines have been drawn into `view`, ready to take dimensions."""

    def __init__(self, projection: Projection, view: View, paths: Sequence[Polyline], tolerance: float) -> None:
        self.projection = projection
        self.view = view
        self._near = _ON_LINE * tolerance
        lines = [shapely.linestrings(path.points(tolerance)) for path in paths]
        self._lines = shapely.STRtree(lines)
        self.bounds: Array = shapely.total_bounds(lines).reshape(2, 2)
        self._circles = 0  # dimensioned so far; each takes the next quadrant

    @property
    def is_end_on(self) -> bool:
        return bool(abs(self.projection.frame[2, 2]) > 1 - _SQUARE)

    def take(self, size: Size, decimals: int, *, on_lines: bool, side: Side | None = None) -> bool:
        """Dimension a size, if it shows here. With `on_lines`, only if what it measures is drawn."""
        choices = [
            (cost, annotation)
            for depiction in size.depictions
            for cost, annotation in self._choices(depiction, on_lines)
            if side is None or not isinstance(annotation, Length) or annotation.side == side
        ]
        if not choices:
            return False
        _, best = min(choices, key=lambda choice: round(choice[0], 3))
        if isinstance(best, Callout):
            self.view.annotate(replace(best, text=size.written(decimals), tag=size.name))
            return True
        if isinstance(best, Radius):
            self._circles += 1
            if any(isinstance(own, Round) and not own.is_edge for own in size.depictions):
                self.view.circle(best.radius, "CENTER", best.center)
        before = size.prefix.removesuffix(size.symbol)
        stated = replace(best, limits=size.limits, reference=size.reference)
        self.view.annotate(replace(stated, tag=size.name, before=before, after=size.suffix))
        return True

    def mark_holes(self, size: Size) -> None:
        """Give centre lines to the holes of a diameter, where they are drawn."""
        for hole in size.depictions:
            if not (isinstance(hole, Round) and hole.diameter and hole.axis is not None and hole.is_edge):
                continue
            if np.abs([*hole.center[:2], *hole.axis[:2]]).max() < _SQUARE:  # the part's own axis has its line
                continue
            center, axis = self._point(hole.center), self._direction(hole.axis)
            if abs(axis[2]) > 1 - _SQUARE and self._drawn_arc(hole, center) is not None:
                for reach in hole.radius * np.eye(2):
                    self.view.center_line(center[:2] - reach, center[:2] + reach)
            elif abs(axis[2]) < _SQUARE and self.projection.is_section and abs(center[2]) < self._near:
                along = (self._point(hole.points) - center) @ axis
                ends = center[:2] + np.outer([along.min(), along.max()], axis[:2])
                if self._is_in_window(ends).all():
                    self.view.center_line(*ends)

    def _point(self, points: Array) -> Array:
        return local(self.projection.frame, points)

    def _direction(self, direction: Array) -> Array:
        return direction @ self.projection.frame[:3, :3]

    def _is_in_window(self, points: Array) -> Mask:
        window = np.reshape(self.projection.window, (2, 2))
        flat = points[..., :2]
        return np.asarray(((flat >= window[0] - self._near) & (flat <= window[1] + self._near)).all(axis=-1))

    def _is_drawn(self, points: Array) -> Mask:
        """Whether each of some points lies on a line of the view."""
        rows = self._lines.query(shapely.points(points[:, :2]), "dwithin", self._near)[0]
        return np.isin(np.arange(len(points)), rows)

    def _choices(self, depiction: Depiction, on_lines: bool) -> Iterator[tuple[float, Annotation]]:
        """The ways to draw it, each with the length of the extension lines that it needs."""
        match depiction:
            case Span(start, end, direction):
                yield from self._lengths(self._point(start), self._point(end), self._direction(direction))
            case Round():
                yield from self._rounds(depiction, on_lines)
            case Corner(vertex, first, second):
                legs = self._direction(np.array([first, second]))
                if np.abs(legs[:, 2]).max() < _IN_VIEW and self._is_in_window(self._point(vertex)):
                    start, end = np.arctan2(legs[:, 1], legs[:, 0])
                    start, end = (start, end) if (end - start) % (2 * pi) <= pi else (end, start)
                    yield 0.0, Angle(self._point(vertex)[:2], start, end)
            case Pointer(points):
                points = self._point(points)
                if self.projection.is_section:  # what lies before the plane is cut away
                    points = points[points[:, 2] <= self._near]
                points = points[self._is_in_window(points) & (self._is_drawn(points) | (not on_lines))]
                if len(points):
                    yield 0.0, Callout(points[points[:, 2].round(3).argmax(), :2], "")

    def _lengths(self, start: Array, end: Array, direction: Array) -> Iterator[tuple[float, Length]]:
        """Between two sets of (n, 3) points. Each extension line leaves from the point nearest to its side."""
        along = int(np.abs(direction[:2]).argmax())
        across = 1 - along
        if abs(direction[along]) < 1 - _SQUARE**2:
            return
        low, high = np.reshape(self.projection.window, (2, 2))[:, across]
        for way, side in enumerate(_SIDES[along]):
            anchors = np.empty((2, 2))
            for anchor, points in zip(anchors, (start, end), strict=True):
                reach = np.array([points[:, across].min(), points[:, across].max()])
                is_beside_window = reach[0] > high or reach[1] < low
                anchor[along] = points[0, along]
                anchor[across] = reach[way] if is_beside_window else np.clip(reach[way], low, high)
            if self._is_in_window(anchors).all():
                yield (
                    float(np.abs(anchors[:, across] - self.bounds[way, across]).sum()),
                    Length(anchors[0], anchors[1], side),
                )

    def _rounds(self, shape: Round, on_lines: bool) -> Iterator[tuple[float, Annotation]]:
        center = self._point(shape.center)
        axis = np.array([0.0, 0.0, 1.0]) if shape.axis is None else self._direction(shape.axis)
        if abs(axis[2]) > _NEARLY_END_ON:
            yield from self._radii(shape, center, on_lines)
        elif shape.diameter and abs(axis[2]) < _SQUARE:
            along = (self._point(shape.points) - center) @ axis
            along = along[self._is_in_window(center + np.outer(along, axis))]
            if not len(along):
                return
            on_axis = center + np.outer([along.min(), along.max()], axis)
            across = np.array([-axis[1], axis[0], 0.0])
            for cost, choice in self._lengths(on_axis - shape.radius * across, on_axis + shape.radius * across, across):
                if not on_lines or self._is_drawn(np.array([choice.start, choice.end])).any():
                    yield cost, replace(choice, diameter=True)

    def _radii(self, shape: Round, center: Array, on_lines: bool) -> Iterator[tuple[float, Radius]]:
        arc = self._drawn_arc(shape, center) if shape.is_edge else None
        if arc is None:
            arc = self._reach(shape, center)
            middle = center[:2] + shape.radius * np.array([np.cos(np.mean(arc)), np.sin(np.mean(arc))])
            if (on_lines and shape.is_edge) or not self._is_in_window(middle):
                return
        start, end = arc
        quadrants = [
            (first, last) for first, last in _QUADRANTS if (first - start) % (2 * pi) + last - first <= end - start
        ]
        if len(quadrants) > 1:
            start, end = quadrants[self._circles % len(quadrants)]
        yield 0.0, Radius(center[:2], shape.radius, start, end, diameter=shape.diameter, sphere=shape.axis is None)

    def _reach(self, shape: Round, center: Array) -> tuple[float, float]:
        """The polar angles between which the face's points lie."""
        spokes = (self._point(shape.points) - center)[:, :2]
        angles = np.sort(np.arctan2(spokes[:, 1], spokes[:, 0])[length(spokes) > shape.radius / 2])
        if not len(angles):
            return 0.0, 2 * pi
        gaps = np.diff(angles, append=angles[0] + 2 * pi)
        if gaps.max() < pi / 6:  # no more than the step between the points
            return 0.0, 2 * pi
        start = float(np.roll(angles, -1)[gaps.argmax()])
        return start, start + 2 * pi - float(gaps.max())

    def _drawn_arc(self, shape: Round, center: Array) -> tuple[float, float] | None:
        """The longest stretch of the face's circle that is drawn."""
        angles = np.linspace(*self._reach(shape, center), _ARC_STEPS)
        is_drawn = self._is_drawn(center[:2] + shape.radius * np.column_stack([np.cos(angles), np.sin(angles)]))
        changes = np.flatnonzero(np.diff(is_drawn, prepend=False, append=False)).reshape(-1, 2)
        if not len(changes):
            return None
        first, stop = changes[np.diff(changes).argmax()]
        # A line that only crosses the circle is near to it over a short way too.
        is_arc = stop - first == _ARC_STEPS or (angles[stop - 1] - angles[first]) * shape.radius > 4 * self._near
        return (float(angles[first]), float(angles[stop - 1])) if is_arc else None
