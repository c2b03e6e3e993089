"""A sheet as a family states it, filled in from the faces and sizes of what it shows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely

from geomgen.drafting.content import Annotation, Callout, DataTable, Sheet, Stated, Tagged, View
from geomgen.drafting.projected.depicting import Canvas
from geomgen.drafting.projected.outlines import outlines
from geomgen.drafting.projections import EVERYWHERE, Projection
from geomgen.errors import BuildError
from geomgen.features.sizes import Size
from geomgen.kernel.arcs import Polyline
from geomgen.kernel.facets import Facets
from geomgen.kernel.transforms import local

_DETAIL = 1 / 1000  # of a window's size: how closely the mesh must follow the faces there


@dataclass(frozen=True)
class Subject:
    """What a sheet shows: a part, or the instances of an assembly.

    `bodies` gives their meshes, at least as fine as a tolerance. `sizes` is None for a part that has no features.
    The features that were `added` after the sheet was stated are drawn in every view, dashed where they are hidden.
    """

    name: str
    bodies: Callable[[float], Mapping[str, Facets]]
    sizes: Sequence[Size] | None
    added: Sequence[str] = ()


def filled_in(sheet: Sheet, subject: Subject) -> Sheet:
    """The sheet with its projections drawn, and every size in a view or else in a table."""
    stated = [*sheet.views, *sheet.details]
    views = [_copy(view, as_reference=subject.sizes is not None) for view in stated]
    projections = [(own, view) for own, view in zip(stated, views, strict=True) if isinstance(own, Projection)]
    canvases = []
    if projections:
        finest = min(_DETAIL * _window_size(own) for own, _ in projections)
        bodies = subject.bodies(finest)
        canvases = [
            _drawn(replace(own, hidden=[*own.hidden, *subject.added]), view, bodies) for own, view in projections
        ]

    sizes = _Sizes(subject, sheet.decimals)
    tables = [replace(table, rows=[list(map(sizes.cell, row)) for row in table.rows]) for table in sheet.tables]
    sizes.dimension(canvases)
    if sizes.waiting:
        rows = [(size.title, sizes.cell(Stated(name))) for name, size in list(sizes.waiting.items())]
        tables.append(DataTable("FURTHER SIZES", rows))
    notes = [*sheet.notes, *_general_notes(sheet, subject, views)]
    return replace(
        sheet, views=views[: len(sheet.views)], details=views[len(sheet.views) :], tables=tables, notes=notes
    )


def _window_size(view: Projection) -> float:
    """Its longer closed side, or infinity if it has none."""
    left, bottom, right, top = view.window
    return max((side for side in (right - left, top - bottom) if side < np.inf), default=np.inf)


def _copy(view: View, *, as_reference: bool) -> View:
    """What the family drew by hand. Its dimensions are of construction, not of faces, so they bind nobody."""

    def marked(annotation: Annotation) -> Annotation:
        if as_reference and not isinstance(annotation, Callout):
            return replace(annotation, reference=True, limits=None)
        return annotation

    lines = list(view.paths), list(view.hatches), list(view.center_lines), list(view.cutting_planes)
    return View(view.title, *lines, list(map(marked, view.annotations)), room=view.room)


def _drawn(projection: Projection, view: View, bodies: Mapping[str, Facets]) -> Canvas:
    found = outlines(projection, bodies)
    if not found.seen:
        raise BuildError(f"the view {projection.title or 'with no title'} shows nothing; move its plane or its window.")
    view.paths += [(path, "OUTLINE") for path in found.seen]
    view.paths += [(path, "HIDDEN") for path in found.hidden]
    view.paths += [(path, "THIN") for path in [*found.thin, *found.breaks]]
    for areas, other_way in zip(found.hatched.values(), _hatch_ways(list(found.hatched.values())), strict=True):
        for area in areas:
            rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(area)]
            view.hatch(*(Polyline(np.pad(ring, ((0, 0), (0, 1))), True) for ring in rings), other_way=other_way)
    tolerance = max(facets.tolerance for facets in bodies.values())
    canvas = Canvas(projection, view, [*found.seen, *found.thin, *found.hidden], tolerance)
    if projection.axis:
        _mark_axis(canvas)
    return canvas


def _hatch_ways(bodies: Sequence[Sequence[shapely.Polygon]]) -> list[bool]:
    """For each body's areas, whether their hatching leans the other way: against that of the nearest before them."""
    areas = [shapely.MultiPolygon(own) for own in bodies]
    ways: list[bool] = []
    for number, area in enumerate(areas):
        distances = np.nan_to_num(shapely.distance(areas[:number], area), nan=np.inf)
        ways.append(bool(number) and not ways[int(distances.argmin())])
    return ways


def _mark_axis(canvas: Canvas) -> None:
    """The centre line of Z or, seen end-on, its cross and the cutting plane that the family asked for."""
    view, projection = canvas.view, canvas.projection
    x, y, _ = local(projection.frame, np.zeros(3))
    (left, bottom), (right, top) = canvas.bounds
    window_left, window_bottom, window_right, window_top = projection.window
    is_upright = abs(projection.frame[2, 1]) > 0.5
    if not is_upright and window_bottom <= y <= window_top:
        view.center_line((left, y), (right, y))
    if (is_upright or canvas.is_end_on) and window_left <= x <= window_right:
        view.center_line((x, bottom), (x, top))
    if projection.cut_letter:
        view.cutting_plane((x, bottom), (x, top), projection.cut_letter)


class _Sizes:
    """A part's sizes, of which `waiting` have no place on the sheet yet."""

    def __init__(self, subject: Subject, decimals: int) -> None:
        self.part = subject.name
        self.decimals = decimals
        self.all = {size.name: size for size in subject.sizes or ()}
        self.waiting = dict(self.all)

    def _called(self, name: str) -> Size:
        if name not in self.all:
            raise BuildError(f"the sheet of {self.part} asks for the size {name}, but it has {', '.join(self.all)}.")
        return self.all[name]

    def _taken(self, name: str) -> Size:
        self.waiting.pop(name, None)
        return self._called(name)

    def cell(self, cell: str | Stated) -> str:
        if not isinstance(cell, Stated):
            return cell
        return Tagged(self._taken(cell.name).written(self.decimals), cell.name)

    def dimension(self, canvases: Sequence[Canvas]) -> None:
        """First those that a view asks for and can show. Each of the rest goes to the view that shows it best."""
        for canvas in canvases:
            for size in self.all.values():
                canvas.mark_holes(size)
            for name, side in canvas.projection.shown.items():
                size = self._called(name)
                if any(canvas.take(size, self.decimals, on_lines=strict, side=side) for strict in (True, False)):
                    self._taken(name)
        for size in list(self.waiting.values()):
            in_order = sorted(canvases, key=partial(_rank, size))
            if any(
                canvas.take(size, self.decimals, on_lines=strict) for strict in (True, False) for canvas in in_order
            ):
                self._taken(size.name)


def _rank(size: Size, canvas: Canvas) -> tuple[bool, bool]:
    """Views that look the way the size wishes come first, and among them those that enlarge a piece of the part."""
    return canvas.is_end_on != size.end_on, canvas.projection.window == EVERYWHERE


def _general_notes(sheet: Sheet, subject: Subject, views: Sequence[View]) -> Iterator[str]:
    if subject.sizes is None:
        return
    dimensions = [own for view in views for own in view.annotations if not isinstance(own, Callout)]
    if any(own.reference for own in [*dimensions, *subject.sizes]):
        yield "Dimensions in brackets are for reference."
    if sheet.general_grade and any(size.is_free for size in subject.sizes):
        yield f"Lengths with no tolerance are ± half of IT{sheet.general_grade}."
