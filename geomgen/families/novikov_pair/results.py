"""The calculated figures of a Novikov pair."""

from dataclasses import dataclass
from math import cos, degrees, pi
from typing import Annotated, Any

from geomgen.families.novikov_pair import contact
from geomgen.families.novikov_pair.geometry import Member, Pair
from geomgen.families.novikov_pair.keys import PairKeys
from geomgen.families.novikov_pair.sizing import capacity_width, sizing_table
from geomgen.model.results import Figure, ResultTable


@dataclass(frozen=True, kw_only=True)
class PairResults:
    ratio: Annotated[float, Figure("", "Wheel teeth to pinion teeth", main=True)]
    center_distance: Annotated[float, Figure("mm", "aw", main=True)]
    helix_angle: Annotated[float, Figure("deg", "β, on the reference cylinder", main=True)]
    transverse_module: Annotated[float, Figure("mm", "Module over cos β")]
    working_pressure_angle: Annotated[float, Figure("deg", "αw, transverse", main=True)]
    backlash: Annotated[float, Figure("mm", "Transverse, on the reference circle", main=True)]
    overlap_ratio: Annotated[float, Figure("", "Face width in axial pitches", main=True)]
    fewest_contacts: Annotated[int, Figure("", "Fewest points in contact at once", main=True)]
    line_offset: Annotated[float, Figure("", "s, in the rack's modules")]
    contact_angle_sensitivity: Annotated[
        float, Figure("deg/mm", "How far the contact moves down the arcs per mm of added centre distance")
    ]
    rack_straight_angle: Annotated[float | None, Figure("deg", "αl of the elementary rack")] = None
    rack_corner_angle: Annotated[float | None, Figure("deg", "αd of the elementary rack")] = None
    pinion_reference_diameter: Annotated[float, Figure("mm", "Teeth times transverse module")]
    pinion_tip_diameter: Annotated[float, Figure("mm", "Outside diameter", main=True)]
    pinion_root_diameter: Annotated[float, Figure("mm", "At the bottom of the spaces", main=True)]
    pinion_shift: Annotated[float, Figure("", "y, between the two cutting positions, in transverse modules")]
    pinion_lead: Annotated[float, Figure("mm", "Of the helix")]
    pinion_head_arc_start: Annotated[float, Figure("deg", "The rack's profile angle where the head arc begins")]
    pinion_head_arc_end: Annotated[float, Figure("deg", "The same at the tip")]
    pinion_ball_diameter: Annotated[
        float | None, Figure("mm", "Measuring ball; absent if none can rest on the head arcs")
    ] = None
    pinion_over_balls: Annotated[float | None, Figure("mm", "Over two balls in one transverse plane", main=True)] = None
    wheel_reference_diameter: Annotated[float, Figure("mm", "Teeth times transverse module")]
    wheel_tip_diameter: Annotated[float, Figure("mm", "Outside diameter", main=True)]
    wheel_root_diameter: Annotated[float, Figure("mm", "At the bottom of the spaces", main=True)]
    wheel_shift: Annotated[float, Figure("", "y, between the two cutting positions, in transverse modules")]
    wheel_lead: Annotated[float, Figure("mm", "Of the helix")]
    wheel_head_arc_start: Annotated[float, Figure("deg", "The rack's profile angle where the head arc begins")]
    wheel_head_arc_end: Annotated[float, Figure("deg", "The same at the tip")]
    wheel_ball_diameter: Annotated[
        float | None, Figure("mm", "Measuring ball; absent if none can rest on the head arcs")
    ] = None
    wheel_over_balls: Annotated[float | None, Figure("mm", "Over two balls in one transverse plane", main=True)] = None
    tangential_force: Annotated[
        float | None, Figure("N", "On the working pitch circle. This and the rest need `[load]`")
    ] = None
    radial_force: Annotated[float | None, Figure("N", "Pushing the shafts apart")] = None
    axial_force: Annotated[float | None, Figure("N", "Along each shaft")] = None
    contact_force: Annotated[
        float | None, Figure("N", "Normal force on one point, when the fewest share the load equally", main=True)
    ] = None
    contact_long_semi_axis: Annotated[
        float | None, Figure("mm", "Of the Hertz ellipse, on the line of action with the higher pressure")
    ] = None
    contact_short_semi_axis: Annotated[float | None, Figure("mm", "Of the same ellipse")] = None
    peak_pressure: Annotated[float | None, Figure("MPa", "Hertz pressure, before running in", main=True)] = None
    specific_capacity: Annotated[float | None, Figure("MPa", "t, the torque per volume of the two pitch cylinders")] = (
        None
    )
    sizing: Annotated[ResultTable | None, Figure("", "Module, centre distance and face width; needs `[sizing]`")] = None


def pair_results(keys: PairKeys, pair: Pair) -> PairResults:
    engaged, form = pair.engagement, pair.form
    overlap = contact.overlap_ratio(keys.face_width, engaged.helix_angle, keys.module)
    fewest = contact.fewest_contacts(pair, overlap)
    # The contact normal joins the two arcs' centres, which lie only ρf − ρa apart.
    between_centers = -(form.root.radius + form.head.radius) * pair.rack.module
    elementary = not form.in_normal_section
    return PairResults(
        ratio=keys.wheel_teeth / keys.pinion_teeth,
        center_distance=engaged.center_distance,
        helix_angle=degrees(engaged.helix_angle),
        transverse_module=engaged.transverse_module,
        working_pressure_angle=degrees(engaged.working_pressure_angle),
        backlash=pair.mesh.backlash,
        overlap_ratio=overlap,
        fewest_contacts=fewest,
        line_offset=form.line_offset,
        contact_angle_sensitivity=degrees(1 / (between_centers * cos(form.contact_angle))),
        rack_straight_angle=degrees(form.root.end) if elementary else None,
        rack_corner_angle=degrees(form.head.start) if elementary else None,
        **_of_gear(pair.pinion),
        **_of_gear(pair.wheel),
        **(_under_load(keys, pair, 1000 * keys.load.torque, fewest) if keys.load else {}),
    )


def _of_gear(member: Member) -> dict[str, Any]:
    gear, head, balls = member.gear, member.head.piece, member.balls
    figures = {
        "reference_diameter": 2 * gear.reference_radius,
        "tip_diameter": 2 * gear.tip_radius,
        "root_diameter": 2 * gear.root_radius,
        "shift": member.shift,
        "lead": 2 * pi / abs(gear.twist),
        "head_arc_start": degrees(head.profile_angle(0)),
        "head_arc_end": degrees(head.profile_angle(1)),
        "ball_diameter": balls and balls.ball_diameter,
        "over_balls": balls and balls.size,
    }
    return {f"{member.name}_{name}": value for name, value in figures.items()}


def _under_load(keys: PairKeys, pair: Pair, torque: float, fewest: int) -> dict[str, Any]:
    forces = contact.forces(pair, torque)
    each = forces.normal / max(fewest, 1)
    width = capacity_width(torque, keys.wheel_teeth / keys.pinion_teeth, pair.engagement.center_distance)
    figures = {
        "tangential_force": forces.tangential,
        "radial_force": forces.radial,
        "axial_force": forces.axial,
        "contact_force": each,
        "specific_capacity": width / keys.face_width,
        "sizing": keys.sizing and sizing_table(keys, pair, keys.sizing, torque),
    }
    contacts = contact.hertz_contacts(pair, each, keys.material)
    if all(contacts):
        worst = max(filter(None, contacts), key=lambda patch: patch.peak_pressure)
        figures["contact_long_semi_axis"] = worst.long_semi_axis
        figures["contact_short_semi_axis"] = worst.short_semi_axis
        figures["peak_pressure"] = worst.peak_pressure
    return figures
