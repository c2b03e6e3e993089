"""Parts that lie on a sheet as on a lathe: a point is (z, radius), and the part's +X is up."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import ceil, cos, floor, pi

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.drafting.content import DataTable, Length, Radius, Sheet, Side, View
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import ENDS, Curve, Point, arc, line, mapped, polygon
from geomgen.kernel.helix import Helix
from geomgen.kernel.threads import Core
from geomgen.standards.iso286 import Limits, standard_tolerance

OTHER_SIZES = "Dimensions in brackets are for reference. Others with no tolerance are ± half of IT14."

_ACROSS_AXIS = np.diag([1.0, -1, 1, 1])


def below_axis(chain: Sequence[Curve]) -> list[Curve]:
    """The chain's mirror image in the axis."""
    return [mapped(curve, _ACROSS_AXIS) for curve in chain]


def joined(*pieces: Curve | Point) -> list[Curve]:
    """The chain through curves and points, with a line across each gap."""
    chain: list[Curve] = []
    last = None
    for piece in pieces:
        start, end = piece(ENDS) if callable(piece) else (np.asarray(piece, dtype=float),) * 2
        if last is not None and np.abs(start - last).max() > 1e-7:
            chain.append(line(last, start))
        chain += [piece] if callable(piece) else []
        last = end
    return chain


def between(chain: Sequence[Curve], first: float, last: float) -> Iterator[list[Curve]]:
    """The runs of a chain that lie between two z. No curve may turn back along Z."""

    def trimmed(curve: Curve, ends: Array) -> Curve:
        def parameter(z: float) -> float:
            return root_between(lambda t: curve(np.array([t]))[0, 0] - z, 0, 1)

        a, b = (t if first <= z <= last else parameter(min(max(z, first), last)) for t, z in enumerate(ends))
        return lambda t: curve(a + (b - a) * t)

    run: list[Curve] = []
    for curve in chain:
        ends = curve(ENDS)[:, 0]
        if ends.max() > first + 1e-6 and ends.min() < last - 1e-6:
            run.append(trimmed(curve, ends))
        if run and not first + 1e-6 < ends[1] < last - 1e-6:
            yield run
            run = []
    if run:
        yield run


def diameter(z: float, size: float, side: Side, limits: Limits | None = None, *, reference: bool = False) -> Length:
    return Length((z, -size / 2), (z, size / 2), side, limits, diameter=True, reference=reference)


def centered(size: float, grade: int) -> Limits:
    """Equal limits on both sides of a size that is no fit, such as a pitch."""
    return Limits(half := standard_tolerance(size, grade) / 2, -half)


def half_turns(turns: float, hand: str, phase: float = 0.0, *, near: bool = True) -> Iterator[tuple[float, float]]:
    """The stretches of a helix on the viewer's side, or on the far side, in turns. It starts `phase` turns on."""
    offset = -phase if (hand == "right") == near else 0.5 - phase
    for turn in range(floor(-offset) - 1, ceil(turns - offset) + 1):
        first, last = max(offset + turn, 0), min(offset + turn + 0.5, turns)
        if last - first > 1e-6:
            yield first, last


def near_crests(helix: Helix, crest: Core, width: float, hand: str, starts: int) -> Iterator[list[Curve]]:
    """The half turns of a thread's crest on the viewer's side, with their edges drawn straight."""
    for phase in (np.arange(starts) / starts).tolist():
        for first, last in half_turns(helix.turns, hand, phase):
            corners = [(t, float(helix.z(t)) + side * width / 2) for t, side in product((first, last), (-1, 1))]
            points = [(z, float(crest.at(z)) * cos(2 * pi * (t + phase))) for t, z in corners]
            yield polygon([points[i] for i in (0, 1, 3, 2)])


def turning_note(hand: str) -> str:
    """Which way a screw must turn to push goods towards +Z, the right of the sheet."""
    way = "anticlockwise" if hand == "right" else "clockwise"
    return f"It conveys to the right when it turns {way}, seen from the left end."


def sleeve_sheet(
    wall: Sequence[tuple[float, float]], limits: Callable[[float], Limits], table: DataTable, notes: Sequence[str]
) -> Sheet:
    """A round tube whose bore may taper. Its `wall` has four corners, first the bore's two; `limits` are a bore's."""
    section, end, upper = View(), View("LEFT END", room=(70, 70)), polygon(wall)
    (first, bore), (last, last_bore), _, (_, outside) = wall
    for chain in (upper, below_axis(upper)):
        section.draw(Contour(chain))
        section.hatch(Contour(chain))
    for z, radius in wall[:2]:
        section.draw([line((z, -radius), (z, radius))])
    section.center_line((first, 0), (last, 0))
    section.annotate(Length((first, -outside), (last, -outside), "below"))
    for radius in sorted({outside, bore, min(bore, last_bore)}):
        end.draw(Contour([arc(radius, 0, 2 * pi)]))
    end.center_line((-outside, 0), (outside, 0))
    end.center_line((0, -outside), (0, outside))
    end.annotate(Radius((0, 0), outside, 0.1 * pi, 0.4 * pi, diameter=True))
    if last_bore == bore:
        end.annotate(Radius((0, 0), bore, 0.6 * pi, 0.9 * pi, limits(2 * bore), diameter=True))
    else:
        section.annotate(diameter(first, 2 * bore, "left", limits(2 * bore)))
        section.annotate(diameter(last, 2 * last_bore, "right", limits(2 * last_bore)))
    return Sheet([section], [end], [table], notes)
