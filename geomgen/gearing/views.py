"""The views and table rows of a gear's sheet. In every view the part's +X points up."""

from collections.abc import Mapping
from math import cos, inf, pi
from typing import Unpack

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.drafting.content import Length, Stated, View
from geomgen.drafting.projections import Options, Projection, axial_section, end_view, view_along
from geomgen.gearing.balls import OverBalls
from geomgen.gearing.gear import Gear
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import ENDS, SAMPLES, Curve, arc, backwards, in_space, joined, line, mapped
from geomgen.kernel.transforms import moved, rotation_z
from geomgen.mechanics.rack import Rack, RackPiece

TOOTH_FACES = ("teeth.flank", "teeth.tip", "teeth.root")

Row = tuple[str, str, str | Stated]

FORM_ROW: Row = ("Tooth form", "", Stated("teeth.form"))

_BEYOND_ROOT = 0.25  # of a tooth's depth: how much of the rim the view of one tooth shows


def main_views(gear: Gear, *, internal: bool = False) -> list[Projection]:
    """The axial section, with z = 0 at the right, and the face z = face width seen from outside.

    By convention the section shows the teeth whole and not hatched, and the end view shows only their near ends.
    """
    radius = gear.reference_radius
    left = -gear.face_width
    section = axial_section("A–A", front_left=True, uncut=TOOTH_FACES)
    for level in (radius, -radius):
        section.center_line((left, level), (0, level))
    section.annotate(Length((left, -radius), (left, radius), "left", diameter=True))
    if internal:
        draw_ends(section, {0: gear.root_radius, gear.face_width: gear.root_radius})
    section.show("teeth.root_diameter", "teeth.tip_diameter", side="left")
    section.show("teeth.face_width", side="below")

    end = end_view(cut_letter="A", omit=TOOTH_FACES)
    end.circle(radius, "CENTER")
    return [section, end]


def draw_ends(section: Projection, radii: Mapping[float, float]) -> None:
    """The ends of the internal teeth behind a section, as a line across the radius at each height."""
    for z, radius in radii.items():
        section.draw([line(section.place((-radius, 0, z)), section.place((radius, 0, z)))])


def tooth_section(
    title: str, gear: Gear, pose: Array, *, pitches: int = 1, top: float = inf, **options: Unpack[Options]
) -> Projection:
    """Some pitches in the plane z = 0 of a (4, 4) pose, round the tooth on its +X. A point of the view is (−y, x).

    Internal teeth are broken off a little beyond the radius `top`.
    """
    spread = pitches * gear.pitch_angle / 2
    outline = np.concatenate([curve(SAMPLES) for curve in gear.half_pitch()])
    half_width = float(moved(rotation_z(spread - gear.pitch_angle / 2), in_space(outline))[:, 1].max())
    rim = _BEYOND_ROOT * (gear.tip_radius - gear.root_radius)
    bottom = gear.root_radius * cos(spread) - rim
    window = (-half_width, bottom, half_width, top + rim)
    up, left, _, origin = pose[:3].T
    options.update({"behind": False, "window": window})
    view = view_along(title, -left, up, cut_at=origin, axis=True, **options)
    view.draw([arc(gear.reference_radius, pi / 2 - spread, pi / 2 + spread)], "CENTER")
    return view


def tooth_profile(gear: Gear) -> Projection:
    """One tooth at z = 0, between the middles of its spaces, with its chord on the reference circle."""
    view = tooth_section("TRANSVERSE TOOTH PROFILE", gear, np.eye(4))
    if gear.root_radius < gear.reference_radius < gear.tip_radius:
        view.show("teeth.chord", side="above")
        view.show("teeth.chord_height", side="left")
    return view


def rack_view(rack: Rack, title: str) -> View:
    """One pitch of the rack in the section that it is drawn in: a tooth space at x = 0, the cutter hatched above it."""
    view = View(title)
    half_pitch = pi * rack.module / 2
    flank = [_rack_curve(piece, rack.module) for piece in rack.pieces]
    _, root = flank[0](ENDS)[0]
    top_x, top = flank[-1](ENDS)[1]
    right = joined((half_pitch, root), *flank, (0, top))
    profile = [*right, *backwards([mapped(curve, np.diag([-1.0, 1, 1, 1])) for curve in right])]
    back = top + 0.25 * rack.module
    border = joined((-half_pitch, root), (-half_pitch, back), (half_pitch, back), (half_pitch, root))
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
        ("Lead", "pz", Stated("teeth.lead")),
    ]


def inspection_rows(balls: OverBalls | None) -> list[Row]:
    """Those of `features.accuracy_sizes`."""
    rows: list[Row] = []
    if balls:
        rows.append(("Size over two balls", "M", Stated("teeth.over_balls")))
        rows.append(("Ball diameter", "D", number(balls.ball_diameter)))
    return [
        *rows,
        ("Runout of the teeth", "Fr", Stated("teeth.runout")),
        ("Single pitch deviation", "fpt", Stated("teeth.single_pitch")),
        ("Total cumulative pitch deviation", "Fp", Stated("teeth.cumulative_pitch")),
        ("Total helix deviation", "Fβ", Stated("teeth.helix")),
    ]


def general_notes(gear: Gear) -> list[str]:
    """What every gear's sheet must say."""
    notes = []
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
