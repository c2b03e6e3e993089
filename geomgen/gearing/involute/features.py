"""An involute gear as features."""

from collections.abc import Iterator
from math import cos

from geomgen._arrays import Array
from geomgen.features.characteristics import Characteristic, Gauged
from geomgen.features.feature import Feature
from geomgen.features.sites import At
from geomgen.gearing.features import accuracy_sizes, chord_sizes, flank_tolerance, gear_features
from geomgen.gearing.involute.checks import anvil_line
from geomgen.gearing.involute.cut import CutGear
from geomgen.gearing.tolerances import GearTolerances, InvoluteDrawing
from geomgen.standards.iso286 import Limits


def involute_features(cut: CutGear, stated: InvoluteDrawing) -> list[Feature]:
    gear = cut.gear
    tolerances = GearTolerances(gear, stated, cut.keys.module, cut.keys.grade)
    profile = stated.profile_tolerance or tolerances.flanks.profile
    sizes = [
        *_span(cut, tolerances),
        *accuracy_sizes(tolerances, cut.balls),
        flank_tolerance(gear, "profile", "Total profile deviation", profile),
        *chord_sizes(gear),
    ]
    return gear_features(tolerances, sizes)


def _span(cut: CutGear, tolerances: GearTolerances) -> Iterator[Characteristic]:
    if cut.span_teeth is None:
        return
    tooth = cut.tooth
    span = tooth.span(cut.span_teeth)
    lower = tolerances.over_balls(span).lower
    if balls := cut.balls:  # both sizes must allow the same teeth
        across = (balls.size - balls.ball_diameter) / (2 * balls.center_radius)
        rate = tooth.roll(balls.center_radius) / balls.center_radius * cos(tooth.base_helix_angle) / across
        lower = round(tolerances.over_balls(balls.size).lower * rate, 4 if tooth.module < 1 else 3)

    middle, along = anvil_line(cut, cut.span_teeth)

    def between_anvils(points: Array) -> float:
        return float((points[1] - points[0]) @ along)

    anvils = [At("flank", middle + way * span / 2 * along) for way in (-1, 1)]
    title = f"Span over {cut.span_teeth} teeth"
    yield Gauged("span", anvils, between_anvils, limits=Limits(0, lower), title=title, method="Disc micrometer")
