"""The rolls' profile, journals and place in the machine."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, radians, sin

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.families.superfinishing_rolls.envelope import Envelope, Setting
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.machine import SECTIONS, Machine
from geomgen.model.refusal import Refusal, Remedy, rounded, towards

TOUCHING = 0.02  # mm; rolls with a narrower gap are taken to collide
SLIPPING = 0.98  # of the workpiece's diameter; deflection lets it through a wider gap
_NARROWEST = 0.05  # of the roll's diameter: the least radius anywhere
_USUAL_JOURNAL = 0.4  # of the roll's smaller end; this and the next two are our own
_USUAL_LENGTH = 1.25  # journal diameters
_USUAL_CHAMFER = 0.025  # the same
_LEAST_SHOULDER = 0.1  # mm of diameter
_LEAST_CHAMFER = 0.01  # mm


@dataclass(frozen=True)
class Journal:
    diameter: float
    length: float
    chamfer: float


@dataclass(frozen=True)
class Rolls:
    machine: Machine
    journal: Journal

    def radius(self, z: Array | float, side: int = 1) -> Array:
        """Of roll-a, or with `side` −1 of roll-b."""
        return self.machine.profile.radius(side * np.asarray(z))


def solved(keys: RollKeys) -> Rolls:
    """Raises Refusal for rolls that cannot exist or cannot work."""
    machine = _machine(keys)
    radii = machine.profile.radius(machine.along(SECTIONS))
    if radii.min() < _NARROWEST * keys.roll_diameter:
        reason = "the roll would narrow to almost nothing."
        raise Refusal("skew_angle", reason, towards("skew_angle", keys.skew_angle, 0))
    narrowest, widest = machine.gaps
    if narrowest < TOUCHING:
        reason = f"the rolls would collide: the gap between them would be {narrowest:.3f} mm."
        raise Refusal("contact_angle", reason, _other_angles(keys))
    if widest > SLIPPING * keys.workpiece_diameter:
        reason = f"the workpiece would drop between the rolls, whose gap would be as wide as {widest:.3f} mm."
        raise Refusal("contact_angle", reason, _other_angles(keys))
    _refuse_a_strange_target(keys, machine)
    return Rolls(machine, _journal(keys, 2 * min(radii[0], radii[-1])))


def _machine(keys: RollKeys) -> Machine:
    skew = radians(keys.skew_angle)
    contact = radians(keys.contact_angle)
    radius = keys.workpiece_diameter / 2

    def setting(centers: float) -> Setting:
        """`centers` is c, from the roll's mid-point to the workpiece's axis."""
        return Setting(centers * cos(contact), skew, centers * sin(contact))

    def oversize(centers: float) -> float:
        return float(Envelope.of(setting(centers), radius).radius(0)) - keys.roll_diameter / 2

    parallel = radius + keys.roll_diameter / 2
    found = setting(root_between(oversize, 0.8 * parallel, 1.2 * parallel, tolerance=1e-13))
    return Machine(Envelope.of(found, radius), keys.length, found)


def _other_angles(keys: RollKeys) -> Iterator[Remedy]:
    """Contact angles around the one that leaves a gap of half the workpiece; then the same with less skew."""
    whole = keys.roll_diameter + keys.workpiece_diameter
    gaps = keys.workpiece_diameter * np.array([0.5, 0.3, 0.7, 0.15, 0.85])
    angles = [min(rounded(angle, 2), 60) for angle in np.degrees(np.arccos((keys.roll_diameter + gaps) / whole))]
    yield from ({"contact_angle": angle} for angle in angles)
    yield from ({"contact_angle": angles[0], **remedy} for remedy in towards("skew_angle", keys.skew_angle, 0))


def _journal(keys: RollKeys, smaller_end: float) -> Journal:
    step = 5 if smaller_end >= 50 else 1 if smaller_end >= 5 else 0.1
    usual = max(step * round(_USUAL_JOURNAL * smaller_end / step), step)
    diameter = keys.journal_diameter or usual
    if diameter > smaller_end - _LEAST_SHOULDER:
        reason = f"a journal must be thinner than the roll's smaller end, whose diameter is {smaller_end:.3f} mm."
        raise Refusal("journal_diameter", reason, [{"journal_diameter": usual}])
    length = keys.journal_length or _USUAL_LENGTH * diameter
    largest = 0.9 * min(diameter / 2, length)
    usual_chamfer = min(round(_USUAL_CHAMFER * diameter, 1), largest)
    chamfer = usual_chamfer if keys.journal_chamfer is None else keys.journal_chamfer
    if chamfer > largest or 0 < chamfer < _LEAST_CHAMFER:
        reason = f"a chamfer on this journal must be from {_LEAST_CHAMFER} to {largest:.3g} mm, or 0 for none."
        raise Refusal("journal_chamfer", reason, [{"journal_chamfer": rounded(largest / 10, 1)}])
    return Journal(diameter, length, chamfer)


def _refuse_a_strange_target(keys: RollKeys, machine: Machine) -> None:
    """A table from another datum, or of radii, would otherwise give settings that look sound."""
    if keys.grinding.target is None:
        return
    z, diameters = np.array(keys.grinding.target).T
    if np.abs(z).max() > 0.51 * keys.length:
        reason = f"its z runs from {z[0]:g} to {z[-1]:g}, but z is measured from mid-length: ±{keys.length / 2:g} mm."
        raise Refusal("grinding.target", reason)
    if z[-1] - z[0] < 0.9 * keys.length:
        reason = f"it covers only {z[-1] - z[0]:g} mm, and must cover nine tenths of the roll. Are its lengths in mm?"
        raise Refusal("grinding.target", reason)
    if diameters[-1] < diameters[0] - 0.05:
        raise Refusal("grinding.target", "it shrinks towards +z, as roll-b does. Give roll-a's: change the sign of z.")
    exact = 2 * machine.profile.radius(z)
    errors = np.abs(diameters / exact - 1)
    row = errors.argmax()
    if errors[row] > 1 / 4:
        reason = f"it has a diameter of {diameters[row]:g} at z = {z[row]:g}, where this roll has {exact[row]:.1f}."
        raise Refusal("grinding.target", reason)
