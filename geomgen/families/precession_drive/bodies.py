"""The parts as exact faces. A wheel is half a period of each groove with its lands, mirrored and repeated."""

from collections.abc import Sequence
from itertools import pairwise
from math import asin, atan2, cos, pi, sin, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.members import Cage, Piece, Shaft, Wheel
from geomgen.families.precession_drive.track import Groove
from geomgen.kernel.body import Body, Face, Flat, Patch, Sector
from geomgen.kernel.carriers import Cylinder, Plane, Sphere
from geomgen.kernel.curves import ENDS, Curve, arc, backwards, lifted, line, mapped, reverse
from geomgen.kernel.shapes import screwed, turned
from geomgen.kernel.transforms import around_z, frame, length, moved, rotation_x, rotation_z, translation

_CLUSTERED = 0.8  # how much of a patch's pace slows towards the crests, where a groove bends most
_ORIGIN = (0.0, 0.0, 0.0)


def _on_sphere(radius: float, azimuth: Array, latitude: Array) -> Array:
    level = np.cos(latitude)
    return radius * np.stack([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(latitude)], axis=-1)


def _latitude(points: Array) -> Array:
    return np.arcsin(points[..., 2] / length(points))


def _caps(bottom: float, top: float) -> tuple[Plane, Plane]:
    return Plane(frame((0, 0, bottom), (0, 0, -1))), Plane(translation(z=top))


def _closing(sides: Sequence[Curve]) -> Flat:
    """The plane face across some open sides, given in the order and the way in which their own faces run them."""
    loop: list[Curve] = []
    for side, following in zip(sides, [*sides[1:], sides[0]], strict=True):
        end, start = side(ENDS)[1], following(ENDS)[0]
        loop += [side] if length(end - start) < 1e-7 else [side, line(end, start)]
    return Flat([backwards(loop)])


def _paced(u: Array) -> Array:
    """From -1/2 to 1/2, and the same run either way."""
    return ((1 - _CLUSTERED) * (2 * u - 1) - _CLUSTERED * np.cos(pi * u)) / 2


def _half_period(groove: Groove, before: float, after: float) -> list[Patch]:
    """The groove and its two lands, which reach to the latitudes `before` and `after` it in the wheel's profile."""
    radius, edge = groove.sphere_radius, groove.side * groove.edge

    def azimuth(u: Array) -> Array:
        return groove.track.half_period * _paced(u)

    def flank(u: Array, v: Array) -> Array:
        return groove.point(azimuth(u), edge * (2 * v - 1))

    def land(at: float, rim: float) -> Patch:
        def surface(u: Array, v: Array) -> Array:
            distinct, where = np.unique(u, return_inverse=True)
            own = _latitude(flank(distinct, np.full(distinct.shape, at)))[where].reshape(u.shape)
            return _on_sphere(radius, azimuth(u), own + (rim - own) * (v if at else 1 - v))

        return Patch(surface, Sphere(np.eye(4), radius))

    return [land(0, before), Patch(flank), land(1, after)]


def _repeated(faces: Sequence[Patch], half_period: float, halves: range) -> list[Sector]:
    mirror = np.diag([1.0, -1, 1, 1])
    sectors = []
    for parity, own in enumerate((faces, [face.mirrored(mirror) for face in faces])):
        if turns := [rotation_z(half * half_period) for half in halves if half % 2 == parity]:
            sectors.append(Sector(own, np.array(turns)))
    return sectors


def wheel_body(wheel: Wheel, piece: Piece | None = None) -> Body:
    """A whole wheel, or one piece of a split ring."""
    grooves, height = wheel.grooves_in_profile, wheel.top - wheel.bottom
    first, last = (asin(z / wheel.sphere_radius) for z in (wheel.bottom, wheel.top)[:: wheel.side])
    raised = translation(z=wheel.bottom)[None]
    sectors = []
    if holes := wheel.holes:
        centers = [a for a in holes.azimuths if piece is None or piece.holds(a)]
        hole = screwed(arc(holes.diameter / 2, 0, -2 * pi, (holes.circle_diameter / 2, 0)), height)
        sectors.append(Sector([hole], np.array([rotation_z(azimuth) for azimuth in centers]) @ raised))
    if wheel.seat:
        start, end = piece.span if piece else (0, -wheel.side * 2 * pi)
        sectors.append(Sector([screwed(arc(wheel.seat / 2, start, end), height)], raised))
    if len(grooves) == 1:
        faces, half_period = _half_period(grooves[0], first, last), grooves[0].track.half_period
        sectors += _repeated(faces, half_period, piece.halves if piece else range(2 * grooves[0].track.periods))
    else:
        sectors += _two_tracks(grooves, first, last)
    if piece:
        sectors.append(Sector(_joints(wheel, piece, faces)))
    return Body(sectors, _caps(wheel.bottom, wheel.top), merged=True)


def _two_tracks(grooves: Sequence[Groove], first: float, last: float) -> list[Sector]:
    """Two tracks of unlike periods. Fans of triangles on the sphere join the corners of one to those of the other."""
    lower, upper = grooves[0].latitudes[1], grooves[1].latitudes[0]
    rims = (lower + (upper - lower) / 3, upper - (upper - lower) / 3)
    sectors = []
    for groove, ends in zip(grooves, ((first, rims[0]), (rims[1], last)), strict=True):
        sectors += _repeated(_half_period(groove, *ends), groove.track.half_period, range(2 * groove.track.periods))

    def triangle(row: int, center: float, apex: float) -> Patch:
        def surface(u: Array, v: Array) -> Array:
            up, base = 1 - v if row else v, center + grooves[row].track.half_period * _paced(u)
            return _on_sphere(radius, base + (apex - base) * up, rims[0] + (rims[1] - rims[0]) * v)

        return Patch(surface, Sphere(np.eye(4), radius))

    radius, steps, done, fan = grooves[0].sphere_radius, [g.track.half_period for g in grooves], [0, 0], []
    bases = sorted((i * steps[row], row) for row in (0, 1) for i in range(2 * grooves[row].track.periods))
    for center, row in bases:
        fan.append(triangle(row, center, (done[1 - row] - 0.5) * steps[1 - row]))
        done[row] += 1
    return [*sectors, Sector(fan)]


def _joints(wheel: Wheel, piece: Piece, faces: Sequence[Patch]) -> list[Face]:
    """The plane faces at the two ends of a piece of ring."""
    joints: list[Face] = []
    for half, azimuth, ends in (
        (piece.halves.start, piece.span[0], False),
        (piece.halves.stop - 1, piece.span[1], True),
    ):
        u = float(ends == (half % 2 == 0))
        turn = rotation_z(azimuth - (u - 0.5) * piece.half_period)
        x, y = wheel.seat / 2 * cos(azimuth), wheel.seat / 2 * sin(azimuth)
        sides = [mapped(lambda t, face=face, u=u: face.at(u, t), turn) for face in faces]  # type: ignore[misc]
        sides.append(line((x, y, wheel.bottom), (x, y, wheel.top)))
        joints.append(_closing(sides if ends else backwards(sides)))
    return joints


def _cell(cage: Cage, west: float, east: float) -> list[Patch]:
    """One hole, and both spheres around it between two azimuths: three patches for each side of the cell."""
    latitude, wall = cage.stage.latitude, cage.hole_diameter / 2
    hole = frame(_ORIGIN, (cos(latitude), 0, sin(latitude)), (0, 1, 0))
    # The corners of the cell, anticlockwise from outside, and the hole's angles towards them.
    across, up = pi / cage.stage.balls * cos(latitude) * cage.inner_radius, (cage.top - cage.bottom) / 2
    slant = min(max(atan2(up / cos(latitude), across), 0.3), 1.2)
    corners = [(east, cage.bottom), (east, cage.top), (west, cage.top), (west, cage.bottom), (east, cage.bottom)]
    angles = [-slant, slant, pi - slant, pi + slant, 2 * pi - slant]

    def side(start: tuple[float, float], end: tuple[float, float], first: float, last: float) -> list[Patch]:
        def bore(u: Array, radius: Array | float) -> Array:
            angle, depth = first + (last - first) * u, np.sqrt(radius**2 - wall**2 + 0 * u)
            return moved(hole, np.stack([wall * np.cos(angle), wall * np.sin(angle), depth], axis=-1))

        def sphere(radius: float, u: Array, v: Array) -> Array:
            near, low, high = bore(u, radius), asin(start[1] / radius), asin(end[1] / radius)
            azimuth = (1 - v) * (start[0] + (end[0] - start[0]) * u) + v * np.arctan2(near[..., 1], near[..., 0])
            return _on_sphere(radius, azimuth, (1 - v) * (low + (high - low) * u) + v * _latitude(near))

        inner, outer = cage.inner_radius, cage.outer_radius
        return [
            Patch(lambda u, v: sphere(outer, u, v), Sphere(np.eye(4), outer)),
            Patch(
                lambda u, v: (1 - v[..., None]) * bore(u, outer) + v[..., None] * bore(u, inner), Cylinder(hole, wall)
            ),
            Patch(lambda u, v: sphere(inner, u, 1 - v), Sphere(np.eye(4), inner)),
        ]

    return [
        patch for ends, turn in zip(pairwise(corners), pairwise(angles), strict=True) for patch in side(*ends, *turn)
    ]


def slit_angle(cage: Cage) -> float:
    """Half the azimuth that the slit takes."""
    return cage.slit / 2 / (cage.inner_radius * cos(cage.stage.latitude))


def cage_body(cage: Cage) -> Body:
    half, turns, caps = pi / cage.stage.balls, around_z(cage.stage.balls), _caps(cage.bottom, cage.top)
    if not cage.slit:
        return Body([Sector(_cell(cage, -half, half), turns)], caps, merged=True)
    short = half - slit_angle(cage)
    first, last = _cell(cage, -short, half), _cell(cage, -half, short)

    def end(outer: Patch, _: Patch, inner: Patch) -> Flat:
        return _closing([outer.loops[0][0], inner.loops[0][2]])

    sectors = [
        Sector([*first, end(*first[6:9])], turns[:1]),
        Sector(_cell(cage, -half, half), turns[1:-1]),
        Sector([*last, end(*last[:3])], turns[-1:]),
    ]
    return Body(sectors, caps, merged=True)


def ball_body(diameter: float) -> Body:
    return turned([arc(diameter / 2, -pi / 2, pi / 2)])


def shaft_body(shaft: Shaft) -> Body:
    """The upper end with its face of the journal, the same turned over, and the journal between them."""
    tilt, half, radius = rotation_x(shaft.nutation), shaft.journal_length / 2, shaft.diameter / 2
    seam = -pi / 2

    def end(u: Array, v: Array) -> Array:
        x, y = radius * np.cos(2 * pi * u + seam), radius * np.sin(2 * pi * u + seam)
        foot = half / cos(shaft.nutation) + y * tan(shaft.nutation)
        return np.stack([x, y, foot + (shaft.length / 2 - foot) * v], axis=-1)

    stub, rim = Patch(end, Cylinder(rotation_z(seam), radius)), arc(shaft.journal_diameter / 2, 0, 2 * pi)
    shoulder = Flat([[mapped(lifted(rim, half), tilt)], [reverse(stub.loops[0][0])]])
    sectors = [
        Sector([stub, shoulder], np.array([np.eye(4), rotation_x(pi)])),
        Sector([screwed(rim, 2 * half)], (tilt @ translation(z=-half))[None]),
    ]
    return Body(sectors, _caps(-shaft.length / 2, shaft.length / 2))
