"""The views and table rows of a gear's sheet. In every view the part's +X points up."""

from collections.abc import Sequence
from math import cos, pi, sin

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import deviation, number
from geomgen._search import root_between
from geomgen.drafting.content import Length, Radius, View
from geomgen.gearing.balls import OverBalls
from geomgen.gearing.gear import MIRROR, Gear
from geomgen.gearing.tolerances import BodyTolerances, GearTolerances
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import ENDS, Curve, arc, backwards, line, mapped, polygon
from geomgen.kernel.transforms import length, rotation_z
from geomgen.mechanics.rack import Rack, RackPiece

UPRIGHT = rotation_z(pi / 2)

Row = tuple[str, str, str]


def axial_outline(gear: Gear, bottom: float, top: float) -> Contour:
    """What lies of the rim and the hub between two levels of the axial section."""
    left, end = -gear.face_width, -gear.overall_width
    corners = [(left, bottom), (0, bottom), (0, top), (left, top)]
    if gear.hub:
        upper, lower = min(top, gear.hub.diameter / 2), max(bottom, -gear.hub.diameter / 2)
        corners += [(left, upper), (end, upper), (end, lower), (left, lower)]
        corners = [corner for corner in corners if corners.count(corner) == 1]
    return Contour(polygon(corners))


def section(gear: Gear, tolerances: BodyTolerances) -> View:
    """The axial section, with z = 0 at the right. By convention the teeth are shown whole and not hatched."""
    view, seat = View("A–A"), gear.seat
    left, tip, root, reference = -gear.face_width, gear.tip_radius, gear.root_radius, gear.reference_radius

    end = -gear.overall_width
    levels = [root, -root]
    if seat:
        view.hatch(axial_outline(gear, seat.key_bottom, root))
        view.hatch(axial_outline(gear, -root, -seat.bore / 2))
        levels += [-seat.bore / 2, seat.key_foot, *([seat.key_bottom] if seat.key_width else [])]
    else:
        view.hatch(axial_outline(gear, -root, root))
    view.draw(axial_outline(gear, -tip, tip))
    for level in levels:
        view.draw([line((left if abs(level) == root else end, level), (0, level))])
    for level in (0, reference, -reference):
        view.center_line((left if level else end, level), (0, level))
    if gear.hub:
        hub = gear.hub.diameter / 2
        view.annotate(
            Length((end, -hub), (end, hub), "left", tolerances.free(2 * hub), diameter=True),
            Length((end, -hub), (0, -tip), "below", tolerances.free(-end)),
        )
    view.annotate(
        Length((left, -tip), (0, -tip), "below", tolerances.face_width),
        Length((left, -root), (left, root), "left", diameter=True, reference=True),
        Length((left, -reference), (left, reference), "left", diameter=True, reference=True),
        Length((left, -tip), (left, tip), "left", tolerances.tip, diameter=True),
    )
    return view


def end_view(gear: Gear, tolerances: BodyTolerances) -> View:
    """The face z = face width, seen from outside."""
    view, seat, tip = View(), gear.seat, gear.tip_radius
    teeth, *bore = gear.contours()
    view.draw(Contour(teeth.chain, UPRIGHT @ rotation_z(gear.turn(gear.face_width)) @ teeth.placements))
    view.circle(gear.reference_radius, "CENTER")
    view.cross(tip, "A")
    if gear.hub:
        view.circle(gear.hub.diameter / 2)
    if seat:
        view.draw(Contour(bore[0].chain, UPRIGHT[None]))
        view.annotate(Radius((0, 0), seat.bore / 2, -0.45 * pi, -0.05 * pi, tolerances.bore(seat.bore), diameter=True))
    if seat and seat.key_width:
        half, bottom = seat.key_width / 2, seat.key_bottom
        view.annotate(
            Length((-half, bottom), (half, bottom), "above", tolerances.keyway_width(seat.key_width)),
            Length((0, -seat.bore / 2), (-half, bottom), "left", tolerances.keyway_depth(seat.key_width)),
        )
    return view


def tooth_profile(gear: Gear) -> View:
    """One tooth between the middles of its spaces, with its depth and its chord on the reference circle."""
    view, half = View("TRANSVERSE TOOTH PROFILE"), gear.half_pitch()
    view.draw([mapped(curve, UPRIGHT) for curve in (*half, *backwards([mapped(curve, MIRROR) for curve in half]))])
    spread, tip, root = gear.pitch_angle / 2, gear.tip_radius, gear.root_radius
    view.draw([arc(gear.reference_radius, pi / 2 - spread, pi / 2 + spread)], "CENTER")
    view.center_line((0, root), (0, tip))
    if root < gear.reference_radius < tip:
        angle = half_angle(gear, gear.reference_radius)
        x, y = gear.reference_radius * sin(angle), gear.reference_radius * cos(angle)
        view.annotate(
            Length((-x, y), (x, y), "below", reference=True), Length((-x, y), (0, tip), "left", reference=True)
        )
    return view


def half_angle(gear: Gear, radius: float) -> float:
    """The angle between a tooth's axis and its flank at a radius."""
    curve = next(curve for curve in gear.flank if length(curve(ENDS)[1]) >= radius)

    def beyond(t: float) -> float:
        return float(length(curve(np.array([t]))[0])) - radius

    x, y = curve(np.array([root_between(beyond, 0, 1) if beyond(0) < 0 else 0.0]))[0]
    return float(np.arctan2(y, x))


def rack_view(rack: Rack, title: str) -> View:
    """One pitch of the rack in the section that it is drawn in: a tooth space at x = 0, the cutter hatched above it."""
    view, half_pitch = View(title), pi * rack.module / 2
    flank = [_rack_curve(piece, rack.module) for piece in rack.pieces]
    (root_x, root), (top_x, top) = flank[0](ENDS)[0], flank[-1](ENDS)[1]
    right = [line((half_pitch, root), (root_x, root)), *flank, line((top_x, top), (0, top))]
    right = [curve for curve in right if length(np.diff(curve(ENDS), axis=0))[0] > 1e-6]
    profile = [*right, *backwards([mapped(curve, np.diag([-1.0, 1, 1, 1])) for curve in right])]
    back = top + 0.25 * rack.module
    corners = [(-half_pitch, root), (-half_pitch, back), (half_pitch, back), (half_pitch, root)]
    border = list(map(line, corners, corners[1:]))
    view.hatch(Contour([*profile, *border]))
    view.draw(profile)
    view.draw(border, "THIN")
    view.center_line((-half_pitch, 0), (half_pitch, 0))
    view.center_line((0, root), (0, back))
    view.annotate(
        Length((-half_pitch, back), (half_pitch, back), "above"),
        Length((half_pitch, root), (half_pitch, 0), "right"),
        Length((-half_pitch, 0), (-top_x, top), "left"),
    )
    return view


def _rack_curve(piece: RackPiece, module: float) -> Curve:
    def point(t: Array) -> Array:
        return module * np.stack(piece.at(t)[:2], axis=-1)

    return point


def helix_rows(gear: Gear) -> list[Row]:
    if not gear.twist:
        return [("Helix angle", "β", "0°")]
    hands = ("right", "left") if gear.twist > 0 else ("left", "right")
    return [
        ("Helix angle", "β", angle_text(np.arctan(abs(gear.twist) * gear.reference_radius))),
        ("Hand of helix", "", ", then ".join(hands) if gear.herringbone else hands[0]),
        ("Lead", "pz", number(2 * pi / abs(gear.twist))),
    ]


def inspection_rows(balls: OverBalls | None, tolerances: GearTolerances) -> Sequence[Row]:
    flanks, rows = tolerances.flanks, []
    if balls:
        rows = [
            (
                "Size over two balls",
                "M",
                f"{number(balls.size)}  0/{deviation(tolerances.over_balls(balls.size).lower)}",
            ),
            ("Ball diameter", "D", number(balls.ball_diameter)),
        ]
    return [
        *rows,
        ("Runout of the teeth", "Fr", number(flanks.runout, 4)),
        ("Single pitch deviation", "fpt", f"±{number(flanks.single_pitch, 4)}"),
        ("Total cumulative pitch deviation", "Fp", number(flanks.cumulative_pitch, 4)),
        ("Total helix deviation", "Fβ", number(flanks.helix, 4)),
    ]


def general_notes(gear: Gear) -> list[str]:
    """What every gear's sheet must say."""
    notes = ["Dimensions in brackets are for reference."]
    if gear.herringbone:
        notes.append(
            "Herringbone with no groove: the hand changes at mid-face. The first hand in the table is that at the "
            "face that the end view does not show."
        )
    if gear.seat:
        notes.append("The bore is the datum for the tolerances of the teeth.")
    if gear.seat and gear.seat.key_width:
        notes.append("The keyway is centred under a tooth at the face that the end view does not show.")
    return notes


def angle_text(angle: float) -> str:
    """Radians as decimal degrees, and as degrees, minutes and seconds for setting a machine."""
    minutes, seconds = divmod(round(np.degrees(angle) * 3600), 60)
    return f"{number(np.degrees(angle), 4)}° ({minutes // 60}°{minutes % 60:02}'{seconds:02}\")"
