"""The plane faces of the skin's cells, which the mould has too: one cell's faces, repeated.

The kernel's checks take time with the square of the holes in one face. So where a level face would have very many,
it is tiled cell by cell, and the time stays in step with the cell count.
"""

from collections.abc import Sequence

import numpy as np

from geomgen._arrays import Array, Indices
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.kernel.body import Flat, Sector
from geomgen.kernel.curves import Curve, in_space, polygon
from geomgen.kernel.transforms import around_z, length, moved

_MOST_HOLES = 150  # in one face
CORNERS = np.array([(0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])
_TURNS = around_z(4).round()


def _sector(faces: Sequence[Sequence[Array]], places: Array, inside_out: bool) -> Sector:
    """Plane faces, each as loops of (n, 3) corners, that stand at each of some (m, 2) places."""
    way = -1 if inside_out else 1
    return Sector([Flat([polygon(list(loop[::way])) for loop in face]) for face in faces], shifts(places))


def shifts(places: Array, z: float = 0.0) -> Array:
    """(n, 4, 4) float: translations to (n, 2) places."""
    matrices = np.tile(np.eye(4), (len(places), 1, 1))
    matrices[:, :3, 3] = in_space(places, z)
    return matrices


def rectangle(size: Array, center: Array | None = None) -> list[Curve]:
    """Anticlockwise; by default with a corner at the origin."""
    return polygon(list(CORNERS * size + (size / 2 if center is None else center)))


def _square(side: float, z: float) -> Array:
    return in_space(CORNERS * side, z)


def _wall(low_side: float, low: float, high_side: float, high: float) -> Array:
    """The +X wall between two squares, facing away from their axis."""
    return np.array([*_square(low_side, low)[:2], *_square(high_side, high)[1::-1]])


def _centers(layout: Layout, chosen: Indices | slice = slice(None)) -> Array:
    return (layout.section_centers[:, None] + layout.offsets[chosen]).reshape(-1, 2)


def passage_faces(layout: Layout, *, inside_out: bool = False) -> dict[str, list[Sector]]:
    """The air passages, facing out of the skin: their "wall", and the "land" round each mouth if that is tiled."""
    cell = layout.cell
    centers = _centers(layout)
    walls = moved(_TURNS, _wall(cell.hole, 0, cell.base, cell.height)[::-1])
    faces = {"wall": [_sector([[wall] for wall in walls], centers, inside_out)]}
    if layout.count > _MOST_HOLES and cell.pitch > cell.base:
        land = [_square(cell.pitch, cell.height), _square(cell.base, cell.height)[::-1]]
        faces["land"] = [_sector([land], centers, inside_out)]
    return faces


def core_tips(layout: Layout) -> Sector:
    """The faces that close the passages' holes, facing −Z."""
    return _sector([[_square(layout.cell.hole, 0)[::-1]]], _centers(layout), False)


def back_faces(layout: Layout, *, holed: bool, inside_out: bool = False) -> dict[str, list[Sector]]:
    """The pyramids' outsides, facing out of the skin: "wall", "rim" and "land". With no holes they are the mould's."""
    cell = layout.cell
    is_tiled = layout.count > _MOST_HOLES
    faces: dict[str, list[Sector]] = {}

    def add(name: str, own: Sequence[Sequence[Array]], places: Array) -> None:
        faces.setdefault(name, []).append(_sector(own, places, inside_out))

    centers = _centers(layout)
    if cell.valley > 0 or (is_tiled and holed):
        holes = [_square(cell.hole, 0)] if holed else []
        add("rim", [[_square(min(cell.rim, cell.pitch), 0)[::-1], *holes]], centers)
    if cell.stands_alone:
        add("wall", [[wall] for wall in moved(_TURNS, _wall(cell.rim, 0, cell.foot, cell.web))], centers)
        if is_tiled and cell.foot < cell.pitch:
            add("land", [[_square(cell.pitch, cell.web)[::-1], _square(cell.foot, cell.web)]], centers)
        return faces

    # Merged pyramids have one wall along each side of their section, and valleys between them.
    for number, turn in enumerate(_TURNS):
        across, along = layout.span[:: -1 if number % 2 else 1] / 2
        add("wall", [[moved(turn, _outer_wall(layout, across, along))]], layout.section_centers)
        inner = np.flatnonzero(layout.offsets @ turn[:2, 0] < across - cell.pitch / 2)
        if cell.valley > 0 and len(inner):
            add("wall", [[moved(turn, _wall(cell.rim, 0, cell.pitch, cell.valley))]], _centers(layout, inner))
    return faces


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
