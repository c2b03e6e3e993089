"""The parts as features, and the blanks from which wheels and cages are turned."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import asin, cos, degrees, pi, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.contact import ball_tolerance, sphere_limits
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.members import Cage, Piece, Shaft, Wheel
from geomgen.families.precession_drive.section import RING, ROTOR
from geomgen.families.precession_drive.track import Groove
from geomgen.features.angles import FaceAngle, Spacing
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Form
from geomgen.features.diameters import Diameter
from geomgen.features.feature import Feature
from geomgen.features.grooves import WavyGroove, grooved, grooved_segment
from geomgen.features.holes import RadialHoles, Row, Zone, pierced
from geomgen.features.sites import Center, Level, Z
from geomgen.features.sizes import Round, Size
from geomgen.features.walls import Bore, Step, contoured, hole_circle
from geomgen.kernel.arcs import Contour
from geomgen.kernel.body import Flat, Sector
from geomgen.kernel.carriers import Cylinder
from geomgen.kernel.curves import Curve, arc, joined, lifted, line, mapped, reverse
from geomgen.kernel.named import NamedFaces, Touches
from geomgen.kernel.shapes import level, screwed
from geomgen.kernel.tiles import tile
from geomgen.kernel.transforms import moved, rotation_x, rotation_z, translation
from geomgen.kernel.waves import Wave
from geomgen.standards.iso286 import Limits, fit_limits, plus_minus

_POCKET_GRADES = 2  # by which a cage's holes are coarser than the fits; our own
_COARSEST_GRADE = 14


def _fit(keys: DriveKeys, size: float, position: str) -> Limits:
    return fit_limits(size, position, keys.accuracy.fit_grade, keys.accuracy.fit_tolerance)


def _zone(keys: DriveKeys, name: str, member: Wheel | Cage, radius: float, side: int) -> Zone:
    """A sphere that faces outward like the rotor's, or inward like a ring's."""
    limits = sphere_limits(keys, side, 2 * radius)
    to_face = _fit(keys, max(member.top, -member.bottom), "js")
    return Zone(name, 2 * radius, (member.bottom, member.top), limits, internal=side == RING, center_limits=to_face)


def _profile(member: Wheel | Cage, radius: float, side: int) -> Curve:
    """Of such a sphere, with the material on its left."""
    start, end = (asin(z / radius) for z in (member.bottom, member.top)[::side])
    return arc(radius, start, end)


def wheel_blank(wheel: Wheel) -> Contour:
    first, last = (wheel.bottom, wheel.top)[:: wheel.side]
    sphere = _profile(wheel, wheel.sphere_radius, wheel.side)
    return Contour(joined(sphere, (wheel.seat / 2, last), (wheel.seat / 2, first), closed=True))


def cage_blank(cage: Cage) -> Contour:
    outside = _profile(cage, cage.outer_radius, ROTOR)
    return Contour(joined(outside, _profile(cage, cage.inner_radius, RING), closed=True))


def wheel_features(keys: DriveKeys, wheel: Wheel, piece: Piece | None) -> list[Feature]:
    """Of a whole wheel, or of one piece of a split ring."""
    sphere = _zone(keys, "sphere", wheel, wheel.sphere_radius, wheel.side)
    half = piece.measured_half if piece else 0
    tracks = [_track(keys, name, groove, half) for name, groove in wheel.tracks.items()]
    span = wheel.bottom, wheel.top
    if wheel.side == ROTOR:
        bore = [Bore("bore", wheel.seat, span, _fit(keys, wheel.seat, "H"))] if wheel.seat else []
        walls = [*grooved(sphere, tracks), *bore]
    else:
        outside = Step("outside", wheel.seat, span, _fit(keys, wheel.seat, "h"), end_on=piece is not None)
        (track,) = tracks
        walls = grooved_segment(sphere, track, outside, piece.halves) if piece else [*grooved(sphere, tracks), outside]
    return axial(*walls, *_bolt_holes(wheel, piece))


def _track(keys: DriveKeys, name: str, groove: Groove, half: int) -> WavyGroove:
    """Its sizes are taken in the middle of a half period."""

    def point(azimuth: Array, across: Array) -> Array:
        return groove.point(azimuth, groove.side * groove.edge * (2 * across - 1))

    first, last = groove.latitudes[:: groove.side]
    sizes = [
        _Cutter("radius", groove, half, limits=Limits(0, -keys.accuracy.cutter_wear / 2)),
        _Cutter("path", groove, half, of_path=True, limits=plus_minus(keys.accuracy.cutter_path_tolerance)),
        Form("course", "groove", "in the cutter paths"),
    ]
    return WavyGroove(name, Wave(groove.track.periods, point, (first, last)), sizes)


@dataclass(frozen=True)
class _Cutter(Characteristic):
    """From the circle that fits a normal section of the groove: its radius, or the sphere on which its centre runs."""

    groove: Groove
    half: int
    of_path: bool = False

    def size(self, faces: NamedFaces) -> Size:
        frame, rays = self.groove.normal_section(self.half)
        center = self.groove.path_radius * frame.out
        touches = Touches(center + self.groove.cutter_radius * rays, -rays)

        def reading(points: Array) -> Array:
            cutter, path = self.groove.fitted_cutter(frame, points)
            return np.array([path if self.of_path else cutter / 2])

        circle = Round(center, frame.along, self.groove.cutter_radius, touches.points, diameter=False)
        shown = {"symbol": "SØ"} if self.of_path else {"symbol": "R", "depictions": [circle]}
        return self.sized(faces, "Measuring machine", touches=touches, reading=reading, **shown)


def _bolt_holes(wheel: Wheel, piece: Piece | None) -> Iterator[Feature]:
    if not (holes := wheel.holes):
        return
    azimuths = wheel.bolt_azimuths(piece)
    span = wheel.bottom, wheel.top
    circle = hole_circle("holes", holes.count, holes.diameter, holes.circle_diameter, span, first=degrees(azimuths[0]))
    if piece is None:
        yield circle
        return
    walls = circle.faces["wall"]
    assert isinstance(walls, Sector)
    sizes = [size for size in circle.characteristics if len(azimuths) > 1 or not isinstance(size, Spacing)]
    sizes.append(Spacing("from_joint", "joints.first", Center("wall")))
    yield Feature("holes", {"wall": replace(walls, placements=walls.placements[: len(azimuths)])}, sizes)


def cage_features(keys: DriveKeys, cage: Cage) -> list[Feature]:
    outside = _zone(keys, "outside", cage, cage.outer_radius, ROTOR)
    inside = replace(_zone(keys, "inside", cage, cage.inner_radius, RING), center_limits=None)
    grade = min(keys.accuracy.fit_grade + _POCKET_GRADES, _COARSEST_GRADE)
    limits = fit_limits(cage.hole_diameter, "H", grade, keys.accuracy.fit_tolerance)
    holes = RadialHoles("holes", cage.stage.balls, cage.hole_diameter, [Row(degrees(cage.stage.latitude))], limits)
    return axial(*pierced(outside, inside, holes, slit=cage.slit))


def ball_features(keys: DriveKeys) -> list[Feature]:
    diameter = Diameter("diameter", "wall", limits=plus_minus(ball_tolerance(keys)))
    return axial(contoured("ball", [arc(keys.ball_diameter / 2, -pi / 2, pi / 2)], [diameter]))


def shaft_features(keys: DriveKeys, shaft: Shaft) -> list[Feature]:
    """The front end with its shoulder on the journal, the same turned over, and the journal between them."""
    tilt = rotation_x(shaft.nutation)
    turned_over = rotation_x(pi)[None]
    half = shaft.journal_length / 2
    tip = shaft.length / 2
    seam = -pi / 2

    def on_shoulder(t: Array) -> Array:
        """The azimuths and heights at which an end leaves the journal's slanted face."""
        azimuth = seam + 2 * pi * t
        y = shaft.diameter / 2 * np.sin(azimuth)
        return np.stack([azimuth, half / cos(shaft.nutation) + y * tan(shaft.nutation)], axis=-1)

    stub = tile(Cylinder(rotation_z(seam), shaft.diameter / 2), on_shoulder, line((seam, tip), (seam + 2 * pi, tip)))
    rim = arc(shaft.journal_diameter / 2, 0, 2 * pi)
    shoulder = Flat([[mapped(lifted(rim, half), tilt)], [reverse(stub.loops[0][0])]])
    wall = Sector([screwed(rim, 2 * half)], (tilt @ translation(z=-half))[None])

    diameter = Diameter("diameter", "wall", limits=_fit(keys, shaft.diameter, "h"))
    overall = Distance("overall_length", Level(-tip), Level(tip), title="Overall length")
    on_top = moved(tilt, np.array([0, shaft.journal_diameter / 2, 0]))
    journal_sizes = [
        Diameter("diameter", "wall", limits=_fit(keys, shaft.journal_diameter, "js")),
        Distance("length", "back", "front"),
        Distance("middle", Level(tip), Center("wall")),
        FaceAngle("inclination", "wall", Z, on_top),
    ]
    return [
        Feature("front-end", {"wall": stub, "face": level(tip, 1)}, [diameter, overall]),
        Feature("back-end", {"wall": Sector([stub], turned_over), "face": level(-tip, -1)}, [diameter]),
        Feature("journal", {"wall": wall, "front": shoulder, "back": Sector([shoulder], turned_over)}, journal_sizes),
    ]
