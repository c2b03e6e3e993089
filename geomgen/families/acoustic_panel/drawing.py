"""The sheets of the layers, the mould and the assembly, and the absorption plot."""

from collections.abc import Sequence
from math import degrees, dist, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.drafting.content import Callout, CuttingPlane, DataTable, Length, Radius, Sheet, Side, View
from geomgen.drafting.lettering import number
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.families.acoustic_panel.absorber import BANDS, FREQUENCIES
from geomgen.families.acoustic_panel.bodies import guide_holes, rectangle
from geomgen.families.acoustic_panel.geometry import Layer, Panel
from geomgen.families.acoustic_panel.keys import Mould, PanelKeys
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.families.acoustic_panel.results import PanelResults
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc, line, polygon
from geomgen.standards.iso286 import fit_limits

Corner = tuple[float, float]

_MOST_DRAWN = 8  # cells each way in a plan
_DIAGONALS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]) / 2
_SECTION = (215.0, 95.0)  # mm of paper


def _first_cell(layout: Layout) -> Array:
    return layout.section_centers[0] + layout.offsets[0]


def _plan(layout: Layout, sides: Sequence[float], border: float = 0.0) -> View:
    """The outline with its sizes, and the squares of the cells nearest to the origin."""
    view, (width, length), first = View(), layout.size + border, _first_cell(layout)
    view.draw(Contour(rectangle(layout.size + 2 * border, layout.size / 2)))
    for index in np.ndindex(*np.minimum(layout.cells, _MOST_DRAWN)):
        axis = first + np.multiply(index, layout.cell.pitch)
        for side in sides:
            view.draw(Contour(rectangle(np.full(2, side), axis)), "THIN")
        for corner in _DIAGONALS if len(sides) == 2 and sides[0] > sides[1] else ():
            view.draw([line(axis + sides[0] * corner, axis + sides[1] * corner)], "THIN")
    origin = (-border, -border)
    view.annotate(Length(origin, (width, -border), "below"), Length(origin, (-border, length), "left"))
    if sides:
        view.cutting_planes.append(CuttingPlane((-border, first[1]), (width, first[1]), "A"))
    return view


def _openings(view: View, layout: Layout, *, hidden: bool) -> None:
    for center in layout.section_centers:
        view.draw(Contour(rectangle(layout.opening, center)), "HIDDEN" if hidden else "OUTLINE")
    (right, top), (width, length), bar = layout.size, layout.opening, layout.frame_width
    view.annotate(
        Length((right - bar - width, top - bar), (right - bar, top - bar), "above"),
        Length((right - bar, top - bar - length), (right - bar, top - bar), "right"),
        Length((0, top), (bar, top - bar), "above"),
    )


def _cut(view: View, corners: Sequence[Corner], *, other_way: bool = False, hatched: bool = True) -> None:
    distinct = [c for c, before in zip(corners, [corners[-1], *corners], strict=False) if dist(c, before) > 1e-6]
    contour = Contour(polygon(distinct))
    view.draw(contour)
    if hatched:
        view.hatch(contour, other_way=other_way)


def _axes(layout: Layout) -> list[float]:
    """The x of the cells in the section A–A, which ends on the axis of the last of them."""
    return [float(_first_cell(layout)[0]) + i * layout.cell.pitch for i in range(min(layout.cells[0], 3))]


def _back(layout: Layout, left: float) -> list[Corner]:
    """The skin's back from the rim of the cell at x = `left` to that of the next."""
    cell, right = layout.cell, left + layout.cell.pitch
    feet = [(left + cell.foot / 2, cell.web), (right - cell.foot / 2, cell.web)]
    between = feet if cell.foot < cell.pitch else [((left + right) / 2, cell.valley)]
    return [(left + cell.rim / 2, 0), *between, (right - cell.rim / 2, 0)] if cell.valley > 0 else []


def _edge(layout: Layout) -> list[Corner]:
    """The skin's back from its edge to the first rim."""
    cell, first = layout.cell, _axes(layout)[0]
    return [(0, cell.height), (0, cell.web), (first - cell.foot / 2, cell.web), (first - cell.rim / 2, 0)]


def _skin_section(view: View, layout: Layout, z: float = 0.0) -> None:
    cell, axes = layout.cell, _axes(layout)
    for before, axis in zip([None, *axes], axes, strict=False):
        start = _edge(layout)
        if before is not None:
            start = [(before + cell.base / 2, cell.height), (before + cell.hole / 2, 0), *_back(layout, before)]
        _cut(view, [(x, z + y) for x, y in [*start, (axis - cell.hole / 2, 0), (axis - cell.base / 2, cell.height)]])
        view.center_line((axis, z), (axis, z + cell.height))
    for level in (z, z + cell.height):
        view.draw([line((axes[0] - cell.hole / 2 if level == z else 0, level), (axes[-1], level))], "THIN")


def _passage_sizes(view: View, layout: Layout, edge: float, side: Side) -> None:
    """Where the cells stand, from the `edge`; and the mouth, dimensioned on a `side`, and the hole of the second."""
    cell, axes = layout.cell, _axes(layout)
    view.annotate(Length((edge, cell.height), (axes[0], cell.height), "above"))
    if len(axes) > 2:
        mouth, hole = (axes[1] + np.array([-size, size]) / 2 for size in (cell.base, cell.hole))
        view.annotate(
            Length((mouth[0], cell.height), (mouth[1], cell.height), side),
            Length((hole[0], 0), (hole[1], 0), "below"),
            Length((axes[1], cell.height), (axes[2], cell.height), "above"),
        )


def _cell_table(layout: Layout) -> DataTable:
    cell = layout.cell
    rows = [
        ("Sections", "{} × {}".format(*layout.sections)),
        ("Cells in a section", "{} × {}".format(*layout.cells)),
        ("Pitch", number(cell.pitch)),
        ("First cell's axis from the skin's corner", "{}, {}".format(*map(number, _first_cell(layout)))),
        *(
            [("From section to section", "{}, {}".format(*map(number, layout.opening + layout.frame_width)))]
            * (layout.sections != (1, 1))
        ),
        ("Passage: mouth and hole, square", f"{number(cell.base)}, {number(cell.hole)}"),
        ("Outside: foot and rim, square", f"{number(cell.foot)}, {number(cell.rim)}"),
        ("Wall, normal to it", number(cell.thickness)),
        ("Wall angle to the axis", f"{number(degrees(cell.lean), 2)}°"),
    ]
    return DataTable("CELLS", rows)


_CELL_NOTES = ("The plan shows only the cells nearest to one corner.", "Section A–A ends on a cell's axis.")


def skin_sheet(layout: Layout) -> Sheet:
    cell, plan, section = layout.cell, _plan(layout, (layout.cell.base, layout.cell.hole)), View("A–A", room=_SECTION)
    _skin_section(section, layout)
    _passage_sizes(section, layout, 0, "above")
    first = _axes(layout)[0]
    section.annotate(
        Length((0, cell.web), (0, cell.height), "left"),
        Length((first - cell.rim / 2, 0), (0, cell.height), "left"),
    )
    return Sheet(
        [plan], [section], [_cell_table(layout)], ["The plan is seen from the sound side.", *_CELL_NOTES], decimals=2
    )


def layer_sheet(layout: Layout, layer: Layer) -> Sheet:
    """A frame, the membrane or the back plate."""
    plan, notes = _plan(layout, ()), [f"Thickness {number(layer.thickness)}."]
    plan.annotate(Callout((layout.size[0] / 2, layout.size[1]), f"{number(layer.thickness)} thick"))
    if layer.name.endswith("frame"):
        _openings(plan, layout, hidden=False)
        notes.append(
            "{} × {} equal openings. Every bar is {} wide.".format(*layout.sections, number(layout.frame_width))
        )
    if layer.name == "membrane":
        notes.append("This is the size in the panel. Cut it larger to stretch it, and trim it after gluing.")
    return Sheet([plan], notes=notes, decimals=2)


def mould_sheet(section: Layout, mould: Mould, *, core: bool) -> Sheet:
    cell, axes, left = section.cell, _axes(section), -mould.border
    plan = _plan(
        section,
        (cell.base, cell.hole) if core else (min(cell.foot, cell.pitch), min(cell.rim, cell.pitch)),
        mould.border,
    )
    diameter, places = guide_holes(section, mould)
    for x, y in places:
        plan.draw(Contour([arc(diameter / 2, 0, 2 * pi, (x, y))]))
        plan.center_line((x - diameter / 2, y), (x + diameter / 2, y))
        plan.center_line((x, y - diameter / 2), (x, y + diameter / 2))
    plan.annotate(
        Radius(places[1], diameter / 2, 0, pi / 2, fit_limits(diameter, "H", 7), diameter=True),
        Length(places[3], places[0], "below"),
        Length(places[3], places[2], "left"),
    )
    view = View("A–A", room=_SECTION)
    if core:
        back, tip = (
            cell.height + mould.plate,
            [(-cell.base, cell.height), (-cell.hole, 0), (cell.hole, 0), (cell.base, cell.height)],
        )
        form = [(axis + side / 2, z) for axis in axes for side, z in tip][:-2]
        _passage_sizes(view, section, left, "below")
        view.annotate(Length((axes[0] - cell.hole / 2, 0), (left, cell.height), "left"))
    else:
        back, form = -mould.plate, [*_edge(section), *(c for axis in axes[:-1] for c in _back(section, axis))]
        plan.draw(Contour(rectangle(section.size)))
        if not cell.stands_alone:  # the outer pockets reach beyond their pitch
            plan.draw(Contour(rectangle(section.span + cell.foot, section.size / 2)))
        view.annotate(
            Length((left, cell.height), (0, cell.height), "above"),
            Length((0, cell.height), (axes[0], 0), "above"),
            Length((0, cell.web), (left, cell.height), "left"),
            Length((axes[0] - cell.rim / 2, 0), (left, cell.height), "left"),
        )
    _cut(view, [(left, back), (left, cell.height), *form, (axes[-1], 0), (axes[-1], back)])
    for axis in axes:
        view.center_line((axis, 0), (axis, cell.height))
    view.annotate(Length((left, back), (left, cell.height), "left"))
    notes = [
        "The plan is seen from the parting face.",
        *_CELL_NOTES,
        f"Sizes include {number(mould.shrinkage)} % for shrinkage.",
        "Four guide holes go through. Vents, heating and filling are left to the toolmaker.",
    ]
    return Sheet([plan], [view.upside_down() if core else view], [_cell_table(section)], notes, decimals=2)


def assembly_sheet(keys: PanelKeys, panel: Panel, results: PanelResults) -> Sheet:
    layout, layers = panel.layout, panel.layers
    plan, section = _plan(layout, (layout.cell.base, layout.cell.hole)), View("A–A", room=_SECTION)
    _openings(plan, layout, hidden=True)
    _skin_section(section, layout, layers["skin"].bottom)
    end = _axes(layout)[-1]
    for count, layer in enumerate(layers.values(), 1):
        right = layout.frame_width if layer.name.endswith("frame") else end
        bottom, top = layer.bottom, layer.bottom + layer.thickness
        if count > 1:
            _cut(section, [(0, bottom), (right, bottom), (right, top), (0, top)], other_way=True, hatched=right != end)
        spot = {"skin": (right / 50, top), "membrane": (0.75 * end, top), "back-plate": (0.6 * end, 0)}
        section.annotate(
            Callout(spot.get(layer.name, (right, bottom + min(layer.thickness, keys.front_gap) / 2)), str(count))
        )
    film, apex = layers["membrane"].bottom, layers["skin"].bottom
    section.annotate(
        Length((end, film - panel.back_gap), (end, film), "right"),
        Length((end, apex - keys.front_gap), (end, apex), "right"),
        Length((0, 0), (0, results.thickness), "left", reference=True),
    )
    bill = [
        (str(count), layer.name, layer.material.name, number(layer.thickness), number(layer.mass))
        for count, layer in enumerate(layers.values(), 1)
    ]
    total = (
        "",
        "whole panel",
        f"{number(results.mass_per_area, 2)} kg/m²",
        number(results.thickness),
        number(results.mass),
    )
    table = DataTable("BILL OF MATERIALS", [("No.", "Part", "Material", "Thick", "kg"), *bill, total])
    notes = ["Glue every joint airtight. Stretch the membrane over the rear frame first.", "The skin faces the sound."]
    return Sheet([plan], [section], [table], [*notes, *_CELL_NOTES], decimals=2)


def absorption_plot(panel: Panel, results: PanelResults) -> Plot:
    curve, shown = panel.absorber.absorption(panel.back_gap), (FREQUENCIES > 99) & (FREQUENCIES < 5020)
    series = [
        Series("estimate", FREQUENCIES[shown], curve[shown]),
        Series("third-octave means", BANDS, panel.absorber.third_octaves(panel.back_gap), "points"),
    ]
    if results.plane_wave_limit < BANDS[-1]:
        series.append(Series("plane waves end", [results.plane_wave_limit] * 2, [0, 1], "dashed"))
    graph = Graph("frequency, Hz", "absorption at normal incidence", series, log_x=True, y_range=(0, 1))
    return Plot("A model, which no measurement of this panel backs", [graph])
