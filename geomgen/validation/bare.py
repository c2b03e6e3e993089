"""A geometry file with no rules: is each body sound, and do any two overlap?"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from geomgen._progress import LOADING
from geomgen.validation.files import read_pieces
from geomgen.validation.findings import Findings, Stages
from geomgen.validation.gauges import Gauge, soundness
from geomgen.validation.kinds import Reading, geometry_kind
from geomgen.validation.solids import Piece
from geomgen.verify.checks import Check, Checks


def load_kernel_for(stages: Stages, *paths: Path) -> None:
    """Loading takes seconds that are no fault of a file."""
    stages.progress(LOADING)
    if "step" in map(geometry_kind, paths):
        import geomgen.kernel.occt.step  # noqa: F401


def file_findings(path: Path, reading: Reading, stages: Stages) -> Findings:
    load_kernel_for(stages, path)
    kind, gauge, pieces, parts = str(geometry_kind(path)), Gauge(), list[Piece](), dict[str, Any]()
    outlines = list[Findings]()

    def read() -> Iterator[Check]:
        if kind == "dxf":
            from geomgen.validation.outlines import outline_findings

            outlines.append(outline_findings(path, reading))
            return
        found = read_pieces(path, reading)
        yield from bodies_sound(found, "")
        parts.update(described(found))
        pieces.extend(found)

    checks = stages.attempt(f"reading {path.name}", "readable", read)
    if len(pieces) > 1:
        checks += stages.attempt("measuring the overlaps", "no_overlap", lambda: gauge.no_overlap("no_overlap", pieces))
    if outlines:
        return replace(outlines[0], name=str(path))
    return Findings(str(path), Checks(map(gauge.in_input, checks)), kind, {}, {"parts": parts}, gauge.pictures)


def bodies_sound(pieces: Sequence[Piece], prefix: str) -> Iterator[Check]:
    """The soundness of each different body. One alone needs no name."""
    products = _products(pieces)
    for name, piece in products.items():
        yield from soundness(f"{prefix}{name}_" if len(products) > 1 else prefix, piece)


def described(pieces: Sequence[Piece]) -> dict[str, Any]:
    counts = Counter(id(piece.solid) for piece in pieces)
    return {
        name: {"count": counts[id(p.solid)], "volume": None if p.solid.leak or p.solid.flaw else p.solid.volume[0]}
        for name, p in _products(pieces).items()
    }


def _products(pieces: Sequence[Piece]) -> dict[str, Piece]:
    """The first piece of each solid, by its product's name if that tells it from the others."""
    by_solid: dict[int, Piece] = {}
    for piece in pieces:
        by_solid.setdefault(id(piece.solid), piece)
    first = by_solid.values()
    shared = Counter(piece.product for piece in first)
    return {piece.product if piece.product and shared[piece.product] == 1 else piece.name: piece for piece in first}
