"""What the sheets of the wheels, the roller and the assembly show. In a wheel's views its +X points up."""

from dataclasses import replace
from math import asin, cos, pi, sin, sqrt

import numpy as np

from geomgen._numbers import number
from geomgen.drafting.content import Angle, Callout, DataTable, Length, Radius, Sheet, View
from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.families.roller_coupling.wheel import Wheel
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, arc, line, mapped, polygon
from geomgen.kernel.outlines import circle, rectangle
from geomgen.kernel.transforms import around_z, rotation_z, translation
from geomgen.standards.iso286 import Limits, fit_limits

_UPRIGHT = rotation_z(pi / 2)


def wheel_sheet(keys: CouplingKeys, coupling: Coupling, wheel: Wheel) -> Sheet:
    is_fixed, position = wheel is coupling.fixed, number(keys.drawing.position_tolerance, 4)
    slot = "seat" if is_fixed else "groove"
    rows = [
        (f"Number of {slot}s", str(wheel.slots)),
        ("Angle between them", f"{number(360 / wheel.slots, 4)}°"),
        ("Position of each axis, round the wheel", f"±{position}"),
        (f"Web between two {slot}s, at the bore", f"({number(wheel.web)})"),
        ("Roller", f"Ø{number(2 * wheel.radius)} × {number(coupling.roller_length)}"),
    ]
    notes = [
        "Dimensions in brackets are for reference.",
        f"The bore and the back are the datums. Every {slot} is a cylinder whose axis meets the wheel's squarely.",
        f"In A–A the {slot}s behind the cutting plane are left out.",
    ]
    if is_fixed and wheel.depth > wheel.radius:
        notes.append("The seats are narrower at the face than inside. Bore them from the rim, with stock on the face.")
    title = "FIXED WHEEL" if is_fixed else "MOVING WHEEL"
    return Sheet([_section(wheel), _face(wheel)], [_slot(keys, wheel, slot)], [DataTable(title, rows)], notes)


def _section(wheel: Wheel) -> View:
    """The face is at the left, and the back on x = 0."""
    view, inner, outer, face = View("A–A"), wheel.inner, wheel.outer, -wheel.thickness
    view.draw(Contour(rectangle(face, -outer, 0, outer)))
    for side in (1, -1):
        in_slot, levels = side > 0 or wheel.slots % 2 == 0, [inner, outer]
        if in_slot:
            view.center_line((-wheel.axis_height, side * inner), (-wheel.axis_height, side * outer))
        elif wheel.holes and np.isclose(wheel.hole_places[:, 0, 0], -1).any():
            levels[1:1] = [wheel.hole_circle + way * wheel.holes.diameter / 2 for way in (-1, 1)]
        for low, high in zip(levels[::2], levels[1::2], strict=True):
            view.cut(rectangle(face + in_slot * wheel.depth, side * low, 0, side * high))
        view.draw([line((face, side * inner), (0, side * inner))])
    view.center_line((face, 0), (0, 0))
    view.annotate(
        Length((face, -outer), (0, -outer), "below", fit_limits(wheel.thickness, "js", 9)),
        Length((face, -inner), (face, inner), "left", fit_limits(2 * inner, "H", 6), diameter=True),
        Length((face, -outer), (face, outer), "left", fit_limits(2 * outer, "h", 9), diameter=True),
    )
    return view


def _face(wheel: Wheel) -> View:
    view, places, y = View(), _UPRIGHT @ around_z(wheel.slots), wheel.half_mouth
    view.circle(wheel.outer)
    view.circle(wheel.inner)
    view.cross(wheel.outer, "A")
    ends = [sqrt(radius**2 - y**2) for radius in (wheel.inner, wheel.outer)]
    for place in places:
        for side in (y, -y):
            view.draw([mapped(line((ends[0], side), (ends[1], side)), place)])
    if wheel.holes:
        radius, turn = wheel.holes.diameter / 2, wheel.pitch_angle / 2
        view.circle(wheel.hole_circle, "CENTER")
        for place in _UPRIGHT @ wheel.hole_places:
            view.draw(Contour(circle(radius, (wheel.hole_circle, 0)), place[None]))
        reach = wheel.hole_circle + radius
        view.center_line((0, 0), (-reach * sin(turn), reach * cos(turn)))
        last = pi / 2 + turn - 2 * pi / wheel.holes.count
        view.annotate(
            Callout((reach * cos(last), reach * sin(last)), f"{wheel.holes.count} × Ø{number(2 * radius)} through"),
            Radius((0, 0), wheel.hole_circle, -0.4 * pi, -0.1 * pi, diameter=True),
            Angle((0, 0), pi / 2, pi / 2 + turn),
        )
    return view


def _piece(wheel: Wheel) -> list[Curve]:
    """A piece of the wheel in a section across one slot, with the face on y = 0; anticlockwise from the right lip."""
    side, bottom, axis = 1.8 * wheel.radius, -wheel.thickness, wheel.radius - wheel.depth
    side = min(side, wheel.inner * sin(wheel.pitch_angle - asin(wheel.half_width / wheel.inner)))
    side = max(side, 1.01 * wheel.half_width)
    corners = [(-wheel.half_mouth, 0), (-side, 0), (-side, bottom), (side, bottom), (side, 0), (wheel.half_mouth, 0)]
    slot = arc(wheel.radius, wheel.half_wrap - pi / 2, -wheel.half_wrap - pi / 2, (0, axis))
    return [slot, *map(line, corners, corners[1:])]


def _drawn(view: View, piece: list[Curve], *, other_way: bool = False) -> None:
    """Its two sides are breaks, and so thin."""
    view.hatch(Contour(piece), other_way=other_way)
    view.draw([piece[5], *piece[:2]])
    for i in (2, 3, 4):
        view.draw([piece[i]], "OUTLINE" if i == 3 else "THIN")


def _slot(keys: CouplingKeys, wheel: Wheel, slot: str) -> View:
    view, axis, back = View(f"ACROSS A {slot.upper()}", room=(110, 62)), wheel.radius - wheel.depth, -wheel.thickness
    _drawn(view, _piece(wheel))
    view.center_line((0, back), (0, max(axis, 0)))
    view.center_line((-wheel.radius, axis), (wheel.radius, axis))
    position, mouth = keys.drawing.position_tolerance, wheel.half_mouth
    limits = fit_limits(2 * wheel.radius, "H", 6, keys.drawing.seat_tolerance)
    view.annotate(
        Radius((0, axis), wheel.radius, -pi / 2 - wheel.half_wrap, wheel.half_wrap - pi / 2, limits, diameter=True),
        Length((0, back), (0, axis), "left", Limits(position, -position)),
        Length((0, -wheel.depth), (mouth, 0), "right", reference=True),
        Length((-mouth, 0), (mouth, 0), "above", reference=True),
    )
    return view


def roller_sheet(coupling: Coupling) -> Sheet:
    radius, length, chamfer = coupling.radius, coupling.roller_length, coupling.chamfer
    view, upper = View(), [(z, r) for r, z in coupling.roller_profile[1:-1]]
    view.draw(Contour(polygon([*upper, *((z, -r) for z, r in reversed(upper))])))
    for z in (chamfer, length - chamfer):
        view.draw([line((z, -radius), (z, radius))])
    view.center_line((0, 0), (length, 0))
    view.annotate(
        Length((0, chamfer - radius), (length, chamfer - radius), "below", fit_limits(length, "h", 12)),
        Length((chamfer, -radius), (chamfer, radius), "left", fit_limits(2 * radius, "h", 5), diameter=True),
        Callout((length - chamfer / 2, radius - chamfer / 2), f"{number(chamfer)} × 45°, both ends"),
    )
    return Sheet([view], notes=[f"Make {coupling.fixed.slots}, hardened and ground, from one batch."])


def assembly_sheet(keys: CouplingKeys, coupling: Coupling) -> Sheet:
    """Across one roller, with the fixed wheel's face on y = 0."""
    fixed, moving, gap, radius = coupling.fixed, coupling.moving, coupling.gap, coupling.radius
    view, axis, top = View("SEATED, ACROSS A ROLLER"), coupling.protrusion - radius, gap + moving.thickness
    _drawn(view, _piece(fixed))
    _drawn(view, [mapped(curve, translation(y=gap) @ rotation_z(pi)) for curve in _piece(moving)], other_way=True)
    view.circle(radius, center=(0, axis))
    view.center_line((0, -fixed.thickness), (0, top))
    lip, groove_lip, crest = (fixed.half_mouth, 0), (moving.half_mouth, gap), (0, coupling.protrusion)
    lengths = [
        Length(lip, groove_lip, "right"),
        Length(groove_lip, crest, "right"),
        Length((-lip[0], 0), crest, "left"),
        Length((0, -fixed.thickness), (0, top), "left"),
    ]
    view.annotate(*(replace(length, reference=True) for length in lengths))
    rows = [
        ("Index positions", f"{coupling.positions}, every {number(360 / coupling.positions, 4)}°"),
        ("Rollers", f"{fixed.slots} of Ø{number(2 * radius)} × {number(coupling.roller_length)}"),
        ("From the axis to a roller's inner end", number(coupling.roller_start, 1)),
        ("Protrusion h1", number(coupling.protrusion)),
        ("Groove depth h2, and least lift", number(moving.depth)),
        ("Gap between the faces", number(gap)),
        ("Lift to turn", number(coupling.lift)),
    ]
    notes = [
        "The fixed wheel is below. The flat faces must not touch in any position.",
        "Slide the rollers in from the rim, and secure them against sliding out.",
    ]
    return Sheet([view], tables=[DataTable("ROLLER COUPLING", rows)], notes=notes)
