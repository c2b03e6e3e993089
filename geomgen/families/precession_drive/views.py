"""The views on the drive's sheets. A section has the axis level with +Z to the left; an end view looks from +Z."""

from math import cos, inf, pi, remainder, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.drafting.content import Angle, Callout, Length, View
from geomgen.drafting.projections import Projection, axial_section, end_view, view_along
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.members import Cage, Piece, Shaft, Wheel, circle_at
from geomgen.families.precession_drive.track import Groove
from geomgen.features.sites import Y
from geomgen.kernel.curves import ENDS, Curve, arc, line
from geomgen.kernel.transforms import moved, rotation_x

_LEFTWARD = (0, 0, -1)  # what runs to the right in a view that has +Z to the left
_ORIGIN = (0, 0, 0)
_AROUND = 1.3  # times its size: how far the detail of a groove or a journal reaches


def _outward(azimuth: float) -> Array:
    return np.array([cos(azimuth), sin(azimuth), 0])


def wheel_views(wheel: Wheel, piece: Piece | None) -> list[View]:
    """The section A–A and the end view. A piece is cut through its middle hole or, with none, through its middle."""
    radius = max(wheel.sphere_radius, wheel.seat / 2)
    azimuths = wheel.bolt_azimuths(piece)
    azimuth = 0.0
    if piece:
        middle = azimuths[len(azimuths) // 2] if azimuths else sum(piece.span) / 2
        azimuth = round(remainder(middle, pi), 9)  # the same plane, but never upside down
    section = view_along("A–A, TURNED" if azimuth else "A–A", _LEFTWARD, _outward(azimuth), cut_at=_ORIGIN, axis=True)
    section.center_line((0, -radius), (0, radius))
    section.show("sphere.diameter", "sphere.center", side="above")

    end = view_along("", (0, -1, 0), (1, 0, 0))
    end.cross(radius)
    end.cutting_plane(end.place(-radius * _outward(azimuth)), end.place(radius * _outward(azimuth)), "A")
    if piece:
        end.show("joints.angle")
        # The rest of the ring.
        first, last = np.add(piece.span, pi / 2)
        for rim in (wheel.seat / 2, circle_at(wheel.sphere_radius, wheel.top)):
            end.draw([arc(rim, last, first + 2 * pi)], "PHANTOM")
    return [section, end]


def groove_section(name: str, groove: Groove, half: int) -> View:
    """Normal to the track, with the wheel below, and a ball on the right flank."""
    frame, _ = groove.normal_section(half)
    cutter = groove.cutter_radius
    section = groove.section
    height = groove.side * groove.path_radius
    reach = _AROUND * cutter
    window = (-reach, height - reach, reach, height + cutter / 2)
    up = groove.side * frame.out
    view = view_along("GROOVE, NORMAL SECTION", frame.across, up, cut_at=_ORIGIN, behind=False, window=window)
    view.show(f"{name}.radius")
    view.center_line((0, height - reach), (0, height + cutter / 2))
    view.center_line((-cutter, height), (cutter, height))

    center = np.array([0, height])
    normal = np.array([cos(section.contact_angle), -sin(section.contact_angle)])
    ball = center + (section.cutter - section.ball) / 2 * normal
    view.draw([arc(section.ball / 2, -section.contact_angle, pi / 2, ball)], "PHANTOM")
    view.draw([line(ball, center + cutter * normal)], "THIN")
    left, right = arc(cutter, -pi / 2 - groove.edge, -pi / 2 + groove.edge, center)(ENDS)
    width = Length(left, right, "above")
    depth = Length(left, (0, height - cutter), "left")
    view.annotate(Angle(ball, -section.contact_angle, 0), width, depth)
    return view


def developed_track(groove: Groove, title: str) -> View:
    """One period as seen from the balls: length along the base sphere's parallel, and height along its meridian."""
    track = groove.track
    radius = groove.section.base / 2
    period = 2 * radius * track.half_period * cos(track.latitude)

    def developed(angle: float, half: int) -> Curve:
        offset = groove.polar(np.array(angle))[1]

        def point(t: Array) -> Array:
            z = track.offset_at(track.half_period * (t - 0.5), np.full(t.shape, offset))[..., 2]
            along = period / 2 * (2 - t if half else t)
            return np.stack([along, radius * (np.arcsin(z) - track.latitude)], axis=-1)

        return point

    view = View(title)
    for half in (0, 1):
        view.draw([developed(0, half)], "CENTER")
        for angle in (groove.edge, -groove.edge):
            view.draw([developed(angle, half)])
    low, high = radius * np.subtract(groove.latitudes, track.latitude)
    for x in (0, period / 2, period):
        view.center_line((x, low), (x, high))
    start, crest = developed(0, 0)(ENDS)
    view.annotate(Length((0, low), (period, low), "below"), Length(start, crest, "left"))
    return view


def cage_views(cage: Cage) -> list[View]:
    section = axial_section("A–A", front_left=True)
    section.center_line((0, -cage.outer_radius), (0, cage.outer_radius))
    section.show("outside.diameter", "inside.diameter", *(["holes.row_1"] if cage.stage.latitude else []))
    section.show("outside.center", "outside.overall_length", side="above")
    end = end_view(cut_letter="A")
    rim = circle_at(cage.outer_radius, cage.top)
    for azimuth in 2 * pi * np.arange(1, cage.stage.balls) / cage.stage.balls:
        spoke = end.place(_outward(azimuth))
        end.center_line(circle_at(cage.inner_radius, max(cage.top, -cage.bottom)) * spoke, rim * spoke)
    if cage.slit:
        end.annotate(Callout(end.place(rim * _outward(-pi / cage.stage.balls)), "slit"))
    return [section, end]


def shaft_views(shaft: Shaft) -> tuple[View, View]:
    """The whole shaft, and its journal."""
    tilt = rotation_x(shaft.nutation)
    view = view_along("", _LEFTWARD, Y, axis=True)
    _mark_tilted_axis(view, shaft.nutation, shaft.length / 2)
    view.show("front-end.diameter", side="left")
    view.show("back-end.diameter", side="right")
    view.show("journal.inclination", "journal.middle", "front-end.overall_length", side="below")
    reach = min(_AROUND * shaft.journal_length, shaft.length) / 2
    window = (-reach, -inf, reach, inf)
    journal = view_along("JOURNAL, ALONG ITS OWN AXIS", -tilt[:3, 2], tilt[:3, 1], window=window)
    journal.center_line((-reach, 0), (reach, 0))
    return view, journal


def _mark_tilted_axis(view: Projection, nutation: float, reach: float) -> None:
    end = view.place(reach * rotation_x(nutation)[:3, 2])
    view.center_line(-end, end)


def assembly_section(drive: Drive) -> View:
    """In the plane of the nutation. Of the balls it shows only those that it cuts."""
    balls = [
        name
        for stage in drive.stages
        for index, name in enumerate(stage.ball_names)
        if abs(drive.motion.ball(stage, index, 0)[0, 3]) < drive.section.ball / 2
    ]
    shown = [*drive.single_parts, *balls]
    view = view_along("", _LEFTWARD, Y, cut_at=_ORIGIN, axis=True, instances=shown, unhatched=["shaft", *balls])
    nutation = drive.stages[0].nutation
    outside = drive.rings[0].seat / 2
    rotor = drive.rotor
    view.center_line((0, -outside), (0, outside))
    _mark_tilted_axis(view, nutation, drive.shaft.length / 2 if drive.shaft else rotor.top)
    view.annotate(Angle((0, 0), 0, nutation), Length((0, -outside), (0, outside), "right", diameter=True))

    def label(name: str, pose: Array, y: float, z: float) -> None:
        view.annotate(Callout(view.place(moved(pose, np.array([0, y, z]))), name))

    for ring, cage in zip(drive.rings, drive.cages, strict=True):
        # Each stage is labelled on its outer side.
        face, rim = (ring.top, cage.top) if cage.stage.latitude >= 0 else (ring.bottom, cage.bottom)
        label(ring.name, np.eye(4), (outside + ring.solid_from) / 2, face)
        label(cage.name, rotation_x(nutation / 2), -circle_at(cage.outer_radius, rim), rim)
        view.annotate(Length((-ring.top, outside), (-ring.bottom, outside), "above"))
    label("rotor", rotation_x(nutation), (rotor.seat / 2 + rotor.solid_from) / 2, rotor.top)
    if shaft := drive.shaft:
        label("shaft", np.eye(4), shaft.diameter / 2, shaft.length / 2)
    return view


def ball_section(drive: Drive) -> View:
    """Through the first ball, which lies on +X."""
    balls = [name for stage in drive.stages for name in stage.ball_names]
    center = drive.motion.ball(drive.stages[0], 0, 0)[:3, 3]
    window = (-inf, drive.rotor.solid_from - drive.section.ball / 2, inf, inf)
    title = "THROUGH A BALL"
    return view_along(title, _LEFTWARD, (1, 0, 0), cut_at=center, behind=False, window=window, unhatched=balls)
