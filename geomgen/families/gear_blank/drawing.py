"""What the sheets of the blank and of the die show. In every view the part's +X points up."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, pi

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Length, Line, Sheet, Stated, View
from geomgen.drafting.projections import axial_section, end_view
from geomgen.families.gear_blank.allowance import TERMS, Budget
from geomgen.families.gear_blank.die import Block
from geomgen.families.gear_blank.features import EDGES, LEAST_STOCK
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.teeth import Teeth
from geomgen.gearing import views
from geomgen.gearing.gear import MIRROR, Gear
from geomgen.gearing.involute.sheet import tooth_rows
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Point, backwards, joined, line, mapped
from geomgen.kernel.transforms import rotation_x, rotation_z, translation

_UPRIGHT = rotation_z(pi / 2)
_AS_FORGED = {
    "all": "Flanks, fillets and the bottom of the spaces have stock.",
    "flank-and-fillet": "Flanks and fillets have stock; the bottom of the spaces stays as forged.",
    "flank": "Only the flanks have stock; the bottom and the lower fillets stay as forged.",
}
_LOW = np.array(0.4)  # shares of an involute, at which two labels keep clear of each other
_HIGH = np.array(0.8)
_DIE_GRADE = 9  # our own; the die's errors must be small beside the forging's
_SHARP_CORNERS = "Diameters are to the sharp corners."


def blank_sheet(keys: BlankKeys, forging: Forging) -> Sheet:
    gear = forging.cut.gear
    stock = forging.stock
    turned = [name for name in ("hub", "bore") if getattr(forging.turned, name)]
    tooth = _forged_tooth("TRANSVERSE TOOTH PROFILE", forging.teeth, np.eye(4), inf)
    _draw_tooth(tooth, gear, "PHANTOM", gear.flank[-1](_LOW), f"finished flank; stock {number(stock.flank)}")
    rows = [
        *_tooth_rows(forging.teeth, "Normal tooth thickness", "sn"),
        ("Allowance on thickness", "Z", number(stock.allowance)),
        ("On tip, faces, bore", "", ", ".join(number(size) for size in (stock.tip, stock.face, stock.bore))),
        ("Least radius in a space", "", number(forging.teeth.gap_radius, 2)),
        *_draft_rows(forging, turned),
    ]
    tables = [DataTable("FORGING WITH PRE-FORMED TEETH", rows)]
    if forging.budget:
        tables.append(_budget(forging.budget))
    notes = [
        "The finished gear is shown in phantom lines. All sizes are cold.",
        "The sizes of the teeth hold at the narrow face, which is the left one in the section. Draft adds stock.",
        _AS_FORGED[keys.gap_form],
    ]
    if turned and forging.turned.edge_radius:
        notes.append(_SHARP_CORNERS)
    if gear.seat and not forging.turned.bore:
        notes.append("The bore is not forged.")
    if stock.face:
        notes.append(f"The edges of the toothed faces may be unfilled up to R{number(stock.face / 2, 2)}.")
    sheet = Sheet([_blank_section(forging), _blank_end(forging)], [tooth], tables, notes)
    if min(stock.tip, stock.face, stock.bore) >= LEAST_STOCK:
        return sheet
    net = "A size with no stock has the tolerance of the finished gear. Radii with no tolerance are nominal."
    return replace(sheet, notes=[*notes, net], general_grade=None)


def _blank_section(forging: Forging) -> View:
    """A point of the view is (−z, x)."""
    gear = forging.cut.gear
    view = axial_section("A–A", front_left=True, uncut=views.TOOTH_FACES)
    view.show("teeth.tip_diameter", "teeth.root_diameter", side="left")
    view.show("teeth.face_width", side="below")
    left = -gear.face_width
    end = -gear.overall_width
    hub = gear.hub.diameter / 2 if gear.hub else gear.tip_radius
    for side in (1, -1):
        tip = side * gear.tip_radius
        finished = joined((0, 0), (0, tip), (left, tip), (left, side * hub), (end, side * hub), (end, 0))
        view.draw(finished, "PHANTOM")
        if gear.seat:
            view.draw([line((end, side * gear.seat.bore / 2), (0, side * gear.seat.bore / 2))], "PHANTOM")
        level = side * gear.reference_radius
        view.center_line((-forging.teeth.top, level), (-forging.teeth.bottom, level))
    view.annotate(Length((left, gear.tip_radius), (0, gear.tip_radius), "above"))
    return view


def _blank_end(forging: Forging) -> View:
    """The narrow face, with the finished teeth carried on along their helix to it."""
    gear = forging.cut.gear
    view = end_view(cut_letter="A", omit=views.TOOTH_FACES)
    teeth, *bore = gear.contours()
    turn = _UPRIGHT @ rotation_z(gear.twist * forging.teeth.top)
    view.draw(Contour(teeth.chain, turn @ teeth.placements), "PHANTOM")
    for contour in bore:
        view.draw(Contour(contour.chain, _UPRIGHT[None]), "PHANTOM")
    view.circle(gear.reference_radius, "CENTER")
    if forging.turned.hub_radii:  # a rounded edge has no line of its own
        view.circle(forging.turned.hub_radii[1], "THIN")
    return view


def die_sheet(forging: Forging, die: Block) -> Sheet:
    teeth = die.teeth
    turned = ["hub"] if forging.turned.hub else []
    section = axial_section("A–A", front_left=True, uncut=views.TOOTH_FACES)
    section.show("teeth.root_diameter", "teeth.tip_diameter", side="left")
    section.show("block.diameter", side="right")
    floor = die.level(forging.teeth.top)
    views.draw_ends(section, {die.height: teeth.wide.outline.root_radius, floor: teeth.narrow.outline.root_radius})
    plan = end_view(cut_letter="A", omit=views.TOOTH_FACES)
    plan.circle(teeth.narrow.tooth.reference_radius, "CENTER")
    for radius in forging.turned.hub_radii or ():
        plan.circle(die.scale * radius, "THIN")
    detail = _forged_tooth("CAVITY OF ONE TOOTH, AT THE FLOOR", teeth, die.from_blank, teeth.wide.outline.tip_radius)
    rows = [
        ("Enlargement of all sizes over the blank", "", number(die.scale, 4)),
        *_tooth_rows(teeth, "Normal width of a space, at the floor", "en"),
        *_draft_rows(forging, turned),
    ]
    notes = [
        "The cavity is the blank at its hot size. Take its surfaces from the STEP file.",
        "The punch forms the open face and the bore. Punch, ejector, flash land and shrink ring are not shown.",
    ]
    if teeth.twist:
        notes.append("The blank must be free to turn as it is ejected.")
    if turned and forging.turned.edge_radius:
        notes.append(_SHARP_CORNERS)
    return Sheet([section, plan], [detail], [DataTable("DIE CAVITY", rows)], notes, general_grade=_DIE_GRADE)


def _forged_tooth(title: str, teeth: Teeth, pose: Array, top: float) -> View:
    """The section at the narrow face, with the tooth at the wide face turned back onto it."""
    narrow_face = pose @ translation(z=teeth.top) @ rotation_z(teeth.twist * teeth.top) @ rotation_x(pi)
    wide = teeth.wide.outline
    # The finished tooth is drawn inside the blank's, where hatching would hide it.
    view = views.tooth_section(title, wide, narrow_face, top=top, room=(92, 80), unhatched=["blank"])
    view.show("teeth.corner_radius")
    if teeth.draft_stock:
        _draw_tooth(view, wide, "THIN", wide.flank[-2](_HIGH), "wide face")
    return view


def _draw_tooth(view: View, gear: Gear, kind: Line, point: Point, label: str) -> None:
    """Upright, with a label to a point of its +Y flank, which is mirrored to the right."""
    half = gear.half_pitch()
    whole = [*half, *backwards([mapped(curve, MIRROR) for curve in half])]
    view.draw([mapped(curve, _UPRIGHT) for curve in whole], kind)
    view.annotate(Callout((point[1], point[0]), label))


def _tooth_rows(teeth: Teeth, thickness: str, symbol: str) -> list[views.Row]:
    narrow = teeth.narrow
    _, height = narrow.tooth.constant_chord(narrow.outline.tip_radius)
    return [
        *tooth_rows(narrow.tooth),
        *views.helix_rows(narrow.outline),
        ("Reference diameter", "d", number(2 * narrow.tooth.reference_radius)),
        (thickness, symbol, Stated("teeth.thickness")),
        (f"Constant chord, at a height of {number(height)}", "sc", Stated("teeth.chord")),
        views.FORM_ROW,
    ]


def _draft_rows(forging: Forging, turned: list[str]) -> Iterator[views.Row]:
    """Also the radii of the `turned` features, whose leaders would crowd the section."""
    for name in ("teeth", *turned):
        yield f"Draft of the {name}", "", Stated(f"{name}.draft")
    for name in turned if forging.turned.edge_radius else ():
        for face, place in EDGES[name].items():
            yield f"Radius of the {name}, at {place}", "", Stated(f"{name}.{face}")


def _budget(budget: Budget) -> DataTable:
    """The terms that the forge answers for; those of the set-up are the gear shop's."""
    names = ("roughness", "defect_depth", "eccentricity", "pitch", "warp", "helix")
    rows = [(name.replace("_", " ").capitalize(), TERMS[name][0], number(budget.terms[name])) for name in names]
    return DataTable("GREATEST ERRORS OF THE FORGED TEETH, mm", rows)
