"""What the sheets of the wheels, the roller and the assembly show. In a wheel's main views its +X points up."""

from math import asin, cos, inf, pi, sin
from typing import Unpack

from geomgen._numbers import number
from geomgen.drafting.content import DataTable, Length, Sheet, Stated
from geomgen.drafting.projections import Options, Projection, axial_section, end_view, side_view, view_along
from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.families.roller_coupling.wheel import Wheel
from geomgen.features.sites import Y, Z

_HALF_VIEW = 1.8  # roller radii that a section across a slot shows on each side, unless the next slot is nearer


def wheel_sheet(coupling: Coupling, wheel: Wheel) -> Sheet:
    is_fixed = wheel is coupling.fixed
    slot = "seat" if is_fixed else "groove"
    section = axial_section("A–A", front_left=True)
    section.show("rim.diameter", "bore.diameter", side="left")
    across = _across(f"ACROSS A {slot.upper()}", coupling, wheel, room=(110, 50))
    across.show("slots.diameter")
    across.show("slots.height", side="left")
    across.show("slots.depth", side="right")
    across.show("slots.mouth", side="above")
    rows: list[tuple[str, str | Stated]] = [
        (f"Number of {slot}s", Stated("slots.count")),
        ("Equally spaced, every", f"{number(360 / wheel.slots, 4)}°"),
        ("Position of each axis, round the wheel", Stated("slots.position")),
        (f"Web between two {slot}s, at the bore", Stated("slots.web")),
        ("Roller", f"Ø{number(2 * wheel.radius)} × {number(coupling.roller_length)}"),
    ]
    notes = [f"The bore and the back are the datums. Every {slot} is a cylinder whose axis meets the wheel's squarely."]
    end = end_view(cut_letter="A")
    if wheel.holes:
        for angle in (wheel.pitch_angle / 2, wheel.pitch_angle / 2 + 2 * pi / wheel.holes.count):
            end.center_line((0, 0), (-wheel.hole_circle * sin(angle), wheel.hole_circle * cos(angle)))
        notes.append("The holes go right through.")
    if is_fixed and wheel.depth > wheel.radius:
        notes.append("The seats are narrower at the face than inside. Bore them from the rim, with stock on the face.")
    table = DataTable("FIXED WHEEL" if is_fixed else "MOVING WHEEL", rows)
    return Sheet([section, end], [across], [table], notes)


def _across(title: str, coupling: Coupling, wheel: Wheel, **options: Unpack[Options]) -> Projection:
    """The section across the slot on +X, near the inner end of its roller. A point of the view is (y, z)."""
    to_next_slot = wheel.inner * sin(wheel.pitch_angle - asin(wheel.half_width / wheel.inner))
    side = min(_HALF_VIEW * wheel.radius, to_next_slot) if to_next_slot > wheel.radius else _HALF_VIEW * wheel.radius
    options.update({"behind": False, "window": (-side, -inf, side, inf)})
    return view_along(title, Y, Z, cut_at=(coupling.roller_start + 2 * coupling.chamfer, 0, 0), axis=True, **options)


def roller_sheet(coupling: Coupling) -> Sheet:
    return Sheet([side_view()], notes=[f"Make {coupling.fixed.slots}, hardened and ground, from one batch."])


def assembly_sheet(coupling: Coupling) -> Sheet:
    fixed = coupling.fixed
    moving = coupling.moving
    shown = ["fixed-wheel", "moving-wheel", "roller-1"]
    view = _across("SEATED, ACROSS A ROLLER", coupling, fixed, instances=shown, unhatched=["roller-1"])
    face = fixed.thickness
    groove_lip = (moving.half_mouth, face + coupling.gap)
    crest = (0, face + coupling.protrusion)
    view.annotate(
        Length((fixed.half_mouth, face), groove_lip, "right"),
        Length(groove_lip, crest, "right"),
        Length((-fixed.half_mouth, face), crest, "left"),
        Length((0, 0), (0, face + coupling.gap + moving.thickness), "left"),
    )
    rows = [
        ("Index positions", f"{coupling.positions}, every {number(360 / coupling.positions, 4)}°"),
        ("Rollers", f"{fixed.slots} of Ø{number(2 * coupling.radius)} × {number(coupling.roller_length)}"),
        ("From the axis to a roller's inner end", number(coupling.roller_start, 1)),
        ("Least lift, which is the grooves' depth", number(moving.depth)),
        ("Lift to turn", number(coupling.lift)),
    ]
    notes = [
        "The fixed wheel is below. The flat faces must not touch in any position.",
        "Slide the rollers in from the rim, and secure them against sliding out.",
    ]
    return Sheet([view], tables=[DataTable("ROLLER COUPLING", rows)], notes=notes)
