"""The drum as numbers. Its axis is Z, from one end face at z = 0."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from geomgen._arrays import Array
from geomgen.families.rope_drum.hoist import Duty
from geomgen.families.rope_drum.keys import MOST_TURNS, DrumKeys
from geomgen.kernel.helix import TO_HAND, Helix, turn_spacing
from geomgen.kernel.pipes import Groove, Pipe
from geomgen.kernel.transforms import translation
from geomgen.model.refusal import Refusal, Remedy, rounded

_SMALLEST_DRUM = 8  # rope diameters
_NARROWEST_LAND = 0.01  # of the rope's diameter
_SHORTEST_END = 0.75  # pitches


@dataclass(frozen=True)
class Flange:
    diameter: float
    width: float


@dataclass(frozen=True)
class Drum:
    """`groove` is a right-hand one from the end at z = 0. A `middle` length makes it a pair."""

    groove: Groove
    hand: str
    rope: Pipe
    depth: float
    wall: float
    end_length: float
    middle: float | None
    flange: Flange | None
    middle_flange: bool
    duty: Duty | None

    @property
    def helix(self) -> Helix:
        return self.groove.pipe.helix

    @property
    def length(self) -> float:
        return self.helix.end + self.helix.start if self.middle is None else 2 * self.helix.end + self.middle

    @property
    def bore_radius(self) -> float:
        return self.groove.cylinder - self.depth - self.wall

    @property
    def mirrors(self) -> dict[str, Array]:
        """By hand, the (4, 4) matrix that makes each of the drum's grooves from `groove`."""
        if self.middle is None:
            return {self.hand: TO_HAND[self.hand]}
        return {"right": np.eye(4), "left": translation(z=self.length) @ np.diag([1.0, 1, -1, 1])}

    @property
    def span(self) -> tuple[float, float]:
        """The z between which the cylinder belongs to `groove`."""
        width = self.flange.width if self.flange else 0.0
        if self.middle is None:
            return width, self.length - width
        return width, (self.length - width * self.middle_flange) / 2

    @property
    def flange_faces(self) -> list[tuple[float, float]]:
        """Each flange's two z."""
        if not self.flange:
            return []
        width, middle = self.flange.width, [(self.span[1], self.length - self.span[1])] * self.middle_flange
        return [(0, width), *middle, (self.length - width, self.length)]


def solved(keys: DrumKeys) -> Drum:
    """Raises Refusal for a drum that cannot exist."""
    d = keys.rope_diameter
    if keys.diameter < _SMALLEST_DRUM * d:
        reason = f"no wire rope bends round less than {_SMALLEST_DRUM} of its diameters, {_SMALLEST_DRUM * d:g} mm."
        raise Refusal("diameter", reason, [{"diameter": ceil(keys.least_bend_ratio * d)}, {"diameter": ceil(20 * d)}])
    pitch, radius, depth = _profile(keys)
    duty = _duty(keys)
    flange, middle_flange = _flange(keys, depth), keys.grooves == "pair" and keys.layers == 2
    width = flange.width if flange else 0.0
    end_length, middle = _plain_lengths(keys, pitch, width * (keys.layers > 1))
    helix = Helix(pitch, _turns(keys, duty), start=width + end_length)
    groove = Groove(Pipe(helix, keys.diameter / 2 + radius, radius), keys.diameter / 2 + depth)
    rope = Pipe(helix, (keys.diameter + d) / 2, d / 2)
    if turn_spacing(rope.orbit, pitch) < 1.001 * d:
        raise Refusal("pitch", f"the turns of a {d:g} mm rope would press on each other.", _pitches(keys, groove.width))
    if pitch - groove.width < _NARROWEST_LAND * d:
        reason = f"the groove is {groove.width:.3f} mm wide, and would leave no land between its turns."
        raise Refusal("pitch", reason, _pitches(keys, groove.width))
    wall = _wall(keys, duty, pitch)
    return Drum(groove, keys.grooves, rope, depth, wall, end_length, middle, flange, middle_flange, duty)


def _profile(keys: DrumKeys) -> tuple[float, float, float]:
    """Pitch, radius and depth."""

    def size(key: str, usual: float, least: float, most: float, why: str = "") -> float:
        d, value = keys.rope_diameter, getattr(keys, key)
        if value is not None and not least * d <= value <= most * d:
            reason = f"for a {d:g} mm rope it must be from {least * d:.4g} to {most * d:.4g} mm{why}."
            raise Refusal(key, reason, [{key: rounded(share * d, 4)} for share in (usual, 0.9 * most)])
        return value or round(usual * d, 6)

    return (
        size("pitch", 1.1, 1, 3),
        size("groove_radius", 0.53, 0.5, 1, "; in a tighter groove the rope would ride on the edges"),
        size("groove_depth", 0.3, 0.1, 0.47),
    )


def _pitches(keys: DrumKeys, width: float) -> Iterator[Remedy]:
    d = keys.rope_diameter
    return ({"pitch": rounded(pitch, 4)} for pitch in (1.1 * d, width + 0.1 * d))


def _duty(keys: DrumKeys) -> Duty | None:
    if keys.hoist is None:
        return None
    duty, d = Duty(keys, keys.hoist), keys.rope_diameter
    if keys.grooves == "pair" and duty.ropes == 1:
        reason = "a pair of grooves winds two rope ends, and a single reeving has one."
        raise Refusal("hoist.reeving", reason, [{"hoist.reeving": "twin"}])
    least, most = keys.diameter + d, keys.diameter + 4 * d
    if not least - 1e-9 <= duty.winding_diameter <= most + 1e-9:
        reason = f"it must be from D + d to D + 4d, {least:g} to {most:g} mm."
        raise Refusal("hoist.winding_diameter", reason, [{"hoist.winding_diameter": duty.true_diameter}])
    return duty


def _turns(keys: DrumKeys, duty: Duty | None) -> float:
    if keys.turns is not None:
        if not (4 * keys.turns).is_integer():
            raise Refusal("turns", "a groove ends on a quarter turn.", [{"turns": ceil(4 * keys.turns) / 4}])
        return keys.turns
    if duty is None:
        raise Refusal("turns", "give the groove's turns, or a [hoist] table that sets them.", [{"turns": 20}])
    if duty.needed_turns > MOST_TURNS:
        reason = f"the groove would need {duty.needed_turns:,.0f} turns, and the limit is {MOST_TURNS}."
        lift = rounded(0.85 * duty.hoist.lift * MOST_TURNS / duty.needed_turns, 2)
        larger = rounded(1.2 * keys.diameter * duty.needed_turns / MOST_TURNS, 2)
        raise Refusal("hoist.lift", reason, [{"hoist.lift": lift}, {"diameter": larger}])
    return max(ceil(2 * duty.needed_turns - 1e-9) / 2, 2)


def _wall(keys: DrumKeys, duty: Duty | None, pitch: float) -> float:
    needed = duty.wall_load(pitch) / duty.hoist.allowed_stress if duty else keys.rope_diameter
    wall, thickest = keys.wall or float(ceil(max(needed, keys.rope_diameter / 2) - 1e-9)), 0.45 * keys.diameter
    if wall <= thickest:
        return wall
    if keys.wall or duty is None:
        reason = f"it leaves almost no bore; the most is {thickest:g} mm."
        raise Refusal("wall", reason, [{"wall": min(ceil(keys.rope_diameter), floor(thickest))}])
    key, value = ("rope_force", duty.rope_force) if duty.hoist.rope_force else ("load", duty.hoist.load)
    reason = f"the wall would be {wall:g} mm thick and leave almost no bore. The rope and the drum are far too small."
    lighter = [{f"hoist.{key}": max(rounded(value * keys.rope_diameter / needed, 2), 1)}]
    raise Refusal(f"hoist.{key}", reason, lighter)


def _flange(keys: DrumKeys, depth: float) -> Flange | None:
    d = keys.rope_diameter
    if keys.flanges is None:
        if keys.layers > 1:
            raise Refusal("layers", "a second layer needs flanges to hold it.", [{"flanges": True}])
        return None
    usual = float(ceil(keys.diameter + 2 * (keys.layers + 2) * d))
    flange, outside = Flange(keys.flanges.diameter or usual, keys.flanges.width or ceil(d)), keys.diameter + 2 * depth
    if flange.diameter < outside + 0.1:
        reason = f"a flange must stand above the drum, whose outside diameter is {outside:g} mm."
        raise Refusal("flanges.diameter", reason, [{"flanges.diameter": usual}])
    return flange


def _plain_lengths(keys: DrumKeys, pitch: float, width: float) -> tuple[float, float | None]:
    """At each end, and between a pair. `width` is that of a flange between them, if there are two layers."""

    def size(key: str, usual: float, least: float) -> float:
        value = getattr(keys, key) or usual
        if value < least:
            reason = f"the groove's round end needs room: at least {least:.4g} mm."
            raise Refusal(key, reason, [{key: ceil(usual)}])
        return value

    end = size("end_length", pitch, _SHORTEST_END * pitch)
    if keys.grooves == "pair":
        usual = 2 * end + width if width else 4 * pitch
        return end, size("middle_length", usual, 2 * _SHORTEST_END * pitch + width)
    if keys.middle_length is not None:
        pairs: list[Remedy] = [{"grooves": "pair"}, {"grooves": "pair", "middle_length": ceil(4 * pitch + 2 * width)}]
        raise Refusal("middle_length", "only a pair of grooves has a middle; leave it out.", pairs)
    return end, None
