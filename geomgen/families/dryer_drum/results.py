"""The calculated figures of a drying drum."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, radians, sqrt
from typing import Annotated, Any

import numpy as np

from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.holdup import GRAVITY, Holdup
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.model.results import Figure, ResultTable

LOAD_FACTORS = ("empty_share", "spread", "spilling_lifters")
HEAT_FACTORS = ("exposure", "convection", "falling_surface", "temperature_difference")

_STEP = 5  # degrees between the rows of the holdup table


@dataclass(frozen=True, kw_only=True)
class DrumResults:
    volume: Annotated[float, Figure("m³", "Inside the shell", main=True)]
    mass: Annotated[float, Figure("kg", "Of all parts, without bolts and welds", main=True)]
    shell_developed_length: Annotated[float, Figure("mm", "Around the shell's mid-surface", main=True)]
    plate_count: Annotated[int, Figure("", "In the shell", main=True)]
    lifter_rows: Annotated[int, Figure("", "Along the drum", main=True)]
    lifter_length: Annotated[float, Figure("mm", "Of one lifter", main=True)]
    lifter_developed_width: Annotated[float, Figure("mm", "Of its flat blank, with the bend allowances", main=True)]
    lifter_gap: Annotated[float, Figure("mm", "Between the lifters of a row")]
    core_diameter: Annotated[float, Figure("mm", "That the lifters leave free", main=True)]
    critical_speed: Annotated[float, Figure("rpm", "√(g / R), at which the load clings to the shell", main=True)]
    pocket_area: Annotated[float, Figure("mm²", "π h (D − h) / n; h is a bent lifter's radial reach")]
    holdup_area: Annotated[
        float | None,
        Figure("mm²", "On one lifter whose tip is level with the axis; needs a free-flowing load", main=True),
    ] = None
    holdup_mass: Annotated[float | None, Figure("kg", "The same as a mass; needs `bulk_density`")] = None
    emptying_angle: Annotated[
        float | None,
        Figure("deg", "Of the tip, above the horizontal, when the last of it falls; absent if beyond 180°", main=True),
    ] = None
    lifter_load_area: Annotated[float | None, Figure("mm²", "F, of a fibrous load; needs `empty_share`", main=True)] = (
        None
    )
    falling_area: Annotated[float | None, Figure("mm²", "ΣF; needs all three measured factors of `[material]`")] = None
    heat_transfer_coefficient: Annotated[
        float | None, Figure("W/(m³·K)", "αv; needs the three measured factors of `[heat]`", main=True)
    ] = None
    heat_flow: Annotated[float | None, Figure("kW", "Q; also needs `temperature_difference`", main=True)] = None
    holdup: Annotated[
        ResultTable | None, Figure("", "Area against the tip's angle, and the mean discharge over the next step")
    ] = None
    bill_of_materials: Annotated[
        ResultTable, Figure("", "Each part's count, size and mass; a sheet's size is that of its blank")
    ]


def holdup_of(keys: DrumKeys, drum: Drum) -> Holdup | None:
    if keys.material.flow != "free" or keys.material.repose_angle is None:
        return None
    omega = (keys.speed or 0) * pi / 30
    return Holdup(drum.lifter, keys.lifter_count, keys.diameter / 2, radians(keys.material.repose_angle), omega)


def drum_results(keys: DrumKeys, drum: Drum) -> DrumResults:
    lifter = drum.lifter
    bill = _bill(keys, drum)
    holdup = holdup_of(keys, drum)
    height = keys.diameter / 2 - lifter.core_radius if keys.lifter_shape == "bent" else keys.lifter_height or 0
    pocket = pi * height * (keys.diameter - height) / keys.lifter_count
    volume = pi * keys.diameter**2 * keys.length / 4e9
    return DrumResults(
        volume=volume,
        mass=sum(float(row[-1]) for row in bill.rows),
        shell_developed_length=pi * (keys.diameter + keys.shell_thickness),
        plate_count=len(drum.plates),
        lifter_rows=len(drum.rows.starts),
        lifter_length=drum.rows.length,
        lifter_developed_width=float(lifter.stations[-1]),
        lifter_gap=lifter.gap(keys.lifter_count),
        core_diameter=2 * lifter.core_radius,
        critical_speed=30 / pi * sqrt(2 * GRAVITY / keys.diameter),
        pocket_area=pocket,
        bill_of_materials=bill,
        **(_of_holdup(keys, drum, holdup) if holdup else {}),
        **_by_the_paper(keys, pocket, volume),
    )


def _of_holdup(keys: DrumKeys, drum: Drum, holdup: Holdup) -> dict[str, Any]:
    angles = np.arange(0, 181, _STEP)
    areas = np.array([holdup.area(radians(angle)) for angle in angles])
    rows = np.column_stack([angles, areas, -np.diff(areas, append=areas[-1]) / _STEP]).tolist()
    emptying = None
    if not areas[-1]:
        emptying = float(angles[np.flatnonzero(areas).max(initial=-1) + 1])
        for halving in range(1, 10 if emptying else 0):
            emptying -= 0 if holdup.area(radians(emptying - _STEP / 2**halving)) else _STEP / 2**halving
    density = keys.material.bulk_density
    return {
        "holdup_area": float(areas[0]),
        "holdup_mass": density and float(areas[0]) * drum.rows.length * density * 1e-9,
        "emptying_angle": emptying and round(emptying, 1),
        "holdup": ResultTable((("tip_angle", "deg"), ("area", "mm²"), ("discharge", "mm²/deg")), rows),
    }


def _by_the_paper(keys: DrumKeys, pocket: float, volume: float) -> dict[str, Any]:
    """Each figure for which every measured factor is given."""
    load = keys.material
    heat = keys.heat
    figures = {}
    if load.empty_share is not None:
        figures["lifter_load_area"] = pocket * (1 - load.empty_share)
        if load.spread and load.spilling_lifters:
            figures["falling_area"] = figures["lifter_load_area"] * load.spread * load.spilling_lifters
    if heat.exposure and heat.convection and heat.falling_surface:
        coefficient = heat.whole_factor * heat.exposure * heat.convection * heat.falling_surface
        figures["heat_transfer_coefficient"] = coefficient
        if heat.temperature_difference:
            figures["heat_flow"] = coefficient * heat.temperature_difference * volume * heat.inlet_factor / 1000
    return figures


def _bill(keys: DrumKeys, drum: Drum) -> ResultTable:
    def row(name: str, count: int, size: Sequence[float], volume: float) -> tuple[float | str, ...]:
        mass = volume * keys.steel.density * 1e-9
        return name, count, *map(float, size), mass, count * mass

    lifter = drum.lifter
    plate = drum.plates[0]
    hole = pi * keys.foot.hole_diameter**2 / 4 if keys.foot else 0
    plate_area = plate.width * plate.height - hole * len(drum.holes) / len(drum.plates)
    lifter_area = sum(piece.length for piece in lifter.pieces) * drum.rows.length - hole * len(drum.rows.holes)
    plate_size = plate.width, plate.height, keys.shell_thickness
    lifter_size = drum.rows.length, lifter.stations[-1], lifter.thickness
    rows = [
        row("shell plate", len(drum.plates), plate_size, plate_area * keys.shell_thickness),
        row("lifter", len(drum.rows.places), lifter_size, lifter_area * lifter.thickness),
        *(row(m.name, len(m.poses), sorted(m.size, reverse=True), m.volume) for m in drum.frame.members.values()),
    ]
    sizes = [(name, "mm") for name in ("length", "width", "thickness")]
    return ResultTable((("part", ""), ("count", ""), *sizes, ("mass_each", "kg"), ("mass", "kg")), rows)
