"""What must hold between the drum, its rope and its duty."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from geomgen._arrays import Array
from geomgen.families.rope_drum.geometry import Drum
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.families.rope_drum.results import DrumResults
from geomgen.kernel.threads import Core
from geomgen.kernel.transforms import moved, unit
from geomgen.verify.checks import Check, compare, holds, in_range, skipped

if TYPE_CHECKING:
    from geomgen.kernel.occt.probe import Probe
    from geomgen.model.plan import Built

USUAL_DEPTHS = 0.25, 0.4  # rope diameters; published
WIDEST_GROOVE = 0.6  # rope diameters; our own, as are the next three
LOWEST_FLANGE = 1.5  # rope diameters
WIDEST_SPACING = 1.5  # rope diameters
LONGEST_DRUM = 3.0  # drum diameters

_INSET = 1 / 16  # turns; this far from a groove's end, its section is clear of the round end
_STATIONS = 14  # 13 steps, so that they fall at many angles


def formula_checks(keys: DrumKeys, drum: Drum, results: DrumResults) -> Iterator[Check]:
    d, radius = keys.rope_diameter, drum.groove.pipe.radius
    oversize = d * keys.rope_oversize / 100
    fit = "The groove's radius, against that of the thickest new rope; a tighter groove pinches it."
    yield compare("groove_fit", radius, ">=", (d + oversize) / 2, "mm", fit)
    support = "The groove's radius; a wider groove lets the rope flatten."
    yield compare("groove_support", radius, "<=", WIDEST_GROOVE * d, "mm", support, otherwise="warn")
    least, most = (share * d for share in USUAL_DEPTHS)
    usual = f"The groove's depth; {least:.4g} to {most:.4g} mm is usual."
    yield in_range("groove_depth", drum.depth, (least, most), "mm", usual, "warn")
    gap = "Between two turns of a nominal rope, against what the thickest new rope takes up."
    yield compare("rope_gap", results.rope_gap, ">=", oversize, "mm", gap)
    bend = "(D + d) / d; a tighter bend shortens the rope's life."
    yield compare("bend_ratio", results.bend_ratio, ">=", keys.least_bend_ratio, "", bend, otherwise="warn")
    long = "Length over diameter. On a longer drum bending counts, and it is not rated here."
    yield compare("drum_slenderness", drum.length / keys.diameter, "<=", LONGEST_DRUM, "", long, otherwise="warn")
    if drum.flange is None:
        yield skipped("flange_height", "The drum has no flanges.")
    else:
        height, above = (drum.flange.diameter - keys.diameter) / 2 - keys.layers * d, "Above the top layer of rope."
        yield compare("flange_height", height, ">=", LOWEST_FLANGE * d, "mm", above)
    if keys.layers == 1 or drum.flange is None:
        yield skipped("second_layer", "The drum has one layer.")
    else:
        beside_middle = ((drum.middle or 0) - drum.flange.width) / 2
        widest = max(drum.helix.lead, drum.end_length, beside_middle)
        drops = "The pitch, or from the last turn's centre to a flange. With more, the second layer drops in."
        yield compare("second_layer", widest, "<=", WIDEST_SPACING * d, "mm", drops)
    yield from _duty_checks(drum)


def _duty_checks(drum: Drum) -> Iterator[Check]:
    if drum.duty is None:
        yield from (skipped(name, "It needs [hoist].") for name in ("groove_turns", "wall_stress", "rope_strength"))
        return
    duty, hoist = drum.duty, drum.duty.hoist
    turns = "Of each groove, against those for the lift, the spare turns and the clamps."
    yield compare("groove_turns", drum.helix.turns, ">=", duty.needed_turns, "", turns)
    stress = duty.wall_load(drum.helix.lead) / drum.wall
    yield compare("wall_stress", stress, "<=", hoist.allowed_stress, "MPa", "Compression from the wound rope.")
    if hoist.breaking_force is None:
        yield skipped("rope_strength", "It needs hoist.breaking_force.")
    else:
        factor = hoist.breaking_force / duty.rope_force
        yield compare("rope_strength", factor, ">=", hoist.safety_factor, "", "The breaking force over the rope force.")


def built_checks(keys: DrumKeys, drum: Drum, built: Mapping[str, "Built"]) -> Iterator[Check]:
    from geomgen.kernel.occt.probe import Probe
    from geomgen.verify.leads import Gauge, check_leads

    probe, mid_depth = Probe(built["drum"].shape), Core((keys.diameter + drum.depth) / 2)
    for hand, mirror in drum.mirrors.items():
        gauge = Gauge(drum.helix, mid_depth, _INSET, mirror=mirror)
        yield check_leads(f"{hand}_groove_lead", probe, gauge, keys.tolerance)
        yield _seating(hand, probe, keys, drum)


def _seating(hand: str, probe: "Probe", keys: DrumKeys, drum: Drum) -> Check:
    """From the rope's centre to the solid: one rope radius straight down, and no less towards the groove's edges."""
    name, rope, mirror = f"{hand}_groove_seating", drum.rope, drum.mirrors[hand]
    t = np.linspace(0, rope.helix.turns, _STATIONS)
    centers = moved(mirror, rope.helix.points(rope.orbit, t))

    def gaps(lean: float) -> Array:
        ways = unit(moved(mirror, rope.points(t, np.pi + lean + 0 * t)) - centers)
        found = [probe.crossing(*ray, rope.radius, rope.radius) for ray in zip(centers, ways, strict=True)]
        return np.array(found) - rope.radius

    down, lean = gaps(0), 0.9 * drum.groove.half_angle
    if np.isnan(down).any():
        return holds(name, "The STEP read back has nothing under the rope.", "")
    errors = np.fmax(np.abs(down), np.fmax(-gaps(lean), -gaps(-lean)))
    message = f"Greatest gap under the rope, or overlap with it, at {len(t)} stations on the STEP read back."
    return compare(name, errors.max(), "<=", keys.tolerance, "mm", message, location=centers[errors.argmax()])
