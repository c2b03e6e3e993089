"""The whole panel as numbers: its cells, its sections and the depth of each layer."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from geomgen.families.acoustic_panel.absorber import Absorber
from geomgen.families.acoustic_panel.keys import MOST_SECTIONS, PanelKeys
from geomgen.families.acoustic_panel.layout import SLIVER, Cell, Layout
from geomgen.model.keys import Material
from geomgen.model.refusal import Refusal, rounded

MOST_CELLS = 20_000

_USUAL_SECTION = 200.0  # mm; our own
_PLATES = {"steel": (0.7, 7850.0), "aluminium": (1.0, 2700.0)}  # published thickness, and density


@dataclass(frozen=True)
class Layer:
    """A part of the panel, and the z at which it starts in the assembly, whose back is at 0."""

    name: str
    material: Material
    bottom: float
    thickness: float
    volume: float

    @property
    def mass(self) -> float:
        return self.volume * self.material.density * 1e-9


@dataclass(frozen=True)
class Panel:
    layout: Layout
    back_gap: float
    absorber: Absorber
    layers: dict[str, Layer]
    """From the sound side inward."""


def solved(keys: PanelKeys) -> Panel:
    """Raises Refusal for a panel that cannot exist."""
    layout = _layout(keys, _cell(keys))
    absorber = Absorber(keys, layout)
    if keys.back_gap and keys.target_frequency:
        raise Refusal("target_frequency", "give back_gap or target_frequency, not both; the gap is solved from it.")
    back_gap = absorber.back_gap_for(keys.target_frequency) if keys.target_frequency else keys.back_gap or 10.0
    return Panel(layout, back_gap, absorber, _layers(keys, layout, back_gap))


def _cell(keys: PanelKeys) -> Cell:
    if keys.hole > keys.base - 0.1:
        reason = f"the hole must be smaller than the base, which is {keys.base:g} mm, by at least 0.1 mm."
        raise Refusal("hole", reason, [{"hole": rounded(keys.base / 4, 2)}])
    if keys.skin_thickness > keys.height - 0.1:
        reason = f"the skin must be thinner than its height of {keys.height:g} mm, or no pyramid stands out."
        raise Refusal("skin_thickness", reason, [{"skin_thickness": rounded(keys.height / 5, 2)}])
    pitch = keys.pitch or keys.base + keys.skin_thickness
    if pitch < keys.base - SLIVER:
        reason = f"the pitch must be at least the base, which is {keys.base:g} mm, or the mouths run into each other."
        raise Refusal("pitch", reason, [{"pitch": keys.base + keys.skin_thickness}])
    return Cell(
        keys.base, keys.height, keys.hole, keys.skin_thickness, keys.base if pitch < keys.base + SLIVER else pitch
    )


def _layout(keys: PanelKeys, cell: Cell) -> Layout:
    single = max(cell.foot, cell.pitch) + 2 * keys.frame_clearance  # the opening that one cell needs
    if keys.size is None:
        if keys.cells is None:
            raise Refusal("size", "give the panel's size, or the cells of a section.", [{"size": [600, 600]}])
        opening = (np.array(keys.cells) - 1) * cell.pitch + single
        layout = Layout(cell, keys.cells, keys.sections or (1, 1), opening, keys.frame_width)
    else:
        layout = _filled(keys, cell, keys.size, single)
    if layout.count > MOST_CELLS:
        cells = [max(floor(count * (0.9 * MOST_CELLS / layout.count) ** 0.5), 1) for count in layout.cells]
        reason = f"the skin would have {layout.count:,} cells, and the limit is {MOST_CELLS:,}."
        smaller = [rounded(side * (0.8 * MOST_CELLS / layout.count) ** 0.5, 2) for side in layout.size]
        raise Refusal(
            "cells" if keys.cells else "size", reason, [{"cells": cells} if keys.cells else {"size": smaller}]
        )
    return layout


def _filled(keys: PanelKeys, cell: Cell, size: tuple[float, float], single: float) -> Layout:
    """What is left over in a section is shared out around its cells."""
    usual = max(_USUAL_SECTION, 2 * (single + keys.frame_width))
    along_x, along_y = (min(max(round(side / usual), 1), MOST_SECTIONS) for side in size)
    sections = keys.sections or (along_x, along_y)
    opening = (np.array(size) - keys.frame_width) / sections - keys.frame_width
    fit = (floor((opening[0] - single) / cell.pitch + 1 + 1e-9), floor((opening[1] - single) / cell.pitch + 1 + 1e-9))
    cells = keys.cells or (max(fit[0], 1), max(fit[1], 1))
    needed = (np.array(cells) - 1) * cell.pitch + single
    if cells[0] > fit[0] or cells[1] > fit[1]:
        reason = (
            "the frames would cut the pyramids: {} × {} cells need an opening of {:.1f} × {:.1f} mm, and size, "
            "sections and frame_width leave {:.1f} × {:.1f} mm.".format(*cells, *needed, *np.maximum(opening, 0))
        )
        widest = floor(float(((size - needed * sections) / (np.array(sections) + 1)).min()))
        larger = [ceil(side) for side in (needed + keys.frame_width) * sections + keys.frame_width]
        raise Refusal(
            None, reason, [{"frame_width": widest}, {"cells": np.minimum(cells, fit).tolist()}, {"size": larger}]
        )
    return Layout(cell, cells, sections, opening, keys.frame_width)


def _layers(keys: PanelKeys, layout: Layout, back_gap: float) -> dict[str, Layer]:
    named, (thickness, density) = keys.materials, _PLATES[keys.materials.back_plate]
    plate = Material(name=named.back_plate.capitalize(), density=named.back_plate_density or density)
    frame, whole = Material(name=named.frame, density=named.frame_density), float(np.prod(layout.size))
    bars = whole - float(np.prod(layout.opening) * np.prod(layout.sections))
    layers, top = [], 0.0
    for name, material, depth, area in (
        ("back-plate", plate, keys.back_plate_thickness or thickness, whole),
        ("rear-frame", frame, back_gap, bars),
        ("membrane", Material(name=named.membrane, density=named.membrane_density), keys.membrane_thickness, whole),
        ("front-frame", frame, keys.front_gap + layout.cell.web, bars),
    ):
        layers.append(Layer(name, material, top, depth, depth * area))
        top += depth
    foam = Material(name=named.skin, density=named.skin_density)
    layers.append(Layer("skin", foam, top - layout.cell.web, keys.height, layout.skin_volume))
    return {layer.name: layer for layer in reversed(layers)}
