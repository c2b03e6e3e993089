"""What an involute gear's sheet shows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import degrees, pi, tan

from geomgen._numbers import number
from geomgen.drafting.content import Angle, Callout, DataTable, Radius, Sheet, Stated, View
from geomgen.gearing import views
from geomgen.gearing.involute.cut import CutGear
from geomgen.gearing.involute.tooth import Tooth
from geomgen.mechanics.rack import RackArc


def gear_sheet(cut: CutGear, mating: Sequence[views.Row] = ()) -> Sheet:
    """`mating` are rows about the other gear of a pair."""
    gear, keys = cut.gear, cut.keys
    notes = views.general_notes(gear)
    if keys.backlash:
        notes.append("The sizes include the thinning for backlash. The root is drawn as cut to the rack's depth.")
    if keys.shift < cut.cutter.least_shift:
        notes.append("The teeth are undercut below the form diameter.")
    notes.append(f"Tolerances of the teeth are after ISO 1328-1 grade {keys.grade} unless the spec stated them.")
    rows = [
        *tooth_rows(cut.tooth),
        *views.helix_rows(gear),
        ("Profile shift coefficient", "x", number(keys.shift, 4)),
        ("Reference diameter", "d", number(2 * gear.reference_radius)),
        ("Base diameter", "db", number(2 * cut.tooth.base_radius)),
        ("Whole depth", "h", number(gear.tip_radius - gear.root_radius)),
        views.FORM_ROW,
        *_thickness_rows(cut),
        *views.inspection_rows(cut.balls),
        ("Total profile deviation", "Fα", Stated("teeth.profile")),
        *mating,
    ]
    kind = "HERRINGBONE" if gear.herringbone else "HELICAL" if gear.twist else "SPUR"
    return Sheet(
        views=views.main_views(gear),
        details=[_profile(cut), _rack(cut)],
        tables=[DataTable(f"INVOLUTE {kind} GEAR", rows)],
        notes=notes,
    )


def tooth_rows(tooth: Tooth) -> list[views.Row]:
    return [
        ("Normal module", "mn", number(tooth.module, 4)),
        ("Number of teeth", "z", Stated("teeth.count")),
        ("Normal pressure angle", "αn", f"{number(degrees(tooth.pressure_angle), 4)}°"),
    ]


def _thickness_rows(cut: CutGear) -> Iterator[views.Row]:
    tooth = cut.tooth
    chord, height = tooth.constant_chord(cut.gear.tip_radius)
    on_involute = cut.form_radius < tooth.reference_radius + chord * tan(tooth.pressure_angle) / 2 and height > 0
    if on_involute:
        yield "Constant chord, at height", "sc", f"({number(chord)} at {number(height)})"
    if cut.span_teeth:
        yield f"Span over {cut.span_teeth} teeth", "W", Stated("teeth.span")


def _profile(cut: CutGear) -> View:
    view = views.tooth_profile(cut.gear)
    along, across = cut.pieces[-1].point(0)
    view.annotate(Callout((across, along), f"form Ø{number(2 * cut.form_radius)}"))
    return view


def _rack(cut: CutGear) -> View:
    module, angle = cut.tooth.module, cut.tooth.pressure_angle
    height = min(cut.keys.rack.addendum + 0.25, 0.98 * pi / 4 / tan(angle))
    rack = replace(cut.cutter, tooth=replace(cut.tooth, thinning=0)).rack(height)
    view, fillet = views.rack_view(rack, "RACK, NORMAL SECTION"), rack.pieces[0]
    if isinstance(fillet, RackArc) and cut.cutter.tip_radius > 1e-3:
        center = (-module * fillet.center[0], module * fillet.center[1])
        view.annotate(Radius(center, module * cut.cutter.tip_radius, -pi / 2, -angle))
    view.annotate(Angle((module * pi / 4, 0), -pi / 2, -pi / 2 + angle))
    return view
