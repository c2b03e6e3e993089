"""What the sheets of a saw, of the stack's parts and of the stack show."""

from cmath import phase, rect
from math import pi

from geomgen._numbers import number
from geomgen.drafting.content import Angle, Callout, DataTable, Length, Radius, Sheet, View
from geomgen.drafting.plain import bar_view, ring_section
from geomgen.families.saw_disc.geometry import Saws, saw_pitch, shaft_length, stack_length
from geomgen.families.saw_disc.keys import SawKeys, Stack
from geomgen.families.saw_disc.results import SawResults
from geomgen.families.saw_disc.tooth import Teeth, xy
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc, line, mapped
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.transforms import rotation_z
from geomgen.standards.iso286 import Limits, fit_limits

_UPRIGHT = rotation_z(pi / 2)


def saw_sheet(keys: SawKeys, saws: Saws) -> Sheet:
    ((_, teeth), *recuts), stated = saws.items(), keys.drawing
    tip, diameter = teeth.tip_radius, 2 * teeth.tip_radius
    side = bar_view(diameter, keys.thickness, fit_limits(diameter, "js", 12), _even(stated.thickness_tolerance))
    front = View()
    front.draw(Contour(teeth.gullet(), _UPRIGHT @ teeth.outline().placements))
    front.circle(keys.bore / 2)
    front.cross(tip)
    front.annotate(Radius((0, 0), keys.bore / 2, 0.05 * pi, 0.45 * pi, _bore(keys), diameter=True))
    either_way = f"° ±{number(stated.angle_tolerance)}°"
    rows = [
        ("Number of teeth", "z", str(teeth.count)),
        ("Pitch on the tip circle", "t", f"({number(teeth.pitch)})"),
        ("Rake angle, from the radius", "γ", number(keys.rake_angle) + either_way),
        ("Wedge angle, at the tip", "β", number(keys.wedge_angle) + either_way),
        ("Back", "", f"convex, R{number(keys.back_radius)}" if keys.back_radius else "straight"),
        ("Root radius", "r", number(keys.root_radius)),
        ("Tooth depth", "h", f"({number(teeth.depth)})"),
        ("Root diameter", "df", f"({number(2 * teeth.root_radius)})"),
        ("Runout of the tips to the bore", "", number(stated.runout_tolerance)),
        ("Flatness", "", number(stated.flatness_tolerance)),
        ("Roughness of the sides", "Ra", f"{number(1000 * stated.roughness)} µm"),
    ]
    rows += [(f"Re-cut: {name}.cut.dxf", "", f"Ø{number(2 * t.tip_radius)}, z {t.count}") for name, t in recuts]
    notes = [
        "Dimensions in brackets are for reference.",
        "Cut from saw.cut.dxf, which allows for no kerf. Remove burrs.",
        "The saw turns the way its teeth point: anticlockwise as drawn.",
        *(["To re-cut a worn saw, locate it on its bore and cut only the teeth."] if recuts else []),
    ]
    return Sheet([side, front], [_teeth_view(teeth)], [DataTable("SAW", rows)], notes)


def _teeth_view(teeth: Teeth) -> View:
    """The tooth on +X, stood upright, and the gullets on both sides of it."""
    view, step, tip = View("TOOTH", room=(170, 75)), teeth.pitch_angle, (0, teeth.tip_radius)
    behind = pi / 2 - step
    view.draw([mapped(curve, rotation_z(turn)) for turn in (behind, pi / 2) for curve in teeth.gullet()])
    view.draw([arc(teeth.tip_radius, behind, pi / 2 + step)], "THIN")
    view.draw([arc(teeth.root_radius, behind + phase(teeth.fillet_center), pi / 2 + step)], "THIN")
    view.center_line((0, teeth.root_radius), tip)
    face, (foot, root) = 1.5 * pi + teeth.rake, teeth.fillet_span
    view.annotate(
        Angle(tip, 1.5 * pi, face),
        Angle(tip, face, face + teeth.wedge),
        Radius(xy(teeth.fillet_center * rect(1, behind)), teeth.fillet, root + behind, foot + behind),
        Length((0, teeth.root_radius), tip, "left", reference=True),
    )
    if teeth.back_radius:
        low, high = (angle + pi / 2 for angle in teeth.back_span)
        view.annotate(Radius(xy(1j * teeth.back_center), teeth.back_radius, low, high))
    return view


def spacer_sheet(keys: SawKeys, stack: Stack, thickness: float) -> Sheet:
    """Also that of a washer."""
    outer, limit = stack.spacer_diameter, keys.drawing.spacer_tolerance
    section = ring_section(keys.bore, outer, thickness, _bore(keys), fit_limits(outer, "h", 12), _even(limit))
    end = View()
    end.circle(outer / 2)
    end.circle(keys.bore / 2)
    end.cross(outer / 2, "A")
    return Sheet([section, end], notes=[f"The faces are parallel within {number(limit)}. Remove burrs."])


def shaft_sheet(keys: SawKeys, stack: Stack) -> Sheet:
    diameter, length = keys.bore - stack.shaft_clearance, shaft_length(keys, stack)
    view = bar_view(diameter, length, fit_limits(diameter, "h", 8), fit_limits(length, "js", 12))
    return Sheet([view], notes=["Only the seat of the stack is shown. Add the threads and journals of the machine."])


def stack_sheet(keys: SawKeys, stack: Stack, results: SawResults) -> Sheet:
    whole, end = _stack_view(keys, stack), _end_view(keys, stack)
    rows = [
        ("saw", str(stack.saws), f"Ø{number(keys.diameter)} × {number(keys.thickness)}"),
        ("spacer", str(stack.saws - 1), f"Ø{number(stack.spacer_diameter)} × {number(stack.spacer_thickness)}"),
        ("washer", "2", f"Ø{number(stack.spacer_diameter)} × {number(stack.washer_thickness)}"),
        ("shaft", "1", f"Ø{number(keys.bore - stack.shaft_clearance)} × {number(shaft_length(keys, stack))}"),
    ]
    likely, worst = (number(error or 0, 2) for error in (results.stack_likely_error, results.stack_worst_error))
    notes = [
        "All teeth point the same way. The stack is clamped between the washers, and driven by friction.",
        f"The parts' tolerances add up to ±{worst} over the saws, or ±{likely} as a root sum of squares.",
    ]
    return Sheet([whole], [end], [DataTable("PARTS", [("Part", "Count", "Size"), *rows])], notes)


def _stack_view(keys: SawKeys, stack: Stack) -> View:
    """From outside, with Z to the right."""
    view, length, pitch = View(), stack_length(keys, stack), saw_pitch(keys, stack)
    tip, spacer, shaft = keys.diameter / 2, stack.spacer_diameter / 2, (keys.bore - stack.shaft_clearance) / 2
    washer, end = stack.washer_thickness, stack.washer_thickness + stack.shaft_overhang
    for i in range(stack.saws):
        view.draw(Contour(rectangle(i * pitch, -tip, i * pitch + keys.thickness, tip)), "THIN")
    view.draw(Contour(rectangle(-washer, -spacer, length + washer, spacer)))
    for left in (-end, length + washer) if stack.shaft_overhang else ():
        view.draw(Contour(rectangle(left, -shaft, left + stack.shaft_overhang, shaft)))
    view.center_line((-end, 0), (length + end, 0))
    view.annotate(
        Length((0, -tip), (length, -tip), "below", reference=True),
        Length((-end, -shaft), (length + end, -shaft), "below", reference=True),
        Length((0, -tip), (0, tip), "left", diameter=True, reference=True),
    )
    return view


def _end_view(keys: SawKeys, stack: Stack) -> View:
    """Half the section through a washer and the first two saws."""
    view, pitch = View("SECTION OF ONE END", room=(150, 90)), saw_pitch(keys, stack)
    tip, spacer, bore, washer = keys.diameter / 2, stack.spacer_diameter / 2, keys.bore / 2, stack.washer_thickness
    view.cut(rectangle(-washer, bore, 0, spacer))
    view.cut(rectangle(keys.thickness, bore, pitch, spacer), other_way=True)
    for z in (0, pitch):
        view.draw(Contour(rectangle(z, bore, z + keys.thickness, tip)))
    shaft, left, right = (
        bore - stack.shaft_clearance / 2,
        -washer - min(washer, stack.shaft_overhang),
        pitch + keys.thickness,
    )
    view.draw([line((left, shaft), (right, shaft))])
    view.center_line((left, 0), (right, 0))
    view.annotate(
        Length((0, tip), (pitch, tip), "above", reference=True),
        Callout((-washer, (bore + spacer) / 2), "washer"),
        Callout(((keys.thickness + pitch) / 2, spacer), "spacer"),
        Callout((0, shaft), "shaft"),
        Callout((pitch + keys.thickness, (spacer + tip) / 2), "saw"),
    )
    return view


def _bore(keys: SawKeys) -> Limits:
    return fit_limits(keys.bore, "H", 9, keys.drawing.bore_tolerance)


def _even(tolerance: float) -> Limits:
    return Limits(tolerance, -tolerance)
