"""The screw as numbers. The flight's centre starts on +X at z = 0, and the shank lies towards −Z."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, floor, pi, radians, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.variable_pitch_screw.flight import Flight
from geomgen.families.variable_pitch_screw.keys import FEWEST_TURNS, MOST_TURNS, ScrewKeys
from geomgen.kernel.helix import Helix
from geomgen.kernel.threads import Core
from geomgen.model.refusal import Refusal, Remedy, rounded, towards

_MOST_PIECES = 1200  # of flight; each start has as many a turn as there are starts
_GREATEST_STEP = 0.75  # of the shortest lead
_LONGEST_LEAD = 6  # diameters
_STEEPEST_CONE = 0.5  # mm of radius a mm
_THINNEST_CORE = 0.1  # of the diameter
_NARROWEST_ROOT = 0.1  # of the shortest pitch; a narrower root may not be tiled where the lead changes fast
_SMALLEST = 0.02  # mm, of any face


@dataclass(frozen=True)
class Shank:
    diameter: float
    length: float
    chamfer: float


@dataclass(frozen=True)
class Screw:
    flight: Flight
    starts: int
    end_length: float
    shank: Shank
    clearance: float
    barrel_wall: float

    @property
    def span(self) -> tuple[float, float]:
        """The z of the core's ends."""
        return -self.end_length, self.flight.helix.end + self.end_length

    def channel_volumes(self, first: Array, last: Array) -> Array:
        """Of all starts between turns: the ring from root to crest over their rise, less the flights."""
        flight, ends = self.flight, self.flight.helix.z(np.array([first, last]))

        def frustum(core: Core) -> Array:
            a, b = core.at(ends)
            return pi * (ends[1] - ends[0]) * (a * a + a * b + b * b) / 3

        return frustum(flight.crest) - frustum(flight.root) - self.starts * flight.volume(first, last)


def solved(keys: ScrewKeys) -> Screw:
    """Raises Refusal for a screw that cannot exist."""
    flight = _flight(keys, helix := _helix(keys))
    end_length = _end_length(keys, flight)
    largest = max(keys.diameter, keys.last_diameter or 0)
    clearance = keys.clearance or max(rounded(0.002 * largest, 2), 0.1)
    ends = np.array([-end_length, helix.end + end_length])
    if flight.root.at(ends).min() < _THINNEST_CORE * min(keys.diameter, keys.last_diameter or np.inf) / 4:
        raise Refusal(
            "end_length", "the core would taper to almost nothing at its end.", _plainer(keys, "", "end_length")
        )
    if (flight.crest.at(ends) - flight.root.at(ends)).min() < 0:
        raise Refusal("end_length", "the core's end would grow beyond the crest.", _plainer(keys, "", "end_length"))
    if 0 < keys.tip_length < 0.1:
        raise Refusal("tip_length", "a tip must be at least 0.1 mm long, or 0 for none.", [{"tip_length": 0}])
    shank = _shank(keys, 2 * float(flight.root.at(ends[0])))
    return Screw(flight, keys.starts, end_length, shank, clearance, keys.barrel_wall or float(ceil(largest / 4)))


def _helix(keys: ScrewKeys) -> Helix:
    first, last, most = (
        keys.first_lead,
        keys.last_lead or keys.first_lead,
        min(MOST_TURNS, _MOST_PIECES // keys.starts**2),
    )
    for key, lead, size in (("first_lead", first, keys.diameter), ("last_lead", last, keys.last_diameter)):
        if lead > _LONGEST_LEAD * (size := size or keys.diameter):
            reason = f"a lead can be at most {_LONGEST_LEAD} diameters, {_LONGEST_LEAD * size:g} mm."
            even = max(rounded(min(keys.diameter, keys.last_diameter or keys.diameter), 2), 1)
            raise Refusal(
                key, reason, [{key: rounded(size)}, {key: floor(5 * size)}, {"first_lead": even, "last_lead": even}]
            )
    if keys.length is not None and keys.turns is not None:
        raise Refusal("length", "give the flight's turns or its length, not both.", [{"turns": keys.turns}])
    if keys.length is None and keys.turns is None:
        raise Refusal("turns", "give the flight's turns or its length.", [{"turns": 10}])
    mean = (first + last) / 2
    turns = keys.turns or round((keys.length or 0) / mean, 10)
    if not FEWEST_TURNS <= turns <= most:
        reason = f"with starts = {keys.starts} a flight has {FEWEST_TURNS} to {most} turns, not {turns:.4g}."
        if keys.turns:
            raise Refusal("turns", reason, [{"turns": most}])
        length = ceil(FEWEST_TURNS * mean) if turns < FEWEST_TURNS else floor(most * mean)
        raise Refusal("length", reason, [{"length": length}, {"turns": 10}])
    step = (last - first) / (turns - 1)
    if abs(step) > _GREATEST_STEP * min(first, last):
        reason = f"the lead would change by {abs(step):.4g} mm a turn; the most is {_GREATEST_STEP} of the shortest."
        raise Refusal("last_lead", reason, [*towards("last_lead", last, first), *towards("first_lead", first, last)])
    return Helix(first, turns, step)


def _cones(keys: ScrewKeys, length: float) -> tuple[Core, Core]:
    """Of the crest and of the root."""
    sizes = keys.diameter, keys.last_diameter or keys.diameter
    depths, both = (keys.first_depth, keys.last_depth or keys.first_depth), ("first_depth", "last_depth")
    for key, size, depth in zip(both, sizes, depths, strict=True):
        if size - 2 * depth < _THINNEST_CORE * size:
            reason = f"it leaves almost no core in a diameter of {size:g} mm."
            raise Refusal(key, reason, [{key: rounded(0.2 * size, 2)}, dict.fromkeys(both, rounded(min(sizes) / 8, 2))])

    def cone(first: float, last: float) -> Core:
        return Core(first, (last - first) / length if abs(last - first) > 1e-9 else 0.0)

    crest, root = cone(sizes[0] / 2, sizes[1] / 2), cone(sizes[0] / 2 - depths[0], sizes[1] / 2 - depths[1])
    for what, core in (("crest", crest), ("root", root)):
        key = "last_depth" if what == "root" and depths[0] != depths[1] else "last_diameter"
        if abs(core.slope) > _STEEPEST_CONE:
            raise Refusal(key, f"the {what}'s diameter would change by more than its length.", _plainer(keys, key))
        if 0 < abs(core.slope) < 1e-6:
            reason = f"the {what} would be a cone too slight to make or to write; make it a cylinder."
            raise Refusal(key, reason, _plainer(keys, key))
    return crest, root


def _flight(keys: ScrewKeys, helix: Helix) -> Flight:
    crest, root = _cones(keys, helix.end)
    pitch = min(keys.first_lead, keys.last_lead or np.inf) / keys.starts
    usual = max(rounded(min(0.1 * min(keys.diameter, keys.last_diameter or np.inf), pitch / 4), 2), 0.1)
    fillet = rounded(min(keys.first_depth / 2, (keys.last_depth or np.inf) / 2, pitch / 8), 2)
    fillet = fillet * (fillet >= _SMALLEST) if keys.fillet_radius is None else keys.fillet_radius
    flight = Flight(helix, crest, root, keys.flight_width or usual, radians(keys.flank_angle), fillet)
    if 0 < fillet < _SMALLEST:
        raise Refusal("fillet_radius", f"it must be at least {_SMALLEST} mm, or 0 for none.", [{"fillet_radius": 0}])
    if replace(flight, fillet=0).lowest_flank < _SMALLEST:
        key = "last_depth" if (keys.last_depth or np.inf) < keys.first_depth else "first_depth"
        reason = "the root would reach the crest within the flight's width."
        raise Refusal(key, reason, _plainer(keys, key, "flight_width"))
    if flight.lowest_flank < _SMALLEST:
        reason = "the fillet would reach the crest where the channel is shallowest."
        raise Refusal("fillet_radius", reason, towards("fillet_radius", fillet, 0))
    t = np.linspace(0, helix.turns - 1 / keys.starts, 65)
    gap, least = (flight.rear.foot(t + 1 / keys.starts) - flight.front.foot(t))[:, 0].min(), _NARROWEST_ROOT * pitch
    if gap < least:
        reason = f"the flights' feet would leave {gap:.3f} mm of root between them, and {least:.3g} mm are needed."
        raise _too_wide(keys, flight, usual, reason)
    return flight


def _too_wide(keys: ScrewKeys, flight: Flight, usual_width: float, reason: str) -> Refusal:
    """Blames whichever adds most to the foot's width."""
    flanks = 2 * max(keys.first_depth, keys.last_depth or 0) * tan(flight.flank_angle)
    shares = {"flight_width": flight.width, "fillet_radius": 2 * flight.fillet, "flank_angle": flanks}
    slim = {"flight_width": min(usual_width, flight.width), "fillet_radius": 0, "flank_angle": 0}
    key = max(shares, key=shares.__getitem__)
    return Refusal(key, reason, [{key: slim[key]}, slim, {"starts": 1}, {**slim, "starts": 1}])


def _plainer(keys: ScrewKeys, first: str, suspect: str = "") -> Iterator[Remedy]:
    """A smaller size of a suspect that is given; then less taper, starting with the key `first`."""
    if size := getattr(keys, suspect, None):
        yield from ({suspect: rounded(share * size, 2)} for share in (0.5, 0.25, 0.1, 0.03, 0.01))
    plain = {"last_diameter": keys.diameter, "last_depth": keys.first_depth}
    for key in sorted(plain, key=lambda key: key != first):
        if value := getattr(keys, key):
            yield from towards(key, value, plain[key])
    yield plain


def _end_length(keys: ScrewKeys, flight: Flight) -> float:
    ends = np.array([0, flight.helix.turns])
    foot = float(max(-flight.rear.foot(ends)[0, 0], flight.front.foot(ends)[1, 0] - flight.helix.end))
    margin = max(0.01 * max(keys.first_lead, keys.last_lead or 0), 0.05)
    usual = float(ceil(foot + 2 * margin)) if foot > 2 else ceil(10 * (foot + 2 * margin)) / 10
    if keys.end_length is not None and keys.end_length < foot + margin:
        reason = f"the core must carry the flight's whole foot, which needs {foot + margin:.3f} mm."
        raise Refusal(
            "end_length", reason, [{"end_length": usual}, {"end_length": usual, "last_depth": keys.first_depth}]
        )
    return keys.end_length or usual


def _shank(keys: ScrewKeys, core: float) -> Shank:
    usual = float(floor(0.9 * core)) if core > 5 else rounded(0.8 * core, 1)
    diameter = keys.shank_diameter or usual
    if diameter > core - 2 * _SMALLEST:
        reason = f"the shank must be thinner than the core's end, whose diameter is {core:.3f} mm."
        raise Refusal(
            "shank_diameter", reason, [{"shank_diameter": usual}, {"first_depth": rounded(keys.diameter / 8, 2)}]
        )
    length = keys.shank_length or 2.5 * diameter
    return Shank(diameter, length, max(rounded(min(diameter / 30, length / 4), 1), _SMALLEST))
