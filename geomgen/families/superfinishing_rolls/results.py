"""The calculated figures of a pair of superfinishing rolls."""

from dataclasses import dataclass
from math import atan2, degrees, hypot, pi, radians, sin
from typing import Annotated, Any

import numpy as np

from geomgen._arrays import Array
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.machine import Machine
from geomgen.families.superfinishing_rolls.setups import STATIONS, Setup, grinding_setups, reset
from geomgen.model.results import Figure, ResultTable

_SHIFT = 0.01  # mm, and
_TILT = 0.001  # degrees, by which a setting is put off to find its sensitivity


@dataclass(frozen=True, kw_only=True)
class RollResults:
    center_distance: Annotated[float, Figure("mm", "c, from a roll's mid-point to the workpiece's axis")]
    axis_distance: Annotated[
        float, Figure("mm", "A, the shortest distance between a roll's axis and the workpiece's", main=True)
    ]
    axis_drop: Annotated[float, Figure("mm", "How far the rolls' mid-points lie below the workpiece's axis", main=True)]
    waist_position: Annotated[
        float | None, Figure("mm", "z0 of the hyperboloid's waist on roll-a; absent without skew")
    ] = None
    small_end_diameter: Annotated[float, Figure("mm", "Of roll-a at −Z", main=True)]
    large_end_diameter: Annotated[float, Figure("mm", "Of roll-a at +Z", main=True)]
    cone_error: Annotated[float, Figure("mm", "How far the least-squares cone is off in radius")]
    least_contact_angle: Annotated[float, Figure("deg", "At a roll's small end", main=True)]
    greatest_contact_angle: Annotated[float, Figure("deg", "At its large end", main=True)]
    narrowest_gap: Annotated[float, Figure("mm", "Between the rolls", main=True)]
    widest_gap: Annotated[float, Figure("mm", "Between the rolls")]
    feed_speed: Annotated[
        float | None, Figure("m/min", "Of the workpiece at mid-length, without slip; needs `roll_speed`", main=True)
    ] = None
    workpiece_speed: Annotated[float | None, Figure("rpm", "Likewise")] = None
    grinding_distance: Annotated[float, Figure("mm", "A, between the axes of wheel and roll, by least squares")]
    grinding_angle: Annotated[float, Figure("deg", "ψ, by which the tailstock is raised, by least squares")]
    grinding_offset: Annotated[float, Figure("mm", "H, of the roll's mid-point, by least squares")]
    grinding_residual: Annotated[float, Figure("mm", "Greatest error of radius that remains, by least squares")]
    minimax_distance: Annotated[float, Figure("mm", "A, between the axes of wheel and roll, by minimax", main=True)]
    minimax_angle: Annotated[float, Figure("deg", "ψ, by which the tailstock is raised, by minimax", main=True)]
    minimax_offset: Annotated[float, Figure("mm", "H, of the roll's mid-point, by minimax", main=True)]
    minimax_residual: Annotated[float, Figure("mm", "Greatest error of radius that remains, by minimax", main=True)]
    grinding_distance_sensitivity: Annotated[float, Figure("mm/mm", "Error of radius that an error of A adds")]
    grinding_angle_sensitivity: Annotated[float, Figure("mm/deg", "The same for ψ")]
    grinding_offset_sensitivity: Annotated[float, Figure("mm/mm", "The same for H")]
    target_deviation: Annotated[
        float | None, Figure("mm", "How far `grinding.target` lies from the exact profile, in radius", main=True)
    ] = None
    diameters: Annotated[ResultTable, Figure("", "Roll-a's diameter and contact angle at the drawing's stations")]
    other_workpieces: Annotated[
        ResultTable | None,
        Figure("", "For each of `other_workpiece_diameters`: the settings, the error of contact and the gaps"),
    ] = None


def roll_results(keys: RollKeys, rolls: Rolls) -> RollResults:
    machine = rolls.machine
    setting = machine.setting
    ends = machine.along(2)
    diameters = 2 * rolls.radius(ends)
    angles = np.degrees(machine.contact_angles(machine.workpiece_x(ends)))
    squares, evened = grinding_setups(machine, keys.grinding)
    target = None if keys.grinding.target is None else np.array(keys.grinding.target).T
    return RollResults(
        center_distance=hypot(setting.distance, setting.offset),
        axis_distance=setting.distance,
        axis_drop=setting.offset,
        waist_position=-setting.offset / sin(setting.angle) if setting.angle > 1e-9 else None,
        small_end_diameter=float(diameters[0]),
        large_end_diameter=float(diameters[1]),
        cone_error=float(np.abs(off_cone(rolls)[1]).max()),
        least_contact_angle=float(angles[0]),
        greatest_contact_angle=float(angles[1]),
        narrowest_gap=machine.gaps[0],
        widest_gap=machine.gaps[1],
        **(_speeds(keys, machine, keys.roll_speed) if keys.roll_speed else {}),
        **_of_setup("grinding", squares),
        **_of_setup("minimax", evened),
        grinding_distance_sensitivity=evened.sensitivity("distance", _SHIFT) / _SHIFT,
        grinding_angle_sensitivity=evened.sensitivity("angle", radians(_TILT)) / _TILT,
        grinding_offset_sensitivity=evened.sensitivity("offset", _SHIFT) / _SHIFT,
        target_deviation=None if target is None else float(np.abs(target[1] / 2 - rolls.radius(target[0])).max()),
        diameters=diameter_table(keys, rolls, 1),
        other_workpieces=_other_workpieces(machine, keys.other_workpiece_diameters),
    )


def off_cone(rolls: Rolls) -> tuple[Array, Array]:
    """Sections of roll-a, and how far its radius there lies from that of the least-squares cone."""
    z = rolls.machine.along(STATIONS)
    radii = rolls.radius(z)
    return z, radii - np.polyval(np.polyfit(z, radii, 1), z)


def diameter_table(keys: RollKeys, rolls: Rolls, side: int) -> ResultTable:
    """Of roll-a, or with `side` −1 of roll-b."""
    machine = rolls.machine
    z = machine.along(keys.drawing.stations)
    angles = np.degrees(machine.contact_angles(machine.workpiece_x(side * z)))
    rows = np.column_stack([z, 2 * rolls.radius(z, side), angles]).tolist()
    return ResultTable((("z", "mm"), ("diameter", "mm"), ("contact_angle", "deg")), rows)


def _of_setup(prefix: str, setup: Setup) -> dict[str, Any]:
    setting = setup.setting
    figures = {"distance": setting.distance, "angle": degrees(setting.angle), "offset": setting.offset}
    return {f"{prefix}_{name}": value for name, value in {**figures, "residual": setup.residual}.items()}


def _speeds(keys: RollKeys, machine: Machine, roll_speed: float) -> dict[str, Any]:
    """From the velocity of the roll's surface where it touches the workpiece's middle."""
    angle = radians(keys.contact_angle)
    radius = keys.workpiece_diameter / 2
    contact = radius * np.array([0, np.cos(angle), -np.sin(angle)])
    velocity = 2 * pi * roll_speed * np.cross(machine.pose_a[:3, 2], contact - machine.pose_a[:3, 3])  # mm/min
    return {"feed_speed": abs(float(velocity[0])) / 1000, "workpiece_speed": hypot(*velocity[1:]) / (2 * pi * radius)}


def _other_workpieces(machine: Machine, diameters: tuple[float, ...] | None) -> ResultTable | None:
    if diameters is None:
        return None
    rows = []
    for diameter in diameters:
        other, error = reset(machine, diameter)
        setting = other.setting
        contact = degrees(atan2(setting.offset, setting.distance))
        rows.append((diameter, setting.distance, degrees(setting.angle), contact, error, *other.gaps))
    names = ("diameter", "axis_distance", "skew_angle", "contact_angle", "error", "narrowest_gap", "widest_gap")
    return ResultTable([(name, "deg" if name.endswith("angle") else "mm") for name in names], rows)
