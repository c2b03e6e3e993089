"""Gaps between two parts through a cycle of motion, judged with their error bounds."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.transforms import length, local, moved
from geomgen.verify.checks import Check, Comparison, compare
from geomgen.verify.gap import Gap, IndexedMesh, signed_gap
from geomgen.verify.nesting import nested_gap
from geomgen.verify.travel import Travel

_ZOOMS = 3  # halvings of the step on both sides of the extreme gap
_MOST_POSITIONS = 1500
_FOLLOWED, _PATH_STEPS = 200, 120  # points of a part, and straight pieces of each one's path
_GOLDEN = (5**0.5 - 1) / 2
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
    at = sweep.tried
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
    nested = _nested(name, first, second, span, steps, least) if span else None
    return nested or _limited(name, _sweeps(first, second, span, steps, _REFINEMENTS), 1, least)


def _nested(name: str, first: Mover, second: Mover, span: float, steps: int, least: float) -> Check | None:
    """The passed check, if the parts turn one within the other and their gap as assembled is all but their least."""
    positions = span * (np.arange(max(8 * steps, _PATH_STEPS)) * _GOLDEN % 1)  # in step with no period of the motion
    relative = np.array([np.linalg.inv(second.pose(t)) @ first.pose(t) for t in positions.tolist()])
    floor = nested_gap(first.mesh(1), second.mesh(1), relative)
    if floor - first.mesh(1).tolerance - second.mesh(1).tolerance < max(least, 0):
        return None
    sweep = _Sweep(first, second, 1, 0, 1)
    if (spare := sweep.at(0) - floor) > sweep.bound:
        return None
    message = (
        "Gap between the meshes as assembled. They turn about a common centre, one within the other, "
        f"which leaves at least {floor:.4f} mm at every position."
    )
    return sweep.check(name, 0, ">=", least, message, sweep.bound + spare)


def near(name: str, first: Mover, second: Mover, span: float, steps: int, greatest: float) -> Check:
    """A check that two parts are never more than `greatest` apart; otherwise as `apart`."""
    return _limited(name, _sweeps(first, second, span, steps, _REFINEMENTS), -1, greatest)


def not_overlapping(name: str, first: Mover, second: Mover, span: float, steps: int) -> Check:
    """A check that two parts, which may touch, overlap by no more than their meshes' error.

    It warns if they come so near in motion that an overlap between the positions tried cannot be ruled out.
    """
    for sweep in _sweeps(first, second, span, steps, _REFINEMENTS[:2]):
        if abs(sweep.at(sweep.extreme(min))) > sweep.bound:
            break
    floor = sweep.floor(-sweep.bound, most=_MOST_POSITIONS // 3)
    if floor < -sweep.bound <= sweep.at(sweep.extreme(min)):
        sweep.follow_points()
    position = sweep.extreme(min)
    check = sweep.check(name, position, "==", 0, f"Least gap between the meshes {sweep.tried}.", sweep.bound)
    if sweep.at(position) < -sweep.bound:
        return replace(check, comparison=">=")
    if floor < -sweep.bound:
        doubt = f"Undecided between the positions, where an overlap of up to {-floor:.2g} mm could hide."
        return replace(check, comparison=">=", status="warn", message=f"{check.message} {doubt}")
    return replace(check, comparison=">=", status="pass")


def _sweeps(first: Mover, second: Mover, span: float, steps: int, refinements: Sequence[int]) -> Iterator["_Sweep"]:
    """Sweeps on ever finer meshes, as long as there are finer ones."""
    bound = np.inf
    for finer in refinements:
        if first.mesh(finer).tolerance + second.mesh(finer).tolerance < bound:
            yield (sweep := _Sweep(first, second, finer, span, steps))
            bound = sweep.bound


def _limited(name: str, sweeps: Iterable["_Sweep"], sign: int, limit: float) -> Check:
    """The least gap against its limit; or, with a `sign` of -1, the greatest."""
    pick = min if sign > 0 else max
    for sweep in sweeps:
        sweep.extreme(pick)
        floor = sweep.floor(wanted := sign * limit + sweep.bound, sign)
        position = sweep.extreme(pick)
        if abs(sweep.at(position) - limit) > sweep.bound:
            break
    found = sign * sweep.at(position)
    bound = sweep.bound + (found - floor if floor < wanted <= found else 0)
    message = f"{'Least' if sign > 0 else 'Greatest'} gap between the meshes {sweep.tried}."
    return sweep.check(name, position, ">=" if sign > 0 else "<=", limit, message, bound)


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
        self.travels = [Travel(own.mesh) for own in self.meshes]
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

    def floor(self, wanted: float, sign: int = 1, most: int = _MOST_POSITIONS) -> float:
        """A value below which `sign` times the gap cannot fall anywhere; steps are halved until it reaches `wanted`.

        A gap changes no faster than the parts move against each other. The search stops at a gap below `wanted`.
        """
        least = min(sign * gap.value for gap in self.gaps.values())
        floors = {step: self._floor(*step, sign) for step in pairwise(sorted(self.gaps)) if least >= wanted}
        while floors and least >= wanted and len(self.gaps) < most:
            start, end = min(floors, key=floors.__getitem__)
            if floors[start, end] >= wanted:
                break
            del floors[start, end]
            least = min(least, sign * self.at(middle := (start + end) / 2))
            floors |= {step: self._floor(*step, sign) for step in ((start, middle), (middle, end))}
        return min([least, *floors.values()])

    def follow_points(self) -> None:
        """Also try the positions at which points just inside each part pass through the other, however briefly."""
        positions = np.linspace(0, max(self.gaps), _PATH_STEPS + 1)
        for own, other in ((0, 1), (1, 0)):
            mesh, solid = self.meshes[own].mesh, self.meshes[other].solid
            chosen = np.random.default_rng(0).permutation(len(mesh.faces))[:_FOLLOWED]
            points = mesh.triangles_center[chosen] - 3 * self.bound * mesh.face_normals[chosen]
            poses = [np.linalg.inv(self.movers[other].pose(t)) @ self.movers[own].pose(t) for t in positions]
            paths, suspects = moved(np.array(poses), points), []
            for (start, end), (here, there) in zip(pairwise(positions), pairwise(paths), strict=True):
                for a, b in zip(here, there, strict=True):
                    if len(shares := [length(hit.position - a) / length(b - a) for hit in solid.ray_cast(a, b)]) > 1:
                        suspects.append(float(start + (end - start) * (shares[0] + shares[1]) / 2))
            if any(self.at(position) < -self.bound for position in suspects[:: 1 + len(suspects) // 40]):
                return

    def _floor(self, start: float, end: float, sign: int) -> float:
        first, second = self.movers
        relative = np.array([np.linalg.inv(second.pose(t)) @ first.pose(t) for t in np.linspace(start, end, 9)])
        travel = min(self.travels[0].through(relative), self.travels[1].through(np.linalg.inv(relative)))
        return (sign * (self.at(start) + self.at(end)) - travel) / 2

    @property
    def tried(self) -> str:
        return f"at {len(self.gaps)} positions" if len(self.gaps) > 1 else "as assembled"

    def check(self, name: str, at: float, comparison: Comparison, limit: float, message: str, bound: float) -> Check:
        gap = self.gaps[at]
        return compare(
            name, gap.value, comparison, limit, "mm", message, error_bound=bound, location=gap.location, position=at
        )
