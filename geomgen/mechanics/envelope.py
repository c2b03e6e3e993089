"""The tooth that a rack leaves when it rolls on a gear.

Every rack point touches its envelope once, when its normal passes through the pitch point. Where the rack
undercuts, or has a corner, the envelope folds and crosses itself. Each of its points lies on the cutter at some
moment, so at any radius the tooth ends at the nearest of them: the flank is the least half-angle at each radius.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from geomgen._arrays import Array
from geomgen._search import least_between, root_between
from geomgen.mechanics.rack import Rack, RackPiece

_SCAN = 257  # samples in which a piece is searched for folds
_PROBES = 33  # radii at which overlapping branches are compared
_SHORTEST = 1e-8  # modules; a shorter piece of flank is rounding error
_SAME_RADIUS = 1e-11  # share of the reference radius


@dataclass(frozen=True)
class FlankPiece:
    """What one piece of the rack cuts between its parameters `start` and `end`, radius rising."""

    rack: Rack
    source: RackPiece
    reference_radius: float
    start: float = 0.0
    end: float = 1.0

    @property
    def name(self) -> str:
        return self.source.name

    def parameter(self, t: Array | float) -> Array:
        """The rack piece's parameter for t from 0 to 1 along this piece."""
        return self.start + (self.end - self.start) * np.asarray(t, dtype=float)

    def _rolled(self, t: Array | float) -> tuple[Array, Array, Array, Array]:
        """The cutting point's x and y in the fixed frame, the gear's turn at that moment, the profile angle."""
        u, v, angle = self.rack.transverse(self.source, self.parameter(t))
        x = v / np.tan(angle)
        return x, self.reference_radius + v, (u - x) / self.reference_radius, angle

    def polar(self, t: Array | float) -> tuple[Array, Array]:
        """Radius, and angle from the tooth's axis."""
        x, y, turn, _ = self._rolled(t)
        return np.hypot(x, y), turn + np.arctan2(x, y)

    def point(self, t: Array | float) -> Array:
        """(..., 2) float: points of the flank on the +Y side of a tooth centred on +X."""
        radius, angle = self.polar(t)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=-1)

    def normal(self, t: Array | float) -> Array:
        """(..., 2) float: outward unit normals at the same points."""
        _, _, turn, angle = self._rolled(t)
        return np.stack([np.sin(angle - turn), np.cos(angle - turn)], axis=-1)

    def profile_angle(self, t: Array | float) -> Array:
        """The rack's profile angle, in the section that it is drawn in, at the point that cuts here."""
        return self.source.at(self.parameter(t))[2]

    def radius(self, t: float) -> float:
        return float(self.polar(t)[0])

    def at_radius(self, radius: float) -> float:
        """The t at which the piece reaches a radius; its nearer end if it does not."""
        if radius <= self.radius(0):
            return 0.0
        if radius >= self.radius(1):
            return 1.0
        return root_between(lambda t: self.radius(t) - radius, 0, 1, tolerance=1e-15)

    def between(self, first: float, last: float) -> "FlankPiece":
        """The stretch of this piece from t = first to t = last."""
        return replace(self, start=float(self.parameter(first)), end=float(self.parameter(last)))


def generated_flank(rack: Rack, teeth: int, tip_radius: float) -> tuple[FlankPiece, ...]:
    """The flank from the root circle up to `tip_radius`, or to the highest point that the rack reaches."""
    reference_radius = teeth * rack.transverse_module / 2
    whole = [FlankPiece(rack, piece, reference_radius) for piece in rack.with_corners().pieces]
    branches = [branch for piece in whole for branch in _monotonic(piece)]
    ends = np.array([[branch.radius(0), branch.radius(1)] for branch in branches])
    top = min(tip_radius, ends.max())
    levels = [ends.min()]
    for level in [*np.sort(ends[ends < top]), top]:
        if level - levels[-1] > _SAME_RADIUS * reference_radius:
            levels.append(level)

    runs: list[tuple[FlankPiece, float, float]] = []
    for low, high in pairwise(levels):
        middle = (low + high) / 2
        rivals = [branch for branch, (bottom, summit) in zip(branches, ends, strict=True) if bottom < middle < summit]
        for branch, bottom, summit in _nearest(rivals, low, high):
            if runs and runs[-1][0] is branch:
                bottom = runs.pop()[1]
            runs.append((branch, bottom, summit))

    slack = 2 * _SAME_RADIUS * reference_radius
    pieces = [
        branch.between(
            0 if bottom < branch.radius(0) + slack else branch.at_radius(bottom),
            1 if summit > branch.radius(1) - slack else branch.at_radius(summit),
        )
        for branch, bottom, summit in runs
    ]
    return tuple(p for p in pieces if np.linalg.norm(p.point(1) - p.point(0)) > _SHORTEST * rack.module)


def _monotonic(piece: FlankPiece) -> list[FlankPiece]:
    """A piece cut at its folds into branches on which the radius rises."""
    t = np.linspace(0, 1, _SCAN)
    t = np.concatenate([[0, 1e-4], t[1:-1], [1 - 1e-4, 1]])  # a fold may lie very near an end
    steps = np.diff(piece.polar(t)[0])
    cuts = [0.0]
    for i in np.flatnonzero(steps[:-1] * steps[1:] < 0):
        cuts.append(_fold(piece, t[i], t[i + 2], np.sign(steps[i + 1])))
    spans = [sorted(span, key=piece.radius) for span in pairwise([*cuts, 1.0])]
    return [piece.between(first, last) for first, last in spans]


def _fold(piece: FlankPiece, low: float, high: float, sign: float) -> float:
    """The t at which the radius is least, or with `sign` −1 greatest."""
    return float(least_between(lambda t: sign * piece.polar(t)[0], low, high, tolerance=1e-12)[0])


def _nearest(rivals: list[FlankPiece], low: float, high: float) -> list[tuple[FlankPiece, float, float]]:
    """Which of the branches that span two radii is nearest to the tooth's axis, and from where to where."""
    if len(rivals) == 1:
        return [(rivals[0], low, high)]
    # Branches that meet at a level tie there, so probe just inside.
    radii = low + (high - low) * np.clip((1 - np.cos(np.linspace(0, np.pi, _PROBES))) / 2, 1e-6, 1 - 1e-6)
    winners = np.argmin([_half_angles(branch, radii) for branch in rivals], axis=0)
    runs = []
    for i in np.flatnonzero(np.diff(winners)):
        below, above = rivals[winners[i]], rivals[winners[i + 1]]
        crossing = _crossing(below, above, radii[i], radii[i + 1])
        runs.append((below, low, crossing))
        low = crossing
    return [*runs, (rivals[winners[-1]], low, high)]


def _half_angles(branch: FlankPiece, radii: Array) -> Array:
    """The branch's angle from the tooth's axis at many radii, by bisection."""
    t, step = np.full_like(radii, 0.5), 0.25
    for _ in range(48):
        t += np.where(branch.polar(t)[0] < radii, step, -step)
        step /= 2
    return branch.polar(t)[1]


def _crossing(below: FlankPiece, above: FlankPiece, low: float, high: float) -> float:
    def lead(radius: float) -> float:
        return float(below.polar(below.at_radius(radius))[1] - above.polar(above.at_radius(radius))[1])

    if lead(low) * lead(high) >= 0:  # the branches coincide to rounding error
        return (low + high) / 2
    return root_between(lead, low, high, tolerance=1e-14)
