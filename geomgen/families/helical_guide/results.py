"""The calculated figures of a helical guide."""

from dataclasses import dataclass
from math import cos, degrees, pi, sin
from typing import Annotated, Any

from geomgen.families.helical_guide.geometry import Guide, Member
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.model.results import Figure


@dataclass(frozen=True, kw_only=True)
class GuideResults:
    lead: Annotated[float | None, Figure("mm", "π d tan γ; absent for straight teeth", main=True)]
    lead_angle: Annotated[float, Figure("deg", "γ, from the transverse plane", main=True)]
    helix_angle: Annotated[float, Figure("deg", "90° − γ, from the axis")]
    space_angle: Annotated[float, Figure("deg", "β = α + 360°/z, of the shaft's spaces and the sleeve's teeth")]
    normal_pressure_angle: Annotated[float, Figure("deg", "αn, by which the flank's normal leans out of d")]
    stroke_turn: Annotated[float, Figure("deg", "By which the sleeve turns over the stroke")]
    flank_clearance: Annotated[float, Figure("mm", "Normal to each flank on d, with the sleeve centred")]
    root_clearance: Annotated[float, Figure("mm", "The lesser, between a tip and the other part's root")]
    reduced_friction: Annotated[float, Figure("", "f′, as the check uses it")]
    least_lead_angle: Annotated[float, Figure("deg", "Below which the guide self-locks", main=True)]
    approximate_least_lead_angle: Annotated[float, Figure("deg", "The same by the published, optimistic form")]
    shaft_tip_diameter: Annotated[float, Figure("mm", "Outside diameter", main=True)]
    shaft_root_diameter: Annotated[float, Figure("mm", "At the bottom of the spaces")]
    shaft_apex_diameter: Annotated[float, Figure("mm", "db, where the shaft's spaces would come to a point")]
    shaft_pitch_ball_diameter: Annotated[float | None, Figure("mm", "Of the ball that touches just on d")]
    shaft_ball_diameter: Annotated[float | None, Figure("mm", "Measuring ball; absent if none fits", main=True)]
    over_balls: Annotated[float | None, Figure("mm", "Over two balls in one transverse plane", main=True)]
    sleeve_tip_diameter: Annotated[float, Figure("mm", "Its bore", main=True)]
    sleeve_root_diameter: Annotated[float, Figure("mm", "At the bottom of the spaces")]
    sleeve_apex_diameter: Annotated[float, Figure("mm", "Da, where the sleeve's spaces would come to a point")]
    sleeve_pitch_ball_diameter: Annotated[float | None, Figure("mm", "As for the shaft")]
    sleeve_ball_diameter: Annotated[float | None, Figure("mm", "As for the shaft", main=True)]
    between_balls: Annotated[float | None, Figure("mm", "Between two balls in one transverse plane", main=True)]


def guide_results(keys: GuideKeys, guide: Guide) -> GuideResults:
    shaft = guide.shaft
    sleeve = guide.sleeve
    twist = abs(shaft.gear.twist)
    return GuideResults(
        lead=2 * pi / twist if twist else None,
        lead_angle=degrees(guide.lead_angle),
        helix_angle=90 - degrees(guide.lead_angle),
        space_angle=keys.tooth_angle + 360 / keys.teeth,
        normal_pressure_angle=degrees(guide.pressure_angle),
        stroke_turn=degrees(twist * keys.stroke),
        flank_clearance=keys.backlash / 2 * sin(guide.lead_angle) * cos(guide.pressure_angle),
        root_clearance=min(sleeve.root_radius - shaft.tip_radius, sleeve.tip_radius - shaft.root_radius),
        reduced_friction=guide.locking.flank,
        least_lead_angle=degrees(guide.locking.least_lead_angle),
        approximate_least_lead_angle=degrees(guide.locking.approximate_lead_angle),
        over_balls=shaft.balls.size if shaft.balls else None,
        between_balls=sleeve.balls.size if sleeve.balls else None,
        **_of_member("shaft", shaft),
        **_of_member("sleeve", sleeve),
    )


def _of_member(name: str, member: Member) -> dict[str, Any]:
    return {
        f"{name}_tip_diameter": 2 * member.tip_radius,
        f"{name}_root_diameter": 2 * member.root_radius,
        f"{name}_apex_diameter": 2 * member.apex_radius,
        f"{name}_pitch_ball_diameter": member.ball_touching_at(member.gear.reference_radius),
        f"{name}_ball_diameter": member.balls and member.balls.ball_diameter,
    }
