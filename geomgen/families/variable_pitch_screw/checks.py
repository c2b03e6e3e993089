"""What must hold for the screw to be cut, to turn in its barrel, and to convey evenly."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.families.variable_pitch_screw.results import ScrewResults, channel_widths
from geomgen.kernel.helix import TO_HAND
from geomgen.kernel.threads import Core
from geomgen.standards.iso286 import standard_tolerance
from geomgen.verify.checks import Check, compare

if TYPE_CHECKING:
    from geomgen.model.plan import Built

DEEPEST_CHANNEL = 3.0  # its own widths; our own, as is the next
GREATEST_SWELL = 1.0  # per cent

_INSET = 1e-3  # turns; the flight's end faces lie in planes through the axis


def runout(keys: ScrewKeys) -> float:
    return keys.drawing.runout_tolerance or standard_tolerance(keys.diameter, keys.drawing.grade)


def formula_checks(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> Iterator[Check]:
    fit = "The clearance on the radius, against the runout and, on a cone, the lengths that the drawings allow."
    first, last = screw.span
    shift = (standard_tolerance(last - first, 14) + standard_tolerance(-first, 14)) / 2  # of barrel and shoulder
    needed = runout(keys) + abs(screw.flight.crest.slope) * shift
    yield compare("barrel_fit", results.barrel_clearance, ">=", needed, "mm", fit)
    widths, depths = channel_widths(screw)
    slot = "The channel's depth over its width; a deeper slot is hard to cut, and goods turn with the screw."
    yield compare("channel_shape", (depths / widths).max(), "<=", DEEPEST_CHANNEL, "", slot, otherwise="warn")
    t = np.linspace(0, results.turns - 1, 65)
    volumes = screw.channel_volumes(t, t + 1)
    ends = volumes[[0, -1]]
    swell = 100 * max(volumes.max() / ends.max() - 1, 1 - volumes.min() / ends.min())
    steady = "How far a middle turn's volume lies outside those of the first and last; the ratio hides that."
    yield compare("steady_compression", swell, "<=", GREATEST_SWELL, "%", steady, otherwise="warn")


def built_checks(keys: ScrewKeys, screw: Screw, built: Mapping[str, "Built"]) -> Iterator[Check]:
    from geomgen.kernel.occt.probe import Probe
    from geomgen.verify.leads import Gauge, check_leads

    flight = screw.flight
    # A line at one depth under the crest meets every turn's flanks at the same distance from their middle.
    line = Core(flight.crest.radius - flight.lowest_flank / 4, flight.crest.slope)
    gauge = Gauge(flight.helix, line, _INSET, screw.starts, TO_HAND[keys.hand])
    yield check_leads("screw_lead", Probe(built["screw"].shape), gauge, keys.tolerance)
