"""Gaps between two parts through a cycle of motion, judged with their error bounds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.transforms import length, local, moved
from geomgen.verify.checks import Check, Comparison, compare
from geomgen.verify.gap import Gap, IndexedMesh, signed_gap

_ZOOMS = 3  # halvings of the step on both sides of the extreme gap
_MOST_POSITIONS = 1500
_REFINEMENTS = (1, 4, 16)  # times finer than the part's own mesh


@dataclass(frozen=True)
class Mover:
    """A part in motion: its mesh at a given number of times finer than usual, and its (4, 4) pose at a position."""

    mesh: Callable[[int], IndexedMesh]
    pose: Callable[[float], Array]


def touching(name: str, first: Mover, second: Mover, span: float, steps: int) -> list[Check]:
    """Checks that two parts are in contact, and overlap nowhere, at positions from 0 to `span`."""
    sweep = _Sweep(first, second, 1, span, steps)
    least, greatest = sweep.extreme(min), sweep.extreme(max)
    at = f"at {len(sweep.gaps)} positions" if span else "as assembled"
    # Contact is a gap of zero, and meshes can show that only to within their own error.
    no_overlap = sweep.check(f"{name}_no_overlap", least, "==", 0, f"Least gap between the meshes {at}.", sweep.bound)
    contact = sweep.check(f"{name}_contact", greatest, "==", 0, f"Greatest gap between the meshes {at}.", sweep.bound)
    # Each answers for one side only: parts that stand apart do not overlap, and parts that overlap do touch.
    return [
        replace(no_overlap, comparison=">=", status="pass" if sweep.at(least) > 0 else no_overlap.status),
        replace(contact, comparison="<=", status="pass" if sweep.at(greatest) < 0 else contact.status),
    ]


def apart(name: str, first: Mover, second: Mover, span: float, steps: int, least: float = 0.0) -> Check:
    """A check that two parts stay at least `least` apart, between the sampled positions too.

    Where the meshes are too coarse to tell, they are made finer.
    """
    for finer in _REFINEMENTS:
        sweep = _Sweep(first, second, finer, span, steps)
        sweep.extreme(min)
        floor = sweep.floor(least + sweep.bound)
        position = sweep.extreme(min)
        gap = sweep.gaps[position].value
        if abs(gap - least) > sweep.bound:
            break
    bound = sweep.bound + (gap - floor if floor < least + sweep.bound <= gap else 0)
    at = f"at {len(sweep.gaps)} positions" if span else "as assembled"
    return sweep.check(name, position, ">=", least, f"Least gap between the meshes {at}.", bound)


def seated(
    name: str,
    balls: Sequence[Callable[[float], Array]],
    radius: float,
    hosts: Sequence[Mover],
    play: float,
    span: float,
    steps: int,
) -> list[Check]:
    """Checks that no ball overlaps a host, and that none stands further than `play` from the nearest one.

    `balls` are their poses. A ball is measured from its centre, so only the hosts' meshes add an error.
    """

    @cache
    def gaps(finer: int, position: float) -> list[Gap]:
        centers = np.array([pose(position)[:3, 3] for pose in balls])
        found = [host.mesh(finer).signed_distances(local(host.pose(position), centers)) for host in hosts]
        return [Gap(float(gap), center) for gap, center in zip(np.min(found, axis=0) - radius, centers, strict=True)]

    def extreme(finer: int, sign: int) -> tuple[float, Gap, int]:
        """The position of the least gap times `sign`, that gap, and how many positions were tried."""

        def worst(position: float) -> Gap:
            return min(gaps(finer, position), key=lambda gap: sign * gap.value)

        tried = set(np.linspace(0, span, steps + 1).tolist())
        for zoom in range(1, _ZOOMS + 2):
            best = min(sorted(tried), key=lambda position: sign * worst(position).value)
            if zoom <= _ZOOMS:
                tried |= {min(max(best + side * span / steps / 2**zoom, 0), span) for side in (1, -1)}
        return best, worst(best), len(tried)

    for finer in _REFINEMENTS:
        bound = max(host.mesh(finer).tolerance for host in hosts)
        if abs(extreme(finer, 1)[1].value) > bound:
            break

    def check(suffix: str, sign: int, comparison: Comparison, limit: float) -> Check:
        at, gap, count = extreme(finer, sign)
        message = f"{'Least' if sign > 0 else 'Greatest'} gap of {len(balls)} balls to the mesh at {count} positions."
        measured = (f"{name}_{suffix}", gap.value, comparison, limit, "mm", message)
        return compare(*measured, error_bound=bound, location=gap.location, position=at)

    # As with contact, a mesh can show the play only to within its own error; too little is the other check's fault.
    held = check("seated", -1, "==", play)
    loose = held.status != "pass" and extreme(finer, -1)[1].value > play
    return [check("no_overlap", 1, ">=", 0), replace(held, comparison="<=", status="fail" if loose else "pass")]


class _Sweep:
    """The gaps measured so far between two parts, by position."""

    def __init__(self, first: Mover, second: Mover, finer: int, span: float, steps: int) -> None:
        self.movers, self.meshes = (first, second), (first.mesh(finer), second.mesh(finer))
        self.bound = self.meshes[0].tolerance + self.meshes[1].tolerance
        self.gaps: dict[float, Gap] = {}
        for position in np.linspace(0, span, steps + 1 if span else 1).tolist():
            self.at(position)

    def at(self, position: float) -> float:
        if position not in self.gaps:
            (a, b), (first, second) = self.meshes, self.movers
            self.gaps[position] = signed_gap(a, first.pose(position), b, second.pose(position))
        return self.gaps[position].value

    def extreme(self, pick: Callable[..., float]) -> float:
        """The position of the least or greatest gap, after closing in on it."""
        for _ in range(_ZOOMS):
            positions = sorted(self.gaps)
            i = positions.index(best := pick(positions, key=self.at))
            for neighbour in positions[max(i - 1, 0) : i + 2]:
                self.at((best + neighbour) / 2)
        return pick(sorted(self.gaps), key=self.at)

    def floor(self, wanted: float) -> float:
        """A value below which the gap cannot fall at any position; steps are halved until it reaches `wanted`.

        A gap changes no faster than the parts move against each other. The search stops at a gap below `wanted`.
        """
        floors = {step: self._floor(*step) for step in pairwise(sorted(self.gaps))}
        least = min(gap.value for gap in self.gaps.values())
        while floors and least >= wanted and len(self.gaps) < _MOST_POSITIONS:
            start, end = min(floors, key=floors.__getitem__)
            if floors[start, end] >= wanted:
                break
            del floors[start, end]
            least = min(least, self.at(middle := (start + end) / 2))
            floors |= {step: self._floor(*step) for step in ((start, middle), (middle, end))}
        return min([least, *floors.values()])

    def _floor(self, start: float, end: float) -> float:
        first, second = self.movers
        relative = np.array([np.linalg.inv(second.pose(t)) @ first.pose(t) for t in np.linspace(start, end, 9)])
        travel = min(_travel(self.meshes[0], relative), _travel(self.meshes[1], np.linalg.inv(relative)))
        return (self.at(start) + self.at(end) - travel) / 2

    def check(self, name: str, at: float, comparison: Comparison, limit: float, message: str, bound: float) -> Check:
        gap = self.gaps[at]
        return compare(
            name, gap.value, comparison, limit, "mm", message, error_bound=bound, location=gap.location, position=at
        )


def _travel(part: IndexedMesh, poses: Array) -> float:
    """The longest path of any point of a part through (n, 4, 4) poses. No point outruns its bounding box."""
    corners = moved(poses, np.array(list(product(*part.mesh.bounds.T))))
    return 1.05 * float(length(np.diff(corners, axis=0)).max(axis=1).sum())  # paths are longer than their chords
