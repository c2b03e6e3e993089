"""The finishing pass over a roll's working face, as G-code with the nose radius worked in."""

from math import ceil, log10, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.kernel.curves import Curve, flattened

_CUTTING_SPEED = 120_000  # mm/min; our own
_OVERRUN = 1.0  # mm that the nose runs clear of each end
_SAFE = 5.0  # mm above the roll, for rapid moves


def offset_profile(rolls: Rolls, side: int, outward: float, overrun: float = 0.0) -> Curve:
    """(z, radius) at a distance from the working face, from its +Z end to its −Z end."""
    profile = rolls.machine.profile
    first, last = profile.station(side * (rolls.machine.length / 2 + overrun) * np.array([1.0, -1]))

    def point(t: Array) -> Array:
        z, radius = profile.point(first + (last - first) * t, outward)
        return np.stack([side * z, radius], axis=-1)

    return point


def finishing_pass(keys: RollKeys, rolls: Rolls, side: int, name: str) -> str:
    turning = keys.turning
    nose = turning.nose_radius
    path = flattened(offset_profile(rolls, side, nose + turning.allowance / 2, nose + _OVERRUN), keys.tolerance / 2)
    path = path - nose * (turning.programmed_point == "tip")
    decimals = max(ceil(1 - log10(keys.tolerance) - 1e-9), 3)  # one more than the tolerance has
    safe = path[:, 1].max() + _SAFE

    def word(letter: str, value: float) -> str:
        return f"{letter}{round(value, decimals) + 0:.{decimals}f}"

    point = "THE IMAGINARY TIP, ORIENTATION 3" if turning.programmed_point == "tip" else "THE CENTRE OF THE NOSE"
    speed = turning.spindle_speed or _CUTTING_SPEED / (pi * keys.roll_diameter)
    comments = [
        f"{name.upper()}: FINISHING PASS OVER THE WORKING FACE",
        "NOT TRIED ON A MACHINE. PROVE IT ON YOURS AND ADD YOUR TOOL CALL",
        f"X IS A DIAMETER. Z0 IS MID-LENGTH, AND THE RIGHT JOURNAL ENDS AT Z{keys.length / 2 + rolls.journal.length:g}",
        f"X AND Z STEER {point}",
        f"NOSE RADIUS {nose:g} IS WORKED IN. KEEP COMPENSATION OFF",
        f"STOCK LEFT ON THE DIAMETER {turning.allowance:g}",
    ]
    blocks = [
        "G21 G18 G40 G90 G95",
        f"G97 S{max(round(speed), 1)} M3",
        f"G0 {word('X', 2 * safe)}",
        f"G0 {word('Z', path[0, 0])}",
        f"G1 {word('X', 2 * path[0, 1])} {word('Z', path[0, 0])} F{turning.feed:.3f}",
        *(f"G1 {word('X', 2 * radius)} {word('Z', z)}" for z, radius in path[1:]),
        f"G0 {word('X', 2 * safe)}",
        "M5",
        "M30",
    ]
    return "\n".join(["%", *(f"({comment})" for comment in comments), *blocks, "%", ""])
