"""The shaft and the sleeve as features."""

from collections.abc import Iterator
from dataclasses import replace

from geomgen.families.helical_guide.geometry import Guide, Member
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.features.angles import LineAngle
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic
from geomgen.features.feature import Feature
from geomgen.features.sites import At
from geomgen.features.walls import Step
from geomgen.gearing.features import BallSize, chord_sizes, flank_tolerance, gear_features, teeth
from geomgen.gearing.tolerances import BodyTolerances
from geomgen.standards.iso286 import Limits, fit_limits, standard_tolerance

_OF_BACKLASH = 1 / 8  # for each part's pitch, and as much for its helix, so that half of the backlash remains


def shaft_features(keys: GuideKeys, guide: Guide) -> list[Feature]:
    return gear_features(BodyTolerances(guide.shaft.gear, keys.drawing), list(_tooth_sizes(keys, guide.shaft)))


def sleeve_features(keys: GuideKeys, guide: Guide) -> list[Feature]:
    sleeve = guide.sleeve
    tip = fit_limits(2 * sleeve.tip_radius, "H", 9, keys.drawing.tip_tolerance)
    length = BodyTolerances(sleeve.gear, keys.drawing).face_width
    return axial(
        Step("outside", guide.outer_diameter, (0, keys.sleeve_length), fit_limits(guide.outer_diameter, "h", 9)),
        teeth(sleeve.gear, tip, length, list(_tooth_sizes(keys, sleeve)), internal=True),
    )


def _tooth_sizes(keys: GuideKeys, member: Member) -> Iterator[Characteristic]:
    """The angle and the chord are those of the shaft's tooth, or of the sleeve's space, on +X."""
    gear = member.gear

    def adding_play(size: float) -> Limits:
        limits = fit_limits(size, "H" if member.internal else "h", 8, keys.drawing.over_balls_tolerance)
        return replace(limits, fit="")

    def down_flank(side: int) -> tuple[At, At]:
        outer, inner = (At("flank", (*member.flank.point(t) * (1, side), 0)) for t in (1, 0))
        return outer, inner

    yield LineAngle("angle", down_flank(1), down_flank(-1), title="Angle between the flanks, transverse")
    chord, _ = chord_sizes(gear)
    if member.balls:
        yield BallSize("balls", gear, member.balls, member.internal, limits=adding_play(member.balls.size))
    else:
        _, half_chord = member.flank.vee.point(gear.reference_radius)
        chord = replace(chord, reference=False, limits=adding_play(2 * half_chord))
    yield chord

    share = _OF_BACKLASH * keys.backlash
    tolerances = [
        flank_tolerance(gear, "runout", "Runout of the teeth", standard_tolerance(keys.pitch_diameter, 7)),
        flank_tolerance(gear, "cumulative_pitch", "Total cumulative pitch deviation", share),
        flank_tolerance(gear, "helix", "Total helix deviation, transverse", share),
    ]
    yield from (replace(own, datum="outside.wall") if member.internal else own for own in tolerances)
