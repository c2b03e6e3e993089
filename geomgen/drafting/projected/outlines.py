"""The one routine that draws a view or a section of any bodies: its lines, its hatching and its break lines."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from math import inf

import numpy as np
import shapely

from geomgen._arrays import Array, Mask
from geomgen.drafting.projected.fitting import polylines
from geomgen.drafting.projected.hiding import Screen, split_by_sight
from geomgen.drafting.projected.segments import (
    CUT_HEIGHT,
    EDGE_ON,
    Segments,
    gathered,
    greatest,
    least,
    section,
    sharp_edges,
    silhouettes,
)
from geomgen.drafting.projections import Projection, Window
from geomgen.kernel.arcs import Polyline
from geomgen.kernel.facets import Facets

_LIFT = 2.0  # times the mesh's tolerance: how far off the surface sight is tried
_TRIES = 400  # across a view; a gap in a line that is shorter than one such step may be missed
_AT_CUT = 10.0  # times the mesh's tolerance; a silhouette this near to the cutting plane is the section's own outline
_OPEN = 0.3  # of an edge's outward direction, along z
_GRID = 1e-6  # mm, to which the corners of a hatched area are snapped


@dataclass
class Outlines:
    """`hatched` has the cut areas of each body, and `breaks` the lines along which a window breaks them off."""

    seen: list[Polyline] = field(default_factory=list)
    hidden: list[Polyline] = field(default_factory=list)
    thin: list[Polyline] = field(default_factory=list)
    breaks: list[Polyline] = field(default_factory=list)
    hatched: dict[str, list[shapely.Polygon]] = field(default_factory=dict)


def outlines(view: Projection, bodies: Mapping[str, Facets]) -> Outlines:
    to_view = np.linalg.inv(view.frame).astype(float)
    boxes = {name: _box(view, facets) for name, facets in bodies.items() if view.has_part(name)}
    shown = [_Body(view, name, bodies[name].placed(to_view)) for name, box in boxes.items() if _may_show(view, box)]
    if not shown:
        return Outlines()
    tolerance = max(body.facets.tolerance for body in shown)
    lows = np.min([boxes[body.name][0, :2] for body in shown], axis=0)
    highs = np.max([boxes[body.name][1, :2] for body in shown], axis=0)
    # A window may be open on some sides. Close it there, clear of the bodies.
    left, bottom = np.maximum(lows - 1, view.window[:2])
    right, top = np.minimum(highs + 1, view.window[2:])
    window = shapely.box(left, bottom, right, top)
    step = max(right - left, top - bottom) / _TRIES

    cut = shapely.union_all([area for body in shown for area in (body.cut, body.band)])
    shapely.prepare(cut)
    triangles = np.concatenate([body.screening() for body in shown])
    screen = Screen(triangles, cut, CUT_HEIGHT if view.is_section else inf)

    def by_sight(lines_of: Callable[[_Body], list[Segments]], *, hidden: bool = False) -> list[Segments]:
        """The lines of all bodies are tried at once, because each try goes through the whole screen."""
        groups = [own for body in shown for own in lines_of(body)] if view.behind else []
        return [split_by_sight(gathered(groups), screen.hides, _LIFT * tolerance, step)[hidden]] if groups else []

    found = Outlines()
    cut_lines = []
    for body in shown if view.is_section else ():
        cut_lines.append(body.cut_lines(step))
        found.seen += map(_polyline, shapely.get_parts(shapely.line_merge(body.band.boundary & window)))
        if body.name not in view.unhatched:
            found.hatched[body.name] = _polygons((body.cut - body.band) & window, tolerance)
    found.seen += polylines([*cut_lines, *by_sight(_Body.lines)], tolerance)
    found.thin = polylines(by_sight(_Body.repeated_lines), tolerance)
    found.hidden = polylines(by_sight(_Body.dashed_lines, hidden=True), tolerance)
    found.breaks = list(_breaks(window, cut, triangles, tolerance))
    return found


def _box(view: Projection, facets: Facets) -> Array:
    """(2, 3) float: a body's least and greatest coordinates in a view."""
    coordinates = view.frame[:3, :3].T @ (facets.vertices - view.frame[:3, 3]).T
    return np.array([coordinates.min(axis=1), coordinates.max(axis=1)])


def _may_show(view: Projection, box: Array) -> bool:
    """Whether a body reaches into the window, and is neither all cut away nor all behind a bare section."""
    low, high = box
    if view.is_section and (low[2] > CUT_HEIGHT or (high[2] < CUT_HEIGHT and not view.behind)):
        return False
    return bool((high[:2] >= view.window[:2]).all() and (low[:2] <= view.window[2:]).all())


class _Body:
    """One body in a view's coordinates. The masks have a row for each of its triangles."""

    def __init__(self, view: Projection, name: str, facets: Facets) -> None:
        self.view = view
        self.name = name
        self.facets = facets
        self.corners = facets.vertices.take(facets.triangles, axis=0)
        self.in_view = _overlaps(self.corners, view.window)
        self.uncut = facets.called(view.uncut)
        self.repeated = facets.called(view.repeats)
        self.dropped = self.repeated & ~_overlaps(self.corners, view.repeats_window)
        self.drawn = self.in_view & ~self.uncut & ~self.dropped & ~facets.called(view.omit)
        self.cut = self.band = shapely.MultiPolygon()
        if view.is_section:
            self.section, self.crossed = section(facets)
            self.cut = _enclosed(self.section)
            self.band = self._band()
            self.drawn &= least(self.corners[..., 2]) < CUT_HEIGHT

    def _band(self) -> shapely.MultiPolygon:
        """The areas on both sides of the axis that the uncut faces would sweep in a turn about Z."""
        if not self.uncut.any():
            return shapely.MultiPolygon()
        x, y, z = self.facets.vertices[np.unique(self.facets.triangles[self.uncut])].T
        hulls = [shapely.convex_hull(shapely.linestrings(x, side * np.hypot(y, z))) for side in (1, -1)]
        return shapely.MultiPolygon([hull.simplify(self.facets.tolerance / 10) for hull in hulls])

    def screening(self) -> Array:
        """(m, 3, 3) float: the triangles that can hide something."""
        if not self.view.behind:
            return self.corners[:0]
        x, y, z = self.corners.T
        faces_viewer = (x[1] - x[0]) * (y[2] - y[0]) > (y[1] - y[0]) * (x[2] - x[0])
        remains = least(z.T) < (CUT_HEIGHT if self.view.is_section else inf)
        return np.asarray(self.corners[self.in_view & faces_viewer & remains])

    def cut_lines(self, step: float) -> Segments:
        lines = _within(self.section[~self.uncut[self.crossed]], self.view.window)
        if self.band.is_empty:
            return lines
        band = self.band.buffer(self.facets.tolerance / 2, join_style="mitre")
        return split_by_sight(lines, lambda points: shapely.contains_xy(band, points[:, :2]), 1e-9, step)[0]

    def lines(self) -> list[Segments]:
        """Those that may be seen."""
        faces_viewer = greatest(self.facets.normals[..., 2]) > EDGE_ON
        return self._lines_of(self.drawn & faces_viewer & ~self.repeated, self.repeated)

    def repeated_lines(self) -> list[Segments]:
        """Those of the repeated faces, which stand too close for thick lines."""
        return self._lines_of(self.drawn & self.repeated, self.dropped) if self.repeated.any() else []

    def dashed_lines(self) -> list[Segments]:
        """Those that are drawn even where they are hidden."""
        dashed = self.drawn & (self.name in self.view.hidden or self.facets.called(self.view.hidden))
        return self._lines_of(dashed, self.dropped) if dashed.any() else []

    def _lines_of(self, shown: Mask, dropped: Mask) -> list[Segments]:
        edges = sharp_edges(self.facets, shown, dropped)
        rims = silhouettes(self.facets, shown)
        if self.view.is_section:
            # An edge in the cutting plane is the section's own, unless it borders a face that lies open to the viewer.
            is_behind = edges.ends[..., 2].min(axis=1) < -CUT_HEIGHT
            edges = edges[is_behind | (edges.outward[:, 2] > _OPEN)].below(2, CUT_HEIGHT)
            rims = rims[rims.ends[..., 2].min(axis=1) < -_AT_CUT * self.facets.tolerance].below(2, 0)
        return [_within(edges, self.view.window), _within(rims, self.view.window)]


def _overlaps(corners: Array, window: Window) -> Mask:
    """Whether the box round each of (m, 3, 3) triangles reaches into a window."""
    if not np.isfinite(window).any():
        return np.ones(len(corners), dtype=bool)
    flat = corners[..., :2]
    return np.asarray(((greatest(flat) >= window[:2]) & (least(flat) <= window[2:])).all(axis=1))


def _within(segments: Segments, window: Window) -> Segments:
    for side, limit in enumerate(window):
        if np.isfinite(limit):
            segments = segments.below(side % 2, limit, -1 if side < 2 else 1)
    return segments


def _enclosed(segments: Segments) -> shapely.Geometry:
    """The area inside the closed loops of a section. They may touch themselves, where the plane grazes a face."""
    # Both segments at a node must have the very same point there.
    _, first, nodes = np.unique(segments.nodes, return_index=True, return_inverse=True)
    ends = segments.ends.reshape(-1, 3)[first, :2][nodes.reshape(-1, 2)]
    loops = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(ends))) if len(ends) else None
    if loops is None or loops.is_empty:
        return shapely.MultiPolygon()
    return shapely.build_area(shapely.union_all(shapely.simplify(loops, _GRID), grid_size=_GRID))


def _polygons(area: shapely.Geometry, tolerance: float) -> list[shapely.Polygon]:
    """Its separate pieces, but for slivers."""
    pieces = [piece for piece in shapely.get_parts(area) if isinstance(piece, shapely.Polygon)]
    return [piece.simplify(tolerance / 10) for piece in pieces if piece.area > tolerance * piece.length / 2]


def _polyline(line: shapely.LineString) -> Polyline:
    points = shapely.get_coordinates(line)[: -1 if line.is_closed else None]
    return Polyline(np.column_stack([points, np.zeros(len(points))]), line.is_closed)


def _breaks(window: shapely.Polygon, cut: shapely.Geometry, triangles: Array, tolerance: float) -> Iterator[Polyline]:
    """The stretches of a window's border that run over the bodies."""
    left, bottom, right, top = window.bounds
    flat = triangles[..., :2]
    is_inside = ((flat > (left, bottom)) & (flat < (right, top))).all(axis=(1, 2))
    covers = np.append(shapely.polygons(flat[~is_inside]), cut)
    crossings = shapely.intersection(covers, window.exterior)
    # Neighbouring triangles leave gaps of a rounding error between their stretches.
    covered = shapely.union_all(shapely.buffer(crossings, tolerance / 10, quad_segs=1))
    for line in shapely.get_parts(shapely.line_merge(window.exterior & covered)):
        if line.length > tolerance:
            yield _polyline(line)
