"""The drum's sheets and plots."""

from collections.abc import Iterator, Mapping, Sequence
from math import degrees, pi, radians
from typing import Literal

import numpy as np

from geomgen._arrays import Complex
from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Length, Radius, Sheet, Stated, View
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.drafting.projections import axial_section, plan_view, view_along
from geomgen.families.dryer_drum.frame import Bar, Turned
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.holdup import Holdup
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.lifter import Lifter
from geomgen.families.dryer_drum.patterns import Pattern, plate_corner
from geomgen.families.dryer_drum.results import DrumResults
from geomgen.features.sites import X, Y, Z
from geomgen.kernel.curves import in_space, line
from geomgen.kernel.transforms import xy

_Row = tuple[str | Stated, ...]

_UNRATED = "The sizes of frame and trunnions are not rated for strength."
_DECIMALS = 2  # on the parts' sheets; enough for any gauge of sheet
_MOST_SEAMS = 40  # rows of a table
_CUT = 0.45  # of a lifter's length: where the drum is cut, clear of a hole in its middle
_NOWHERE = (0, 0, 0, 0)  # a window for the bolt holes, which would be blots at the whole drum's scale


def _flat(title: str, pattern: Pattern, width: float, height: float) -> View:
    """With the size of the first blank."""
    view = View(title, room=(215, 60))
    for contour in pattern.contours:
        view.draw(contour)
    for marking in pattern.markings:
        view.draw([line(marking.start, marking.end)], "THIN" if marking.layer == "MARK" else "CENTER")
    view.annotate(Length((0, 0), (width, 0), "below"), Length((0, 0), (0, height), "left"))
    return view


def lifter_sheet(drum: Drum, pattern: Pattern) -> Sheet:
    lifter = drum.lifter
    view = plan_view("END VIEW")
    points = np.array(lifter.polygon.exterior.coords)
    left, bottom = points[points.argmin(axis=0)]
    right, top = points[points.argmax(axis=0)]
    view.annotate(Length(left, right, "below"), Length(bottom, top, "right"))
    for count, piece in enumerate(lifter.pieces, 1):
        view.annotate(Callout(piece.curve(-lifter.thickness / 2)(np.array(0.5)), str(count)))

    details = [_flat("FLAT PATTERN", pattern, drum.rows.length, lifter.stations[-1])]
    notes = [
        f"Make {len(drum.rows.places)}.",
        "The pattern shows the face that carries the load. Radii are inside; bend allowances are after DIN 6935.",
    ]
    if lifter.foot:
        up = in_space(xy(lifter.pieces[0].heading))
        foot = view_along("FOOT, FROM THE SHELL", (0, 0, -1), up, room=(215, 40))
        foot.show("holes.from_end", side="below")
        foot.show("holes.diameter")
        details.append(foot)
        notes.append("The holes are evenly spaced.")
    else:
        notes.append("Weld the edge at the start of piece 1 to the shell.")
    table = DataTable("LIFTER", [(name.title(), Stated(f"strip.{name}")) for name in ("thickness", "length", "chord")])
    pieces = DataTable("FROM THE EDGE AT THE SHELL", list(_piece_rows(lifter)))
    return Sheet([view], details, [table, pieces], notes, _DECIMALS)


def _piece_rows(lifter: Lifter) -> Iterator[_Row]:
    yield "No.", "Piece", "Angle", "Radius", "Flat length", "Middle at"
    for count, piece in enumerate(lifter.pieces, 1):
        first, last = lifter.stations[count - 1 : count + 1]
        middle = number((first + last) / 2, _DECIMALS)
        if piece.turn:
            bend = Stated(f"strip.angle_{count}"), Stated(f"strip.radius_{count}")
            yield str(count), piece.way, *bend, number(last - first, _DECIMALS), middle
        else:
            yield str(count), "flat", "", "", Stated(f"strip.flat_{count}"), middle


def shell_sheet(keys: DrumKeys, drum: Drum, pattern: Pattern) -> Sheet:
    first, last = drum.plates[0], drum.plates[-1]
    view = _flat("PLATES, SEEN FROM INSIDE", pattern, first.width, first.height)
    for plate in dict.fromkeys((first, last)):
        on_edge = np.array([0.9 * plate.width, 0 if plate is first else plate.height])
        view.annotate(Callout(plate_corner(plate) + on_edge, f"plate {plate.name}"))
    rows: list[_Row] = [
        ("Inside diameter", Stated("bore.diameter")),
        ("Outside diameter", Stated("outside.diameter")),
        ("Length", Stated("outside.overall_length")),
        ("Thickness", Stated("outside.thickness")),
        ("Developed length", number(2 * pi * first.radius, _DECIMALS)),
        ("Courses × plates around", f"{last.course + 1} × {last.number + 1}"),
    ]
    if keys.foot:
        rows += [
            ("Bolt holes", Stated("holes.diameter")),
            ("First of them from the front", Stated("holes.row_1")),
            ("Their spacing round the drum", Stated("holes.spacing")),
            ("Places of the others", Stated("holes.places")),
        ]
    tables = [DataTable("SHELL", rows)]
    if starts := [plate for plate in drum.plates if plate.course and plate.number == 0][:_MOST_SEAMS]:
        shifts = {plate.course + 1: (first.seam - plate.seam) % (2 * pi) * plate.radius for plate in starts}
        seams = [(f"Course {course}", number(shift, 1)) for course, shift in shifts.items()]
        tables.append(DataTable("PLATE 1 STARTS RIGHT OF COURSE 1'S BY", seams))
    notes = [
        "Course 1, at the bottom, is the drum's front. Plates are numbered course.plate, from the left.",
        "Roll each plate towards the side shown. Thin lines mark the lifters' roots.",
        "Take the places of holes and marks from the cut file.",
        "The sizes allow no root gap for the welds.",
    ]
    return Sheet([view], tables=tables, notes=notes, decimals=_DECIMALS)


def member_sheet(part: Turned | Bar) -> Sheet:
    notes = [f"Make {len(part.poses)}.", _UNRATED]
    if isinstance(part, Turned):
        return Sheet([axial_section()], notes=notes, decimals=_DECIMALS)
    along, across, through = np.eye(3)[part.axes]
    face = view_along("", along, across)
    face.show("bar.length", "bar.width")
    return Sheet([face], [view_along("END", through, across)], notes=notes, decimals=_DECIMALS)


def _side_view(keys: DrumKeys, drum: Drum, cut: float, shown: Sequence[str]) -> View:
    view = view_along("", Z, Y, axis=True, instances=shown, repeats=["holes"], repeats_window=_NOWHERE)
    members = drum.frame.members
    top = keys.diameter / 2 + keys.shell_thickness
    view.annotate(Length((0, -top), (keys.length, -top), "below"))
    if keys.trunnions:
        front = members["front-trunnion"].poses[0][2, 3]
        rear = members["rear-trunnion"].poses[0][2, 3] + members["rear-trunnion"].size[2]
        view.annotate(Length((front, 0), (rear, 0), "below"))
    if ring := members.get("ring"):
        top = ring.size[0] / 2
        view.annotate(Length((ring.poses[-2][2, 3], top), (ring.poses[-1][2, 3], top), "above"))
    view.cutting_plane((cut, -top), (cut, top), "A")
    return view


def _cross_section(keys: DrumKeys, drum: Drum, cut: float, shown: Sequence[str]) -> View:
    view = view_along("A–A", X, Y, cut_at=(0, 0, cut), axis=True, instances=shown, unhatched=shown, room=(135, 135))
    radius = keys.diameter / 2
    view.circle(drum.lifter.core_radius, "PHANTOM")
    view.annotate(Length((-radius, 0), (radius, 0), "below", diameter=True))
    view.annotate(Radius((0, 0), drum.lifter.core_radius, 0.1 * pi, 0.4 * pi, diameter=True))
    return view


def _rear_view(trunnion: Turned, shown: Sequence[str]) -> View:
    view = view_along("FROM THE REAR, WITHOUT THE FRAME", X, Y, axis=True, instances=shown, room=(85, 85))
    for diameter, _ in trunnion.steps.values():
        view.circle(diameter / 2, "PHANTOM")
    return view


def _frame_notes(keys: DrumKeys, drum: Drum) -> Iterator[str]:
    members = drum.frame.members
    seam = number(degrees(drum.plates[0].seam), 2)
    yield f"Plate 1.1 starts {seam}° anticlockwise from the root of a lifter in the first row."
    if ring := members.get("ring"):
        yield f"{len(ring.poses)} rings, the first and last flush with the shell's ends, are evenly spaced."
    if keys.stringers:
        x, y = members["stringer"].poses[0][:2, 3]
        first = number(degrees(np.arctan2(y, x)), 2)
        yield f"{keys.stringers.count} even stringers start {first}° anticlockwise from that root."
    if keys.trunnions:
        hub = number(members["spoke"].poses[0][0, 3])
        yield (
            f"{keys.trunnions.spokes} even spokes start {hub} from the axis and lie on the shell's end; "
            "the trunnion's disc lies on them."
        )


def assembly_sheet(keys: DrumKeys, drum: Drum, results: DrumResults, names: Mapping[str, Sequence[str]]) -> Sheet:
    """`names` has the instances of each part."""

    def instances(*parts: str) -> list[str]:
        return [name for part in parts for name in names.get(part, ())]

    cut = float(drum.rows.starts[0] + _CUT * drum.rows.length)
    side = _side_view(keys, drum, cut, instances("shell", *drum.frame.members))
    first_row = names["lifter"][: keys.lifter_count]
    details = [_cross_section(keys, drum, cut, [*first_row, *instances("shell", "ring", "stringer")])]
    if isinstance(trunnion := drum.frame.members.get("rear-trunnion"), Turned):
        details.append(_rear_view(trunnion, instances("shell", "spoke")))

    bill: list[_Row] = [("Part", "Count", "Size", "kg")]
    for name, count, *size, _, mass in results.bill_of_materials.rows:
        sides = " × ".join(number(float(side), 1) for side in size)
        bill.append((str(name), str(count), sides, number(float(mass), 1)))
    bill.append(("whole drum", "", "", number(results.mass, 1)))
    notes = [
        f"To dry: {keys.material.name}.",
        f"Seen as in A–A, from the rear, the drum turns {keys.direction}. The front is at the left.",
        f"{results.lifter_rows} rows of {keys.lifter_count} lifters, {number(keys.row_gap)} apart and from the ends.",
    ]
    if drum.rows.phases.any():
        notes.append(f"Every second row is turned {number(abs(degrees(drum.rows.phases[1])), 2)}° ahead.")
    bolted = f"The lifters take {len(drum.holes)} bolts, which are not listed."
    notes += [bolted if keys.foot else "The lifters are welded.", *_frame_notes(keys, drum), _UNRATED]
    return Sheet([side], details, [DataTable("BILL OF MATERIALS", bill)], notes, decimals=1)


def holdup_plot(holdup: Holdup, name: str) -> Plot:
    angles = np.arange(0.0, 181)
    areas = np.array([holdup.area(radians(angle)) for angle in angles])
    label = "tip above the horizontal, deg"
    discharge = Series("", angles[1:] - 0.5, -np.diff(areas))
    graphs = [
        Graph(label, "holdup, mm²", [Series("", angles, areas)]),
        Graph(label, "discharge, mm² a degree", [discharge]),
    ]
    return Plot(f"{name} on one lifter", graphs)


def section_plot(drum: Drum, holdup: Holdup, name: str) -> Plot:
    def series(points: Complex, style: Literal["outline", "filled"]) -> Series:
        return Series("", drum.rows.way * points.real, points.imag, style)

    shown = [series(holdup.radius * np.exp(1j * np.linspace(0, 2 * pi, 361)), "outline")]
    for angle in 2 * pi * np.arange(holdup.count) / holdup.count:
        shown.append(series(holdup.blade * np.exp(1j * angle), "outline"))
        faces = holdup.held(angle) if angle <= pi else []
        shown += [series(np.array(face.exterior.coords) @ np.array([1, 1j]), "filled") for face in faces]
    return Plot(
        f"{name} on the rising lifters, seen from the rear; the bed is not shown",
        [Graph("mm", "mm", shown, to_scale=True)],
    )
