"""A sheet held against its solid: each size is measured on the STEP read back, and compared with the DXF read back."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.features.sizes import VALUE, Size
from geomgen.kernel.transforms import dot, length
from geomgen.verify.checks import Check, holds
from geomgen.verify.statements import SheetText, Statement

_MOST_TOLD = 4  # faults in one message
_ROUNDING = 1e-6  # of a point's coordinates in the DXF file, and of the limits


@dataclass(frozen=True, eq=False)
class Gauging:
    """A size with the (n, 3) points at which a solid was touched: the nearest to each of its exact touches."""

    size: Size
    points: Array


def gauged(sizes: Sequence[Size], nearest: Callable[[Array], Array]) -> list[Gauging]:
    """`nearest` gives the nearest points on the solid."""
    return [Gauging(size, nearest(size.touches.points) if len(size.touches) else size.touches.points) for size in sizes]


def drawing_check(
    part: str, sheet: SheetText, gaugings: Sequence[Gauging], lacks: Sequence[str], tolerance: float
) -> Check:
    """`lacks` tells of the faces that the part's sizes leave open, and `tolerance` is the solid's."""
    name = f"{part}_drawing_true"
    stated = sheet.statements
    faults: list[tuple[str, Array | None]] = []
    for gauging in gaugings:
        own = [statement for statement in stated if statement.tag == gauging.size.name]
        place = gauging.size.touches.points[0] if len(gauging.points) else None
        if fault := next(_faults(gauging, own, sheet.decimals, tolerance), None):
            faults.append((f"{gauging.size.name} {fault}", place))
    known = {gauging.size.name for gauging in gaugings}
    for statement in stated:
        if statement.tag and statement.tag not in known:
            faults.append((f"{statement.tag} is {statement.text} on the sheet, but the part has no such size", None))
        elif not statement.tag and not statement.text.startswith("("):
            faults.append((f"the dimension {statement.text} belongs to no face, and is not in brackets", None))
    faults += [(lack, None) for lack in lacks]

    if not faults:
        message = f"Read back, the sheet's {len(gaugings)} sizes are those measured on the STEP, and hold every face."
        return holds(name, None, message)
    told = "; ".join(fault for fault, _ in faults[:_MOST_TOLD])
    more = f"; and {len(faults) - _MOST_TOLD} more" if len(faults) > _MOST_TOLD else ""
    place = faults[0][1]
    failed = holds(name, f"The sheet is not written: {told}{more}.", "")
    return replace(failed, location=None if place is None else tuple(place.tolist()))


def _faults(gauging: Gauging, stated: Sequence[Statement], decimals: int, tolerance: float) -> Iterator[str]:
    """What is wrong with one size, the plainest first."""
    size = gauging.size
    if not stated:
        yield "is not on the sheet"
    # A face that has moved is found along its normal. Where a face is missing, the nearest point lies to one side.
    moves = gauging.points - size.touches.points
    sideways = moves - dot(moves, size.touches.normals)[:, None] * size.touches.normals
    if (length(sideways) > np.maximum(2 * tolerance, length(moves) / 2)).any():
        yield "is on the sheet, but the solid has no such face there"
    for statement in stated:
        yield from _statement_faults(gauging, statement, decimals, tolerance)
    farthest = float(length(moves).max(initial=0))
    if farthest > tolerance:
        yield f"is taken on a face that lies {number(farthest, 4)} mm from its place"


def _statement_faults(gauging: Gauging, statement: Statement, decimals: int, tolerance: float) -> Iterator[str]:
    size = gauging.size
    pattern = re.escape(_bare(size.wording)).replace(VALUE, r"(\d+(?:\.\d+)?)")
    worded = re.fullmatch(pattern, _bare(statement.text))
    if not worded:
        yield f"is {statement.text} on the sheet, and should be {size.written(decimals)}"
    if not worded or size.text:
        return

    shown = float(worded[1])
    measured = size.reading(gauging.points)
    worst = float(measured[np.abs(measured - shown).argmax()])
    rounding = 0.5 * 10.0 ** -size.decimals(decimals) + _ROUNDING
    excess = abs(worst - shown) - rounding
    if excess > 0 and excess > _sway(size, tolerance):
        yield f"is {worded[1]} on the sheet and {number(worst, 4)} on the solid"
    if statement.drawn is None:
        return
    if abs(statement.drawn - shown) > rounding:
        yield f"is written as {worded[1]} and drawn as {number(statement.drawn, 4)}"
    limits = (size.limits.upper, size.limits.lower) if size.limits else (0.0, 0.0)
    if not np.allclose(statement.deviations or (0.0, 0.0), limits, rtol=0, atol=_ROUNDING):
        yield "has other limits in its DIMENSION entity than in its text"


def _bare(text: str) -> str:
    """Without what depends on how it is set: spaces, line breaks, plus signs, and the stroke between two limits."""
    return re.sub(r"[\s/+\N{ZERO WIDTH SPACE}]", "", text)


def _sway(size: Size, tolerance: float) -> float:
    """How far the reading can change on a solid whose every point is within `tolerance`."""
    points = size.touches.points
    exact = size.reading(points)
    changes = np.zeros(len(exact))
    for row, normal in enumerate(size.touches.normals):
        nudged = points.copy()
        nudged[row] += tolerance * normal
        changes += np.abs(size.reading(nudged) - exact)
    return float(changes.max())
