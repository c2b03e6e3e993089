"""A whole sheet: the paper, the scales, and where each view and panel stands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.affinity import translate

from geomgen.drafting import panels
from geomgen.drafting.content import Heading, Sheet, View
from geomgen.drafting.marks import Block, Label, plain_marks, rectangle
from geomgen.drafting.views import drawn, extent
from geomgen.errors import BuildError

PAPERS = {"A3": (420.0, 297.0), "A2": (594.0, 420.0), "A1": (841.0, 594.0), "A0": (1189.0, 841.0)}
SCALES = (
    200,
    100,
    50,
    40,
    20,
    10,
    5,
    4,
    2.5,
    2,
    1,
    *(1 / n for n in (2, 2.5, 4, 5, 10, 20, 25, 40, 50, 100, 200, 500)),
)

_BINDING, _MARGIN = 20.0, 10.0
_GAP = 5.0  # at least, between blocks


@dataclass(frozen=True)
class Layout:
    """Blocks in their places on the paper, and the scale of the main views."""

    paper: str
    scale: float
    blocks: Sequence[Block]
    decimals: int

    @property
    def size(self) -> tuple[float, float]:
        return PAPERS[self.paper]

    @property
    def labels(self) -> list[Label]:
        return [mark for block in self.blocks for mark in plain_marks(block.marks) if isinstance(mark, Label)]

    def collisions(self) -> list[str]:
        """The texts that touch another text or a line, or that leave the frame."""
        placed = [
            (mark, translate(mark.shape, block.origin.real, block.origin.imag))
            for block in self.blocks
            for mark in plain_marks(block.marks)
        ]
        tree = shapely.STRtree([shape for _, shape in placed])
        frame = shapely.box(_BINDING, _MARGIN, self.size[0] - _MARGIN, self.size[1] - _MARGIN)
        return [
            mark.text
            for mark, shape in placed
            if isinstance(mark, Label) and (len(tree.query(shape, "intersects")) > 1 or not frame.contains(shape))
        ]


def laid_out(sheet: Sheet, heading: Heading) -> Layout:
    """The sheet on the smallest paper that holds it legibly, with the main views as large as fit there."""
    crowded = []
    for paper in PAPERS:
        if layout := _on_paper(sheet, heading, paper):
            if not layout.collisions():
                return layout
            crowded.append(layout)
    if not crowded:
        raise BuildError(f"the drawing of {heading.part} does not fit on any paper size.")
    return min(crowded, key=lambda layout: len(layout.collisions()))


def _on_paper(sheet: Sheet, heading: Heading, paper: str) -> Layout | None:
    paper_width, paper_height = PAPERS[paper]
    top, column = paper_height - _MARGIN, paper_width - _MARGIN - panels.WIDTH
    width = column - _BINDING
    rows = _flowed([_detail(view, paper_width / PAPERS["A3"][0], sheet.decimals) for view in sheet.details], width)
    height = top - _MARGIN - sum(_height(row) + _GAP for row in rows)
    views = sheet.views if heading.projection == "first" else sheet.views[::-1]
    main = _main_views(views, width, height - 2 * _GAP, sheet.decimals)
    if main is None:
        return None
    scale, row = main
    side = _column(sheet, panels.title_block(heading, scale, paper), column, top)
    if side is None:
        return None
    blocks = [Block([rectangle(complex(_BINDING, _MARGIN), paper_width - _BINDING - _MARGIN, top - _MARGIN, "FRAME")])]
    spare = (height - _height(row)) / (len(rows) + 2)
    y = top - spare
    for blocks_in_row in [row, *rows]:
        blocks += _spread(blocks_in_row, width, y)
        y -= _height(blocks_in_row) + _GAP + spare
    return Layout(paper, scale, [*blocks, *side], sheet.decimals)


def _detail(view: View, growth: float, decimals: int) -> Block:
    largest = min(growth * limit / size for limit, size in zip(view.room, extent(view), strict=True))
    block = drawn(view, next((scale for scale in SCALES if scale <= largest), SCALES[-1]), decimals, state_scale=True)
    return replace(block, origin=-1j * block.bounds[3])  # details hang from their titles


def _main_views(views: Sequence[View], width: float, height: float, decimals: int) -> tuple[float, list[Block]] | None:
    extents = [extent(view) for view in views]
    largest = min((width - 25 * len(views)) / sum(e[0] for e in extents), (height - 12) / max(e[1] for e in extents))
    for scale in [scale for scale in SCALES if scale <= largest][:4]:
        row = [drawn(view, scale, decimals, state_scale=False) for view in views]
        if sum(block.width + _GAP for block in row) + _GAP <= width and _height(row) <= height:
            return scale, row
    return None


def _flowed(blocks: Sequence[Block], width: float) -> list[list[Block]]:
    rows: list[list[Block]] = []
    for block in blocks:
        if not rows or sum(b.width + _GAP for b in [*rows[-1], block]) + _GAP > width:
            rows.append([])
        rows[-1].append(block)
    return rows


def _top(row: Sequence[Block]) -> float:
    return max(block.origin.imag + block.bounds[3] for block in row)


def _height(row: Sequence[Block]) -> float:
    return _top(row) - min(block.origin.imag + block.bounds[1] for block in row)


def _spread(row: Sequence[Block], width: float, top: float) -> list[Block]:
    """A row with equal gaps across the width, its blocks keeping their levels."""
    gap = (width - sum(block.width for block in row)) / (len(row) + 1)
    x, placed = _BINDING + gap, []
    for block in row:
        placed.append(replace(block, origin=complex(x - block.bounds[0], top - _top(row) + block.origin.imag)))
        x += block.width + gap
    return placed


def _column(sheet: Sheet, title: Block, left: float, top: float) -> list[Block] | None:
    """Tables from the top down, the title block at the bottom and the notes above it; None if they do not fit."""
    blocks, floor = [], _MARGIN + title.height
    blocks.append(replace(title, origin=complex(left, floor)))
    if sheet.notes:
        notes = panels.notes_block(sheet.notes)
        floor += notes.height + 3
        blocks.append(replace(notes, origin=complex(left, floor)))
    for table in sheet.tables:
        block = panels.table_block(table)
        blocks.append(replace(block, origin=complex(left, top)))
        top -= block.height
    return blocks if top >= floor + 3 else None
