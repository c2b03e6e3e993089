"""What a hoist asks of its drum. Forces are in N."""

from dataclasses import dataclass
from math import pi

from geomgen.families.rope_drum.keys import DrumKeys, Hoist
from geomgen.specs.units import GRAVITY

_LAYER_FACTORS = {1: 1.0, 2: 1.4}  # k: a second layer adds less pressure than the first, which it slackens


@dataclass(frozen=True)
class Duty:
    keys: DrumKeys
    hoist: Hoist

    @property
    def ropes(self) -> int:
        """The rope ends that are wound in, on this drum or on its twin."""
        return 2 if self.hoist.reeving == "twin" else 1

    @property
    def rope_force(self) -> float:
        hoist = self.hoist
        if hoist.rope_force:
            return hoist.rope_force
        return hoist.load_factor * hoist.load * GRAVITY / (self.ropes * hoist.ratio * hoist.efficiency)

    @property
    def true_diameter(self) -> float:
        """On which the rope's centre winds, as the mean of the layers."""
        return self.keys.diameter + self.keys.layers * self.keys.rope_diameter

    @property
    def winding_diameter(self) -> float:
        return self.hoist.winding_diameter or self.true_diameter

    def working_turns(self, diameter: float) -> float:
        """Of one rope, over the whole lift."""
        return self.hoist.lift * self.hoist.ratio / (pi * diameter)

    @property
    def needed_turns(self) -> float:
        """Of one groove. A winding diameter that is stated larger than the true one must not shorten it."""
        working = self.working_turns(min(self.winding_diameter, self.true_diameter))
        return working / self.keys.layers + self.hoist.spare_turns + self.hoist.clamp_turns

    def wall_load(self, pitch: float) -> float:
        """The hoop force in each mm of the drum's length: the wall times its stress."""
        return _LAYER_FACTORS[self.keys.layers] * self.rope_force / pitch

    @property
    def rope_torque(self) -> float:
        """Of one rope on the top layer, in N·m."""
        top = self.winding_diameter
        if self.keys.layers > 1:
            top = max(top, self.true_diameter) + self.keys.rope_diameter
        return self.rope_force * top / 2000

    def drum_speed(self, hook_speed: float) -> float:
        """In rpm, from m/min."""
        return 1000 * self.hoist.ratio * hook_speed / (pi * self.winding_diameter)
