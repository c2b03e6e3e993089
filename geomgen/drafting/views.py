"""One view at one scale: its lines, then each annotation in the best place that is still free."""

from collections.abc import Iterable
from math import inf

import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.drafting.content import Annotation, CuttingPlane, Length, View
from geomgen.drafting.dimensions import Option, extension_rays, on_paper, options
from geomgen.drafting.lettering import LARGE, scale_text
from geomgen.drafting.marks import Arrow, Block, Hatching, Label, Mark, Stroke, plain_marks, stroke
from geomgen.kernel.arcs import Contour, Polyline, as_arcs
from geomgen.kernel.curves import flattened_loop

_ACCURACY = 0.005  # mm of the part or of the paper, whichever is finer
_TEXT_MARGIN = 0.4
_LINE_SPACING = 5.5  # between a dimension line and any parallel line of the part or dimension line
_CROSSING = 14.0  # what crossing a line costs, in mm of extra distance from the feature
_CROWDED = 1000.0  # the same for a dimension line within that spacing
_COLLIDING = 2000.0  # the same for a text that touches something
_TIP = 0.7  # mm of a leader's tip, which may lie on a line


def extent(view: View) -> Array:
    """(2,) float: the width and height of a view's lines, in the part's mm."""
    coarse = [p.points(0.05) if isinstance(p, Contour | Polyline) else flattened_loop(p, 0.05) for p, _ in view.paths]
    ends = [np.array(ends, dtype=float) for ends in view.center_lines]
    return np.ptp(np.concatenate([*coarse, *ends]), axis=0)


def drawn(view: View, scale: float, decimals: int, *, state_scale: bool) -> Block:
    def polyline(path: Contour | Polyline) -> Array:
        return path.polyline(tolerance) * (scale, scale, 1)

    tolerance = _ACCURACY / max(scale, 1)
    marks: list[Mark] = [Hatching([polyline(contour) for contour in contours], way) for contours, way in view.hatches]
    for path, line in view.paths:
        if isinstance(path, Contour | Polyline):
            marks.append(Stroke(polyline(path), line, isinstance(path, Contour) or path.closed))
        else:
            marks.append(Stroke(as_arcs(path, tolerance) * (scale, scale, 1), line))
    for ends in view.center_lines:
        start, end = (on_paper(point, scale) for point in ends)
        beyond = 3 * (end - start) / abs(end - start)
        marks.append(stroke([start - beyond, end + beyond], "CENTER"))
    for plane in view.cutting_planes:
        marks += _cutting_plane(plane, scale)
    room = _Room(marks)
    annotations = sorted(view.annotations, key=_order)
    for done, annotation in enumerate(annotations, 1):
        coming = [
            ray for later in annotations[done:] if isinstance(later, Length) for ray in extension_rays(later, scale)
        ]
        marks += room.take(options(annotation, scale, decimals), coming)
    title = f"{view.title} ({scale_text(scale)})" if state_scale else view.title
    if title:
        left, _, right, _ = Block([mark for mark in marks if isinstance(mark, Stroke)]).bounds
        marks.append(
            Label(title, complex((left + right) / 2, Block(marks).bounds[3] + 5), LARGE if len(title) < 14 else 2.5)
        )
    return Block(marks)


def _order(annotation: Annotation) -> float:
    """Lengths first and the shortest of them first, so that the longer ones stand outside it."""
    if not isinstance(annotation, Length):
        return inf
    axis = int(annotation.side in ("left", "right"))
    return abs(annotation.end[axis] - annotation.start[axis])


def _cutting_plane(plane: CuttingPlane, scale: float) -> list[Mark]:
    start, end = on_paper(plane.start, scale), on_paper(plane.end, scale)
    along = (end - start) / abs(end - start)
    sight, marks = along * 1j, list[Mark]()
    for point, outward in ((start, -along), (end, along)):
        tip = point + 7.5 * outward
        marks += [
            stroke([point + 4 * outward, point + 9 * outward], "OUTLINE"),
            stroke([tip, tip - 8 * sight], "THIN"),
            Arrow(tip, sight, "THIN", 3.5),
            Label(plane.letter, tip - 11.5 * sight, LARGE),
        ]
    return marks


class _Room:
    """What already stands in a view."""

    def __init__(self, marks: list[Mark]) -> None:
        self.everything: list[shapely.Geometry] = []
        self.labels: list[shapely.Polygon] = []
        self.lines: list[shapely.LineString] = []
        self._add(marks)
        # The lines from which a dimension line keeps its distance: the part's own, and other dimension lines.
        self.rulers = [mark.shape for mark in marks if isinstance(mark, Stroke) and mark.layer == "OUTLINE"]

    def _add(self, marks: list[Mark]) -> None:
        for mark in plain_marks(marks):
            shapely.prepare(mark.shape)
            self.everything.append(mark.shape)
            if isinstance(mark, Label):
                self.labels.append(mark.shape)
            elif isinstance(mark, Stroke):
                self.lines.append(mark.shape)

    def take(self, choices: Iterable[Option], coming: list[shapely.LineString]) -> list[Mark]:
        """The best of an annotation's options, whose text keeps off the `coming` extension lines if it can."""
        best, least = None, inf
        for option in choices:
            if option.cost >= least:
                break
            cost = option.cost + self._penalty(option, least - option.cost)
            if cost < least and shapely.dwithin(coming, option.label.shape, _TEXT_MARGIN).any():
                cost += 3 * _CROSSING
            if cost < least:
                best, least = option, cost
        assert best is not None
        self._add(list(best.marks))
        self.rulers += [best.main.shape] if best.spaced else []
        return list(best.marks)

    def _penalty(self, option: Option, enough: float) -> float:
        """What an option costs beyond its distance. Once that is `enough` to reject it, the rest is not tried."""
        main = option.main.shape
        if option.spaced and shapely.intersects(self.rulers, main.buffer(_LINE_SPACING, cap_style="flat")).any():
            penalty = _CROWDED
        else:
            body = shapely.difference(main, shapely.Point(main.coords[0]).buffer(_TIP, quad_segs=2))
            penalty = _CROSSING * float(shapely.intersects(self.lines, body).sum())
        return _COLLIDING if penalty < enough and self._collides(option) else penalty

    def _collides(self, option: Option) -> bool:
        """Whether its text touches anything, or its lines touch a text."""
        if shapely.dwithin(self.everything, option.label.shape, _TEXT_MARGIN).any():
            return True
        own = [mark.shape for mark in plain_marks(option.marks) if mark is not option.label]
        if shapely.intersects(own, option.label.shape).any():
            return True
        return bool(shapely.dwithin(np.array(self.labels, dtype=object)[:, None], own, _TEXT_MARGIN).any())
