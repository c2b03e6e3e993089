"""The panel's layers and the mould's halves as plane faces, one cell's faces repeated.

The kernel's checks take time with the square of the holes in one face. So where a level face would have very many,
it is tiled cell by cell, and the time stays in step with the cell count.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import pi

import numpy as np

from geomgen._arrays import Array, Indices
from geomgen.families.acoustic_panel.keys import Mould
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.kernel.body import Body, Flat, Sector
from geomgen.kernel.curves import Curve, arc, backwards, in_space, polygon
from geomgen.kernel.shapes import end_caps, level, screwed
from geomgen.kernel.transforms import around_z, length, moved, translation

_MOST_HOLES = 150  # in one face
_CORNERS = np.array([(0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])
_TURNS = around_z(4).round()


@dataclass(frozen=True, eq=False)
class _Facets:
    """Plane faces, each as loops of (n, 3) corners, that stand at each of some (m, 2) places."""

    faces: Sequence[Sequence[Array]]
    places: Array

    def sector(self, *, inside_out: bool = False) -> Sector:
        way = -1 if inside_out else 1
        return Sector([Flat([polygon(list(loop[::way])) for loop in face]) for face in self.faces], shifts(self.places))


def shifts(places: Array, z: float = 0.0) -> Array:
    """(n, 4, 4) float: translations to (n, 2) places."""
    matrices = np.tile(np.eye(4), (len(places), 1, 1))
    matrices[:, :3, 3] = in_space(places, z)
    return matrices


def rectangle(size: Array, center: Array | None = None) -> list[Curve]:
    """Anticlockwise; by default with a corner at the origin."""
    return polygon(list(_CORNERS * size + (size / 2 if center is None else center)))


def _square(side: float, z: float) -> Array:
    return in_space(_CORNERS * side, z)


def _wall(low_side: float, low: float, high_side: float, high: float) -> Array:
    """The +X wall between two squares, facing away from their axis."""
    return np.array([*_square(low_side, low)[:2], *_square(high_side, high)[1::-1]])


def _centers(layout: Layout, chosen: Indices | slice = slice(None)) -> Array:
    return (layout.section_centers[:, None] + layout.offsets[chosen]).reshape(-1, 2)


def _sound_side(layout: Layout) -> _Facets:
    """The air passages, facing out of the skin."""
    cell = layout.cell
    faces = [[wall] for wall in moved(_TURNS, _wall(cell.hole, 0, cell.base, cell.height)[::-1])]
    if layout.count > _MOST_HOLES and cell.pitch > cell.base:
        faces.append([_square(cell.pitch, cell.height), _square(cell.base, cell.height)[::-1]])
    return _Facets(faces, _centers(layout))


def _back(layout: Layout, *, holed: bool) -> Iterator[_Facets]:
    """The pyramids' outsides, facing out of the skin. Without holes they are the pockets of the mould."""
    cell, tiled = layout.cell, layout.count > _MOST_HOLES
    faces: list[list[Array]] = []
    if cell.valley > 0 or (tiled and holed):
        faces.append([_square(min(cell.rim, cell.pitch), 0)[::-1], *([_square(cell.hole, 0)] if holed else [])])
    if cell.stands_alone:
        faces += [[wall] for wall in moved(_TURNS, _wall(cell.rim, 0, cell.foot, cell.web))]
        if tiled and cell.foot < cell.pitch:
            faces.append([_square(cell.pitch, cell.web)[::-1], _square(cell.foot, cell.web)])
    yield _Facets(faces, _centers(layout))
    for number, turn in enumerate(() if cell.stands_alone else _TURNS):
        across, along = layout.span[:: -1 if number % 2 else 1] / 2
        yield _Facets([[moved(turn, _outer_wall(layout, across, along))]], layout.section_centers)
        inner = np.flatnonzero(layout.offsets @ turn[:2, 0] < across - cell.pitch / 2)
        if cell.valley > 0 and len(inner):
            yield _Facets([[moved(turn, _wall(cell.rim, 0, cell.pitch, cell.valley))]], _centers(layout, inner))


def _outer_wall(layout: Layout, across: float, along: float) -> Array:
    """The +X wall of a whole section of merged pyramids, notched by their valleys. Its outer cells are at ±`along`."""
    cell = layout.cell
    rim, foot, pitch = cell.rim / 2, cell.foot / 2, cell.pitch / 2
    notches = np.arange(-along + pitch, along, cell.pitch) if rim <= pitch else ()
    notch = [(rim, rim - pitch, 0), (pitch, 0, cell.valley), (rim, pitch - rim, 0)]
    corners = [
        (rim, -along - rim, 0),
        *((x, middle + y, z) for middle in notches for x, y, z in notch),
        (rim, along + rim, 0),
        (foot, along + foot, cell.web),
        (foot, -along - foot, cell.web),
    ]
    points = np.array(corners) + np.array([across, 0, 0])
    return points[length(points - np.roll(points, 1, axis=0)) > 1e-9]


def _walls(loop: Sequence[Curve], bottom: float, top: float, places: Array | None = None) -> Sector:
    placements = translation(z=bottom)[None] if places is None else shifts(places, bottom)
    return Sector([screwed(curve, top - bottom) for curve in loop], placements)


def skin(layout: Layout) -> Body:
    cell = layout.cell
    facets = [_sound_side(layout), *_back(layout, holed=True)]
    edge = _walls(rectangle(layout.size), cell.web, cell.height)
    return Body([*(f.sector() for f in facets), edge], [level(cell.height, 1), level(cell.web, -1), level(0, -1)])


def grid(layout: Layout, depth: float) -> Body:
    """A frame."""
    openings = _walls(backwards(rectangle(layout.opening, np.zeros(2))), 0, depth, layout.section_centers)
    return Body([_walls(rectangle(layout.size), 0, depth), openings], end_caps(depth))


def guide_holes(section: Layout, mould: Mould) -> tuple[float, Array]:
    """Their diameter, and their (4, 2) places in the corners of the parting face."""
    return float(round(0.4 * mould.border)), section.size / 2 + _CORNERS * (section.size + mould.border)


def _block(section: Layout, mould: Mould, bottom: float, top: float) -> list[Sector]:
    diameter, places = guide_holes(section, mould)
    outline = rectangle(section.size + 2 * mould.border, section.size / 2)
    return [_walls(outline, bottom, top), _walls([arc(diameter / 2, 0, -2 * pi)], bottom, top, places)]


def mould_core(section: Layout, mould: Mould) -> Body:
    """The half that forms the sound side, in the skin's frame. Its tips close on the cavity's floors."""
    cell = section.cell
    tips = _Facets([[_square(cell.hole, 0)[::-1]]], _centers(section))
    sectors = [_sound_side(section).sector(inside_out=True), tips.sector()]
    top = cell.height + mould.plate
    return Body([*sectors, *_block(section, mould, cell.height, top)], [level(cell.height, -1), level(top, 1)])


def mould_cavity(section: Layout, mould: Mould) -> Body:
    """The half that forms the back and the edge, in the skin's frame."""
    cell = section.cell
    sectors = [facets.sector(inside_out=True) for facets in _back(section, holed=False)]
    sectors.append(_walls(backwards(rectangle(section.size)), cell.web, cell.height))
    levels = [level(cell.height, 1), level(cell.web, 1), level(0, 1), level(-mould.plate, -1)]
    return Body([*sectors, *_block(section, mould, -mould.plate, cell.height)], levels)
