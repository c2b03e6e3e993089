"""One finished gear from its keys."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from math import floor, pi, radians, tan

import numpy as np

from geomgen.gearing.balls import OverBalls
from geomgen.gearing.gear import Gear
from geomgen.gearing.involute.cutter import Cutter
from geomgen.gearing.involute.keys import USUAL_TIP_RADIUS, GearKeys
from geomgen.gearing.involute.sizes import balls_for, usable_spans
from geomgen.gearing.involute.tooth import Tooth
from geomgen.gearing.seat import fitted_hub, seated
from geomgen.mechanics.envelope import FlankPiece
from geomgen.model.refusal import Refusal, Remedy, rounded, towards

_POINT = 0.01  # modules; a thinner tip or neck is taken as cut through
_SHORTEST_INVOLUTE = 0.05  # modules of height
_LEAST_HELIX_ANGLE = 0.01  # degrees
_COMMON = ("rack.", "pressure_angle")  # of the keys that a remedy may change, those that a pair shares


class _Impossible(Exception):
    """The rack leaves no usable tooth."""


@dataclass(frozen=True)
class CutGear:
    """A gear with what made it and how a shop measures it. The last of the `pieces` is the involute."""

    keys: GearKeys
    cutter: Cutter
    pieces: tuple[FlankPiece, ...]
    gear: Gear
    span_teeth: int | None
    balls: OverBalls | None

    @property
    def tooth(self) -> Tooth:
        return self.cutter.tooth

    @property
    def form_radius(self) -> float:
        """Where the involute begins."""
        return self.pieces[-1].radius(0)

    @property
    def rolls(self) -> tuple[float, float]:
        """Of the two ends of the involute."""
        return self.tooth.roll(self.form_radius), self.tooth.roll(self.gear.tip_radius)


def tooth_of(keys: GearKeys) -> Tooth:
    angles = radians(keys.pressure_angle), radians(keys.helix_angle)
    return Tooth(keys.teeth, keys.module, *angles, keys.shift, keys.backlash)


def cut_gear(keys: GearKeys, prefix: str = "", common: str | None = None) -> CutGear:
    """Raises Refusal. Its keys start with `prefix`; those that a pair shares start with `common` if that is given."""
    common = prefix if common is None else common
    tooth = tooth_of(keys)
    twist = _twist(keys, tooth, prefix, common)
    cutter = _cutter(keys, tooth, common)
    try:
        pieces = _flank(keys, cutter)
    except _Impossible as error:
        remedies = [
            {(common if key.startswith(_COMMON) else prefix) + key: value for key, value in remedy.items()}
            for remedy in islice((remedy for remedy in _remedies(keys) if _works(keys, remedy)), 1)
        ]
        raise Refusal(next(iter(remedies[0])) if remedies else f"{prefix}teeth", str(error), remedies) from None
    tip = _tip_radius(keys)
    root = pieces[0].radius(0)
    seat = seated(prefix, keys.bore, keys.keyway, root)
    hub = fitted_hub(prefix, keys.hub, seat, root)
    curves = [piece.point for piece in pieces]
    gear = Gear(keys.teeth, tooth.reference_radius, curves, keys.face_width, twist, seat, keys.herringbone, hub)
    spans = usable_spans(tooth, pieces[-1].radius(0), tip, gear.helix_width)
    if keys.span_teeth and keys.span_teeth not in spans:
        key = f"{prefix}span_teeth"
        reason = "over so many teeth the anvils would miss the involute or the face width."
        raise Refusal(key, reason + ("" if spans else " No span fits; remove the key."), ({key: k} for k in spans))
    balls = balls_for(gear, pieces[-1], keys.ball_diameter)
    if keys.ball_diameter and not balls:
        key, usual = f"{prefix}ball_diameter", balls_for(gear, pieces[-1], None)
        reason = "such a ball would not rest on the involutes, clear the root and stand proud of the tips."
        raise Refusal(key, reason, [{key: usual.ball_diameter}] if usual else [])
    return CutGear(keys, cutter, pieces, gear, keys.span_teeth or next(iter(spans), None), balls)


def _usual_tip_radius(keys: GearKeys) -> float:
    return tooth_of(keys).reference_radius + (keys.rack.addendum + keys.shift) * keys.module


def _tip_radius(keys: GearKeys) -> float:
    return keys.tip_diameter / 2 if keys.tip_diameter else _usual_tip_radius(keys)


def _flank(keys: GearKeys, cutter: Cutter) -> tuple[FlankPiece, ...]:
    tooth, tip, module = cutter.tooth, _tip_radius(keys), keys.module
    if tooth.reference_radius + (keys.shift - keys.rack.dedendum) * module < 0.2 * module:
        raise _Impossible("the rack would cut through to the gear's axis.")
    if tooth.thickness_at(tip) < _POINT * module:
        raise _Impossible(f"the teeth would be pointed: their flanks meet by the tip diameter of {2 * tip:.3f} mm.")
    pieces = cutter.flank(tip)
    if not pieces or pieces[-1].name != "flank" or tip - pieces[-1].radius(0) < _SHORTEST_INVOLUTE * module:
        raise _Impossible("no involute would be left: the root fillet or the undercut reaches the tip.")
    if min(piece.point(np.linspace(0, 1, 65))[:, 1].min() for piece in pieces) < _POINT * module / 2:
        raise _Impossible("the undercut would cut the teeth off.")
    return pieces


def _twist(keys: GearKeys, tooth: Tooth, prefix: str, common: str) -> float:
    key = f"{common}helix_angle"
    if keys.herringbone and keys.helix_angle < 1:
        raise Refusal(key, "a herringbone needs a helix angle of at least 1°.", [{key: 30}])
    if 0 < keys.helix_angle < _LEAST_HELIX_ANGLE:
        raise Refusal(key, f"a helix angle must be at least {_LEAST_HELIX_ANGLE}°, or 0 for a spur gear.", [{key: 0}])
    twist = tan(tooth.helix_angle) / tooth.reference_radius
    if twist * keys.face_width > 4 * pi:
        key = f"{prefix}face_width"
        raise Refusal(key, "the teeth would wind more than twice round the gear.", [{key: rounded(3.8 * pi / twist)}])
    return twist if keys.hand == "right" else -twist


def _cutter(keys: GearKeys, tooth: Tooth, common: str) -> Cutter:
    """The rack must exist as it is drawn, before any thinning, so that both gears of a pair have the same one."""
    rack, sharp = keys.rack, Cutter(replace(tooth, thinning=0), keys.rack.dedendum, 0)
    if sharp.corner < 0:
        key, deepest = f"{common}rack.dedendum", pi / 4 / tan(tooth.pressure_angle)
        reason = f"at this pressure angle the cutter's teeth come to a point at a depth of {deepest:.3f} modules."
        raise Refusal(key, reason, [{key: min(floor(20 * deepest - 0.5) / 20, 1.25)}])
    largest = sharp.corner / sharp.rounding_width
    if rack.tip_radius is not None and rack.tip_radius > largest + 5e-5:  # a full radius, given to four places
        key = f"{common}rack.tip_radius"
        reason = f"the cutter's tip has room for a radius of {largest:.4f} modules at most."
        raise Refusal(key, reason, [{key: floor(100 * largest) / 100}])
    return Cutter(tooth, rack.dedendum, min(USUAL_TIP_RADIUS if rack.tip_radius is None else rack.tip_radius, largest))


def _remedies(keys: GearKeys) -> Iterator[Remedy]:
    """Each unusual key on its own, on the way back to the usual; then more teeth; then more and more keys at once."""
    usual = {
        "tip_diameter": (2 * _tip_radius(keys), 2 * _usual_tip_radius(keys)),
        "shift": (keys.shift, 0.0),
        "backlash": (keys.backlash, 0.0),
        "rack.addendum": (keys.rack.addendum, 1.0),
        "rack.dedendum": (keys.rack.dedendum, 1.25),
        "pressure_angle": (keys.pressure_angle, 20.0),
    }
    changed = {key: (value, rounded(target, 6)) for key, (value, target) in usual.items() if value != target}
    for key, (value, target) in changed.items():
        yield from towards(key, value, target)
    yield from ({"teeth": teeth} for teeth in (8, 12, 17) if teeth > keys.teeth and not keys.tip_diameter)
    plain = {key: target for key, (_, target) in changed.items()}
    if keys.tip_diameter:
        plain["tip_diameter"] = rounded(2 * (tooth_of(keys).reference_radius + keys.module), 6)
    yield from (dict(islice(plain.items(), count)) for count in range(2, len(plain) + 1))


def _works(keys: GearKeys, remedy: Remedy) -> bool:
    """Whether the teeth can be cut after a change. Tried here, so that a fault elsewhere does not hide the answer."""
    rack = {key.removeprefix("rack."): value for key, value in remedy.items() if key.startswith("rack.")}
    values = {**dict(keys), **remedy, "rack": keys.rack.model_copy(update=rack)}
    changed = GearKeys.model_construct(**{name: values[name] for name in GearKeys.model_fields})
    try:
        _flank(changed, _cutter(changed, tooth_of(changed), ""))
    except (_Impossible, Refusal):
        return False
    return True
