"""The places where each kind of annotation could stand, best first."""

from cmath import rect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from heapq import merge
from itertools import starmap
from math import degrees, pi, tan

import numpy as np
import shapely

from geomgen._numbers import ANGLE_DECIMALS, deviation, number
from geomgen.drafting.content import Angle, Annotation, Callout, Length, Radius
from geomgen.drafting.marks import ARROW, Arrow, Dimension, Label, Mark, Plain, Stroke, stroke
from geomgen.kernel.curves import Point
from geomgen.standards.iso286 import Limits

_LAYER = "DIMENSIONS"
_OVERSHOOT = 1.5  # of an extension line beyond its dimension line
_TEXT_GAP = 0.5
_OUTWARD = {"left": -1, "right": 1, "above": 1j, "below": -1j}


@dataclass(frozen=True)
class Option:
    """One way to draw an annotation. `main` is its dimension line or leader, which should cross nothing."""

    marks: Sequence[Mark]
    label: Label
    main: Stroke
    cost: float
    spaced: bool = False  # whether `main` must also keep its distance from other lines


def options(annotation: Annotation, scale: float, decimals: int) -> Iterator[Option]:
    """Options in rising order of cost."""
    match annotation:
        case Length():
            return _lengths(annotation, scale, decimals)
        case Radius():
            return _radii(annotation, scale, decimals)
        case Angle():
            return _angles(annotation, scale)
    return _callouts(annotation, scale)


def on_paper(point: Point, scale: float) -> complex:
    return complex(point[0], point[1]) * scale


def extension_rays(length: Length, scale: float) -> list[shapely.LineString]:
    """Where a length's extension lines will run, wherever it is placed."""
    points = (on_paper(point, scale) for point in (length.start, length.end))
    return [stroke([point, point + 400 * _OUTWARD[length.side]], _LAYER).shape for point in points]


def _lettered(stated: Length | Radius | Angle, value: str, symbol: str = "", unit: str = "") -> tuple[str, Label]:
    """A dimension's DXF text, and its label at the origin."""
    limits = stated.limits
    text = f"{stated.before}{symbol}<>{stated.after}"
    if limits and limits.fit:
        text += f" {limits.fit}"
    if stated.reference:
        text = f"({text})"
    shown = text.replace("<>", value + unit)
    stack = None
    if limits and limits.upper == -limits.lower:
        shown += f" ±{number(limits.upper, 4)}{unit}"
    elif limits:
        stack = deviation(limits.upper) + unit, deviation(limits.lower) + unit
    return text, Label(shown, 0, layer=_LAYER, stack=stack)


def _lengths(length: Length, scale: float, decimals: int) -> Iterator[Option]:
    outward = _OUTWARD[length.side]
    along = 1j if outward.real else 1  # also the way its text reads
    # From here on x runs along the dimension line and y across it, towards the top of the text.
    start, end = sorted((on_paper(p, scale) / along for p in (length.start, length.end)), key=lambda p: p.real)
    way, span = (outward / along).imag, end.real - start.real
    text, label = _lettered(length, number(span / scale, decimals), "Ø" * length.diameter)
    inside = span > 2 * ARROW + 1
    tail = 0.0 if inside else ARROW + 2
    aside = label.width / 2 + (1.5 if inside else ARROW + 1)
    places = [(end.real + aside, 9.0), (start.real - aside, 9.5)]
    if (room := span - label.width - 2) > 0:
        places += [((start.real + end.real + share * room) / 2, 6 * abs(share)) for share in (0, 0.7, -0.7)]
    else:  # farther out, beyond the extension lines of the lengths that enclose this one
        places += [
            (x + sign * far, 40 + far / 4) for (x, _), sign in zip(places, (1, -1), strict=True) for far in (5, 12, 24)
        ]

    def outward_from_part(x: float, extra: float) -> Iterator[tuple[float, int, float]]:
        return ((offset + extra, offset, x) for offset in range(7, 330))

    for cost, offset, x in merge(*starmap(outward_from_part, places)):
        y = (way * max(way * start.imag, way * end.imag) + way * offset) * 1j
        first, last = min(start.real - tail, x - label.width / 2), max(end.real + tail, x + label.width / 2)
        main = stroke([(first + y) * along, (last + y) * along], _LAYER)
        placed = replace(label, at=(x + y + (label.half_height + _TEXT_GAP) * 1j) * along, direction=along)
        parts: list[Plain] = [main, placed]
        for point, sign in ((start, -1), (end, 1)):
            parts.append(stroke([point * along, (point.real + y) * along + _OVERSHOOT * outward], _LAYER))
            parts.append(Arrow((point.real + y) * along, along * (sign if inside else -sign)))
        points = {"defpoint": (end.real + y) * along, "defpoint2": start * along, "defpoint3": end * along}
        dimension = Dimension("linear", points, text, scale, parts, _deviations(length.limits), along == 1j, length.tag)
        yield Option([dimension], placed, main, cost, spaced=True)


def _leader(tip: complex, direction: complex, reach: float, label: Label) -> tuple[Stroke, Arrow, Label]:
    """A line away from a tip, ending in a level shelf with the label on it."""
    knee, way = tip + reach * direction, 1 if direction.real >= 0 else -1
    line = stroke([tip, knee, knee + way * (label.width + 2)], label.layer)
    at = knee + way * (label.width / 2 + 1.5) + (label.half_height + _TEXT_GAP) * 1j
    return line, Arrow(tip, -direction, label.layer), replace(label, at=at)


def _radii(radius: Radius, scale: float, decimals: int) -> Iterator[Option]:
    center, size = on_paper(radius.center, scale), radius.radius * scale
    value = radius.radius * (2 if radius.diameter else 1)
    text, label = _lettered(radius, number(value, decimals), "S" * radius.sphere + ("Ø" if radius.diameter else "R"))
    places = [
        (reach + 8 * abs(share - 0.5) + (way < 0), reach, share, way)
        for reach in range(7, 200, 3)
        for share in (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92)
        for way in (1, -1)
    ]
    for cost, reach, share, way in sorted(places):
        radial = rect(1, radius.start + share * (radius.end - radius.start))
        tip = center + size * radial
        line, arrow, placed = _leader(tip, way * radial, reach, label)
        points = {"defpoint": 2 * center - tip if radius.diameter else center, "defpoint4": tip}
        parts, limits = (line, arrow, placed), _deviations(radius.limits)
        dimension = Dimension(
            "diameter" if radius.diameter else "radius", points, text, scale, parts, limits, tag=radius.tag
        )
        yield Option([dimension], placed, line, cost)


def _angles(angle: Angle, scale: float) -> Iterator[Option]:
    vertex, sweep = on_paper(angle.vertex, scale), (angle.end - angle.start) % (2 * pi)
    text, label = _lettered(angle, number(degrees(sweep), ANGLE_DECIMALS), unit="°")
    first, middle, last = (rect(1, angle.start + share * sweep) for share in (0, 0.5, 1))
    places = [(size + 4 * abs(side), size, side) for size in range(12, 120, 2) for side in (0, 1, -1)]
    for cost, size, side in sorted(places):
        inside = size * sweep > 2 * ARROW + 1
        tail = 0 if inside else (ARROW + 2) / size
        ends = [vertex + size * first * rect(1, -tail), vertex + size * last * rect(1, tail)]
        bulges = (tan((sweep + 2 * tail) / 4), 0)
        main = Stroke(np.array([(p.real, p.imag, bulge) for p, bulge in zip(ends, bulges, strict=True)]), _LAYER)
        anchor, away = {0: (vertex + size * middle, middle), 1: (ends[1], 1j * last), -1: (ends[0], -1j * first)}[side]
        clear = abs(away.real) * label.width / 2 + abs(away.imag) * label.half_height + 1
        placed = replace(label, at=anchor + clear * away)
        parts: list[Plain] = [main, placed]
        for ray, sign in ((first, -1), (last, 1)):
            parts.append(stroke([vertex, vertex + (size + _OVERSHOOT) * ray], _LAYER))
            parts.append(Arrow(vertex + size * ray, 1j * ray * (sign if inside else -sign)))
        points = {"defpoint": vertex + size * middle, "defpoint2": vertex + first, "defpoint3": vertex + last}
        points["defpoint4"] = vertex
        dimension = Dimension("angle", points, text, scale, parts, _deviations(angle.limits), tag=angle.tag)
        yield Option([dimension], placed, main, cost)


def _callouts(callout: Callout, scale: float) -> Iterator[Option]:
    label = Label(callout.text, 0, tag=callout.tag)
    slopes = [(side * slope, abs(slope - 50) / 10) for slope in (50, 30, 70) for side in (1, -1)]
    places = [(reach + extra, reach, a) for reach in range(8, 200, 3) for s, extra in slopes for a in (s, 180 - s)]
    for cost, reach, heading in sorted(places):
        line, arrow, placed = _leader(on_paper(callout.point, scale), rect(1, heading * pi / 180), reach, label)
        yield Option([line, arrow, placed], placed, line, cost)


def _deviations(limits: Limits | None) -> tuple[float, float] | None:
    return (limits.upper, limits.lower) if limits else None
