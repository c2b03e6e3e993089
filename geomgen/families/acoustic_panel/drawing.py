"""The sheets of the layers, the mould and the assembly, and the absorption plot."""

from collections.abc import Sequence
from math import degrees, inf

import numpy as np

from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Length, Sheet, Stated
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.drafting.projections import Projection, plan_view, view_along
from geomgen.families.acoustic_panel.absorber import BANDS, FREQUENCIES
from geomgen.families.acoustic_panel.geometry import Layer, Panel
from geomgen.families.acoustic_panel.keys import Mould, PanelKeys
from geomgen.families.acoustic_panel.layout import SLIVER, Layout
from geomgen.families.acoustic_panel.results import PanelResults

_MOST_IN_PLAN = 8  # cells each way
_MOST_IN_SECTION = 3
_SECTION = (215.0, 95.0)  # mm of paper
_PLAN_NOTE = "The plan shows only the cells nearest to one corner."


def _cell_views(
    layout: Layout, cells: Sequence[str], border: float = 0.0, up: int = 1
) -> tuple[Projection, Projection]:
    """The plan, and the section A–A through the first cells. With an `up` of −1 the part is turned over about X."""
    first = layout.first_cell
    pitch = layout.cell.pitch
    reach = first + (np.minimum(layout.cells, _MOST_IN_PLAN) - 0.5) * pitch - SLIVER
    reach[np.multiply(layout.cells, layout.sections) <= _MOST_IN_PLAN] = inf
    window = (-inf, -inf, reach[0], reach[1]) if up > 0 else (-inf, -reach[1], reach[0], inf)
    plan = view_along("", (1, 0, 0), (0, up, 0), repeats=cells, repeats_window=window)
    plan.cutting_plane((-border, up * first[1]), (layout.size[0] + border, up * first[1]), "A")

    window = (-inf, -inf, _section_end(layout), inf)
    section = view_along("A–A", (1, 0, 0), (0, 0, up), cut_at=(*first, 0), window=window, room=_SECTION)
    return plan, section


def _section_end(layout: Layout) -> float:
    return float(layout.first_cell[0]) + (min(layout.cells[0], _MOST_IN_SECTION) - 0.5) * layout.cell.pitch


def _mark_axes(section: Projection, layout: Layout) -> None:
    for x in np.arange(layout.first_cell[0], _section_end(layout), layout.cell.pitch):
        section.center_line(section.place((x, 0, 0)), section.place((x, 0, layout.cell.height)))


def _cell_table(layout: Layout) -> DataTable:
    cell = layout.cell
    rows: list[tuple[str, str | Stated]] = [
        ("Sections", "{} × {}".format(*layout.sections)),
        ("Cells in a section", "{} × {}".format(*layout.cells)),
        ("Pitch", number(cell.pitch)),
        ("First cell's axis from the skin's corner", "{}, {}".format(*map(number, layout.first_cell))),
        ("Passage: mouth and hole, square", f"{number(cell.base)}, {number(cell.hole)}"),
        ("Outside: foot and rim, square", f"{number(cell.foot)}, {number(cell.rim)}"),
        ("Wall angle to the axis", f"{number(degrees(cell.lean), 2)}°"),
    ]
    for letter, count in zip("xy", layout.sections, strict=True):
        if count > 1:
            rows.append((f"From section to section, in {letter}", Stated(f"passages.{letter}_sections")))
    return DataTable("CELLS", rows)


def skin_sheet(layout: Layout) -> Sheet:
    plan, section = _cell_views(layout, ["passages"])
    _mark_axes(section, layout)
    notes = ["The plan is seen from the sound side.", _PLAN_NOTE]
    return Sheet([plan], [section], [_cell_table(layout)], notes, decimals=2)


def layer_sheet(layer: Layer) -> Sheet:
    """A frame, the membrane or the back plate."""
    notes = []
    if layer.name == "membrane":
        notes.append("This is the size in the panel. Cut it larger to stretch it, and trim it after gluing.")
    return Sheet([plan_view()], notes=notes, decimals=2)


def mould_sheet(layout: Layout, mould: Mould, *, core: bool) -> Sheet:
    plan, section = _cell_views(layout, ["cores" if core else "pockets"], mould.border, -1 if core else 1)
    section.behind = False
    _mark_axes(section, layout)
    notes = [
        "The plan is seen from the parting face.",
        _PLAN_NOTE,
        f"Sizes include {number(mould.shrinkage)} % for shrinkage.",
        "Four guide holes go through. Vents, heating and filling are left to the toolmaker.",
    ]
    return Sheet([plan], [section], [_cell_table(layout)], notes, decimals=2)


def assembly_sheet(keys: PanelKeys, panel: Panel, results: PanelResults) -> Sheet:
    layout, layers = panel.layout, panel.layers
    plan, section = _cell_views(layout, ["passages"])
    plan.hidden = ["openings"]
    width, length = layout.size
    plan.annotate(Length((0, 0), (width, 0), "below"), Length((0, 0), (0, length), "left"))
    section.behind = False
    end = _section_end(layout)
    for count, layer in enumerate(layers.values(), 1):
        top = layer.bottom + layer.thickness
        spots = {"skin": (end / 50, top), "membrane": (0.75 * end, top), "back-plate": (0.6 * end, 0)}
        on_frame = (layout.frame_width, layer.bottom + min(layer.thickness, keys.front_gap) / 2)
        section.annotate(Callout(spots.get(layer.name, on_frame), str(count)))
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
    return Sheet([plan], [section], [table], [*notes, _PLAN_NOTE], decimals=2)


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
