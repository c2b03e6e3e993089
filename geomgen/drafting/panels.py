"""The column at the right of a sheet: tables, notes and the title block. Each block hangs from its top left corner."""

from collections.abc import Sequence
from dataclasses import replace

from geomgen._version import __version__
from geomgen.drafting.content import DataTable, Heading, Tagged
from geomgen.drafting.lettering import LARGE, NORMAL, SMALL, scale_text, text_width, wrapped
from geomgen.drafting.marks import Block, Label, Mark, circle, rectangle, stroke

WIDTH = 112.0
_PAD = 1.5
_TEXT = 2.2
_LINE = 1.7 * _TEXT
_ROW = _LINE + 1.0


def table_block(table: DataTable) -> Block:
    rows = [[cell if isinstance(cell, Tagged) else Tagged(str(cell)) for cell in row] for row in table.rows]
    widths = [max(text_width(cell, _TEXT) for cell in column) + 2 * _PAD for column in zip(*rows, strict=True)]
    while sum(widths) > WIDTH:  # the widest column gives way, and its text wraps
        widths[widths.index(max(widths))] -= 1
    spare = (WIDTH - sum(widths)) / len(widths)
    widths = [width + spare for width in widths]
    edges = [sum(widths[:i]) for i in range(len(widths))]
    marks: list[Mark] = [Label(table.title, complex(WIDTH / 2, -3), NORMAL, layer="TABLE")]
    y = top = -6.0
    for row in rows:
        marks.append(stroke([y * 1j, WIDTH + y * 1j], "TABLE"))
        cells = [wrapped(cell, _TEXT, width - 2 * _PAD + 1e-6) for cell, width in zip(row, widths, strict=True)]
        for x, lines, cell in zip(edges, cells, row, strict=True):
            marks += [
                replace(line, tag=cell.tag) for line in _paragraph(lines, complex(x + _PAD, y - _ROW / 2), "TABLE")
            ]
        y -= _ROW + _LINE * (max(map(len, cells)) - 1)
    marks += [stroke([x + top * 1j, x + y * 1j], "TABLE") for x in edges[1:]]
    return Block([*marks, rectangle(0, WIDTH, y, "FRAME")])


def notes_block(notes: Sequence[str]) -> Block:
    marks: list[Mark] = []
    y = -_LINE / 2
    for count, note in enumerate(notes, 1):
        lines = wrapped(note, _TEXT, WIDTH - 9)
        marks += [*_paragraph([f"{count}."], complex(0, y), "TEXT"), *_paragraph(lines, complex(6, y), "TEXT")]
        y -= _LINE * len(lines) + 0.5
    return Block(marks)


def _paragraph(lines: Sequence[str], start: complex, layer: str, height: float = _TEXT) -> list[Label]:
    return [Label(line, start - 1.7j * height * i, height, "left", layer=layer) for i, line in enumerate(lines) if line]


def title_block(heading: Heading, scale: float, paper: str) -> Block:
    mass = f"{heading.mass:.3g}" if 0.001 <= heading.mass < 1000 else f"{heading.mass:.{6 * (heading.mass < 1)}f}"
    rows = [
        (13, [("Design", heading.design, 70), ("Part", heading.part, 42)]),
        (10, [("Material", heading.material, 70), ("Mass", f"{mass} kg", 24), ("Scale", scale_text(scale), 18)]),
        (12, [("Made by", f"geomgen {__version__}", 40), ("Units", "mm", 15), ("Sheet", paper, 15)]),
    ]
    if heading.warning:
        rows.insert(0, (13, [("Do not manufacture", heading.warning, 112)]))
    marks: list[Mark] = []
    y = 0.0
    for height, cells in rows:
        x = 0.0
        for caption, text, width in cells:
            marks += _cell(complex(x, y), width, height, caption, text)
            x += width
        y -= height
    marks += _cell(complex(70, y + 12), 42, 12, f"{heading.projection.capitalize()}-angle projection", "")
    marks += _projection_symbol(complex(91, y + 4.2), heading.projection)
    return Block([*marks, rectangle(0, WIDTH, y, "FRAME")])


def _cell(corner: complex, width: float, height: float, caption: str, text: str) -> list[Mark]:
    """A captioned cell, with its text as large as fits."""
    size, room = LARGE if height > 12 else NORMAL, height - 4.0
    while 1.7 * size * len(lines := wrapped(text, size, width - 2 * _PAD)) > room:
        size *= 0.9
    first = corner + complex(_PAD, -3.8 - room / 2 + 0.85 * size * (len(lines) - 1))
    return [
        rectangle(corner, width, -height, "TITLE"),
        Label(caption, corner + complex(_PAD, -2), 0.8 * SMALL, "left", layer="TITLE"),
        *_paragraph(lines, first, "TITLE", size),
    ]


def _projection_symbol(center: complex, projection: str) -> list[Mark]:
    """A cone seen from the side and from its narrow end; in first angle that view stands beyond the wide end."""
    cone, end = (center - 4.5, center + 4.5) if projection == "first" else (center + 4.5, center - 4.5)
    return [
        stroke([cone + corner for corner in (-3 - 1.5j, 3 - 3j, 3 + 3j, -3 + 1.5j)], "TITLE", closed=True),
        circle(end, 3, "TITLE"),
        circle(end, 1.5, "TITLE"),
        stroke([center - 9, center + 9], "TITLE"),
    ]
