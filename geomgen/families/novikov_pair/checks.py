"""The paper's conditions of existence and quality, as checks."""

from collections.abc import Iterator
from math import ceil, cos

from geomgen.families.novikov_pair import contact
from geomgen.families.novikov_pair.geometry import Member, Pair
from geomgen.families.novikov_pair.keys import PairKeys
from geomgen.families.novikov_pair.results import PairResults
from geomgen.gearing.meshing import Outline, both_flanks, resolution_for
from geomgen.gearing.seat import rim_check
from geomgen.kernel.curves import Curve
from geomgen.verify.checks import Check, compare, holds, skipped

LEAST_LINE_OFFSET = 0.0716  # published: keeps the pressure angle within 2° under errors of 0.05 module
GREATEST_USEFUL_HELIX = 35.3  # degrees; published: bending capacity peaks here
LEAST_TRANSITION_GAP = 12e-5  # published: half the gap, over the pinion's base radius, for a stable oil film
LEAST_ROOT_CLEARANCE = 0.02  # modules; our own


def formula_checks(keys: PairKeys, pair: Pair, results: PairResults) -> Iterator[Check]:
    yield _conjugacy(keys, pair)
    steady = "With a smaller |s|, errors of making and mounting unsettle the pressure angle."
    yield compare("line_offset", abs(results.line_offset), ">=", LEAST_LINE_OFFSET, "", steady, otherwise="warn")
    pinion, wheel = pair.pinion.gear, pair.wheel.gear
    clearance = results.center_distance - max(
        pinion.tip_radius + wheel.root_radius, wheel.tip_radius + pinion.root_radius
    )
    least = LEAST_ROOT_CLEARANCE * keys.module
    yield compare("root_clearance", clearance, ">=", least, "mm", "Between each tip circle and the other root circle.")
    yield _transition_gap(keys, pair)
    yield _ellipse(keys, pair, results)
    whole = max(ceil(results.overlap_ratio - 0.5), 1)
    width = ceil(100 * keys.face_width * whole / results.overlap_ratio - 1e-6) / 100
    best = f"It is best when whole: face_width = {width:g} gives {whole}."
    yield compare("overlap_ratio", results.overlap_ratio, ">=", 1, "", best)
    peak = "Bending capacity peaks at the limit; beyond it only the axial force grows."
    yield compare("helix_angle", results.helix_angle, "<=", GREATEST_USEFUL_HELIX, "deg", peak)
    for member in (pair.pinion, pair.wheel):
        gear = member.gear
        yield rim_check(f"{member.name}_rim", gear.seat, gear.root_radius, gear.tip_radius - gear.root_radius)


def _conjugacy(keys: PairKeys, pair: Pair) -> Check:
    """At the constant ratio each head must just reach the other root; any gap or overlap is transmission error."""
    resolution = resolution_for(keys.tolerance)
    approaches = [
        pair.mesh.approach(own.gear, own.head.piece.point, Outline(other.gear, resolution, [other.root.piece.point]))
        for own, other in ((pair.pinion, pair.wheel), (pair.wheel, pair.pinion))
    ]
    worst = max(approaches, key=lambda approach: abs(approach.gap))
    message = "Gap or overlap left on the worse line of action when the exact outlines roll at the constant ratio."
    return worst.check("conjugate_contact", abs(worst.gap), "<=", keys.tolerance, message, resolution)


def _transitions(member: Member) -> list[Curve]:
    """The pieces of flank between the two working arcs."""
    first, last = (member.pieces.index(arc.piece) for arc in (member.root, member.head))
    return [piece.point for piece in member.pieces[first + 1 : last]]


def _transition_gap(keys: PairKeys, pair: Pair) -> Check:
    on_pinion, on_wheel = _transitions(pair.pinion), _transitions(pair.wheel)
    if not (on_pinion and on_wheel):
        return skipped("transition_gap", "The head and root arcs meet with no transition between them.")
    resolution = resolution_for(keys.tolerance)
    outline = Outline(pair.wheel.gear, resolution, on_wheel)
    approaches = [pair.mesh.approach(pair.pinion.gear, curve, outline) for curve in both_flanks(on_pinion)]
    nearest = min(approaches, key=lambda approach: approach.gap)
    base_radius = pair.pinion.gear.reference_radius * cos(pair.engagement.contact_angle)
    # A double-arc rack's transitions run into its working arcs, where the gap is small by design.
    least = 0 if pair.form.in_normal_section else 2 * LEAST_TRANSITION_GAP * base_radius
    message = "Least transverse gap between the two gears' transition surfaces."
    return nearest.check("transition_gap", nearest.gap, ">=", least, message, resolution)


def _ellipse(keys: PairKeys, pair: Pair, results: PairResults) -> Check:
    if results.contact_force is None:
        return skipped("contact_ellipse", "It needs load.torque.")
    patches, sides = contact.hertz_contacts(pair, results.contact_force, keys.material), []
    for patch, (on_pinion, on_wheel) in zip(patches, contact.lines_of_action(pair), strict=True):
        if patch is None:
            return holds("contact_ellipse", "The flanks cut into each other beside their point of contact.", "")
        room = min(contact.room_on_arc(pair.pinion, on_pinion), contact.room_on_arc(pair.wheel, on_wheel))
        sides.append((patch.short_semi_axis, room))
    semi_axis, room = max(sides, key=lambda side: side[0] - side[1])
    message = (
        "The Hertz ellipse's short semi-axis, against the room from the contact line to the nearest end of an arc."
    )
    return compare("contact_ellipse", semi_axis, "<=", room, "mm", message)
