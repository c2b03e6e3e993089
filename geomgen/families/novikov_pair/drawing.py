"""What a Novikov gear's sheet shows."""

from math import degrees, pi

import numpy as np

from geomgen._numbers import number
from geomgen.drafting.content import Angle, Callout, DataTable, Radius, Sheet, Stated, View
from geomgen.families.novikov_pair.geometry import Member, Pair
from geomgen.families.novikov_pair.keys import PairKeys
from geomgen.gearing import views
from geomgen.mechanics.rack import RackArc


def gear_sheet(keys: PairKeys, pair: Pair, member: Member, mate: Member) -> Sheet:
    gear = member.gear
    notes = views.general_notes(gear)
    if member.shift > 1e-9:
        notes.append(
            "Generate each flank in its own pass, with the rack shifted along its datum line by y between them."
        )
    notes.append(f"Tolerances of the teeth are after ISO 1328-1 grade {keys.grade} unless the spec stated them.")
    return Sheet(
        views=views.main_views(gear),
        details=[_profile(member), _rack(pair)],
        tables=[_gear_data(keys, pair, member, mate), _rack_data(pair)],
        notes=notes,
    )


def _profile(member: Member) -> View:
    view = views.tooth_profile(member.gear)
    for arc in (member.head, member.root):
        along, across = arc.piece.point(arc.t)
        view.annotate(Callout((across, along), f"contact Ø{number(2 * arc.piece.radius(arc.t), 2)}"))
    return view


def _section_name(pair: Pair) -> str:
    return "NORMAL" if pair.form.in_normal_section else "TRANSVERSE"


def _rack(pair: Pair) -> View:
    view, form, module = views.rack_view(pair.rack, f"RACK, {_section_name(pair)} SECTION"), pair.form, pair.rack.module
    for arc in (piece for piece in form.pieces if isinstance(piece, RackArc)):
        # Each radius is given on the left flank, which leaves the right one free for the contact angle.
        turn = pi if arc.radius > 0 else 0
        center = (-module * arc.center[0], module * arc.center[1])
        view.annotate(Radius(center, module * abs(arc.radius), turn - arc.start, turn - arc.end))
    center = module * np.array(form.head.center)
    view.annotate(Angle(center, 0, form.contact_angle))
    return view


def _gear_data(keys: PairKeys, pair: Pair, member: Member, mate: Member) -> DataTable:
    gear, engaged = member.gear, pair.engagement
    rows: list[views.Row] = [
        ("Normal module", "mn", number(keys.module, 4)),
        ("Number of teeth", "z", Stated("teeth.count")),
        *views.helix_rows(gear),
        ("Reference diameter", "d", number(2 * gear.reference_radius)),
        ("Whole depth", "h", number(gear.tip_radius - gear.root_radius)),
        (f"Shift between passes, {_section_name(pair).lower()}", "y", number(member.shift * pair.rack.module)),
        views.FORM_ROW,
        *views.inspection_rows(member.balls),
        (f"Teeth of the mating {mate.name}", "", str(mate.gear.teeth)),
        ("Centre distance", "aw", number(engaged.center_distance)),
        ("Transverse backlash of the pair", "jt", number(pair.mesh.backlash)),
    ]
    return DataTable("NOVIKOV GEAR, TWO LINES OF ACTION", rows)


def _rack_data(pair: Pair) -> DataTable:
    module = pair.rack.module
    rows: list[tuple[str, ...]] = [("Piece", "Radius", "Centre u", "Centre v", "Angles")]
    for piece in reversed(pair.form.pieces):
        name = piece.name.capitalize()
        if isinstance(piece, RackArc):
            sizes = (number(module * size) for size in (abs(piece.radius), *piece.center))
            angles = "–".join(number(degrees(angle), 1) for angle in sorted((piece.start, piece.end)))
            rows.append((name, *sizes, f"{angles}°"))
        else:
            rows.append((name, "straight", "", "", f"{number(degrees(piece.at(np.zeros(()))[2]), 3)}°"))
    return DataTable("RACK: u FROM THE SPACE'S AXIS, v UP FROM THE DATUM", rows)
