"""The spring, its tube and its core as numbers. The wire's centre starts on +X at z = 0."""

from dataclasses import dataclass
from math import ceil, floor

from geomgen.families.spring_auger.keys import FEWEST_TURNS, MOST_TURNS, AugerKeys
from geomgen.kernel.helix import Helix, turn_spacing
from geomgen.kernel.pipes import Pipe
from geomgen.model.refusal import Refusal, rounded

_TOUCHING = 0.02  # mm; a narrower gap is taken as none
_STEEPEST = 3  # the pitch, in mean diameters


@dataclass(frozen=True)
class Auger:
    spring: Pipe
    tube_diameter: float

    @property
    def span(self) -> tuple[float, float]:
        """The z of the ends of the tube and the core: one wire diameter beyond the wire's centre."""
        return -2 * self.spring.radius, self.spring.helix.end + 2 * self.spring.radius


def solved(keys: AugerKeys) -> Auger:
    """Raises Refusal for an auger that cannot exist."""
    wire, mean = keys.wire_diameter, keys.diameter - keys.wire_diameter
    if mean < 2 * wire:
        reason = f"it cannot be coiled to {keys.diameter:g} mm: the spring's bore would be narrower than the wire."
        raise Refusal("wire_diameter", reason, [{"wire_diameter": rounded(keys.diameter / 10, 2)}])
    usual = [{"pitch": rounded(0.875 * keys.diameter)}]
    if keys.pitch > _STEEPEST * mean:
        raise Refusal("pitch", f"it can be at most {_STEEPEST} mean diameters, {_STEEPEST * mean:g} mm.", usual)
    if turn_spacing(mean / 2, keys.pitch) < wire + _TOUCHING:
        raise Refusal("pitch", f"the turns of a {wire:g} mm wire would touch.", usual)
    bore = float(ceil(round(1.1 * keys.diameter, 9)))
    if keys.tube_diameter is not None and keys.tube_diameter < keys.diameter + 2 * _TOUCHING:
        raise Refusal("tube_diameter", f"a {keys.diameter:g} mm spring cannot turn in it.", [{"tube_diameter": bore}])
    if keys.core_diameter is not None and keys.core_diameter > mean - wire - 2 * _TOUCHING:
        reason = f"the spring, whose bore is {mean - wire:g} mm, cannot turn round it."
        raise Refusal("core_diameter", reason, [{"core_diameter": rounded(0.7 * (mean - wire), 2)}])
    return Auger(Pipe(Helix(keys.pitch, _turns(keys)), mean / 2, wire / 2), keys.tube_diameter or bore)


def _turns(keys: AugerKeys) -> float:
    if keys.length is None:
        if keys.turns is None:
            raise Refusal("turns", "give the spring's turns or its length.", [{"turns": 10}])
        return keys.turns
    if keys.turns is not None:
        raise Refusal("length", "give the spring's turns or its length, not both.", [{"turns": keys.turns}])
    turns = round(keys.length / keys.pitch, 12)
    if not FEWEST_TURNS <= turns <= MOST_TURNS:
        reason = f"it makes {turns:.4g} turns, and a spring has {FEWEST_TURNS} to {MOST_TURNS}."
        length = ceil(FEWEST_TURNS * keys.pitch) if turns < FEWEST_TURNS else floor(MOST_TURNS * keys.pitch)
        raise Refusal("length", reason, [{"length": length}])
    return turns
