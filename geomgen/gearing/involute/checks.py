"""The checks on one involute gear."""

from collections.abc import Iterator
from math import cos, pi, sin
from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.gearing.involute.cut import CutGear
from geomgen.gearing.seat import rim_check
from geomgen.kernel.transforms import rotation_z
from geomgen.verify.checks import Check, compare, holds, skipped

LEAST_TIP_THICKNESS = 0.2  # modules; our own


def gear_checks(name: str, cut: CutGear) -> Iterator[Check]:
    gear, tooth = cut.gear, cut.tooth
    message = "Profile shift, against the least at which the cutter leaves the foot of the involute whole."
    yield compare(f"{name}_undercut", tooth.shift, ">=", cut.cutter.least_shift, "", message, otherwise="warn")
    message = "Normal thickness at the tip; a nearly pointed tooth hardens through and chips."
    thickness, least = tooth.thickness_at(gear.tip_radius), LEAST_TIP_THICKNESS * tooth.module
    yield compare(f"{name}_pointed_tip", thickness, ">=", least, "mm", message, otherwise="warn")
    yield rim_check(f"{name}_rim", gear.seat, gear.root_radius, gear.tip_radius - gear.root_radius)


def anvil_line(cut: CutGear, teeth: int) -> tuple[Array, Array]:
    """The common normal of the flanks on which a span is taken: its (3,) middle, at mid-face, and its direction."""
    gear = cut.gear
    height = gear.helix_width / 2
    lean = float(np.copysign(cut.tooth.base_helix_angle, gear.twist))
    turn = rotation_z(gear.turn(height) + (teeth - 1) * pi / gear.teeth)[:3, :3]
    return turn @ (cut.tooth.base_radius, 0, height), turn @ (0, cos(lean), -sin(lean))


def span_check(name: str, cut: CutGear, shape: Any, tolerance: float) -> Check:
    """The span between the faces of a solid, along the common normal on which the anvils would stand."""
    from geomgen.kernel.occt.probe import Probe

    name = f"{name}_span"
    tooth = cut.tooth
    if cut.span_teeth is None:
        return skipped(name, "No span fits on the involutes within the face width.")
    middle, along = anvil_line(cut, cut.span_teeth)
    span, probe = tooth.span(cut.span_teeth), Probe(shape)
    halves = [probe.crossing(middle, way * along, span / 2, tooth.module / 4) for way in (1, -1)]
    if np.isnan(halves).any():
        return holds(name, "The solid read back has no flank where an anvil would touch.", "")
    message = f"Span over {cut.span_teeth} teeth of the solid read back, against the calculated one."
    return compare(name, sum(halves), "==", span, "mm", message, error_bound=2 * tolerance, location=middle)
