"""The sheets of the spring, the tube and the core."""

from collections.abc import Sequence
from math import atan2, cos, pi

import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.drafting.content import Callout, DataTable, Length, Radius, Sheet, View
from geomgen.drafting.lathe import OTHER_SIZES, diameter, half_turns, joined, sleeve_sheet, turning_note
from geomgen.drafting.lettering import number
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.families.spring_auger.results import AugerResults
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, arc, line, polygon
from geomgen.kernel.pipes import Pipe
from geomgen.kernel.transforms import unit
from geomgen.standards.iso286 import Limits, fit_limits


def _center(spring: Pipe, t: float) -> Array:
    return np.array([spring.helix.z(t), spring.orbit * cos(2 * pi * t)])


def _sides(spring: Pipe, stretch: tuple[float, float]) -> list[Array]:
    """The corners of half a turn of wire, which springs' drawings show as straight. It is anticlockwise."""
    start, end = (_center(spring, t) for t in stretch)
    across = spring.radius * unit(end - start)[::-1] * (1, -1)
    return [start + across, end + across, end - across, start - across]


def _outside(spring: Pipe, hand: str) -> View:
    view, turns, fronts = View(), spring.helix.turns, []

    def end(t: float, start: Array, finish: Array) -> Curve:
        """Flat where the wire ends, and round where it turns out of sight."""
        angle = atan2(*(start - finish)[::-1])
        return line(start, finish) if t in (0, turns) else arc(spring.radius, angle, angle + pi, _center(spring, t))

    for first, last in half_turns(turns, hand):
        a, b, c, d = _sides(spring, (first, last))
        view.draw(front := Contour([line(a, b), end(last, b, c), line(c, d), end(first, d, a)]))
        fronts.append(shapely.Polygon(front.points(spring.radius / 100)))
    tree = shapely.STRtree(fronts)
    for stretch in half_turns(turns, hand, near=False):
        corners = _sides(spring, stretch)
        behind = shapely.LineString([*corners, corners[0]])
        seen = behind.difference(shapely.union_all([fronts[i] for i in tree.query(behind)]))
        for piece in shapely.get_parts(seen):
            if piece.length > spring.radius / 5:
                view.draw(joined(*shapely.get_coordinates(piece)))
    view.center_line((-spring.radius, 0), (spring.helix.end + spring.radius, 0))
    return view


def _first_turns(spring: Pipe, hand: str) -> View:
    view = View("FIRST TURNS, IN SECTION", room=(190, 100))
    for half in range(5):
        view.draw(wire := Contour([arc(spring.radius, 0, 2 * pi, _center(spring, half / 2))]))
        view.hatch(wire)
    for stretch in half_turns(2, hand, near=False):
        a, b, c, d = _sides(spring, stretch)
        view.draw([line(a, b)])
        view.draw([line(c, d)])
    view.center_line((-spring.radius, 0), (2 * spring.helix.lead + spring.radius, 0))
    return view


def _either_way(size: float, percent: float) -> Limits:
    return Limits(most := round(size * percent / 100, 3), -most)


def spring_sheet(keys: AugerKeys, auger: Auger, results: AugerResults) -> Sheet:
    spring, tolerances, top = auger.spring, keys.drawing, keys.diameter / 2
    last = _center(spring, results.turns)
    whole = _outside(spring, keys.hand)
    whole.annotate(
        Length((0, spring.orbit), last, "below", _either_way(results.length, tolerances.pitch_tolerance)),
        Callout((keys.pitch * (results.turns // 2), top), f"{keys.hand.upper()} HAND, {number(results.turns)} turns"),
    )
    turns = _first_turns(spring, keys.hand)
    outside = _either_way(keys.diameter, tolerances.diameter_tolerance)
    turns.annotate(
        Length(
            (0, spring.orbit), (keys.pitch, spring.orbit), "above", _either_way(keys.pitch, tolerances.pitch_tolerance)
        ),
        Length((0, top), (keys.pitch / 2, -top), "left", outside, diameter=True),
        Length(
            (2 * keys.pitch, top - keys.wire_diameter),
            (1.5 * keys.pitch, keys.wire_diameter - top),
            "right",
            diameter=True,
            reference=True,
        ),
        Radius((2 * keys.pitch, spring.orbit), spring.radius, 0.1 * pi, 0.6 * pi, diameter=True),
    )
    rows = [
        ("Hand", keys.hand),
        ("Turns", number(results.turns)),
        ("Pitch", number(keys.pitch)),
        ("Wire diameter", number(keys.wire_diameter)),
        ("Mean diameter", number(results.mean_diameter)),
        ("Length of wire", number(results.wire_length, 0)),
        ("Runs in a bore of", number(auger.tube_diameter)),
    ]
    notes = [
        "Sizes are those of the free spring. Its length runs between the centres of the wire's ends.",
        "Cut both ends square to the wire, and deburr them. The fixing to the drive is not shown.",
        turning_note(keys.hand),
        "Dimensions in brackets are for reference.",
    ]
    return Sheet([whole], [turns], [DataTable("SPRING", rows)], notes)


def tube_sheet(keys: AugerKeys, results: AugerResults, wall: Sequence[tuple[float, float]]) -> Sheet:
    rows = [("Spring diameter", number(keys.diameter)), ("Clearance on each side", number(results.tube_clearance))]
    notes = ["The inlet, the outlet and the mountings are not shown.", OTHER_SIZES]
    return sleeve_sheet(wall, lambda bore: fit_limits(bore, "H", 14), DataTable("TUBE", rows), notes)


def core_sheet(rod: Sequence[tuple[float, float]]) -> Sheet:
    view, (first, _), (last, radius) = View(), rod[0], rod[2]
    view.draw(Contour(polygon([(first, -radius), (last, -radius), (last, radius), (first, radius)])))
    view.center_line((first, 0), (last, 0))
    view.annotate(
        diameter(first, 2 * radius, "left", fit_limits(2 * radius, "h", 13)),
        Length((first, -radius), (last, -radius), "below"),
    )
    return Sheet([view], notes=["The mountings are not shown.", OTHER_SIZES])
