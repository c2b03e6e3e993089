"""One lifter, with its root on +X. It moves towards +Y, which is the side that carries the load."""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import asin, ceil, pi, radians, tan

import numpy as np
import shapely
from shapely.affinity import rotate

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.families.dryer_drum.keys import DrumKeys, Foot
from geomgen.families.dryer_drum.strip import Piece, laid, outline, shifted
from geomgen.kernel.curves import Curve, flattened, flattened_loop
from geomgen.kernel.transforms import length
from geomgen.model.refusal import Refusal, Remedy, rounded

_SHORTEST_FLAT = 0.5  # mm
_MOST_LEGS = 8
_FINE = 1e-4  # mm, for flattened outlines
_LEAST_GAP = 0.1  # mm between two lifters
_SHARPEST_FOOT = radians(150)


@dataclass(frozen=True)
class Lifter:
    """The `pieces` run from the foot's edge, or the root, to the tip."""

    pieces: Sequence[Piece]
    thickness: float
    foot: Foot | None

    @cached_property
    def outline(self) -> list[Curve]:
        return outline(self.pieces, self.thickness)

    @cached_property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(flattened_loop(self.outline, 0.01))

    @property
    def blade(self) -> Sequence[Piece]:
        """What stands off the shell."""
        return self.pieces[2:] if self.foot else self.pieces

    @property
    def hole(self) -> complex:
        """Where the bolts pass through the foot's mid-surface."""
        return (self.pieces[0].start + self.pieces[0].end) / 2

    @property
    def stations(self) -> Array:
        """Where each piece begins and ends on the flat blank."""
        return np.cumsum([0, *(piece.flat_length(self.thickness) for piece in self.pieces)])

    @property
    def core_radius(self) -> float:
        return float(self.polygon.distance(shapely.Point(0, 0)))

    def gap(self, count: int) -> float:
        """To the nearest other lifter of its row; 0 if they meet."""
        others = [rotate(self.polygon, 2 * pi * i / count, (0, 0), use_radians=True) for i in range(1, count // 2 + 1)]
        return float(shapely.distance(self.polygon, others).min())


def _outermost(curves: Sequence[Curve]) -> float:
    """The greatest distance from the drum's axis."""
    return float(max(length(flattened(curve, _FINE)).max() for curve in curves))


def bend_radius(keys: DrumKeys) -> float:
    return keys.bend_radius or 1.5 * keys.lifter_thickness


def seated_lifter(keys: DrumKeys) -> Lifter:
    """The lifter, moved inward until it just touches the shell. Raises Refusal."""
    radius = keys.diameter / 2
    thickness = keys.lifter_thickness
    bend = bend_radius(keys) + thickness / 2  # of the mid-surface
    heading, steps = _bent(keys, bend) if keys.lifter_shape == "bent" else _flat_or_curved(keys)
    if keys.foot:
        pieces, inward = _with_foot(keys, keys.foot, heading, steps, bend)
    else:
        pieces, inward = laid(radius, heading, steps), -1 + 0j
    seat = pieces[: 2 if keys.foot else 1]

    def beyond_shell(step: float) -> float:
        curves = outline(shifted(seat, step * inward), thickness)
        return _outermost(curves if keys.foot else curves[-1:]) - radius

    reach = 2 * thickness + 0.1 * radius
    if beyond_shell(reach) > 0:
        raise Refusal("foot.width", "the foot does not fit inside the shell.", _smaller_feet(keys))
    shift = root_between(beyond_shell, -reach, reach, tolerance=1e-9)
    lifter = Lifter(shifted(pieces, shift * inward), thickness, keys.foot)
    key = "lifter_legs" if keys.lifter_shape == "bent" else "lifter_height"
    if lifter.polygon.bounds[0] <= 0 or lifter.core_radius < thickness:
        raise Refusal(key, f"the lifters would reach the drum's axis, {radius:g} mm from the shell.", _lower(keys))
    if not lifter.polygon.is_valid or _outermost(lifter.outline) > radius + 2 * _FINE:
        key = "lifter_angles" if keys.lifter_shape == "bent" else "lifter_radius"
        raise Refusal(key, "the lifter would curl into itself or into the shell.", _straighter(keys))
    if lifter.gap(keys.lifter_count) < _LEAST_GAP:
        fewer = ({"lifter_count": max(round(share * keys.lifter_count), 2)} for share in (0.75, 0.5, 0.3, 0.15, 0))
        raise Refusal("lifter_count", "neighbouring lifters would overlap each other.", [*fewer, *_lower(keys)])
    return lifter


def _flat_or_curved(keys: DrumKeys) -> tuple[float, list[tuple[float, float]]]:
    """The heading at the root, and the steps of (length, turn)."""
    for key in ("lifter_legs", "lifter_angles"):
        if getattr(keys, key):
            raise Refusal(key, 'this is for lifter_shape = "bent" only; remove it, or change the shape.')
    if (height := keys.lifter_height) is None:
        raise Refusal("lifter_height", "this key is required.", [{"lifter_height": rounded(0.15 * keys.diameter, 2)}])
    if keys.lifter_shape == "flat":
        return pi, [(height, 0.0)]
    radius = keys.lifter_radius or 1.2 * height
    least = max(0.505 * height, keys.lifter_thickness)  # just short of a half circle
    if radius < least:
        reason = f"an arc on this chord needs a radius of at least {least:g} mm."
        raise Refusal("lifter_radius", reason, _straighter(keys))
    half = asin(height / (2 * radius)) * (1 if keys.lifter_shape == "convex" else -1)
    return pi - half, [(2 * radius * abs(half), 2 * half)]


def _bent(keys: DrumKeys, bend: float) -> tuple[float, list[tuple[float, float]]]:
    legs = keys.lifter_legs
    angles = keys.lifter_angles or ()
    if not legs or not 2 <= len(legs) <= _MOST_LEGS:
        usual = rounded(0.08 * keys.diameter, 2)
        remedy = {"lifter_legs": [usual, usual / 2], "lifter_angles": [45]}
        raise Refusal("lifter_legs", f"a bent lifter needs 2 to {_MOST_LEGS} legs.", [remedy])
    if len(angles) != len(legs) - 1 or min(map(abs, angles)) < 1:
        reason = f"{len(legs)} legs need {len(legs) - 1} angles, each of at least 1°."
        raise Refusal("lifter_angles", reason, [{"lifter_angles": [round(90 / len(legs))] * (len(legs) - 1)}])
    turns = [-radians(angle) for angle in angles]
    setbacks = [0, *(bend * tan(abs(turn) / 2) for turn in turns), 0]
    flats = [leg - before - after for leg, (before, after) in zip(legs, pairwise(setbacks), strict=True)]
    if min(flats) < _SHORTEST_FLAT:
        longer = [
            leg if flat >= _SHORTEST_FLAT else ceil(leg - flat + bend) for leg, flat in zip(legs, flats, strict=True)
        ]
        raise Refusal("lifter_legs", "a leg is too short for the bends at its ends.", [{"lifter_legs": longer}])
    steps = [(flats[0], 0.0)]
    for turn, flat in zip(turns, flats[1:], strict=True):
        steps += [(bend * abs(turn), turn), (flat, 0.0)]
    return pi, steps


def _with_foot(
    keys: DrumKeys, foot: Foot, heading: float, steps: list[tuple[float, float]], bend: float
) -> tuple[list[Piece], complex]:
    """The foot trails the blade, square to the radius through its bolts. Also returns that radius's way inward."""
    radius = keys.diameter / 2
    bolts = 0.0  # their angle in the drum. It and the foot's bend depend on each other, and soon settle.
    for _ in range(5):
        setback = bend * tan(min(heading - pi / 2 - bolts, 3) / 2)
        bolts = -(foot.width + setback) / (2 * radius)
    turn = heading - pi / 2 - bolts
    flat = foot.width - setback
    first, first_turn = steps[0]
    if foot.width > radius / 2:
        raise Refusal("foot.width", "a flat foot can be no wider than a quarter of the diameter.", _smaller_feet(keys))
    if turn > _SHARPEST_FOOT or first - setback < _SHORTEST_FLAT:
        raise Refusal("foot", "the blade has no room for the bend to a foot.", [*_straighter(keys), {"foot": False}])
    if flat < foot.hole_diameter + 2:
        wider = ceil(setback + foot.hole_diameter + 4 * keys.lifter_thickness) + 1
        remedies: list[Remedy] = [{"foot.width": wider}, {"foot": False}]
        raise Refusal("foot.width", "the foot has no room for its holes beside the bend.", remedies)
    outward = rect(1, bolts)
    start = outward * (radius - keys.lifter_thickness / 2 - 0.5j * flat)
    rest = [(first - setback, first_turn * (1 - setback / first)), *steps[1:]]
    return laid(start, phase(1j * outward), [(flat, 0.0), (bend * turn, turn), *rest]), -outward


def _smaller_feet(keys: DrumKeys) -> list[Remedy]:
    return [{"foot.width": rounded(keys.diameter / 10, 2)}, {"foot": False}]


def _lower(keys: DrumKeys) -> Iterator[Remedy]:
    for share in (0.3, 0.2, 0.1, 0.05):
        size = rounded(share * keys.diameter, 2)
        if keys.lifter_legs:
            yield {"lifter_legs": [rounded(leg * size / sum(keys.lifter_legs), 2) for leg in keys.lifter_legs]}
        else:
            yield {"lifter_height": size}


def _straighter(keys: DrumKeys) -> Iterator[Remedy]:
    for share in (0.75, 0.5, 0.25):
        if keys.lifter_angles:
            yield {"lifter_angles": [round(share * angle) or 1 for angle in keys.lifter_angles]}
        elif keys.lifter_height and keys.lifter_shape != "flat":
            yield {"lifter_radius": rounded(0.9 * keys.lifter_height / share, 2)}
