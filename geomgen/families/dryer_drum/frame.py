"""What stiffens and carries the shell: rings, stringers, the front wall, spokes and trunnions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import ceil, pi, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.keys import DrumKeys, Rings, Stringers, Trunnions
from geomgen.families.dryer_drum.plates import SEAM_ROOM, off_grid
from geomgen.kernel.transforms import around_z, rotation_z, translation
from geomgen.model.refusal import Refusal, rounded

_MOST_STRINGERS = 2000
_SPARE_RINGS = 3  # that may be added to keep the rings off the seams between courses
_TURNS_TRIED = 120  # of the stringers, within one pitch
_MOST_CLOSED = 0.8  # of the shell's diameter, by the rear trunnion's disc
_DISC = 1.5  # shaft diameters, at least


@dataclass(frozen=True)
class Turned:
    """A part of revolution, and its (4, 4) poses. `steps` has the diameter and length of each, from z = 0 on."""

    name: str
    steps: dict[str, tuple[float, float]]
    bore: float
    poses: Sequence[Array]

    @property
    def spans(self) -> list[tuple[float, float]]:
        return list(pairwise(accumulate((length for _, length in self.steps.values()), initial=0.0)))

    @property
    def volume(self) -> float:
        return sum(pi / 4 * (diameter**2 - self.bore**2) * length for diameter, length in self.steps.values())

    @property
    def size(self) -> tuple[float, float, float]:
        diameter, _ = max(self.steps.values())
        return diameter, diameter, self.spans[-1][1]


@dataclass(frozen=True)
class Bar:
    """A flat bar from the origin along +X and +Z, centred on Y, and its poses."""

    name: str
    size: tuple[float, float, float]
    poses: Sequence[Array]

    @property
    def volume(self) -> float:
        return float(np.prod(self.size))

    @property
    def axes(self) -> list[int]:
        """Those of its length, its width and its thickness, with 0 for X."""
        return sorted(range(3), key=lambda axis: -self.size[axis])


@dataclass(frozen=True)
class Frame:
    """`hole_clearance` is the least distance from a bolt hole's edge to a ring or stringer."""

    members: dict[str, Turned | Bar]
    hole_clearance: float | None


def framed(keys: DrumKeys, holes: Array, seams: Array) -> Frame:
    """`holes` is (n, 2): angles and z. `seams` has the z of those between courses. Raises Refusal."""
    outside = keys.diameter + 2 * keys.shell_thickness
    members: list[Turned | Bar] = []
    to_holes = []  # from each hole's centre to each ring and to the nearest stringer
    bays = np.array([(0, keys.length)])
    if keys.rings:
        thickness = keys.rings.thickness or 2 * keys.shell_thickness
        diameter = outside + 2 * (keys.rings.height or _usual(keys, 1 / 30))
        starts = _ring_starts(keys.rings, keys.length, thickness, seams)
        members.append(Turned("ring", {"outside": (diameter, thickness)}, outside, [translation(z=z) for z in starts]))
        to_holes.append(np.abs(holes[:, 1, None] - starts - thickness / 2).min(axis=1) - thickness / 2)
        bays = np.column_stack([starts[:-1] + thickness, starts[1:]])
    if keys.stringers:
        stringer, distances = _stringer(keys, keys.stringers, outside / 2, bays, holes[:, 0])
        members.append(stringer)
        to_holes.append(distances)
    if keys.trunnions:
        members += _trunnions(keys, keys.trunnions, outside)
    least = float(np.min(to_holes)) - keys.foot.hole_diameter / 2 if keys.foot and to_holes else None
    return Frame({member.name: member for member in members}, least)


def _usual(keys: DrumKeys, share: float) -> float:
    """A default size, as a share of the diameter. The shares are our own, and the keys' descriptions state them."""
    return rounded(share * keys.diameter, 2)


def _ring_starts(stated: Rings, length: float, thickness: float, seams: Array) -> Array:
    bays = max(ceil((length - thickness) / stated.spacing - 1e-9), 1)
    tries = [np.linspace(0, length - thickness, bays + 1 + spare) for spare in range(_SPARE_RINGS + 1)]
    clear = (z for z in tries if (np.abs(z[:, None] + thickness / 2 - seams) > thickness / 2 + SEAM_ROOM).all())
    starts = next(clear, tries[0])
    if starts[1] - thickness < 1:
        raise Refusal("rings.spacing", "the rings would touch each other.", [{"rings.spacing": 1000}, {"rings": False}])
    return starts


def _stringer(keys: DrumKeys, stated: Stringers, radius: float, bays: Array, holes: Array) -> tuple[Bar, Array]:
    """Turned as far as can be from the holes at some angles. Also returns how far each of them then is."""
    thickness = stated.thickness or 2 * keys.shell_thickness
    pitch = 2 * pi / stated.count
    if thickness > radius * pitch / 2 or stated.count * len(bays) > _MOST_STRINGERS:
        reason = f"the stringers would crowd each other, or be more than {_MOST_STRINGERS:,} pieces."
        raise Refusal("stringers.count", reason, [{"stringers.count": 4}, {"stringers": False}])
    turns = pitch * np.arange(_TURNS_TRIED) / _TURNS_TRIED
    distances = radius * off_grid(holes[:, None] - turns, pitch)
    best = int(distances.min(axis=0, initial=np.inf).round(6).argmax())
    around = around_z(stated.count) @ rotation_z(turns[best])
    poses = [turn @ translation(radius, 0, start) for start in bays[:, 0] for turn in around]
    size = stated.height or _usual(keys, 1 / 40), thickness, float(np.ptp(bays[0]))
    return Bar("stringer", size, poses), distances[:, best] - thickness / 2


def _trunnions(keys: DrumKeys, stated: Trunnions, outside: float) -> list[Turned | Bar]:
    """Sizes across the axis are diameters."""

    def refusal(key: str, fault: str, usual: float) -> Refusal:
        return Refusal(f"trunnions.{key}", f"this is {fault}.", [{f"trunnions.{key}": usual}, {"trunnions": False}])

    plate = stated.thickness or 3 * keys.shell_thickness
    tube = stated.front_diameter or _usual(keys, 0.4)
    tube_length = stated.front_length or _usual(keys, 0.15)
    flange = tube + 2 * _usual(keys, 1 / 40)
    shaft = stated.rear_diameter or _usual(keys, 1 / 20)
    width = stated.spoke_width or _usual(keys, 1 / 25)
    hub = 2 * ceil(width / 2 / tan(pi / stated.spokes) + 1)  # where the spokes' corners clear each other
    disc = max(2 * _usual(keys, 1 / 8), hub + 2 * width, _DISC * shaft)
    if plate > min(tube / 2, tube_length) / 2:
        raise refusal("thickness", "too thick for the front trunnion", max(_usual(keys, 1 / 200), 1))
    if flange > outside:
        raise refusal("front_diameter", "too large: its flange would stand out of the front wall", _usual(keys, 0.4))
    if _DISC * shaft > _MOST_CLOSED * outside:
        raise refusal("rear_diameter", "too large: its disc would close the drum", _usual(keys, 1 / 20))
    if hub + 2 * width > _MOST_CLOSED * outside:
        raise refusal("spoke_width", "too large: the spokes would close the drum", _usual(keys, 1 / 25))

    bore = tube - 2 * plate
    front = {"tube": (tube, tube_length), "flange": (flange, plate)}
    rear = {"disc": (disc, plate), "shaft": (shaft, stated.rear_length or _usual(keys, 0.12))}
    spokes = list(around_z(stated.spokes) @ translation(hub / 2, 0, keys.length))
    return [
        Turned("front-wall", {"outside": (outside, plate)}, bore, [translation(z=-plate)]),
        Turned("front-trunnion", front, bore, [translation(z=-tube_length - 2 * plate)]),
        Bar("spoke", ((outside - hub) / 2, width, plate), spokes),
        Turned("rear-trunnion", rear, 0, [translation(z=keys.length + plate)]),
    ]
