"""The checks that rules and assertions ask for, on pieces. Each uses the measurements that the families use."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import TypeVar

import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.kernel.transforms import length, moved
from geomgen.validation.solids import Outside, Piece
from geomgen.verify import clearance
from geomgen.verify.checks import Check, Comparison, compare, holds, skipped
from geomgen.verify.clearance import Mover
from geomgen.verify.rays import placed
from geomgen.verify.walls import thinnest_wall

_T = TypeVar("_T")

_MOST_PICTURES = 20
_WALL_ERRORS = 4  # mesh errors: one for each face, and as much again for the tilt of their triangles


@dataclass
class Gauge:
    """Measures through a travel of `span`, and keeps a way to draw each gap that fails.

    Poses count the travel from 0; `start` is where the input then stands.
    """

    span: float = 0.0
    steps: int = 24
    start: float = 0.0
    pictures: dict[str, Callable[[], bytes]] = field(default_factory=dict)

    def clearance(self, name: str, a: Piece, b: Piece, least: float | None, greatest: float | None) -> list[Check]:
        if fault := unmeasurable(name, a, b):
            return [fault]
        checks, slack = [], _slack(a, b)
        for own, measure, limit, side in _limits(name, least, greatest, clearance.apart, clearance.near):
            found = measure(own, a.mover, b.mover, self.span, self.steps, limit - side * slack)
            checks.append(self.shown(replace(found, limit=limit), a, b))
        return checks

    def touch(self, name: str, a: Piece, b: Piece) -> list[Check]:
        if fault := unmeasurable(name, a, b):
            return [fault]
        finer = [Mover(lambda finer, own=own: own.solid.indexed(4), own.pose) for own in (a, b)]  # type: ignore[misc]
        contact = clearance.touching(name, finer[0], finer[1], self.span, self.steps)[1]
        free = clearance.not_overlapping(f"{name}_no_overlap", a.mover, b.mover, self.span, self.steps)
        return [self.shown(_with_volume(free, a, b), a, b), self.shown(contact, a, b)]

    def no_overlap(self, name: str, pieces: Sequence[Piece]) -> list[Check]:
        """One check for all, then one for each pair that does not pass. Only pairs whose boxes meet are measured."""
        sound = [piece for piece in pieces if not piece.solid.fault]
        pairs, known = self._neighbours(sound), dict[object, Check]()
        found = [(self._pair(a, b, known), a, b) for a, b in pairs]
        notable = sorted((own for own in found if own[0].status != "pass"), key=lambda own: own[0].measured or 0)
        count = f"{len(pairs):,} of {len(sound) * (len(sound) - 1) // 2:,} pairs came near enough to be measured."
        if len(pieces) == 2 and found:
            return [self.shown(replace(_with_volume(*found[0]), name=name), *found[0][1:])]
        details = [self.shown(_with_volume(check, a, b), a, b) for check, a, b in notable]
        if fault := unmeasurable(name, *pieces):
            return [fault, *details]
        if not found:
            return [holds(name, None, f"No two of the {len(pieces):,} parts come near each other.")]
        check, a, b = (notable or [min(found, key=lambda own: own[0].measured or 0)])[0]
        faulty = f"{len(notable):,} pairs do not pass. " if len(notable) > 1 else ""
        return [
            replace(check, name=name, message=f"{faulty}Least gap: between {a.name} and {b.name}. {count}"),
            *details,
        ]

    def inside(self, name: str, inner: Piece, outer: Piece, least: float | None) -> list[Check]:
        if fault := unmeasurable(name, inner, outer):
            return [fault]
        around = replace(outer, solid=Outside(outer.solid, 3 * self._size(inner, outer)))
        movers = (name, inner.mover, around.mover, self.span, self.steps)
        found = clearance.apart(*movers, least - _slack(inner, outer)) if least else clearance.not_overlapping(*movers)
        what = f"Least depth of {inner.name} inside {outer.name} (negative is outside)"
        message = found.message.replace("Least gap between the meshes", what)
        return [self.shown(replace(found, limit=least or 0.0, message=message), inner, outer)]

    def wall(self, name: str, piece: Piece, least: float) -> list[Check]:
        if fault := unmeasurable(name, piece):
            return [fault]
        for finer in (1, 4, 16):
            mesh = piece.solid.indexed(finer)
            found = thinnest_wall(mesh)
            if found is None or piece.solid.is_exact or abs(found.value - least) > _WALL_ERRORS * mesh.tolerance:
                break
        if found is None:
            return [holds(name, f"No two faces of {piece.name} stand opposite, so it has no wall to measure.", "")]
        message, place = f"Thinnest wall of {piece.name}.", moved(piece.pose(0), found.location)
        limit, bound = least - _WALL_ERRORS * _slack(piece), _WALL_ERRORS * mesh.tolerance
        check = compare(name, found.value, ">=", limit, "mm", message, error_bound=bound, location=place)
        return [self.shown(replace(check, limit=least), piece)]

    def fits(self, name: str, piece: Piece, size: Sequence[float], any_way: bool) -> list[Check]:
        """Along the axes, where it stands at the start; or, if `any_way`, with the box's sides in any order."""
        if fault := unmeasurable(name, piece):
            return [fault]
        for finer in (1, 4, 16):
            corners, error = piece.solid.bounds(piece.pose(0), finer)
            extents = corners[1] - corners[0]
            excess = float((np.sort(extents) - np.sort(size) if any_way else extents - size).max())
            if abs(excess) > 2 * error:
                break
        own, box = (" × ".join(f"{round(side, 4):g}" for side in sides) for sides in (extents, size))
        message = f"By how much {piece.name}, of {own} mm, exceeds the box of {box} mm."
        slack = 4 * error if piece.solid.is_exact or error <= 1e-6 else 0
        return [replace(compare(name, excess, "<=", slack, "mm", message, error_bound=2 * error), limit=0.0)]

    def amount(
        self, name: str, piece: Piece, least: float | None, greatest: float | None, density: float | None = None
    ) -> list[Check]:
        """The volume; or, with a density in kg/m³, the mass."""
        if fault := unmeasurable(name, piece):
            return [fault]
        value, bound = (figure * (density * 1e-9 if density else 1) for figure in piece.solid.volume)
        unit, message = ("kg", f"Mass of {piece.name} at {density:g} kg/m³.") if density else ("mm³", "Volume.")
        slack = 2 * bound if piece.solid.is_exact or bound <= 2e-6 * value else 0
        comparisons: tuple[Comparison, Comparison] = (">=", "<=")
        return [
            replace(compare(own, value, way, limit - side * slack, unit, message, error_bound=bound), limit=limit)
            for own, way, limit, side in _limits(name, least, greatest, *comparisons)
        ]

    def shown(self, check: Check, *pieces: Piece) -> Check:
        if check.status == "fail" and check.location and len(self.pictures) < _MOST_PICTURES:
            self.pictures[check.name] = partial(_picture, self.in_input(check), pieces, check.position or 0)
        return check

    def in_input(self, check: Check) -> Check:
        """With its position as the input's, or none if nothing moves."""
        moves = self.span and check.position is not None
        return replace(check, position=self.start + (check.position or 0) if moves else None)

    def _pair(self, a: Piece, b: Piece, known: dict[object, Check]) -> Check:
        """Two pieces' overlap. Pairs that stand alike, as in a pattern, are measured once."""
        name = f"{a.name} and {b.name}: no overlap"
        if self.span:
            return clearance.not_overlapping(name, a.mover, b.mover, self.span, self.steps)
        relative = np.linalg.inv(b.pose(0)) @ a.pose(0)
        key = (id(a.solid), id(b.solid), (relative.round(9) + 0.0).tobytes())
        if key not in known:
            movers = Mover(a.solid.indexed, lambda _: relative), Mover(b.solid.indexed, lambda _: np.eye(4))
            known[key] = clearance.not_overlapping(name, *movers, 0, 1)
        return replace(known[key], name=name, location=tuple(moved(b.pose(0), np.array(known[key].location)).tolist()))

    def _neighbours(self, pieces: Sequence[Piece]) -> list[tuple[Piece, Piece]]:
        if len(pieces) <= 2:
            return [(pieces[0], pieces[1])] if len(pieces) == 2 else []
        low, high = np.array([self._swept_box(piece) for piece in pieces]).transpose(1, 0, 2)
        # A tree over the two axes along which the parts are spread most; the third is compared directly.
        w, u, v = np.argsort(np.ptp(low + high, axis=0) / (high - low).mean(axis=0), kind="stable")
        boxes = shapely.box(low[:, u], low[:, v], high[:, u], high[:, v])
        first, second = shapely.STRtree(boxes).query(boxes)
        meet = (first < second) & (low[first, w] <= high[second, w]) & (low[second, w] <= high[first, w])
        return [(pieces[i], pieces[j]) for i, j in sorted(zip(first[meet], second[meet], strict=True))]

    def _swept_box(self, piece: Piece) -> Array:
        mesh, error = piece.solid.mesh()
        poses = np.array([piece.pose(t) for t in np.linspace(0, self.span, 8 * self.steps + 1 if self.span else 1)])
        corners = moved(poses, np.array(list(product(*mesh.bounds.T))))
        margin = 2 * error + float(length(np.diff(corners, axis=0)).max(initial=0))
        return np.array([corners.min(axis=(0, 1)) - margin, corners.max(axis=(0, 1)) + margin])

    def _size(self, *pieces: Piece) -> float:
        return float(length(np.ptp([self._swept_box(piece) for piece in pieces], axis=(0, 1))))


def soundness(prefix: str, piece: Piece) -> list[Check]:
    """Whether a piece is watertight and valid."""
    leak = piece.solid.leak
    flaw = None if leak else piece.solid.flaw
    checks = []
    for name, fault, sound in (("watertight", leak, "It is closed."), ("valid", flaw, "It bounds one sound solid.")):
        check = holds(prefix + name, f"{fault.reason[0].upper()}{fault.reason[1:]}." if fault else None, sound)
        if fault and fault.location is not None:
            check = replace(check, location=tuple(moved(piece.pose(0), fault.location).tolist()))
        checks.append(check)
    return [checks[0], skipped(f"{prefix}valid", "It is not watertight.")] if leak else checks


def unmeasurable(name: str, *pieces: Piece) -> Check | None:
    """A failed check if a piece has no inside: then nothing can be called clear of it."""
    faults = [f"{piece.name}: {piece.solid.fault.reason}" for piece in pieces if piece.solid.fault]
    more = f"; and {len(faults) - 3} more" if len(faults) > 3 else ""
    return holds(name, f"Not measured. {'; '.join(faults[:3])}{more}.", "") if faults else None


def _limits(
    name: str, least: float | None, greatest: float | None, low: _T, high: _T
) -> Iterator[tuple[str, _T, float, int]]:
    """Name, way of measuring, limit and side of each limit that is given."""
    for suffix, way, limit, side in (("least", low, least, 1), ("greatest", high, greatest, -1)):
        if limit is not None:
            yield f"{name}_{suffix}" if None not in (least, greatest) else name, way, limit, side


def _slack(*pieces: Piece) -> float:
    """Where the only error is rounding, a size that equals its limit meets it and is not left undecided."""
    return 2 * sum(p.solid.mesh()[1] for p in pieces) if all(p.solid.is_exact for p in pieces) else 0.0


def _with_volume(check: Check, a: Piece, b: Piece) -> Check:
    if check.status != "fail":
        return check
    first, second = (placed(own.solid.indexed().solid, own.pose(check.position or 0)) for own in (a, b))
    return replace(check, message=f"{check.message} {a.name} and {b.name} share {(first ^ second).volume():.4g} mm³.")


def _picture(check: Check, pieces: Sequence[Piece], travel: float) -> bytes:
    from geomgen.export.spots import spot_png

    return spot_png(check, {p.name: (p.solid.indexed(), p.pose(travel)) for p in pieces})
