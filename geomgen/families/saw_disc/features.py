"""The saw and the parts of its stack as features."""

from collections.abc import Iterator
from math import atan2

from geomgen._arrays import Array
from geomgen.families.saw_disc.geometry import shaft_length
from geomgen.families.saw_disc.keys import SawKeys, Stack
from geomgen.families.saw_disc.tooth import Teeth
from geomgen.features.angles import LineAngle
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Gauged, Quantity, Tolerance
from geomgen.features.diameters import ArcRadius, Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Axis, Center, Level, Site
from geomgen.features.walls import Bore, Step, Working
from geomgen.kernel.body import Sector
from geomgen.kernel.shapes import screwed
from geomgen.kernel.transforms import around_z, length
from geomgen.standards.iso286 import fit_limits, plus_minus

TOOTH_FACES = ("tooth_face", "fillet", "tooth_back")


def saw_features(keys: SawKeys, teeth: Teeth) -> list[Feature]:
    faces = {
        name: Sector([screwed(curve, keys.thickness)], around_z(teeth.count))
        for name, curve in zip(TOOTH_FACES, teeth.gullet(), strict=True)
    }
    stated = keys.drawing
    sizes = [
        Quantity("count", "fillet", title="Number of teeth"),
        Diameter("tip_diameter", "tooth_face", "greatest", limits=fit_limits(keys.diameter, "js", 12)),
        Diameter("root_diameter", "fillet", "least", reference=True),
        _thickness(keys.thickness, stated.thickness_tolerance),
        *_tooth_sizes(keys, teeth),
        Tolerance("runout", "tooth_face", stated.runout_tolerance, datum="bore.wall", title="Runout of the tips"),
        Tolerance("flatness", ["back", "front"], stated.flatness_tolerance, title="Flatness"),
    ]
    rim = Working(Feature("teeth", faces, sizes), (teeth.tip_radius, 0), (teeth.tip_radius, keys.thickness))
    return axial(rim, _bore(keys, keys.thickness, end_on=True))


def _tooth_sizes(keys: SawKeys, teeth: Teeth) -> Iterator[Characteristic]:
    """Of the tooth on +X, at half its thickness. Its back belongs to the gullet behind it."""
    z = keys.thickness / 2
    behind = teeth.tip_radius / teeth.next_tip  # a turn back by one pitch

    def at(face: str, point: complex) -> At:
        return At(face, (point.real, point.imag, z))

    def pitch(points: Array) -> float:
        x, y, _ = points[0]
        return float(length(points[0, :2])) * atan2(y, x)

    def depth(points: Array) -> float:
        return float(length(points[0, :2]) - length(points[1, :2]))

    tip = at("tooth_face", teeth.tip_radius)
    back_foot = at("tooth_back", teeth.back_foot * behind)
    root = at("fillet", teeth.fillet_center * behind * teeth.root_radius / abs(teeth.fillet_center))
    face = (tip, at("tooth_face", teeth.face_foot))
    back: tuple[Site, Site] = (tip, Center("tooth_back", back_foot.point) if teeth.back_radius else back_foot)
    limits = plus_minus(keys.drawing.angle_tolerance)
    yield LineAngle("rake", face, (tip, Axis(z)), limits=limits, title="Rake angle")
    yield LineAngle("wedge", face, back, square=bool(teeth.back_radius), limits=limits, title="Wedge angle")
    yield ArcRadius("root_radius", "fillet", root.point)
    if teeth.back_radius:
        yield ArcRadius("back_radius", "tooth_back", back_foot.point)
    yield Gauged("pitch", [at("tooth_face", teeth.next_tip)], pitch, reference=True)
    yield Gauged("depth", [tip, root], depth, reference=True)


def spacer_features(keys: SawKeys, stack: Stack, thickness: float) -> list[Feature]:
    """Also those of a washer."""
    limit = keys.drawing.spacer_tolerance
    sizes = [_thickness(thickness, limit), Tolerance("parallelism", "front", limit, datum="ring.back")]
    outside = fit_limits(stack.spacer_diameter, "h", 12)
    ring = Step("ring", stack.spacer_diameter, (0, thickness), outside, characteristics=sizes)
    return axial(ring, _bore(keys, thickness))


def shaft_features(keys: SawKeys, stack: Stack) -> list[Feature]:
    diameter = keys.bore - stack.shaft_clearance
    overall = shaft_length(keys, stack)
    seat = Step("seat", diameter, (0, overall), fit_limits(diameter, "h", 8))
    return axial(seat, overall=fit_limits(overall, "js", 12))


def _bore(keys: SawKeys, thickness: float, *, end_on: bool = False) -> Bore:
    limits = fit_limits(keys.bore, "H", 9, keys.drawing.bore_tolerance)
    return Bore("bore", keys.bore, (0, thickness), limits, end_on=end_on)


def _thickness(thickness: float, tolerance: float) -> Distance:
    return Distance("thickness", Level(0), Level(thickness), limits=plus_minus(tolerance), title="Thickness")
