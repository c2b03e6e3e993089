"""What must hold of a guide: it screws freely, its walls stand, and its solids measure as calculated."""

from collections.abc import Iterator
from math import degrees, pi
from typing import Any

import numpy as np

from geomgen.families.helical_guide.geometry import Guide, Member
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.gearing.seat import rim_check
from geomgen.kernel.transforms import length
from geomgen.standards.iso286 import fit_limits
from geomgen.verify.checks import Check, compare, holds, skipped


def formula_checks(keys: GuideKeys, guide: Guide) -> Iterator[Check]:
    message = "Lead angle, against the least at which an axial force overcomes the flanks' and the face's friction."
    least = degrees(guide.locking.least_lead_angle)
    yield compare("no_self_locking", degrees(guide.lead_angle), ">=", least, "deg", message)
    shaft = guide.shaft
    sleeve = guide.sleeve
    tips = (fit_limits(2 * member.tip_radius, "H", 9, keys.drawing.tip_tolerance) for member in (shaft, sleeve))
    engaged = shaft.tip_radius - sleeve.tip_radius - sum(limits.upper for limits in tips) / 2
    message = "How deep the teeth reach into each other with both tips at their limits, against 1/20 of the pitch."
    yield compare("teeth_engage", engaged, ">=", pi * keys.pitch_diameter / keys.teeth / 20, "mm", message)
    yield rim_check("shaft_rim", shaft.gear.seat, shaft.root_radius, shaft.tip_radius - shaft.root_radius)
    wall = guide.outer_diameter / 2 - sleeve.root_radius
    depth = sleeve.root_radius - sleeve.tip_radius
    message = "Wall round the sleeve's root circle; it should be at least the tooth's depth."
    yield compare("sleeve_rim", wall, ">=", depth, "mm", message, otherwise="warn")
    for name, member in guide.members.items():
        fault = "No ball rests on the flanks and stands proud within its length; the sheet gives a chord instead."
        yield holds(f"{name}_ball_fits", None if member.balls else fault, "A ball can measure its teeth.", "warn")


def balls_check(member: Member, shape: Any, tolerance: float) -> Check:
    """The size over or between two balls that are brought to rest on a solid, at mid-length."""
    from geomgen.verify.ball_seats import resting_centers

    name = "sleeve_between_balls" if member.internal else "shaft_over_balls"
    gear = member.gear
    balls = member.balls
    if balls is None:
        return skipped(name, "No ball fits.")
    z = gear.face_width / 2
    radius = balls.ball_diameter / 2
    first_space = 0 if member.internal else 1 / 2  # pitches from +X
    angles = gear.turn(z) + gear.pitch_angle * (np.array([0, gear.teeth // 2]) + first_space)
    guesses = np.column_stack([balls.center_radius * np.cos(angles), balls.center_radius * np.sin(angles), [z, z]])
    centers = resting_centers(shape, guesses, radius, tolerance)
    if centers is None:
        return holds(name, "On the solid read back, a ball does not come to rest where it should.", "")
    size = float(length(centers[0] - centers[1])) + (-2 if member.internal else 2) * radius
    message = f"With two balls of {2 * radius:g} mm at rest on the solid read back, against the calculated size."
    return compare(name, size, "==", balls.size, "mm", message, error_bound=2 * tolerance, location=centers[0])
