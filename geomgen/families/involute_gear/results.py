"""The calculated figures of an involute gear and its mate."""

from dataclasses import dataclass
from math import cos, degrees, pi
from typing import Annotated, Any

from geomgen.families.involute_gear.geometry import Gears, Pair
from geomgen.gearing.involute.cut import CutGear
from geomgen.model.results import Figure


@dataclass(frozen=True, kw_only=True)
class GearResults:
    transverse_module: Annotated[float, Figure("mm", "Module over cos β")]
    transverse_pressure_angle: Annotated[float, Figure("deg", "αt")]
    reference_diameter: Annotated[float, Figure("mm", "Teeth times transverse module", main=True)]
    base_diameter: Annotated[float, Figure("mm", "Of the involute's base circle")]
    tip_diameter: Annotated[float, Figure("mm", "Outside diameter", main=True)]
    root_diameter: Annotated[float, Figure("mm", "At the bottom of the spaces", main=True)]
    form_diameter: Annotated[float, Figure("mm", "Where the involute begins, above the fillet or the undercut")]
    lead: Annotated[float | None, Figure("mm", "Of the helix")]
    least_shift: Annotated[float, Figure("", "Profile shift below which the teeth are undercut")]
    tooth_thickness: Annotated[float, Figure("mm", "Normal, as an arc on the reference cylinder")]
    tip_thickness: Annotated[float, Figure("mm", "The same on the tip cylinder")]
    span: Annotated[float | None, Figure("mm", "Base tangent length; absent if none fits the teeth", main=True)]
    span_teeth: Annotated[int | None, Figure("", "Teeth in the span", main=True)]
    constant_chord: Annotated[float, Figure("mm", "Between the points that a centred rack touches")]
    constant_chord_height: Annotated[float, Figure("mm", "Its depth below the tip")]
    chordal_thickness: Annotated[float, Figure("mm", "Normal chord on the reference cylinder")]
    chordal_height: Annotated[float, Figure("mm", "Its depth below the tip")]
    ball_diameter: Annotated[float | None, Figure("mm", "Measuring ball or pin; absent if none fits", main=True)]
    over_balls: Annotated[
        float | None, Figure("mm", "Over two balls in one transverse plane, or two pins on a spur gear", main=True)
    ]
    ratio: Annotated[float | None, Figure("", "Mate's teeth to gear's. This and the rest need `[mate]`")] = None
    center_distance: Annotated[float | None, Figure("mm", "aw", main=True)] = None
    working_pressure_angle: Annotated[float | None, Figure("deg", "αwt, transverse")] = None
    transverse_contact_ratio: Annotated[float | None, Figure("", "εα, less what undercut takes", main=True)] = None
    overlap_ratio: Annotated[float | None, Figure("", "εβ; of one half of a herringbone")] = None
    total_contact_ratio: Annotated[float | None, Figure("", "εα + εβ", main=True)] = None
    backlash: Annotated[float | None, Figure("mm", "Transverse, on the reference circle", main=True)] = None
    normal_backlash: Annotated[float | None, Figure("mm", "Between the idle flanks, as a feeler gauge finds it")] = None
    root_clearance: Annotated[float | None, Figure("mm", "The lesser, between a tip and the other root")] = None
    active_diameter: Annotated[float | None, Figure("mm", "Where contact begins on the gear")] = None
    mate_shift: Annotated[float | None, Figure("", "As given, or as solved", main=True)] = None
    mate_reference_diameter: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_base_diameter: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_tip_diameter: Annotated[float | None, Figure("mm", "As for the gear", main=True)] = None
    mate_root_diameter: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_form_diameter: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_active_diameter: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_lead: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_least_shift: Annotated[float | None, Figure("", "As for the gear")] = None
    mate_tooth_thickness: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_tip_thickness: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_span: Annotated[float | None, Figure("mm", "As for the gear", main=True)] = None
    mate_span_teeth: Annotated[int | None, Figure("", "As for the gear", main=True)] = None
    mate_constant_chord: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_constant_chord_height: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_chordal_thickness: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_chordal_height: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_ball_diameter: Annotated[float | None, Figure("mm", "As for the gear")] = None
    mate_over_balls: Annotated[float | None, Figure("mm", "As for the gear")] = None


def gear_results(gears: Gears) -> GearResults:
    tooth = gears.gear.tooth
    return GearResults(
        transverse_module=tooth.transverse_module,
        transverse_pressure_angle=degrees(tooth.transverse_pressure_angle),
        **_of_gear(gears.gear),
        **(_of_pair(gears.pair) if gears.pair else {}),
    )


def _of_gear(cut: CutGear) -> dict[str, Any]:
    gear, tooth = cut.gear, cut.tooth
    constant, chord = tooth.constant_chord(gear.tip_radius), tooth.reference_chord(gear.tip_radius)
    return {
        "reference_diameter": 2 * gear.reference_radius,
        "base_diameter": 2 * tooth.base_radius,
        "tip_diameter": 2 * gear.tip_radius,
        "root_diameter": 2 * gear.root_radius,
        "form_diameter": 2 * cut.form_radius,
        "lead": 2 * pi / abs(gear.twist) if gear.twist else None,
        "least_shift": cut.cutter.least_shift,
        "tooth_thickness": tooth.thickness,
        "tip_thickness": tooth.thickness_at(gear.tip_radius),
        "span": cut.span_teeth and tooth.span(cut.span_teeth),
        "span_teeth": cut.span_teeth,
        "constant_chord": constant[0],
        "constant_chord_height": constant[1],
        "chordal_thickness": chord[0],
        "chordal_height": chord[1],
        "ball_diameter": cut.balls and cut.balls.ball_diameter,
        "over_balls": cut.balls and cut.balls.size,
    }


def _of_pair(pair: Pair) -> dict[str, Any]:
    tooth, mate = pair.gear.tooth, pair.mate.tooth
    return {
        "ratio": mate.teeth / tooth.teeth,
        "center_distance": pair.mesh.center_distance,
        "working_pressure_angle": degrees(pair.working_pressure_angle),
        "transverse_contact_ratio": pair.transverse_contact_ratio,
        "overlap_ratio": pair.overlap_ratio,
        "total_contact_ratio": pair.transverse_contact_ratio + pair.overlap_ratio,
        "backlash": pair.mesh.backlash,
        "normal_backlash": pair.mesh.backlash * cos(tooth.pressure_angle) * cos(tooth.helix_angle),
        "root_clearance": pair.root_clearance,
        "active_diameter": 2 * tooth.radius(pair.active_roll(pair.gear)),
        "mate_active_diameter": 2 * mate.radius(pair.active_roll(pair.mate)),
        "mate_shift": mate.shift,
        **{f"mate_{name}": value for name, value in _of_gear(pair.mate).items()},
    }
