"""The blank and the die as features. Both have the forged teeth: the die has them hot, upside down and hollow."""

from collections.abc import Iterator, Sequence
from math import acos, atan2, cos, floor, hypot

import numpy as np

from geomgen._arrays import Array
from geomgen.families.gear_blank.die import Block
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.teeth import Teeth
from geomgen.features.angles import FaceAngle
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Form, Gauged, Quantity
from geomgen.features.diameters import ArcRadius, ConeDiameter, Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Level, Middle, Z
from geomgen.features.walls import Step, Wall, Working, contoured
from geomgen.gearing.features import face_name, lead_size
from geomgen.gearing.involute.tooth import inv
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import Curve, mapped
from geomgen.kernel.transforms import around_z, moved, translation
from geomgen.standards.iso286 import Limits, plus_minus

LEAST_STOCK = 0.01  # mm; less gives no tolerance that can be written with two decimals
EDGES = {  # the rounded faces before and after the wall, and where they are
    "hub": {"foot": "its foot", "end": "its end"},
    "bore": {"narrow_end": "its narrow end", "wide_end": "its wide end"},
}


def blank_features(forging: Forging) -> list[Feature]:
    """In the finished gear's frame."""
    teeth = forging.teeth
    turned = forging.turned
    on_faces = _half_of(forging.stock.face)
    sizes = [
        Distance("face_width", Level(teeth.bottom), Level(teeth.top), limits=on_faces, title="Face width"),
        Diameter("tip_diameter", "tip", teeth.top, limits=_half_of(forging.stock.tip)),
        Diameter("root_diameter", "root", teeth.top, reference=True),
        *_tooth_sizes(teeth, np.eye(4), "tip", forging.thickness_tolerance),
    ]
    if teeth.draft_stock:
        sizes.append(Diameter("wide_diameter", "tip", teeth.bottom, reference=True))
    walls: list[Wall] = [_toothed(teeth, np.eye(4), sizes, internal=False)]
    if turned.hub:
        walls.append(_drafted("hub", turned.hub, turned.end, on_faces))
    if turned.bore:
        walls.append(_drafted("bore", turned.bore, teeth.bottom, _half_of(forging.stock.bore)))
    return axial(*walls, overall=on_faces)


def die_features(forging: Forging, die: Block) -> list[Feature]:
    mouth = Level(die.height)
    sizes = [
        Distance("depth", mouth, Level(die.level(forging.teeth.top)), title="Depth of the teeth"),
        Diameter("root_diameter", "root", die.height, title="Root diameter, at the mouth"),
        Diameter("tip_diameter", "tip", die.height, title="Tip diameter, at the mouth"),
        *_tooth_sizes(die.teeth, die.from_blank, "root"),
    ]
    walls: list[Wall] = [
        Step("block", 2 * die.radius, (0, die.height)),
        _toothed(die.teeth, die.from_blank, sizes, internal=True),
    ]
    if forging.turned.hub:
        into_die = translation(y=die.level(0)) @ np.diag([die.scale, -die.scale, 1, 1])
        cavity = [mapped(curve, into_die) for curve in forging.turned.hub]
        deepest = die.level(forging.turned.end)
        walls.append(_drafted("hub", cavity, deepest, None, Distance("depth", mouth, Level(deepest))))
    return axial(*walls)


def _half_of(allowance: float) -> Limits | None:
    """For a size between two surfaces that each have this allowance: the error may take half of it."""
    size = floor(100 * allowance + 1e-9) / 100
    return plus_minus(size) if allowance >= LEAST_STOCK else None


def _drafted(name: str, profile: Sequence[Curve], z: float, limits: Limits | None, *more: Characteristic) -> Working:
    """A hub or a bore, with its diameter to the sharp corner at a height."""
    before, after = EDGES[name]
    faces = [before, "wall", after] if len(profile) > 1 else ["wall"]
    sizes = [
        ConeDiameter("diameter", "wall", z, limits=limits),
        FaceAngle("draft", "wall", Z),
        *(ArcRadius(face, face) for face in faces if face != "wall"),
    ]
    return contoured(name, profile, [*sizes, *more], faces)


def _toothed(teeth: Teeth, pose: Array, sizes: Sequence[Characteristic], *, internal: bool) -> Working:
    """The feature "teeth" at a (4, 4) pose, with the faces "flank", "tip" and "root"."""
    gear = teeth.narrow.outline
    faces: dict[str, list[Sector]] = {}
    for curve, wall in zip(gear.pitch_outline, teeth.walls(hollow=internal), strict=True):
        name = face_name(gear, curve, internal=internal)
        faces.setdefault(name, []).append(Sector([wall], pose @ around_z(gear.teeth)))
    form = Form("form", list(faces), "in the STEP file", title="Tooth form")
    feature = Feature("teeth", faces, [Quantity("count", "flank", title="Number of teeth"), *sizes, form])
    back, front = sorted(moved(pose, np.outer([teeth.bottom, teeth.top], Z))[:, 2].tolist())
    return Working(feature, (gear.root_radius, back), (gear.root_radius, front), internal)


def _tooth_sizes(teeth: Teeth, pose: Array, land: str, minus: float = 0.0) -> Iterator[Characteristic]:
    """Of the blank's tooth on +X, at its narrow face. `land` names its tip; it may be `minus` too thin."""
    tooth = teeth.narrow.tooth
    gear = teeth.narrow.outline
    walls = teeth.walls()
    # On each side of the tip come the rounded corner and then the involute.
    tip = [face_name(gear, curve) for curve in gear.pitch_outline].index("tip")

    def middle(wall: int, height: float) -> Array:
        """The point halfway across a wall, at a share of the way from the wide face to the narrow one."""
        return moved(pose, walls[wall].at(0.5, height))

    def flanks(height: float) -> tuple[At, At]:
        return At("flank", middle(tip - 2, height)), At("flank", middle(tip + 2, height))

    def thickness(points: Array) -> float:
        """Each point is followed along its involute to the reference circle."""
        (x0, y0, _), (x1, y1, _) = points
        angle = abs(atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1))
        for x, y, _ in points:
            angle += inv(acos(min(tooth.base_radius / hypot(x, y), 1))) - inv(tooth.transverse_pressure_angle)
        return angle * tooth.teeth * tooth.module / 2

    def size(name: str, title: str, factor: float) -> Gauged:
        limits = Limits(0, -round(factor * minus, 3)) if minus else None
        return Gauged(name, flanks(1), lambda points: factor * thickness(points), limits=limits, title=title)

    yield size("thickness", "Normal thickness, at the narrow face", 1)
    yield size("chord", "Constant chord, at the narrow face", cos(tooth.pressure_angle) ** 2)
    yield ArcRadius("corner_radius", "flank", middle(tip - 1, 1))
    yield FaceAngle("draft", land, Z, title="Draft of the teeth")
    if teeth.twist:
        rise = min(1, 1 / abs(teeth.twist * (teeth.top - teeth.bottom)))  # well short of half a turn
        yield lead_size(Middle(*flanks(1 - rise)), Middle(*flanks(1)))
