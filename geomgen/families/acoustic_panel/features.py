"""The panel's layers and the mould's halves as features. Sizes along X are taken in the first row of cells."""

from collections.abc import Iterator
from math import cos, pi, sin, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.acoustic_panel.cells import CORNERS, back_faces, core_tips, passage_faces, shifts
from geomgen.families.acoustic_panel.keys import Mould
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.features.blocks import block, upright_sides
from geomgen.features.characteristics import Characteristic, Distance, Form, Quantity
from geomgen.features.diameters import Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Center, Level, Middle, On, Site, X, Y
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import arc, in_space
from geomgen.kernel.shapes import level, screwed
from geomgen.standards.iso286 import fit_limits

_GUIDE_HOLE = 0.4  # of the mould's border; our own

# For each direction across the panel: its letter, its vector, and the side from which its sizes run.
_ACROSS = (("x", X, "left"), ("y", Y, "near"))


def plate(layout: Layout, bottom: float, top: float, border: float = 0.0) -> Feature:
    sizes = [
        Distance("width", "left", "right", end_on=True),
        Distance("length", "near", "far", end_on=True),
        Distance("thickness", Level(bottom), Level(top), title="Thickness"),
    ]
    return Feature("plate", block(layout.size + 2 * border, layout.size / 2, bottom, top), sizes)


def frame_features(layout: Layout, depth: float) -> list[Feature]:
    first = in_space(layout.section_centers[0])
    sizes: list[Characteristic] = [
        Quantity("count", "left", title="Equal openings"),
        Distance("width", On("left", first), On("right", first)),
        Distance("length", On("near", first), On("far", first)),
    ]
    for axis, (letter, direction, side) in enumerate(_ACROSS):
        sizes.append(Distance(f"{letter}_bar", f"plate.{side}", On(side, first)))
        if layout.sections[axis] > 1:
            following = first + np.multiply(direction, layout.opening[axis] + layout.frame_width)
            sizes.append(Distance(f"{letter}_pitch", On(side, first), On(side, following)))
    walls = upright_sides(layout.opening, layout.section_centers, 0, depth, hollow=True)
    return [plate(layout, 0, depth), Feature("openings", walls, sizes)]


def _passage_sizes(layout: Layout) -> Iterator[Characteristic]:
    """Of the air passages, or of the cores that form them."""
    cell = layout.cell
    first = in_space(layout.first_cell)

    def across(center: Array, direction: Array, side: float, z: float) -> list[Site]:
        return [At("wall", in_space(center[:2], z) + way * side / 2 * direction) for way in (-1, 1)]

    def axis(center: Array, direction: Array) -> Site:
        return Middle(*across(center, direction, cell.base, cell.height))

    yield Quantity("count", "wall", title="Cells")
    for number, (letter, vector, side) in enumerate(_ACROSS):
        direction = np.array(vector)
        own_axis = axis(first, direction)
        yield Distance(f"{letter}_first", f"plate.{side}", own_axis, title=f"First cell from the edge, in {letter}")
        if layout.cells[number] > 1:
            following = axis(first + cell.pitch * direction, direction)
            yield Distance(f"{letter}_pitch", own_axis, following, vector, title=f"Pitch in {letter}")
        if layout.sections[number] > 1:
            following = axis(first + (layout.opening[number] + layout.frame_width) * direction, direction)
            yield Distance(f"{letter}_sections", own_axis, following, vector, title=f"Sections' pitch in {letter}")

    shown = first + cell.pitch * min(layout.cells[0] - 1, 2) * np.array(X)  # clear of the other sizes
    for name, side_length, z in (("mouth", cell.base, cell.height), ("hole", cell.hole, 0)):
        left, right = across(shown, np.array(X), side_length, z)
        yield Distance(name, left, right, X, title=f"Side of the square {name}")


def _outer_wall_point(layout: Layout, z: float) -> Array:
    """On the outside of the first pyramid, towards −X."""
    cell = layout.cell
    return in_space(layout.first_cell - (cell.rim / 2 + z * tan(cell.lean), 0), z)


def skin_features(layout: Layout) -> list[Feature]:
    cell = layout.cell
    outside = _outer_wall_point(layout, cell.web / 2)
    inward = np.array([cos(cell.lean), 0, sin(cell.lean)])
    inside = At("passages.wall", outside + cell.thickness * inward)
    sizes = [
        Distance("height", Level(0), Level(cell.height)),
        Distance("thickness", At("wall", outside), inside, inward, title="Wall, normal to it"),
    ]
    return [
        plate(layout, cell.web, cell.height),
        Feature("passages", passage_faces(layout), list(_passage_sizes(layout))),
        Feature("pyramids", {**back_faces(layout, holed=True), "apex": level(0, -1)}, sizes),
    ]


def _guide_holes(section: Layout, mould: Mould, bottom: float, top: float) -> Feature:
    """In the corners of the parting face."""
    diameter = float(round(_GUIDE_HOLE * mould.border))
    places = section.size / 2 + CORNERS * (section.size + mould.border)
    near_right, _, far_left, near_left = (Center("wall", place) for place in in_space(places, (bottom + top) / 2))
    sizes = [
        Diameter("diameter", "wall", limits=fit_limits(diameter, "H", 7), end_on=True),
        Distance("x_pitch", near_left, near_right, X, end_on=True),
        Distance("y_pitch", near_left, far_left, Y, end_on=True),
        Distance("x_first", "plate.left", near_left, end_on=True),
        Distance("y_first", "plate.near", near_left, end_on=True),
    ]
    wall = screwed(arc(diameter / 2, 0, -2 * pi), top - bottom)
    return Feature("guide-holes", {"wall": Sector([wall], shifts(places, bottom))}, sizes)


def core_features(section: Layout, mould: Mould) -> list[Feature]:
    """The half that forms the sound side, in the skin's frame. Its tips close on the cavity's floors."""
    parting = section.cell.height
    top = parting + mould.plate
    faces = {**passage_faces(section, inside_out=True), "tip": [core_tips(section)]}
    sizes = [*_passage_sizes(section), Distance("height", Level(0), Level(parting))]
    return [
        plate(section, parting, top, mould.border),
        Feature("cores", faces, sizes),
        _guide_holes(section, mould, parting, top),
    ]


def cavity_features(section: Layout, mould: Mould) -> list[Feature]:
    """The half that forms the back and the edge, in the skin's frame."""
    cell = section.cell
    recess = upright_sides(section.size, section.size[None] / 2, cell.web, cell.height, hollow=True)
    recess_sizes = [
        Distance("width", "left", "right", end_on=True),
        Distance("length", "near", "far", end_on=True),
        Distance("x_border", "plate.left", "left"),
        Distance("y_border", "plate.near", "near", title="Border in y"),
        Distance("depth", Level(cell.height), Level(cell.web)),
    ]
    pockets = back_faces(section, holed=False, inside_out=True)
    pocket_sizes = [
        Distance("depth", Level(cell.height), Level(0)),
        Distance("x_first", "recess.left", At("wall", _outer_wall_point(section, cell.web))),
        Form("form", "wall", "the table of cells gives them", title="Pockets"),
    ]
    return [
        plate(section, -mould.plate, cell.height, mould.border),
        Feature("recess", {**recess, "floor": level(cell.web, 1)}, recess_sizes),
        Feature("pockets", {**pockets, "floor": level(0, 1)}, pocket_sizes),
        _guide_holes(section, mould, -mould.plate, cell.height),
    ]
