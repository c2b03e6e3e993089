"""The sheets of the screw and the barrel, and the contour to which the screw is turned before it is threaded."""

from math import ceil, inf, isfinite, pi

import numpy as np

from geomgen.drafting.content import Angle, Callout, DataTable, Length, Radius, Sheet, View
from geomgen.drafting.lathe import (
    OTHER_SIZES,
    below_axis,
    between,
    centered,
    diameter,
    joined,
    near_crests,
    sleeve_sheet,
    turning_note,
)
from geomgen.drafting.lettering import number
from geomgen.families.variable_pitch_screw.checks import runout
from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.families.variable_pitch_screw.results import ScrewResults
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, arc, line, polygon
from geomgen.kernel.threads import Core
from geomgen.standards.iso286 import fit_limits, standard_tolerance

_MOST_ROWS = 16  # of the table of turns
_SLENDER = 4  # diameters of length
_ROOT_GRADE, _FLIGHT_GRADE = 10, 11


def shank_corners(screw: Screw) -> list[tuple[float, float]]:
    """(z, radius), from the axis to the core."""
    shank, shoulder = screw.shank, screw.span[0]
    end, radius = shoulder - shank.length, shank.diameter / 2
    return [(end, 0.0), (end, radius - shank.chamfer), (end + shank.chamfer, radius), (shoulder, radius)]


def _far_end(keys: ScrewKeys, screw: Screw) -> list[tuple[float, float]]:
    last = screw.span[1]
    return [(last, float(screw.flight.root.at(last))), (last + keys.tip_length, 0.0)]


def blank_contour(keys: ScrewKeys, screw: Screw) -> Contour:
    crest = [(z, float(screw.flight.crest.at(z))) for z in screw.span]
    far_end = _far_end(keys, screw)[0 if keys.tip_length else 1 :]
    return Contour(polygon([*shank_corners(screw), *crest, *far_end][::-1]))


def _outline(keys: ScrewKeys, screw: Screw, phase: float) -> list[Curve]:
    """From the axis to the axis, in the plane that lies `phase` turns from the flight's start."""
    flight, first = screw.flight, screw.span[0]
    turns = np.arange(phase % (1 / screw.starts), flight.helix.turns + 1e-9, 1 / screw.starts).tolist()
    flights = [curve for t in turns for curve in flight.section(t)]
    return joined(*shank_corners(screw), (first, float(flight.root.at(first))), *flights, *_far_end(keys, screw))


def screw_sheet(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> Sheet:
    helix, step = screw.flight.helix, screw.flight.helix.step
    law = f"Z = {number(helix.rate(0), 6)} t" + (f" {'+−'[step < 0]} {number(abs(step) / 2, 9)} t²" if step else "")
    notes = [
        f"The middle of the crest lies at {law}, after t turns from Z = 0 at the top; screw.helix.csv lists it.",
        "Crest and root run straight from their first diameter to their last. The flight's section is the same "
        "throughout, but for its depth. Cut its ends in planes through the axis.",
        f"Runout of the crest to the shank: {number(runout(keys))}.",
        f"Flight and channel Ra {number(1000 * keys.drawing.roughness)} µm.",
        f"Chamfer the shank {number(screw.shank.chamfer)} × 45°. The drive's connection is not shown.",
        turning_note(keys.hand),
        OTHER_SIZES,
    ]
    whole, *ends = _views(keys, screw)
    return Sheet([whole], [*ends, _shank(screw.shank.diameter), _profile(screw)], _tables(keys, screw, results), notes)


def _side(keys: ScrewKeys, screw: Screw, view: View, first: float = -inf, last: float = inf) -> View:
    """The screw seen from the side, broken off at two z."""
    flight, shank = screw.flight, shank_corners(screw)
    crests = near_crests(flight.helix, flight.crest, flight.width, keys.hand, screw.starts)
    top, bottom = _outline(keys, screw, 0), below_axis(_outline(keys, screw, 0.5))
    circles = [shank[2], (screw.span[0], float(flight.root.at(screw.span[0]))), _far_end(keys, screw)[0]]
    edges = [[line((z, -radius), (z, radius))] for z, radius in circles[: 3 if keys.tip_length else 2]]
    for chain in (top, bottom, *edges, *crests):
        for piece in between(chain, first, last):
            view.draw(piece)
    for z in (first, last):
        if isfinite(z):
            view.draw([line((z, -float(flight.crest.at(z))), (z, float(flight.crest.at(z))))], "THIN")
    view.center_line((max(shank[0][0], first), 0), (min(screw.span[1] + keys.tip_length, last), 0))
    for z in (0, flight.helix.end):
        if first < z < last:
            view.center_line((z, -float(flight.crest.at(z))), (z, float(flight.crest.at(z))))
    return view


def _views(keys: ScrewKeys, screw: Screw) -> list[View]:
    """The whole screw and, if that is too slender to carry their sizes, its two ends."""
    flight, (first, last), shank = screw.flight, screw.span, shank_corners(screw)
    helix, crest, root, tip = flight.helix, flight.crest, flight.root, last + keys.tip_length
    whole = drive_end = far_end = _side(keys, screw, View())
    if slender := helix.end > _SLENDER * min(keys.diameter, keys.last_diameter or inf):
        reach = 1.5 * keys.diameter
        drive_end = _side(keys, screw, View("DRIVE END", room=(150, 65)), last=min(float(helix.z(1.25)), reach))
        far_end = _side(
            keys,
            screw,
            View("FAR END", room=(80, 65)),
            first=max(float(helix.z(helix.turns - 1.25)), helix.end - reach),
        )

    def across(z: float, core: Core) -> Length:
        size, grade = 2 * float(core.at(z)), keys.drawing.grade if core is crest else _ROOT_GRADE
        return diameter(z, size, "right" if z else "left", fit_limits(size, "h", grade))

    drive_end.annotate(
        *(across(0, core) for core in (root, crest) if core.slope or core is crest),
        Length(shank[1], (first, float(root.at(first))), "above"),
        Length((first, -float(root.at(first))), (0, -crest.radius), "below"),
    )
    far_end.annotate(*(across(helix.end, core) for core in (root, crest) if core.slope or core is root))
    far_end.annotate(
        Length((helix.end, -float(crest.at(helix.end))), (last, -float(root.at(last))), "below", reference=True)
    )
    if keys.tip_length:
        far_end.annotate(Length(_far_end(keys, screw)[0], (tip, 0), "above"))
    middle = float(helix.z(helix.turns // 2))
    whole.annotate(
        Length((0, crest.radius), (helix.end, float(crest.at(helix.end))), "above", centered(helix.end, _FLIGHT_GRADE)),
        Length((shank[1][0], -shank[1][1]), (tip, 0), "below"),
        Callout((middle, float(crest.at(middle))), f"{keys.hand.upper()} HAND"),
    )
    return [whole, drive_end, far_end] if slender else [whole]


def _shank(size: float) -> View:
    view, circle = View("SECTION OF THE SHANK", room=(30, 30)), Contour([arc(size / 2, 0, 2 * pi)])
    view.draw(circle)
    view.hatch(circle)
    view.center_line((-size / 2, 0), (size / 2, 0))
    view.center_line((0, -size / 2), (0, size / 2))
    view.annotate(Radius((0, 0), size / 2, 0.1 * pi, 0.4 * pi, fit_limits(size, "h", 6), diameter=True))
    return view


def _profile(screw: Screw) -> View:
    view, flight, start = View("FLIGHT AT Z = 0, CUT ALONG THE AXIS", room=(90, 50)), screw.flight, np.array(0.0)
    feet, corners = (
        [flight.rear.foot(start), flight.front.foot(start)],
        [flight.rear.corner(start), flight.front.corner(start)],
    )
    spare = min((feet[1] - feet[0])[0] / 4, screw.end_length + feet[0][0])
    left, right = ((z, float(flight.root.at(z))) for z in (feet[0][0] - spare, feet[1][0] + spare))
    depth = flight.crest.radius - flight.root.radius
    floor = max(min(left[1], right[1]) - depth / 2, min(left[1], right[1]) / 2)
    surface = joined(left, *flight.section(0), right)
    breaks = joined(right, (right[0], floor), (left[0], floor), left)
    view.hatch(Contour([*surface, *breaks]))
    view.draw(surface)
    view.draw(breaks, "THIN")
    view.center_line((0, floor), (0, flight.crest.radius))
    view.annotate(
        Length(corners[0], corners[1], "above", centered(flight.width, _FLIGHT_GRADE)),
        Length((0, flight.root.radius), (0, flight.crest.radius), "left", reference=True),
    )
    if flight.fillet:
        sweep = (-pi + flight.flank_angle, -pi / 2 + np.arctan(flight.root.slope))
        view.annotate(Radius(flight.front.center(start), flight.fillet, *sweep))
    if flight.flank_angle:
        view.annotate(Angle(corners[1], pi / 2, pi / 2 + flight.flank_angle))
    return view


def _tables(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> list[DataTable]:
    helix = screw.flight.helix
    data = [
        ("Hand and starts", f"{keys.hand}, {screw.starts}"),
        ("Turns of each start", number(results.turns, 5)),
        ("Lead of the first and the last turn", f"{number(helix.lead)}, {number(keys.last_lead or helix.lead)}"),
        ("Change of lead a turn", number(helix.step, 6)),
        ("Flank angle, each side", f"{number(keys.flank_angle)}°"),
        ("Compression ratio", number(results.compression_ratio, 2)),
    ]
    turns = np.array(results.channels.rows)
    shown = sorted({0, *range((stride := ceil(len(turns) / _MOST_ROWS)) - 1, len(turns), stride), len(turns) - 1})
    rows = [[number(cell) for cell in row[:-1]] for row in turns[shown]]
    title = f"AT THE END OF A TURN; Z ±{number(standard_tolerance(helix.end, _FLIGHT_GRADE) / 2)}"
    return [DataTable("FLIGHT", data), DataTable(title, [["Turn", "Rise", "Z", "Crest Ø", "Root Ø"], *rows])]


def barrel_sheet(keys: ScrewKeys, screw: Screw) -> Sheet:
    notes = [
        "The left end stands level with the screw's shoulder.",
        "The feed opening, the flanges and the heating are not shown.",
        OTHER_SIZES,
    ]
    table = DataTable("BARREL", [("Clearance on the radius", number(screw.clearance))])
    return sleeve_sheet(screw.barrel, lambda bore: fit_limits(bore, "H", keys.drawing.grade), table, notes)
