"""A laid-out sheet as SVG, in mm of paper. Text stays text."""

from cmath import phase
from collections.abc import Iterator
from html import escape
from math import degrees
from typing import assert_never

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.drafting.document import LAYERS, LINE_TYPES
from geomgen.drafting.layout import Layout
from geomgen.drafting.lettering import CAPITAL_HEIGHT
from geomgen.drafting.marks import Arrow, Dimension, Hatching, Label, Mark, Stroke

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_HATCH_PITCH = 2.22  # as ANSI31 at the DXF's scale


def sheet_svg(layout: Layout, title: str) -> bytes:
    width, height = map(number, layout.size)
    styles = ["path{fill:none;stroke:#000;stroke-linecap:round;stroke-linejoin:round}"]
    styles += ["text{font-family:'DejaVu Sans',Verdana,Arial,sans-serif;white-space:pre}"]
    for layer, (_, weight) in LAYERS.items():
        dashes = (
            f";stroke-dasharray:{' '.join(number(abs(d)) for d in LINE_TYPES[layer])}" if layer in LINE_TYPES else ""
        )
        styles.append(f".{layer}{{stroke-width:{weight / 100}{dashes}}}")
    patterns = (
        f'<pattern id="hatch{way}" width="9" height="{_HATCH_PITCH}" patternUnits="userSpaceOnUse" '
        f'patternTransform="rotate({90 * way - 45})"><path class="HATCH" d="M0 1H9"/></pattern>'
        for way in (0, 1)
    )
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 -{height} {width} {height}">',
        f"<title>{escape(title)}</title><style>{''.join(styles)}</style><defs>{''.join(patterns)}</defs>",
        f'<rect y="-{height}" width="{width}" height="{height}" fill="#fff"/>',
    ]
    for block in layout.blocks:
        elements = (element for mark in block.marks for element in _elements(mark))
        lines += [f'<g transform="translate({_point(block.origin)})">', *elements, "</g>"]
    return "\n".join([*lines, "</svg>\n"]).encode()


def _elements(mark: Mark) -> Iterator[str]:
    match mark:
        case Stroke():
            yield f'<path class="{mark.layer}" d="{_path(mark.polyline, mark.closed)}"/>'
        case Arrow():
            yield f'<polygon points="{" ".join(map(_point, mark.corners))}"/>'
        case Hatching():
            outline = "".join(_path(polyline, True) for polyline in mark.polylines)
            yield f'<path style="fill:url(#hatch{int(mark.other_way)});fill-rule:evenodd;stroke:none" d="{outline}"/>'
        case Label(stack=None):
            place = f"translate({_point(mark.at - 0.5j * mark.height * mark.direction)})"
            turn = f" rotate({number(-degrees(phase(mark.direction)))})" if mark.direction != 1 else ""
            size = f'font-size="{number(mark.height / CAPITAL_HEIGHT)}" text-anchor="{_ANCHORS[mark.align]}"'
            yield f'<text transform="{place}{turn}" {size}>{escape(mark.text)}</text>'
        case Label():
            yield from (element for piece in mark.pieces() for element in _elements(piece))
        case Dimension():
            yield from (element for part in mark.parts for element in _elements(part))
        case _:
            assert_never(mark)


def _path(polyline: Array, closed: bool) -> str:
    rows = [(complex(x, y), bulge) for x, y, bulge in polyline.tolist()]
    steps = [f"M{_point(rows[0][0])}"]
    for (start, bulge), (end, _) in zip(rows, rows[1:] + rows[:1] * closed, strict=False):
        if abs(bulge) < 1e-6:
            steps.append(f"L{_point(end)}")
            continue
        # In two halves: a half circle's centre moves far when its ends are rounded.
        radius = number(abs(end - start) * (1 + bulge**2) / (4 * abs(bulge)))
        middle = (start + end) / 2 - 0.5j * bulge * (end - start)
        steps += [f"A{radius} {radius} 0 0 {int(bulge < 0)} {_point(p)}" for p in [middle] * (abs(bulge) > 0.5) + [end]]
    return "".join(steps) + "Z" * closed


def _point(point: complex) -> str:
    return f"{number(point.real)} {number(-point.imag)}"
