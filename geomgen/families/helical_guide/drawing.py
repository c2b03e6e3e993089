"""What the sheets of the shaft and the sleeve show. In every view the part's +X points up."""

from math import cos, pi, radians

from geomgen._numbers import deviation, number
from geomgen.drafting.content import Angle, Callout, DataTable, Length, Sheet, View
from geomgen.drafting.plain import bar_view
from geomgen.families.helical_guide.geometry import Guide, Member
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.gearing import hand_views as views
from geomgen.gearing.tolerances import BodyTolerances
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc, line, mapped
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.transforms import rotation_z
from geomgen.standards.iso286 import fit_limits, standard_tolerance


def shaft_sheet(keys: GuideKeys, guide: Guide) -> Sheet:
    gear = guide.shaft.gear
    tolerances = BodyTolerances(gear, keys.drawing)
    return _sheet(keys, guide, guide.shaft, [views.section(gear, tolerances), views.end_view(gear, tolerances)])


def sleeve_sheet(keys: GuideKeys, guide: Guide) -> Sheet:
    sleeve, plug, outer = guide.sleeve, guide.sleeve.gear, guide.outer_diameter / 2
    tolerances, length = BodyTolerances(plug, keys.drawing), plug.face_width
    tip, pitch, root = sleeve.tip_radius, plug.reference_radius, sleeve.root_radius
    section = bar_view(2 * outer, length, fit_limits(2 * outer, "h", 9), tolerances.face_width)
    section.title = "A–A"
    for side in (1, -1):  # by convention the teeth are shown whole and not hatched
        section.cut(rectangle(0, side * root, length, side * outer))
        section.draw([line((0, side * tip), (length, side * tip))])
        section.center_line((0, side * pitch), (length, side * pitch))
    section.annotate(
        Length((0, -tip), (0, tip), "left", fit_limits(2 * tip, "H", 9, keys.drawing.tip_tolerance), diameter=True),
        *(Length((0, -radius), (0, radius), "left", diameter=True, reference=True) for radius in (pitch, root)),
    )
    end, (teeth,) = View(), plug.contours()
    end.draw(Contour(teeth.chain, views.UPRIGHT @ rotation_z(plug.turn(length)) @ teeth.placements))
    end.circle(outer)
    end.circle(pitch, "CENTER")
    end.cross(outer, "A")
    return _sheet(keys, guide, sleeve, [section, end])


def _sheet(keys: GuideKeys, guide: Guide, member: Member, main: list[View]) -> Sheet:
    gear, angles = member.gear, [keys.tooth_angle, keys.tooth_angle + 360 / keys.teeth]
    tooth, space = angles[::-1] if member.internal else angles
    rows = [
        ("Number of teeth", "z", str(keys.teeth)),
        ("Pitch diameter", "d", number(keys.pitch_diameter)),
        ("Tooth angle, transverse", "β" if member.internal else "α", f"{number(tooth, 4)}°"),
        ("Space angle, transverse", "α" if member.internal else "β", f"{number(space, 4)}°"),
        ("Lead angle on d", "γ", views.angle_text(guide.lead_angle)),
        *((name, "", value) for name, _, value in views.helix_rows(gear)),
        ("Root diameter", "df", f"{number(2 * member.root_radius)} {'min' if member.internal else 'max'}"),
        ("Spaces come to a point on", "", f"(Ø{number(2 * member.apex_radius)})"),
        *_inspection_rows(keys, member),
        ("Runout of the teeth", "Fr", number(standard_tolerance(keys.pitch_diameter, 7))),
        ("Total cumulative pitch deviation", "Fp", number(keys.backlash / 8, 4)),
        ("Total helix deviation, transverse", "Fβ", number(keys.backlash / 8, 4)),
        ("Transverse backlash of the pair", "jt", number(keys.backlash)),
    ]
    notes = [*views.general_notes(gear), "The flanks are straight in the transverse section."]
    if member.internal:
        notes.append("The outside diameter is the datum for the tolerances of the teeth.")
    if member.balls:
        nearly = "nearly opposite" if keys.teeth % 2 else "opposite"
        notes.append(f"Both balls lie in one transverse plane, in {nearly} spaces.")
    title = "GUIDE SLEEVE" if member.internal else "GUIDE SHAFT"
    return Sheet(main, [_profile(keys, member)], [DataTable(title, rows)], notes)


def _inspection_rows(keys: GuideKeys, member: Member) -> list[views.Row]:
    """Both tolerances only add to the backlash."""
    balls, stated = member.balls, keys.drawing.over_balls_tolerance
    size = balls.size if balls else 2 * _pitch_point(member)[0]
    limits = fit_limits(size, "H" if member.internal else "h", 8, stated)
    text = f"{number(size)}  {deviation(limits.upper)}/{deviation(limits.lower)}"
    if balls is None:
        return [(f"Transverse chord of a {'space' if member.internal else 'tooth'} on d", "s", text)]
    title = f"Size {'between' if member.internal else 'over'} two balls"
    return [(title, "M", text), ("Ball diameter", "D", number(balls.ball_diameter))]


def _pitch_point(member: Member) -> tuple[float, float]:
    """On the right-hand flank of the shaft's tooth, or the sleeve's space, that stands upright."""
    along, across = member.flank.vee.point(member.gear.reference_radius)
    return across, along


def _profile(keys: GuideKeys, member: Member) -> View:
    """Three pitches. The middle one, a tooth of the shaft or a space of the sleeve, has the angle and the chord."""
    view, gear, half = View("TRANSVERSE PROFILE", room=(150, 55)), member.gear, radians(keys.tooth_angle) / 2
    step, (x, y), apex = gear.pitch_angle, _pitch_point(member), (0, member.flank.vee.radius(0))
    turns = (-1, 0, 1) if keys.teeth > 8 else (0,)
    view.draw([mapped(curve, rotation_z(pi / 2 + i * step)) for i in turns for curve in gear.pitch_outline][:-1])
    spread = len(turns) * step / 2
    view.draw([arc(gear.reference_radius, pi / 2 - spread, pi / 2 + spread)], "CENTER")
    view.center_line((0, gear.root_radius * cos(step / 2)), apex)
    view.annotate(Angle(apex, 1.5 * pi - half, 1.5 * pi + half), Length((-x, y), (x, y), "above", reference=True))
    if member.internal:
        view.annotate(Callout((0, gear.tip_radius), "root"))
    return view
