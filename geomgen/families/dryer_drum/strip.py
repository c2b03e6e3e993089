"""A strip of sheet metal in section: flats and bends, laid one after another. Points are complex numbers."""

from cmath import phase, rect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import copysign

from geomgen.kernel.curves import Curve, arc, backwards, joined, line
from geomgen.kernel.transforms import xy
from geomgen.standards.din6935 import bend_allowance


@dataclass(frozen=True)
class Piece:
    """A stretch of the mid-surface that leaves `start` along the unit `heading` and turns left by `turn` radians."""

    start: complex
    heading: complex
    length: float
    turn: float = 0.0

    @property
    def radius(self) -> float:
        return self.length / abs(self.turn)

    @property
    def center(self) -> complex:
        return self.start + 1j * self.heading * self.length / self.turn

    @property
    def end(self) -> complex:
        if not self.turn:
            return self.start + self.length * self.heading
        return self.center + (self.start - self.center) * rect(1, self.turn)

    @property
    def way(self) -> str:
        """Of a bend, as seen from the face that carries the load, which is on the strip's right."""
        return "up" if self.turn < 0 else "down"

    def curve(self, left: float = 0.0) -> Curve:
        """The piece's parallel at a distance to its left."""
        start = self.start + 1j * left * self.heading
        if not self.turn:
            return line(xy(start), xy(start + self.length * self.heading))
        first = phase(self.start - self.center)
        return arc(self.radius - copysign(1, self.turn) * left, first, first + self.turn, xy(self.center))

    def flat_length(self, thickness: float) -> float:
        return bend_allowance(self.turn, self.radius - thickness / 2, thickness) if self.turn else self.length


def laid(start: complex, heading: float, steps: Sequence[tuple[float, float]]) -> list[Piece]:
    """Pieces of (length, turn), each tangent to the one before."""
    pieces = []
    for length, turn in steps:
        pieces.append(Piece(start, rect(1, heading), length, turn))
        start, heading = pieces[-1].end, heading + turn
    return pieces


def shifted(pieces: Sequence[Piece], step: complex) -> list[Piece]:
    return [replace(piece, start=piece.start + step) for piece in pieces]


def outline(pieces: Sequence[Piece], thickness: float) -> list[Curve]:
    """Anticlockwise: up the right side, across the far end, down the left side, and across the start."""
    right = [piece.curve(-thickness / 2) for piece in pieces]
    left = [piece.curve(thickness / 2) for piece in pieces]
    return joined(*right, *backwards(left), closed=True)
