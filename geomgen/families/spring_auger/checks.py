"""What must hold for the spring to be made, to turn, and to convey."""

from collections.abc import Iterator, Mapping
from math import degrees
from typing import TYPE_CHECKING

from geomgen.families.spring_auger.conveying import Particle
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.families.spring_auger.results import AugerResults
from geomgen.kernel.helix import TO_HAND
from geomgen.kernel.threads import Core
from geomgen.verify.checks import Check, compare, skipped

if TYPE_CHECKING:
    from geomgen.model.plan import Built

LEAST_INDEX = 4.0  # our own; a tighter coil is hard to wind
WIDEST_CLEARANCE = 0.15  # spring diameters; our own

_INSET = 1 / 8  # turns; this far from the wire's end, a line along the axis misses its end face


def formula_checks(keys: AugerKeys, results: AugerResults) -> Iterator[Check]:
    index = "The mean diameter over the wire's; a tighter coil is hard to wind."
    yield compare("spring_index", results.spring_index, ">=", LEAST_INDEX, "", index, otherwise="warn")
    scatter = keys.diameter * keys.drawing.diameter_tolerance / 200
    room = "The clearance on each side, against what the tolerance of the spring's diameter can take up."
    yield compare("tube_fit", results.tube_clearance, ">=", scatter, "mm", room)
    loose = "The clearance on each side. With more the goods slip past the spring, and the throughput does not hold."
    widest = WIDEST_CLEARANCE * keys.diameter
    yield compare("tube_close", results.tube_clearance, "<=", widest, "mm", loose, otherwise="warn")
    if results.core_clearance is None:
        yield skipped("core_fit", "It needs core_diameter.")
    else:
        yield compare("core_fit", results.core_clearance, ">=", scatter, "mm", room)
    yield from _conveying_checks(keys, results)


def _conveying_checks(keys: AugerKeys, results: AugerResults) -> Iterator[Check]:
    moving = ("goods_rise", "pressed_to_tube")
    if keys.conveying is None:
        yield from (skipped(name, "It needs [conveying].") for name in ("slides_on_wire", *moving))
        return
    particle = Particle.of(keys, keys.conveying)
    sticks = "The lead angle plus the friction angle; at more the goods stick to the wire. Shorten the pitch."
    yield compare("slides_on_wire", degrees(particle.wedge), "<=", 90, "deg", sticks)
    if results.least_speed is None:
        yield from (skipped(name, "The goods stick to the wire.") for name in moving)
        return
    slow = "The spring's speed; at less the goods only go round with it."
    yield compare("goods_rise", keys.conveying.speed, ">=", results.least_speed, "rpm", slow)
    pressed, pulled = particle.pressing
    model = "ω² r against g sin γ. At less the goods leave the tube's top, and the speed and throughput do not hold."
    yield compare("pressed_to_tube", pressed, ">=", pulled, "m/s²", model)


def built_checks(keys: AugerKeys, auger: Auger, built: Mapping[str, "Built"]) -> Iterator[Check]:
    from geomgen.kernel.occt.probe import Probe
    from geomgen.verify.leads import Gauge, check_leads

    gauge = Gauge(auger.spring.helix, Core(auger.spring.orbit), _INSET, mirror=TO_HAND[keys.hand])
    yield check_leads("spring_lead", Probe(built["spring"].shape), gauge, keys.tolerance)
