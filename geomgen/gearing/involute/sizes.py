"""Which span and which balls can measure a gear's teeth."""

from math import sin

from geomgen.gearing.balls import OverBalls, ball_touching_at, handy_sizes, over_balls
from geomgen.gearing.gear import Gear
from geomgen.gearing.involute.tooth import Tooth
from geomgen.mechanics.envelope import FlankPiece

_MARGIN = 0.02  # modules that an anvil keeps from the ends of the involute and from the faces


def usable_spans(tooth: Tooth, form_radius: float, tip_radius: float, width: float) -> list[int]:
    """The numbers of teeth over which anvils touch the involutes within the width, those nearest mid-flank first."""
    margin, middle = _MARGIN * tooth.module, tooth.roll(tooth.reference_radius + tooth.shift * tooth.module)
    usable = [
        teeth
        for teeth in range(1, tooth.teeth // 2 + 1)
        if form_radius + margin < tooth.radius(tooth.span_roll(teeth)) < tip_radius - margin
        and tooth.span(teeth) * sin(tooth.base_helix_angle) < width - 2 * margin
    ]
    # Of two that are equally near, the greater: it keeps clear of the fillet.
    return sorted(usable, key=lambda teeth: (teeth == 1, abs(tooth.span_roll(teeth) - middle - 1e-9)))


def balls_for(gear: Gear, involute: FlankPiece, stated: float | None) -> OverBalls | None:
    """The size over balls of a stated diameter, or else of a round one that touches near the middle of the flank."""
    if stated:
        return over_balls(gear, involute, stated)
    low, high = involute.radius(0), involute.radius(1)
    for share in (0.5, 0.65, 0.8):
        ideal = ball_touching_at(gear, involute, involute.at_radius(low + share * (high - low)))
        for diameter in handy_sizes(ideal) if ideal else ():
            if balls := over_balls(gear, involute, diameter):
                return balls
    return None
