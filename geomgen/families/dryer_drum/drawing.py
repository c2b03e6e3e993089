"""The drum's sheets and plots."""

from collections.abc import Iterator, Sequence
from math import degrees, pi, radians
from typing import Literal

import numpy as np

from geomgen._arrays import Array, Complex
from geomgen._numbers import number
from geomgen.drafting.content import Callout, CuttingPlane, DataTable, Length, Radius, Sheet, View
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.families.dryer_drum.frame import Bar, Corner, Turned
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.holdup import Holdup
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.patterns import Pattern, bend_text, plate_corner
from geomgen.families.dryer_drum.results import DrumResults
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc, line, mapped, polygon
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.transforms import around_z, moved

_UNRATED = "The sizes of frame and trunnions are not rated for strength."


def _sized(view: View, corner: Array, width: float, height: float) -> None:
    x, y = corner
    view.annotate(Length((x, y), (x + width, y), "below"), Length((x, y), (x, y + height), "left"))


def _flat(title: str, pattern: Pattern, room: tuple[float, float]) -> View:
    view = View(title, room=room)
    for contour in pattern.contours:
        view.draw(contour)
    for marking in pattern.markings:
        view.draw([line(marking.start, marking.end)], "THIN" if marking.layer == "MARK" else "CENTER")
    return view


def lifter_sheet(keys: DrumKeys, drum: Drum, pattern: Pattern) -> Sheet:
    lifter, view, stations = drum.lifter, View("END VIEW"), drum.lifter.stations
    view.draw(Contour(lifter.outline))
    points = np.array(lifter.polygon.exterior.coords)
    (left, bottom), (right, top) = points[points.argmin(axis=0)], points[points.argmax(axis=0)]
    view.annotate(Length(left, right, "below", reference=True), Length(bottom, top, "right", reference=True))
    rows = [("No.", "Piece", "Flat length", "Middle at")]
    for count, (piece, first, last) in enumerate(zip(lifter.pieces, stations, stations[1:], strict=False), 1):
        kind = bend_text(piece, lifter.thickness) if piece.turn else "flat"
        rows.append((str(count), kind, number(last - first, 2), number((first + last) / 2, 2)))
        view.annotate(Callout(piece.curve(-lifter.thickness / 2)(np.array([0.5]))[0], str(count)))
    flat = _flat("FLAT PATTERN", pattern, (215, 75))
    _sized(flat, np.zeros(2), drum.rows.length, stations[-1])
    notes = [
        f"Sheet {number(lifter.thickness)} thick. Make {len(drum.rows.places)}.",
        "The pattern shows the face that carries the load. Radii are inside; bend allowances are after DIN 6935.",
    ]
    if keys.foot:
        holes = [(z, stations[1] / 2) for z in drum.rows.holes]
        flat.annotate(
            Length((0, 0), holes[0], "below"), Radius(holes[-1], keys.foot.hole_diameter / 2, 0.2, 1.2, diameter=True)
        )
        flat.annotate(*(Length(holes[0], second, "below") for second in holes[1:2]))
        notes.append(f"{len(holes)} holes, evenly spaced, {number(stations[1] / 2, 2)} from the edge.")
    else:
        notes.append("Weld the edge at the start of piece 1 to the shell.")
    return Sheet([view], [flat], [DataTable("FROM THE EDGE AT THE SHELL", rows)], notes, decimals=1)


def shell_sheet(keys: DrumKeys, drum: Drum, pattern: Pattern) -> Sheet:
    view, first = _flat("PLATES, SEEN FROM INSIDE", pattern, (0, 0)), drum.plates[0]
    _sized(view, np.zeros(2), first.width, first.height)
    for plate in dict.fromkeys((first, drum.plates[-1])):
        view.annotate(
            Callout(
                plate_corner(plate) + np.array([0.9 * plate.width, plate.height * (plate is not first)]),
                f"plate {plate.name}",
            )
        )
    rows = [
        ("Inside diameter", number(keys.diameter)),
        ("Length", number(keys.length)),
        ("Thickness", number(keys.shell_thickness)),
        ("Developed length", number(2 * pi * first.radius, 2)),
        ("Courses × plates around", f"{drum.plates[-1].course + 1} × {drum.plates[-1].number + 1}"),
        *([("Bolt holes", f"{len(drum.holes)} × Ø{number(keys.foot.hole_diameter)}")] if keys.foot else []),
    ]
    starts = [plate for plate in drum.plates if plate.number == 0]
    seams = [(f"Course {p.course + 1}", number((first.seam - p.seam) % (2 * pi) * p.radius, 1)) for p in starts[1:41]]
    notes = [
        "Course 1, at the bottom, is the drum's front. Plates are numbered course.plate, from the left.",
        "Roll each plate towards the side shown. Thin lines mark the lifters' roots.",
        "Take the places of holes and marks from the cut file.",
        "The sizes allow no root gap for the welds.",
    ]
    tables = [DataTable("SHELL", rows), *([DataTable("PLATE 1 STARTS RIGHT OF COURSE 1'S BY", seams)] if seams else [])]
    return Sheet([view], tables=tables, notes=notes, decimals=1)


def _lying(corners: Sequence[Corner], z: float = 0.0) -> list[Contour]:
    """The section of a turned part along X: one contour if it is solid, else two."""
    upper = [(z + along, radius) for radius, along in corners]
    lower = [(x, -y) for x, y in upper]
    if min(radius for radius, _ in corners) == 0:
        return [Contour(polygon([*upper[1:-1], *lower[-2:0:-1]]))]
    return [Contour(polygon(upper)), Contour(polygon(lower))]


def member_sheet(part: Turned | Bar) -> Sheet:
    view, notes = View(), [f"Make {len(part.poses)}.", _UNRATED]
    if isinstance(part, Bar):
        length, width, thickness = sorted(part.size, reverse=True)
        view.draw(Contour(rectangle(0, 0, length, width)))
        _sized(view, np.zeros(2), length, width)
        view.annotate(Callout((length / 2, width), f"{number(thickness)} thick"))
        return Sheet([view], notes=notes, decimals=1)
    for contour in _lying(part.corners):
        view.draw(contour)
        view.hatch(contour)
    end, bore = max(z for _, z in part.corners), min(radius for radius, _ in part.corners)
    view.center_line((0, 0), (end, 0))
    for z in (0, end) if bore else ():
        view.draw([line((z, -bore), (z, bore))])
    for radius in sorted({radius for radius, _ in part.corners} - {0}):
        reach = [z for r, z in part.corners if r == radius]
        z = 0 if min(reach) == 0 else max(reach)
        view.annotate(Length((z, -radius), (z, radius), "right" if z else "left", diameter=True))
    lowest = {z: -max(r for r, along in part.corners if along == z) for _, z in part.corners}
    view.annotate(*(Length((0, lowest[0]), (z, y), "below") for z, y in lowest.items() if z))
    return Sheet([view], notes=notes, decimals=1)


def _side_view(keys: DrumKeys, drum: Drum) -> View:
    view, outside = View(), keys.diameter / 2 + keys.shell_thickness
    view.draw(Contour(rectangle(0, -outside, keys.length, outside)))
    ends, top = [(0.0, -outside), (keys.length, -outside)], outside
    for part in drum.frame.members.values():
        for pose in part.poses:
            z = pose[2, 3]
            if isinstance(part, Turned):
                for (radius, first), (same, last) in zip(part.corners, part.corners[1:], strict=False):
                    if radius == same and last > first:
                        view.draw(Contour(rectangle(z + first, -radius, z + last, radius)))
                        ends, top = [*ends, (z + first, -radius), (z + last, -radius)], max(top, radius)
            elif part.name == "stringer" and pose[0, 3] <= 0:  # on the near side
                height, thickness, bay = part.size
                y = moved(pose, np.array([(x, y / 2, 0) for x in (0, height) for y in (-thickness, thickness)]))[:, 1]
                view.draw(Contour(rectangle(z, y.min(), z + bay, y.max())), "THIN")
    view.center_line((min(ends)[0], 0), (max(ends)[0], 0))
    view.annotate(Length(ends[0], ends[1], "below"))
    if keys.trunnions:
        view.annotate(Length(min(ends), max(ends), "below", reference=True))
    if ring := drum.frame.members.get("ring"):
        view.annotate(Length((ring.poses[-2][2, 3], top), (ring.poses[-1][2, 3], top), "above"))
    cut = float(drum.rows.starts[0] + drum.rows.length * 0.45)
    view.cutting_planes.append(CuttingPlane((cut, -top), (cut, top), "A"))
    return view


def _rear_view(keys: DrumKeys, spoke: Bar, trunnion: Turned) -> View:
    view, outside = View("FROM THE REAR, WITHOUT THE FRAME", room=(85, 85)), keys.diameter / 2 + keys.shell_thickness
    length, width, _ = spoke.size
    for pose in spoke.poses:
        view.draw(Contour(rectangle(0, -width / 2, length, width / 2), pose[None]))
    for radius in sorted({outside, *(radius for radius, _ in trunnion.corners if radius)}):
        view.draw(Contour([arc(radius, 0, 2 * pi)]), "OUTLINE" if radius == outside else "PHANTOM")
    view.center_line((-outside, 0), (outside, 0))
    view.center_line((0, -outside), (0, outside))
    view.annotate(Length((0, -outside), (outside - length, -width / 2), "below"))
    return view


def _frame_notes(keys: DrumKeys, drum: Drum) -> Iterator[str]:
    seam = number(degrees(drum.plates[0].seam), 2)
    yield f"Plate 1.1 starts {seam}° anticlockwise from the root of a lifter in the first row."
    if (bar := drum.frame.members.get("stringer")) and keys.stringers:
        first = float(np.arctan2(bar.poses[0][1, 3], bar.poses[0][0, 3]))
        yield f"{keys.stringers.count} even stringers start {number(degrees(first), 2)}° anticlockwise from that root."
    if keys.trunnions:
        yield f"{keys.trunnions.spokes} even spokes lie on the shell's end; the trunnion's disc lies on them."


def assembly_sheet(keys: DrumKeys, drum: Drum, results: DrumResults) -> Sheet:
    section, radius = View("A–A", room=(135, 135)), keys.diameter / 2
    for size in (radius, radius + keys.shell_thickness):
        section.draw(Contour([arc(size, 0, 2 * pi)]))
    blade = [mapped(curve, drum.rows.pose(0, 0)) for curve in drum.lifter.outline]
    for turn in around_z(keys.lifter_count):
        section.draw(Contour(blade, turn[None]))
    if isinstance(ring := drum.frame.members.get("ring"), Turned):
        section.draw(Contour([arc(ring.size[0] / 2, 0, 2 * pi)]), "THIN")
    if isinstance(bar := drum.frame.members.get("stringer"), Bar) and keys.stringers:
        for pose in bar.poses[: keys.stringers.count]:
            section.draw(Contour(rectangle(0, -bar.size[1] / 2, bar.size[0], bar.size[1] / 2), pose[None]))
    section.draw(Contour([arc(drum.lifter.core_radius, 0, 2 * pi)]), "PHANTOM")
    section.center_line((-radius, 0), (radius, 0))
    section.center_line((0, -radius), (0, radius))
    section.annotate(
        Length((-radius, 0), (radius, 0), "below", diameter=True),
        Radius((0, 0), drum.lifter.core_radius, 0.1 * pi, 0.4 * pi, diameter=True),
    )
    bill = [
        (str(name), str(count), " × ".join(number(float(side), 1) for side in size), number(float(mass), 1))
        for name, count, *size, _, mass in results.bill_of_materials.rows
    ]
    table = DataTable(
        "BILL OF MATERIALS", [("Part", "Count", "Size", "kg"), *bill, ("whole drum", "", "", number(results.mass, 1))]
    )
    notes = [
        f"To dry: {keys.material.name}.",
        f"Seen as in A–A, from the rear, the drum turns {keys.direction}. The front is at the left.",
        f"{results.lifter_rows} rows of {keys.lifter_count} lifters, {number(keys.row_gap)} apart and from the ends.",
        *(
            [f"Every second row is turned {number(abs(degrees(drum.rows.phases[1])), 2)}° ahead."]
            if drum.rows.phases.any()
            else []
        ),
        f"The lifters take {len(drum.holes)} bolts, which are not listed." if keys.foot else "The lifters are welded.",
        *_frame_notes(keys, drum),
        _UNRATED,
    ]
    spoke, trunnion = (drum.frame.members.get(name) for name in ("spoke", "rear-trunnion"))
    rear = [_rear_view(keys, spoke, trunnion)] if isinstance(spoke, Bar) and isinstance(trunnion, Turned) else []
    return Sheet([_side_view(keys, drum)], [section, *rear], [table], notes, decimals=1)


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
