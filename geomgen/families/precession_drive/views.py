"""The views on the drive's sheets. A section has the axis level with +Z to the left; an end view looks from +Z."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import atan2, cos, degrees, pi, sin, sqrt, tan

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.drafting.content import Angle, Callout, CuttingPlane, Length, Line, Radius, View
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.members import Cage, Piece, Shaft, Wheel, circle_at
from geomgen.families.precession_drive.profiles import Chain, cage_profile, wheel_profile
from geomgen.families.precession_drive.section import ROTOR
from geomgen.families.precession_drive.track import Groove
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, arc, line, mapped, polygon
from geomgen.kernel.transforms import around_z, rotation_z

UPRIGHT = rotation_z(pi / 2)
_BELOW = UPRIGHT @ np.diag([-1.0, 1, 1, 1])


def _cut(view: View, profile: Callable[[float], list[Chain]], azimuth: float = 0, tilt: float = 0) -> None:
    """A member cut in the plane of an azimuth, which points up."""
    for at, place in ((azimuth, UPRIGHT), (azimuth + pi, _BELOW)):
        for chain in profile(at):
            contour = Contour([mapped(curve, rotation_z(tilt) @ place) for curve in chain])
            view.hatch(contour)
            view.draw(contour)


def _faces(view: View, radii: Callable[[float], float], heights: Sequence[float]) -> None:
    for z in heights:
        view.draw([line((-z, -radii(z)), (-z, radii(z)))])


def wheel_section(wheel: Wheel) -> View:
    view, radius = View("A–A"), wheel.sphere_radius
    if wheel.seat:
        _cut(view, lambda azimuth: wheel_profile(wheel, azimuth))
    else:  # no line along the axis
        for at, place in ((0, UPRIGHT), (pi, _BELOW)):
            for chain in wheel_profile(wheel, at):
                view.hatch(Contour([mapped(curve, place) for curve in chain]))
                for curve in (c for c in chain if c(np.array([0.5]))[0, 0] > 0):
                    view.draw([mapped(curve, place)])
    _faces(view, lambda z: circle_at(radius, z) if wheel.side == ROTOR else wheel.seat / 2, (wheel.bottom, wheel.top))
    _axes(view, wheel.bottom, wheel.top, max(radius, wheel.seat / 2))
    if wheel.holes:
        for level in (wheel.holes.circle_diameter / 2, -wheel.holes.circle_diameter / 2):
            view.center_line((-wheel.top, level), (-wheel.bottom, level))
    return view


def _axes(view: View, bottom: float, top: float, radius: float) -> None:
    """The axis, and the plane of the spheres' centre."""
    view.center_line((min(-top, 0), 0), (max(-bottom, 0), 0))
    view.center_line((0, -radius), (0, radius))


def cage_section(cage: Cage) -> View:
    view = View("A–A")
    _cut(view, lambda azimuth: cage_profile(cage, azimuth))
    _faces(view, lambda z: circle_at(cage.outer_radius, z), (cage.bottom, cage.top))
    _axes(view, cage.bottom, cage.top, cage.outer_radius)
    view.center_line((0, 0), cage.outer_radius * np.array([-sin(cage.stage.latitude), cos(cage.stage.latitude)]))
    return view


def _end_view(radius: float) -> View:
    view = View()
    view.center_line((-radius, 0), (radius, 0))
    view.center_line((0, -radius), (0, radius))
    view.cutting_planes.append(CuttingPlane((0, -radius), (0, radius), "A"))
    return view


def _circle(radius: float, azimuth: float = 0, at: float = 0) -> Contour:
    return Contour([arc(radius, 0, 2 * pi, _polar(at, azimuth))])


def _polar(radius: float, azimuth: float) -> tuple[float, float]:
    return -radius * sin(azimuth), radius * cos(azimuth)


def wheel_end(wheel: Wheel, own: Piece | None) -> View:
    """Of a split ring, the other pieces are in phantom lines."""
    sphere, seat = wheel.sphere_radius, wheel.seat / 2
    view, mouth = _end_view(max(sphere, seat)), circle_at(sphere, wheel.top)
    far = circle_at(sphere, wheel.bottom)
    radii = [r for r in (seat, mouth) if r] + ([far] if far < mouth - 1e-9 else [])
    if wheel.side == ROTOR:
        view.draw(_rotor_outline(wheel))
    for piece in wheel.parts.values():
        style: Line = "OUTLINE" if piece is own else "PHANTOM"
        for radius in radii:
            view.draw([mapped(arc(radius, *piece.span), UPRIGHT)] if piece else _circle(radius), style)
        for azimuth in piece.span if piece else ():
            view.draw([line(_polar(min(mouth, far), azimuth), _polar(seat, azimuth))], style)
        for azimuth in (a for a in wheel.holes.azimuths if not piece or piece.holds(a)) if wheel.holes else ():
            assert wheel.holes
            view.draw(_circle(wheel.holes.diameter / 2, azimuth, wheel.holes.circle_diameter / 2), style)
    if holes := wheel.holes:
        view.draw(_circle(holes.circle_diameter / 2), "CENTER")
        azimuth = next(a for a in [*holes.azimuths[1:], 0] if not own or own.holds(a))
        view.annotate(
            Radius((0, 0), holes.circle_diameter / 2, -0.4 * pi, -0.1 * pi, diameter=True),
            Callout(_polar((holes.circle_diameter + holes.diameter) / 2, azimuth), _holes_text(wheel, own)),
        )
    if own:
        start, end = own.span if own.span[1] - own.span[0] < pi + 1e-9 else own.span[::-1]  # or else the gap
        view.annotate(Angle((0, 0), start + pi / 2, end + pi / 2))
    return view


def _holes_text(wheel: Wheel, own: Piece | None) -> str:
    assert wheel.holes
    count = sum(1 for azimuth in wheel.holes.azimuths if not own or own.holds(azimuth))
    return f"{count}× Ø{number(wheel.holes.diameter)}, every {angle_text(2 * pi / wheel.holes.count)}"


def _rotor_outline(wheel: Wheel) -> Contour:
    """Seen along the axis: the sphere's equator or, where a groove takes that away, the groove's edges."""
    radius = wheel.sphere_radius
    groove = next((groove for groove in wheel.grooves if groove.latitudes[0] < 0 < groove.latitudes[1]), None)
    if groove is None:
        return _circle(radius)
    half, steps = groove.track.half_period, 24
    edges = groove.point(*np.meshgrid(half * np.linspace(-0.5, 0.5, steps + 1), (-groove.edge, groove.edge)))
    out = [circle_at(radius, max(min(-low, high), 0)) for low, high in edges[..., 2].T]
    corners = [_polar(r, half * (i / steps - 0.5)) for i, r in enumerate([*out, *out[-2::-1]])]
    return Contour(list(map(line, corners, corners[1:])), around_z(groove.track.periods))


def cage_end(cage: Cage) -> View:
    widest, balls = circle_at(cage.outer_radius, min(max(0, cage.bottom), cage.top)), cage.stage.balls
    view = _end_view(widest)
    inner = circle_at(cage.inner_radius, max(cage.top, -cage.bottom))
    for radius in sorted(
        {widest, inner, circle_at(cage.inner_radius, cage.top), circle_at(cage.outer_radius, cage.top)}
    ):
        view.draw(_circle(radius))
    for azimuth in 2 * pi * np.arange(1, balls) / balls:
        view.center_line(_polar(0.9 * inner, azimuth), _polar(widest, azimuth))
    view.annotate(Angle((0, 0), pi / 2, pi / 2 + 2 * pi / balls))
    if cage.slit:
        view.draw([line(_polar(inner, -pi / balls), _polar(widest, -pi / balls))])
        view.annotate(Callout(_polar(widest, -pi / balls), f"slit {number(cage.slit)}"))
    return view


def groove_section(groove: Groove) -> View:
    """Normal to the track, with the wheel below, and a ball on the right flank. The cutter's centre is the origin."""
    view, section, cutter, side = View("GROOVE, NORMAL SECTION"), groove.section, groove.cutter_radius, groove.side
    sphere, center = groove.sphere_radius, (0, -side * groove.path_radius)
    edge = float(groove.polar(np.array(groove.edge))[1])
    rims = [arc(sphere, side * (pi / 2 - way * edge), side * (pi / 2 - 1.4 * way * edge), center) for way in (-1, 1)]
    profile = [lambda t: rims[0](1 - t), arc(cutter, -pi / 2 - groove.edge, -pi / 2 + groove.edge), rims[1]]
    (x, y), floor = rims[1](np.ones(1))[0], -1.3 * cutter
    corners = [(x, y), (x, floor), (-x, floor), (-x, y)]
    border = list(map(line, corners, corners[1:]))
    view.hatch(Contour([*profile, *border]))
    view.draw(profile)
    view.draw(border, "THIN")
    normal = np.array([cos(section.contact_angle), -sin(section.contact_angle)])
    ball = (section.cutter - section.ball) / 2 * normal
    view.draw([arc(section.ball / 2, -section.contact_angle, pi / 2, ball)], "PHANTOM")
    view.center_line((0, floor), (0, 0.4 * cutter))
    view.center_line((-cutter, 0), (cutter, 0))
    view.draw([line(ball, cutter * normal)], "THIN")
    width, lip = cutter * sin(groove.edge), -cutter * cos(groove.edge)
    view.annotate(
        Angle(ball, -section.contact_angle, 0),
        Radius((0, 0), cutter, -pi / 2 - 0.8 * groove.edge, -pi / 2 - 0.2 * groove.edge),
        Length((-width, lip), (width, lip), "above", reference=True),
        Length((-width, lip), (0, -cutter), "left", reference=True),
    )
    return view


def developed_track(groove: Groove, title: str) -> View:
    """One period as seen from the balls: length along the base sphere's parallel, and height along its meridian."""
    view, track, radius = View(title), groove.track, groove.section.base / 2

    def developed(angle: float, half: int) -> Curve:
        offset = groove.polar(np.array(angle))[1]

        def point(t: Array) -> Array:
            z = track.offset_at(track.half_period * (t - 0.5), np.full(t.shape, offset))[..., 2]
            along = track.half_period * cos(track.latitude) * (2 - t if half else t)
            return radius * np.stack([along, np.arcsin(z) - track.latitude], axis=-1)

        return point

    for half in (0, 1):
        view.draw([developed(0, half)], "CENTER")
        for angle in (groove.edge, -groove.edge):
            view.draw([developed(angle, half)])
    period, (low, high) = 2 * radius * track.half_period * cos(track.latitude), groove.latitudes
    low, high = radius * (low - track.latitude), radius * (high - track.latitude)
    for x in (0, period / 2, period):
        view.center_line((x, low), (x, high))
    start, crest = developed(0, 0)(np.array([0.0, 1]))
    view.annotate(
        Length((0, low), (period, low), "below", reference=True), Length(start, crest, "left", reference=True)
    )
    return view


def draw_journal(view: View, shaft: Shaft, tilt: float = 0.0) -> None:
    half, radius = shaft.journal_length / 2, shaft.journal_diameter / 2
    corners = [(-half, -radius), (half, -radius), (half, radius), (-half, radius)]
    view.draw(Contour(polygon(corners), rotation_z(tilt)[None]))
    axis = (0.4 * shaft.length if tilt else half) * np.array([cos(tilt), sin(tilt)])
    view.center_line(-axis, axis)


def draw_shaft(view: View, shaft: Shaft) -> None:
    """Seen along X, with +Y up."""
    half, radius, end = shaft.journal_length / 2, shaft.diameter / 2, shaft.length / 2
    draw_journal(view, shaft, shaft.nutation)
    feet = [(-half / cos(shaft.nutation) - y * tan(shaft.nutation), y) for y in (radius, -radius)]
    for way in (1, -1):
        stub = way * np.array([feet[0], (-end, radius), (-end, -radius), feet[1]])
        view.draw(list(map(line, stub, stub[1:])))
    view.center_line((-end, 0), (end, 0))


def assembly_section(drive: Drive) -> View:
    """In the plane of the nutation, just as a ball of stage 1 passes through it. Bolt holes are left out."""
    view, section, nutation, motion = View(), drive.section, drive.stages[0].nutation, drive.motion
    position = motion.period(drive.stages[0]) / 4
    to_shaft = motion.shaft(position).T

    def cut(profile: Callable[[float], list[Chain]], pose: Array, tilt: float) -> None:
        x, y = (to_shaft @ pose)[1, :2]
        _cut(view, profile, atan2(y, x), tilt)

    cut(partial(wheel_profile, replace(drive.rotor, holes=None)), motion.rotor(position), nutation)
    for i, (ring, cage) in enumerate(zip(drive.rings, drive.cages, strict=True)):
        cut(partial(wheel_profile, replace(ring, holes=None)), motion.ring(cage.stage, position), 0)
        cut(partial(cage_profile, cage), motion.cage(cage.stage, position), nutation / 2)
        for index in range(cage.stage.balls):
            x, y, z = (to_shaft @ motion.ball(cage.stage, index, position))[:3, 3]
            if abs(x) < 0.49 * section.ball:
                view.draw(Contour([arc(sqrt(section.ball**2 / 4 - x**2), 0, 2 * pi, (-z, y))]))
        way = 1 if ring.top + ring.bottom >= 0 else -1
        face, rim = (ring.top, cage.top) if way > 0 else (ring.bottom, cage.bottom)
        tip = mapped(line((0, 0), (-rim, -circle_at(cage.outer_radius, rim))), rotation_z(nutation / 2))(np.ones(1))[0]
        view.annotate(Callout((-face, 0.49 * ring.seat), ring.name), Callout(tip, cage.name))
        view.annotate(Length((-ring.top, ring.seat / 2), (-ring.bottom, ring.seat / 2), "above", reference=True))
        if i == 0:
            view.annotate(Length((0, -ring.seat / 2), (0, ring.seat / 2), "right", diameter=True, reference=True))
    rotor = drive.rotor
    corner = np.array([-rotor.top, (rotor.seat / 2 + rotor.solid_from) / 2]) @ rotation_z(-nutation)[:2, :2]
    view.annotate(Callout(corner, "rotor"), Angle((0, 0), 0, nutation))
    for z, way in (
        product((rotor.bottom, rotor.top), (1, -1)) if drive.shaft else ()
    ):  # the bore's edges, behind the cut
        assert drive.shaft
        edge = line((z, way * drive.shaft.journal_diameter / 2), (z, way * rotor.seat / 2))
        view.draw([mapped(edge, rotation_z(nutation))])
    view.center_line((0, -drive.rings[0].seat / 2), (0, drive.rings[0].seat / 2))
    if shaft := drive.shaft:
        draw_shaft(view, shaft)
        view.annotate(Callout((-0.45 * shaft.length, shaft.diameter / 2), "shaft"))
    return view


def angle_text(angle: float) -> str:
    return f"{number(degrees(angle), 3)}°"
