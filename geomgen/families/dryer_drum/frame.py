"""What stiffens and carries the shell: rings, stringers, the front wall, spokes and trunnions."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, pi, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.keys import DrumKeys, Trunnions
from geomgen.families.dryer_drum.plates import SEAM_ROOM
from geomgen.kernel.transforms import around_z, rotation_z, translation
from geomgen.model.refusal import Refusal, rounded

Corner = tuple[float, float]

_MOST_STRINGERS = 2000


@dataclass(frozen=True)
class Turned:
    """A part of revolution by its anticlockwise (radius, z) corners, and its (4, 4) poses.

    `walls` names its cylinders, in the order of the corners.
    """

    name: str
    corners: Sequence[Corner]
    poses: Sequence[Array]
    walls: Sequence[str] = ("outside", "bore")

    @property
    def volume(self) -> float:
        (r, z), (next_r, next_z) = np.array(self.corners).T, np.roll(self.corners, -1, axis=0).T
        return float(pi / 3 * ((r**2 + r * next_r + next_r**2) * (next_z - z)).sum())

    @property
    def size(self) -> tuple[float, float, float]:
        radius, z = np.array(self.corners).T
        return 2 * radius.max(), 2 * radius.max(), float(np.ptp(z))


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
    """Up to three more rings are used if that keeps them off the `seams` between courses. Raises Refusal."""
    outside, members, clearances = keys.diameter / 2 + keys.shell_thickness, list[Turned | Bar](), []
    bays, bay = [0.0], keys.length
    if rings := keys.rings:
        thickness, height = rings.thickness or 2 * keys.shell_thickness, rings.height or _usual(keys, 1 / 30)
        count = max(ceil((keys.length - thickness) / rings.spacing - 1e-9), 1)
        tries = [np.linspace(0, keys.length - thickness, count + 1 + more) for more in range(4)]
        clear = (z for z in tries if (np.abs(z[:, None] + thickness / 2 - seams) > thickness / 2 + SEAM_ROOM).all())
        starts = next(clear, tries[0])
        bays, bay = (starts[:-1] + thickness).tolist(), float(starts[1]) - thickness
        if bay < 1:
            raise Refusal(
                "rings.spacing", "the rings would touch each other.", [{"rings.spacing": 1000}, {"rings": False}]
            )
        members.append(
            Turned("ring", _box(outside, outside + height, 0, thickness), [translation(z=z) for z in starts])
        )
        clearances.append(np.abs(holes[:, 1, None] - starts - thickness / 2).ravel() - thickness / 2)
    if stringers := keys.stringers:
        thickness, pitch = stringers.thickness or 2 * keys.shell_thickness, 2 * pi / stringers.count
        if thickness > outside * pitch / 2 or stringers.count * len(bays) > _MOST_STRINGERS:
            reason = f"the stringers would crowd each other, or be more than {_MOST_STRINGERS:,} pieces."
            raise Refusal("stringers.count", reason, [{"stringers.count": 4}, {"stringers": False}])
        turns = pitch * np.arange(120) / 120
        off = outside * np.abs((np.unique(holes[:, 0])[:, None] - turns + pitch / 2) % pitch - pitch / 2)
        best = int(off.min(axis=0, initial=np.inf).round(6).argmax())  # as far as can be from the bolts
        poses = [
            turn @ rotation_z(turns[best]) @ translation(outside, 0, z)
            for z in bays
            for turn in around_z(stringers.count)
        ]
        members.append(Bar("stringer", (stringers.height or _usual(keys, 1 / 40), thickness, bay), poses))
        clearances.append(off[:, best] - thickness / 2)
    if keys.trunnions:
        members += _trunnions(keys, keys.trunnions, outside)
    least = float(np.concatenate(clearances).min()) - keys.foot.hole_diameter / 2 if keys.foot and clearances else None
    return Frame({member.name: member for member in members}, least)


def _usual(keys: DrumKeys, share: float) -> float:
    return rounded(share * keys.diameter, 2)


def _box(inner: float, outer: float, bottom: float, top: float) -> list[Corner]:
    return [(inner, bottom), (outer, bottom), (outer, top), (inner, top)]


def _trunnions(keys: DrumKeys, stated: Trunnions, outside: float) -> list[Turned | Bar]:
    plate = stated.thickness or 3 * keys.shell_thickness
    tube, tube_length = (stated.front_diameter or _usual(keys, 0.4)) / 2, stated.front_length or _usual(keys, 0.15)
    shaft, shaft_length = (stated.rear_diameter or _usual(keys, 1 / 20)) / 2, stated.rear_length or _usual(keys, 0.12)
    width, flange = stated.spoke_width or _usual(keys, 1 / 25), tube + _usual(keys, 1 / 40)
    hub = ceil(width / 2 / tan(pi / stated.spokes) + 1)  # where the spokes' corners clear each other
    disc = max(_usual(keys, 1 / 8), hub + width, 1.5 * shaft)
    for key, wrong, reason, usual in (
        (
            "thickness",
            plate > 0.5 * min(tube, tube_length),
            "too thick for the front trunnion",
            max(_usual(keys, 1 / 200), 1),
        ),
        (
            "front_diameter",
            flange > outside,
            "too large: its flange would stand out of the front wall",
            _usual(keys, 0.4),
        ),
        (
            "rear_diameter",
            1.5 * shaft > 0.8 * outside,
            "too large: its disc would close the drum",
            _usual(keys, 1 / 20),
        ),
        (
            "spoke_width",
            hub + width > 0.8 * outside,
            "too large: the spokes would close the drum",
            _usual(keys, 1 / 25),
        ),
    ):
        if wrong:
            key = f"trunnions.{key}"
            raise Refusal(key, f"this is {reason}.", [{key: usual}, {"trunnions": False}])
    bore, end = tube - plate, tube_length + plate
    front = [(bore, 0), (tube, 0), (tube, tube_length), (flange, tube_length), (flange, end), (bore, end)]
    rear = [(0, 0), (disc, 0), (disc, plate), (shaft, plate), (shaft, plate + shaft_length), (0, plate + shaft_length)]
    spokes = [turn @ translation(hub, 0, keys.length) for turn in around_z(stated.spokes)]
    return [
        Turned("front-wall", _box(bore, outside, 0, plate), [translation(z=-plate)]),
        Turned("front-trunnion", front, [translation(z=-plate - end)], ("tube", "flange", "bore")),
        Bar("spoke", (outside - hub, width, plate), spokes),
        Turned("rear-trunnion", rear, [translation(z=keys.length + plate)], ("disc", "shaft")),
    ]
