"""A gear as features: its teeth, its hub and its bore, with what a shop measures on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import atan2, pi, sin

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Form, Gauged, Quantity, Tolerance, positions
from geomgen.features.diameters import Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Level, Site, X, Y
from geomgen.features.sizes import Size
from geomgen.features.walls import Bore, Keyway, Step, Wall, Working
from geomgen.gearing.balls import OverBalls
from geomgen.gearing.gear import Gear
from geomgen.gearing.seat import Seat
from geomgen.gearing.tolerances import BodyTolerances, GearTolerances
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import ENDS, Curve, backwards
from geomgen.kernel.named import NamedFaces
from geomgen.kernel.shapes import screwed
from geomgen.kernel.transforms import around_z, dot, length, moved, rotation_z, translation, unit
from geomgen.standards.iso286 import Limits

_ON_AXIS = 1e-3  # mm; a land's middle lies on the axis of its tooth or space, but for slivers that were blended away


def gear_features(tolerances: BodyTolerances, tooth_sizes: Sequence[Characteristic]) -> list[Feature]:
    """Of an external gear. `tooth_sizes` are those that depend on its kind of flank."""
    gear = tolerances.gear
    walls: list[Wall] = [teeth(gear, tolerances.tip, tolerances.face_width, tooth_sizes)]
    if gear.hub:
        diameter = gear.hub.diameter
        walls.append(Step("hub", diameter, (gear.face_width, gear.overall_width), tolerances.free(diameter)))
    if gear.seat:
        walls.append(_bore(gear.seat, tolerances))
    return axial(*walls, overall=tolerances.free(gear.overall_width))


def _bore(seat: Seat, tolerances: BodyTolerances) -> Bore:
    keyway = None
    if width := seat.key_width:
        keyway = Keyway(width, seat.key_depth, tolerances.keyway_width(width), tolerances.keyway_depth(width))
    span = (0, tolerances.gear.overall_width)
    return Bore("bore", seat.bore, span, tolerances.bore(seat.bore), keyway=keyway, end_on=True)


def teeth(
    gear: Gear, tip: Limits, face_width: Limits, sizes: Sequence[Characteristic], *, internal: bool = False
) -> Working:
    """The feature "teeth", with the faces "flank", "tip" and "root". `internal` teeth are the gear's spaces."""
    outline = backwards(gear.pitch_outline) if internal else gear.pitch_outline
    faces: dict[str, list[Sector]] = {}
    for curve in outline:
        patches = [screwed(curve, gear.helix_width, gear.twist)]
        if gear.herringbone:
            patches.append(patches[0].mirrored(translation(z=gear.face_width) @ np.diag([1.0, 1, -1, 1])))
        faces.setdefault(face_name(gear, curve, internal=internal), []).append(Sector(patches, around_z(gear.teeth)))

    # Where a land is too narrow to be a face, the flanks reach to its circle.
    tip_face = "tip" if "tip" in faces else "flank"
    root_face = "root" if "root" in faces else "flank"
    own = [
        Quantity("count", "flank", title="Number of teeth"),
        Distance("face_width", Level(0), Level(gear.face_width), limits=face_width, title="Face width"),
        Diameter("tip_diameter", tip_face, "least" if internal else "greatest", limits=tip, title="Tip diameter"),
        Diameter(
            "root_diameter", root_face, "greatest" if internal else "least", reference=True, title="Root diameter"
        ),
        Form("form", ["flank", root_face], "these data give it", title="Tooth form"),
        *_lead(gear),
    ]
    radius = gear.root_radius  # a hub or a bore may be wider than the reference circle, but not than this
    return Working(Feature("teeth", faces, [*own, *sizes]), (radius, 0), (radius, gear.face_width), internal)


def face_name(gear: Gear, curve: Curve, *, internal: bool = False) -> str:
    """Whether a curve of the pitch outline belongs to the "tip", the "root" or a "flank"."""
    ((x, y),) = curve(np.array([0.5]))
    if abs(y) < _ON_AXIS:
        return "root" if internal else "tip"
    if abs(atan2(y, x) - gear.pitch_angle / 2) * gear.root_radius < _ON_AXIS:
        return "tip" if internal else "root"
    return "flank"


def along_helix(gear: Gear, rise: float) -> Array:
    """The (4, 4) motion that slides the flanks along themselves; of a herringbone, those of the first half."""
    return translation(z=rise) @ rotation_z(gear.twist * rise)


def _lead(gear: Gear) -> Iterator[Characteristic]:
    if not gear.twist:
        return
    point = np.append(gear.flank[-1](np.array([0.5]))[0], 0)
    rise = min(gear.helix_width, 1 / abs(gear.twist))  # well short of half a turn
    low, high = (At("flank", moved(along_helix(gear, share * rise), point)) for share in (0.1, 0.9))
    yield lead_size(low, high)


def lead_size(first: Site, second: Site) -> Characteristic:
    """From two sites on one helix, less than half a turn apart. The helix deviation holds it, so it has no limits."""

    def lead(points: Array) -> float:
        (x0, y0, z0), (x1, y1, z1) = points
        return float(2 * pi * abs((z1 - z0) / atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1)))

    return Gauged("lead", [first, second], lead, reference=True, title="Lead", method="Gear measuring machine")


def flank_point(gear: Gear, radius: float) -> Array:
    """(3,) float: the point at a radius on the +Y flank of the tooth on +X, at z = 0."""
    curve = next(curve for curve in gear.flank if length(curve(ENDS)[1]) >= radius)

    def beyond(t: float) -> float:
        return float(length(curve(np.array([t]))[0])) - radius

    return np.append(curve(np.array([root_between(beyond, 0, 1) if beyond(0) < 0 else 0.0]))[0], 0)


def chord_sizes(gear: Gear) -> list[Characteristic]:
    """The transverse chord of a tooth on the reference circle, and its height; none if the circle misses the teeth."""
    if not gear.root_radius < gear.reference_radius < gear.tip_radius:
        return []
    point = flank_point(gear, gear.reference_radius)
    left = At("flank", point)
    right = At("flank", point * (1, -1, 1))
    top = At("teeth", (gear.tip_radius, 0, 0))
    return [
        Distance("chord", left, right, Y, reference=True, title="Transverse chord", method="Tooth caliper"),
        Distance("chord_height", left, top, X, reference=True, title="Height of that chord", method="Tooth caliper"),
    ]


def accuracy_sizes(tolerances: GearTolerances, balls: OverBalls | None) -> list[Characteristic]:
    """Those of any gear that has an accuracy grade."""
    gear, flanks = tolerances.gear, tolerances.flanks
    sizes = [
        flank_tolerance(gear, "runout", "Runout of the teeth", flanks.runout),
        flank_tolerance(gear, "single_pitch", "Single pitch deviation", flanks.single_pitch, either_way=True),
        flank_tolerance(gear, "cumulative_pitch", "Total cumulative pitch deviation", flanks.cumulative_pitch),
        flank_tolerance(gear, "helix", "Total helix deviation", flanks.helix),
    ]
    if balls is None:
        return sizes
    limits = tolerances.over_balls(balls.size)
    return [BallSize("over_balls", gear, balls, limits=Limits(limits.upper, limits.lower)), *sizes]


def flank_tolerance(gear: Gear, name: str, title: str, limit: float, *, either_way: bool = False) -> Characteristic:
    datum = "bore.wall" if gear.seat else "axis"
    return Tolerance(name, "flank", limit, either_way, title=title, datum=datum, method="Gear measuring machine")


@dataclass(frozen=True)
class BallSize(Characteristic):
    """The size over two balls in opposite spaces or, for `internal` teeth, between them. It stands in a table."""

    gear: Gear
    balls: OverBalls
    internal: bool = False

    def size(self, faces: NamedFaces) -> Size:
        contacts, centers = self._seats()
        touches, _ = positions([At("flank", contact).find(faces) for contact in contacts])
        radial = unit(centers * (1, 1, 0))
        diameter = self.balls.ball_diameter
        # With an odd number of teeth the two spaces are half a pitch short of opposite.
        across = sin(self.gear.teeth // 2 * self.gear.pitch_angle / 2)

        def reading(points: Array) -> Array:
            # Each flank pushes its ball out along the radius, by as much as it stands in the ball's way.
            in_the_way = diameter / 2 - dot(centers - points, touches.normals)
            radius = self.balls.center_radius + np.mean(in_the_way / dot(radial, touches.normals))
            return np.array([2 * radius * across + (-diameter if self.internal else diameter)])

        way = "between" if self.internal else "over"
        method = f"Micrometer, {way} two balls of Ø{diameter:g} in one transverse plane"
        size = self.sized(faces, method, touches=touches, reading=reading)
        return size if self.title else replace(size, title=f"Size {way} two balls")

    def _seats(self) -> tuple[Array, Array]:
        """(4, 3) float twice: where the two balls touch their flanks, and their centres for each of those points."""
        gear = self.gear
        seat = np.array([self.balls.contact, self.balls.center])
        # Half a turn about the tooth's own axis takes a helical flank to the tooth's other flank.
        seats = [seat, seat * (1, -1, -1)]
        to_middle = along_helix(gear, gear.helix_width / 2)
        next_tooth = np.eye(4) if self.internal else rotation_z(gear.pitch_angle)
        one_ball = [moved(to_middle, seats[0]), moved(to_middle @ next_tooth, seats[1])]
        opposite = rotation_z(gear.teeth // 2 * gear.pitch_angle)
        both = np.array([*one_ball, *(moved(opposite, own) for own in one_ball)])
        return both[:, 0], both[:, 1]
