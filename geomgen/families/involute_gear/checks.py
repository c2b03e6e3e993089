"""The checks on a pair, beyond those on each gear."""

from collections.abc import Iterator
from dataclasses import replace
from math import cos

from geomgen.families.involute_gear.geometry import Gears, Pair
from geomgen.gearing.gear import MIRROR
from geomgen.gearing.involute.checks import gear_checks
from geomgen.gearing.involute.cut import CutGear
from geomgen.gearing.meshing import Outline, resolution_for
from geomgen.kernel.curves import mapped
from geomgen.verify.checks import Check, compare

LEAST_ROOT_CLEARANCE = 0.1  # modules; our own


def formula_checks(gears: Gears, tolerance: float) -> Iterator[Check]:
    for name, cut in gears.named.items():
        yield from gear_checks(name, cut)
    if (pair := gears.pair) is None:
        return
    for name, cut in gears.named.items():
        yield _tip_interference(name, cut, pair, tolerance)
    message = "Between each tip circle and the other root circle. A smaller tip_diameter makes more room."
    least, clearance = LEAST_ROOT_CLEARANCE * pair.gear.tooth.module, pair.root_clearance
    yield compare(
        "root_clearance", clearance, ">=", least, "mm", message, otherwise="warn" if clearance > 0 else "fail"
    )
    message = "Transverse plus overlap ratio; below 1 the drive is handed over with a jolt."
    yield compare("contact_ratio", pair.transverse_contact_ratio + pair.overlap_ratio, ">=", 1, "", message)


def _tip_interference(name: str, cut: CutGear, pair: Pair, tolerance: float) -> Check:
    """A tip that passes the end of the other involute digs into a fillet, but may run clear in an undercut."""
    name, other = f"{name}_tip_interference", pair.other(cut)
    if other.tooth.shift >= other.cutter.least_shift:
        message = "How far short of the other gear's root fillet this tip stops, along the line of action."
        return compare(name, pair.reached_roll(other) - other.rolls[0], ">=", 0, "mm", message)
    resolution = resolution_for(tolerance)
    root = Outline(other.gear, resolution, other.gear.flank[:-1])
    tip = cut.gear.half_pitch()[-1]
    approaches = [pair.mesh.approach(cut.gear, curve, root) for curve in (tip, mapped(tip, MIRROR))]
    nearest = min(approaches, key=lambda approach: approach.gap)
    message = "Least gap between this tip and the other gear's undercut root, as the exact outlines roll."
    return nearest.check(name, nearest.gap, ">=", -tolerance, message, resolution)


def mesh_checks(pair: Pair, tolerance: float) -> Iterator[Check]:
    """The exact outlines rolled through a pitch: the driving flanks touch, and the idle ones show the backlash."""
    mesh, resolution = pair.mesh, resolution_for(tolerance)
    yield mesh.overlap_check(tolerance)
    driving, other = mesh.driver.flank[-1], Outline(mesh.driven, resolution, mesh.driven.flank[-1:])
    contact = mesh.approach(mesh.driver, driving, other)
    message = "Gap or overlap between the driving involutes when the exact outlines roll at the constant ratio."
    yield contact.check("conjugate_contact", abs(contact.gap), "<=", tolerance, message, resolution)
    # Turned back through the whole backlash, the mate must just touch the idle flanks.
    idle = replace(mesh, backlash=-mesh.backlash).approach(mesh.driver, mapped(driving, MIRROR), other)
    play = mesh.backlash + (contact.gap + idle.gap) / cos(pair.gear.tooth.transverse_pressure_angle)
    message = "Play on the reference circle between the contact of the driving involutes and that of the idle ones."
    yield idle.check("backlash", play, "==", mesh.backlash, message, tolerance)
