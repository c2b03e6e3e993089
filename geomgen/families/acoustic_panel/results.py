"""The calculated figures of an acoustic panel."""

from dataclasses import dataclass
from math import degrees
from typing import Annotated

import numpy as np

from geomgen.families.acoustic_panel.absorber import BANDS
from geomgen.families.acoustic_panel.geometry import Panel
from geomgen.mechanics.acoustics import SOUND_SPEED
from geomgen.model.results import Figure, ResultTable


@dataclass(frozen=True, kw_only=True)
class PanelResults:
    width: Annotated[float, Figure("mm", "Along X", main=True)]
    length: Annotated[float, Figure("mm", "Along Y", main=True)]
    thickness: Annotated[float, Figure("mm", "Of all layers together", main=True)]
    section_width: Annotated[float, Figure("mm", "Of an opening in the frames")]
    section_length: Annotated[float, Figure("mm", "Likewise")]
    section_count: Annotated[int, Figure("", "In the panel", main=True)]
    cell_count: Annotated[int, Figure("", "In the panel", main=True)]
    pitch: Annotated[float, Figure("mm", "Of the cells")]
    wall_angle: Annotated[float, Figure("deg", "Between a wall and the pyramid's axis")]
    web_width: Annotated[float, Figure("mm", "Of the flat between the pyramids' feet; 0 where they meet in a valley")]
    back_gap: Annotated[float, Figure("mm", "As given, or solved", main=True)]
    mass: Annotated[float, Figure("kg", "Without glue", main=True)]
    mass_per_area: Annotated[float, Figure("kg/m²", "Likewise", main=True)]
    peak_frequency: Annotated[
        float | None, Figure("Hz", "Of the estimate's lowest peak; absent if it has none", main=True)
    ]
    peak_absorption: Annotated[float | None, Figure("", "At that peak", main=True)]
    plane_wave_limit: Annotated[
        float, Figure("Hz", "Where half a wavelength equals the pitch; the estimate does not hold above it")
    ]
    absorption: Annotated[ResultTable, Figure("", "The estimate's mean in each third of an octave")]
    bill_of_materials: Annotated[ResultTable, Figure("", "Each layer's material, size and mass")]


def panel_results(panel: Panel) -> PanelResults:
    layout, cell, skin = panel.layout, panel.layout.cell, panel.layers["skin"]
    (width, length), area = layout.size.tolist(), float(np.prod(layout.size)) / 1e6
    mass = sum(layer.mass for layer in panel.layers.values())
    peak = panel.absorber.lowest_peak(panel.back_gap)
    bands = list(zip(BANDS, panel.absorber.third_octaves(panel.back_gap).tolist(), strict=True))
    bill = [(x.name, x.material.name, width, length, x.thickness, x.mass, x.mass / area) for x in panel.layers.values()]
    sizes = [(name, "mm") for name in ("width", "length", "thickness")]
    return PanelResults(
        width=width,
        length=length,
        thickness=skin.bottom + skin.thickness,
        section_width=float(layout.opening[0]),
        section_length=float(layout.opening[1]),
        section_count=len(layout.section_centers),
        cell_count=layout.count,
        pitch=cell.pitch,
        wall_angle=degrees(cell.lean),
        web_width=max(cell.pitch - cell.foot, 0.0),
        back_gap=panel.back_gap,
        mass=mass,
        mass_per_area=mass / area,
        peak_frequency=peak[0] if peak else None,
        peak_absorption=peak[1] if peak else None,
        plane_wave_limit=1000 * SOUND_SPEED / (2 * cell.pitch),
        absorption=ResultTable((("frequency", "Hz"), ("absorption", "")), bands),
        bill_of_materials=ResultTable(
            (("part", ""), ("material", ""), *sizes, ("mass", "kg"), ("mass_per_area", "kg/m²")), bill
        ),
    )
