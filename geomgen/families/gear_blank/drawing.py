"""What the sheets of the blank and of the die show. In every view the part's +X points up."""

from math import floor, pi

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import deviation, number
from geomgen.drafting.content import Callout, DataTable, Length, Line, Radius, Sheet, View
from geomgen.families.gear_blank.allowance import TERMS, Budget
from geomgen.families.gear_blank.bodies import Block
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.sections import Section
from geomgen.families.gear_blank.turned import closed
from geomgen.gearing import hand_views as views
from geomgen.gearing.gear import MIRROR, Gear
from geomgen.gearing.involute.sheet import tooth_rows
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import ENDS, Circular, Curve, arc, backwards, line, mapped, polygon, recognised
from geomgen.kernel.transforms import around_z, rotation_z
from geomgen.standards.iso286 import Limits

_AS_FORGED = {
    "all": "Flanks, fillets and the bottom of the spaces have stock.",
    "flank-and-fillet": "Flanks and fillets have stock; the bottom of the spaces stays as forged.",
    "flank": "Only the flanks have stock; the bottom and the lower fillets stay as forged.",
}


def _halves(chain: list[Curve]) -> list[list[Curve]]:
    """(radius, z) curves in an axial section that has z running to the left: above the axis, and below it."""
    upper = [mapped(curve, views.UPRIGHT) for curve in chain]
    return [upper, [mapped(curve, MIRROR) for curve in upper]]


def _cut_through(view: View, profile: list[Curve]) -> None:
    """Hatch and outline a closed half section on both sides of the axis."""
    off_axis = [curve for curve in profile if curve(ENDS)[:, 0].max() > 1e-9]
    for half in _halves(profile):
        view.hatch(Contour(half))
    for curve in (curve for half in _halves(off_axis) for curve in half):
        view.draw([curve])


def _across(view: View, radius: float, z: float) -> None:
    view.draw([line((-z, -radius), (-z, radius))])


def _diameter(radius: float, z: float, limits: Limits | None = None, *, left: bool, reference: bool = False) -> Length:
    return Length((-z, -radius), (-z, radius), "left" if left else "right", limits, True, reference)


def _half_of(allowance: float) -> Limits | None:
    """For a size between two surfaces that each have this allowance: the error may take half of it."""
    size = floor(100 * allowance + 1e-9) / 100
    return Limits(size, -size) if size else None


def _outline(view: View, gear: Gear, turn: float, kind: Line, scale: float = 1.0) -> None:
    chain = [mapped(curve, np.diag([scale, scale, 1, 1])) for curve in gear.pitch_outline]
    view.draw(Contour(chain, views.UPRIGHT @ rotation_z(turn) @ around_z(gear.teeth)), kind)


def _tooth(gear: Gear, scale: float = 1.0) -> list[Curve]:
    half, sized = gear.half_pitch(), views.UPRIGHT @ np.diag([scale, scale, 1, 1])
    return [mapped(curve, sized) for curve in (*half, *backwards([mapped(curve, MIRROR) for curve in half]))]


def _upright(point: Array) -> tuple[float, float]:
    """A point of the +Y flank, on the right-hand flank of an upright tooth."""
    return float(point[1]), float(point[0])


def _forged_tooth(title: str, forging: Forging, scale: float = 1.0) -> View:
    view, teeth = View(title), forging.teeth
    outline = teeth.narrow.outline
    view.draw(_tooth(outline, scale))
    if forging.teeth.draft_stock:
        view.draw(_tooth(teeth.wide.outline, scale), "THIN")
        view.annotate(Callout(_upright(scale * teeth.wide.outline.flank[-2](np.array(0.8))), "wide face"))
    spread, radius = outline.pitch_angle / 2, scale * outline.reference_radius
    view.draw([arc(radius, pi / 2 - spread, pi / 2 + spread)], "CENTER")
    view.center_line((0, scale * outline.root_radius), (0, scale * outline.tip_radius))
    corner = mapped(outline.flank[-1], views.UPRIGHT @ np.diag([scale, scale, 1, 1]))
    if isinstance(circle := recognised(corner), Circular):
        x, y = (corner(ENDS[::-1]) - circle.frame[:2, 3]).T
        view.annotate(Radius(circle.frame[:2, 3], circle.radius, *np.arctan2(y, x) % (2 * pi)))
    return view


def _turned_names(forging: Forging) -> str:
    return " and ".join(name for name in ("hub", "bore") if getattr(forging.turned, name))


def blank_sheet(keys: BlankKeys, forging: Forging) -> Sheet:
    gear, stock, parts = forging.cut.gear, forging.stock, forging.turned
    tooth = _forged_tooth("TRANSVERSE TOOTH PROFILE", forging)
    tooth.draw(_tooth(gear), "PHANTOM")
    tooth.annotate(Callout(_upright(gear.flank[-1](np.array(0.4))), f"finished flank; stock {number(stock.flank)}"))
    notes = [
        "The finished gear is shown in phantom lines. All sizes are cold.",
        "The sizes of the teeth hold at the narrow face, which is the left one in the section. Draft adds stock.",
        _AS_FORGED[keys.gap_form],
    ]
    if _turned_names(forging) and parts.edge_radius:
        radius = number(parts.edge_radius)
        notes.append(f"Radii on the {_turned_names(forging)}: R{radius}. Diameters are to the sharp corners.")
    if gear.seat and not parts.bore:
        notes.append("The bore is not forged.")
    if stock.face:
        notes.append(f"The edges of the toothed faces may be unfilled up to R{number(stock.face / 2, 2)}.")
    tables = [_blank_data(keys, forging), *([_budget(forging.budget)] if forging.budget else [])]
    return Sheet([_blank_section(forging), _blank_end(forging)], [tooth], tables, notes)


def _blank_section(forging: Forging) -> View:
    """By convention the teeth are shown whole and not hatched."""
    view, gear, parts = View("A–A"), forging.cut.gear, forging.turned
    wide, narrow = forging.teeth.wide.outline, forging.teeth.narrow.outline
    bottom, top, end = parts.bottom, parts.top, parts.end
    on_faces = _half_of(forging.stock.face)
    _cut_through(view, parts.profile(wide.root_radius, narrow.root_radius))
    corners = [
        (wide.root_radius, bottom),
        (wide.tip_radius, bottom),
        (narrow.tip_radius, top),
        (narrow.root_radius, top),
    ]
    for half in _halves(polygon(corners)[:-1]):
        view.draw(half)
    view.draw(views.axial_outline(gear, -gear.tip_radius, gear.tip_radius), "PHANTOM")
    for level in (gear.seat.bore / 2, -gear.seat.bore / 2) if gear.seat else ():
        view.draw([line((-gear.overall_width, level), (0, level))], "PHANTOM")
    for level in (0, gear.reference_radius, -gear.reference_radius):
        view.center_line((-top if level else -end, level), (-bottom, level))
    view.annotate(
        Length((-top, -narrow.tip_radius), (-bottom, -wide.tip_radius), "below", on_faces),
        Length((-gear.face_width, gear.tip_radius), (0, gear.tip_radius), "above", reference=True),
        _diameter(narrow.tip_radius, top, _half_of(forging.stock.tip), left=True),
        _diameter(narrow.root_radius, top, left=True, reference=True),
    )
    if forging.teeth.draft_stock:
        view.annotate(_diameter(wide.tip_radius, bottom, left=False, reference=True))
    if parts.hub_radii:
        view.annotate(
            _diameter(parts.hub_radii[1], end, on_faces, left=True),
            Length((-end, -parts.hub_radii[1]), (-bottom, -wide.tip_radius), "below", on_faces),
        )
    if parts.bore_radii:
        _across(view, float(parts.bore[0](ENDS)[0, 0]), end)
        _across(view, float(parts.bore[-1](ENDS)[1, 0]), bottom)
        view.annotate(_diameter(parts.bore_radii[0], bottom, _half_of(forging.stock.bore), left=False))
    return view


def _blank_end(forging: Forging) -> View:
    """The narrow face, with the finished teeth carried on along their helix to it."""
    view, gear, teeth, parts = View(), forging.cut.gear, forging.teeth, forging.turned
    _outline(view, teeth.narrow.outline, teeth.twist * teeth.top, "OUTLINE")
    _outline(view, gear, teeth.twist * teeth.top, "PHANTOM")
    view.circle(gear.reference_radius, "CENTER")
    for radii in filter(None, (parts.hub_radii, parts.bore_radii)):
        view.circle(radii[1])
    if gear.seat:
        view.draw(Contour(gear.seat.loop(), views.UPRIGHT[None]), "PHANTOM")
    view.cross(teeth.wide.outline.tip_radius, "A")
    return view


def _chord_row(section: Section, scale: float, lower: float | None) -> views.Row:
    chord, height = section.tooth.constant_chord(section.outline.tip_radius)
    limits = f"  0/{deviation(round(lower * chord / section.tooth.thickness, 3))}" if lower else ""
    return "Constant chord, at height", "sc", f"{number(scale * chord)}{limits} at {number(scale * height)}"


def _draft_rows(keys: BlankKeys, turned: str) -> list[views.Row]:
    drafts = {"teeth": keys.draft, turned: keys.hub_draft}
    return [(f"Draft of the {name}", "", f"{number(draft)}°") for name, draft in drafts.items() if name]


def _blank_data(keys: BlankKeys, forging: Forging) -> DataTable:
    narrow, stock, lower = forging.teeth.narrow, forging.stock, -forging.thickness_tolerance
    rows = [
        *tooth_rows(narrow.tooth),
        *views.helix_rows(narrow.outline),
        ("Reference diameter", "d", number(2 * narrow.tooth.reference_radius)),
        ("Normal tooth thickness", "sn", f"{number(narrow.tooth.thickness)}  0/{deviation(round(lower, 3))}"),
        _chord_row(narrow, 1, lower),
        ("Allowance on thickness", "Z", number(stock.allowance)),
        ("On tip, faces, bore", "", ", ".join(number(size) for size in (stock.tip, stock.face, stock.bore))),
        ("Least radius in a space", "", number(forging.teeth.gap_radius, 2)),
        *_draft_rows(keys, _turned_names(forging)),
    ]
    return DataTable("FORGING WITH PRE-FORMED TEETH", rows)


def _budget(budget: Budget) -> DataTable:
    """The terms that the forge answers for; those of the set-up are the gear shop's."""
    names = ("roughness", "defect_depth", "eccentricity", "pitch", "warp", "helix")
    rows = [(name.replace("_", " ").capitalize(), TERMS[name][0], number(budget.terms[name])) for name in names]
    return DataTable("GREATEST ERRORS OF THE FORGED TEETH, mm", rows)


def die_sheet(keys: BlankKeys, die: Block) -> Sheet:
    forging, scale = die.forging, die.scale
    teeth, narrow = forging.teeth, forging.teeth.narrow
    hot = Gear(narrow.tooth.teeth, scale * narrow.tooth.reference_radius, (), 0, teeth.twist / scale)
    rows = [
        ("Enlargement over the cold blank", "", number(scale, 4)),
        ("Normal module, enlarged", "mn", number(scale * narrow.tooth.module, 4)),
        *tooth_rows(narrow.tooth)[1:],
        *views.helix_rows(hot),
        ("Reference diameter", "d", number(2 * hot.reference_radius)),
        ("Normal width of a space, at the floor", "en", number(scale * narrow.tooth.thickness)),
        _chord_row(narrow, scale, None),
        *_draft_rows(keys, "hub" if forging.turned.hub else ""),
    ]
    notes = [
        "The cavity is the blank at its hot size. Take its surfaces from the STEP file.",
        "The punch forms the open face and the bore. Punch, ejector, flash land and shrink ring are not shown.",
    ]
    if teeth.twist:
        notes.append("The blank must be free to turn as it is ejected.")
    if forging.turned.hub and forging.turned.edge_radius:
        notes.append(f"Hub cavity: radii R{number(scale * forging.turned.edge_radius)}; Ø to the sharp corner.")
    plan = View()
    plan.circle(die.radius)
    _outline(plan, teeth.wide.outline, -teeth.twist * teeth.bottom, "OUTLINE", scale)
    if forging.teeth.draft_stock and not teeth.twist:
        _outline(plan, narrow.outline, 0, "THIN", scale)
    plan.circle(hot.reference_radius, "CENTER")
    for radius in forging.turned.hub_radii or ():
        plan.circle(scale * radius)
    plan.cross(die.radius, "A")
    detail = _forged_tooth("CAVITY OF ONE TOOTH, AT THE FLOOR", forging, scale)
    return Sheet([_die_section(die), plan], [detail], [DataTable("DIE CAVITY", rows)], notes)


def _die_section(die: Block) -> View:
    """The die's own teeth are shown whole and not hatched."""
    view, scale, parts, mouth = View("A–A"), die.scale, die.forging.turned, die.height
    wide, narrow = die.forging.teeth.wide.outline, die.forging.teeth.narrow.outline
    floor, deepest = die.level(parts.top), die.level(parts.end)
    tips, roots = ([scale * getattr(s, name) for s in (wide, narrow)] for name in ("tip_radius", "root_radius"))
    outside, wall = line((die.radius, 0), (die.radius, mouth)), line((tips[0], mouth), (tips[1], floor))
    _cut_through(view, closed([outside, wall, *die.hub, line((0, deepest), (0, 0))]))
    for half in _halves([line((roots[0], mouth), (roots[1], floor))]):
        view.draw(half)
    _across(view, tips[0], mouth)
    _across(view, tips[1], floor)
    view.center_line((-mouth, 0), (0, 0))
    view.annotate(
        Length((-mouth, -die.radius), (0, -die.radius), "below"),
        Length((-mouth, tips[0]), (-floor, tips[1]), "above"),
        _diameter(die.radius, 0, left=False),
        _diameter(tips[0], mouth, left=True),
        _diameter(roots[0], mouth, left=True),
    )
    if parts.hub_radii:
        radius = scale * parts.hub_radii[1]
        view.annotate(_diameter(radius, deepest, left=False), Length((-mouth, tips[0]), (-deepest, radius), "above"))
    return view
