"""The gear, and how it stands to its mate."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import acos, cos, pi, sin, tan

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.families.involute_gear.keys import InvoluteKeys, Mate
from geomgen.gearing.involute.cut import CutGear, cut_gear
from geomgen.gearing.involute.keys import GREATEST_SHIFT, LEAST_SHIFT, GearKeys
from geomgen.gearing.involute.tooth import Tooth, inv
from geomgen.gearing.meshing import Mesh
from geomgen.kernel.transforms import rotation_z, translation
from geomgen.model.refusal import Refusal, Remedy, rounded, towards

_LEAST_WORKING_ANGLE = 0.05  # radians


@dataclass(frozen=True)
class Pair:
    """The gear drives. `working_pressure_angle` is transverse."""

    gear: CutGear
    mate: CutGear
    working_pressure_angle: float
    mesh: Mesh

    @property
    def line_of_action(self) -> float:
        """Its length between the two base circles."""
        return self.mesh.center_distance * sin(self.working_pressure_angle)

    def other(self, cut: CutGear) -> CutGear:
        return self.mate if cut is self.gear else self.gear

    def reached_roll(self, cut: CutGear) -> float:
        """How far down a gear's flank the other's tip comes on the line of action; negative beyond the base circle."""
        return self.line_of_action - self.other(cut).rolls[1]

    def active_roll(self, cut: CutGear) -> float:
        """The lowest roll of a gear that makes contact."""
        return max(self.reached_roll(cut), cut.rolls[0])

    @property
    def transverse_contact_ratio(self) -> float:
        """Counting only where involute meets involute."""
        path = self.line_of_action - self.active_roll(self.gear) - self.active_roll(self.mate)
        return path / self.gear.tooth.base_pitch

    @property
    def overlap_ratio(self) -> float:
        tooth = self.gear.tooth
        return (
            min(self.gear.gear.helix_width, self.mate.gear.helix_width) * sin(tooth.helix_angle) / (pi * tooth.module)
        )

    @property
    def root_clearance(self) -> float:
        first, second = self.gear.gear, self.mate.gear
        reach = max(first.tip_radius + second.root_radius, second.tip_radius + first.root_radius)
        return self.mesh.center_distance - reach

    def mate_pose(self, position: float) -> Array:
        """(4, 4) float. A mate of another width is screwed along its own helix until the two are centred."""
        rise = (self.gear.gear.face_width - self.mate.gear.face_width) / 2
        return self.mesh.driven_pose(position) @ translation(z=rise) @ rotation_z(self.mate.gear.twist * rise)


@dataclass(frozen=True)
class Gears:
    gear: CutGear
    pair: Pair | None = None

    @property
    def named(self) -> dict[str, CutGear]:
        return {"gear": self.gear, **({"mate": self.pair.mate} if self.pair else {})}


def solved(keys: InvoluteKeys) -> Gears:
    """Raises Refusal for gears that cannot exist."""
    gear = cut_gear(keys)
    return Gears(gear, _pair(keys, gear, keys.mate) if keys.mate else None)


def _pair(keys: InvoluteKeys, gear: CutGear, mate: Mate) -> Pair:
    tooth = gear.tooth
    working, shift = _engagement(tooth, mate)
    own = {"shift": shift, "face_width": mate.face_width or keys.face_width}
    values = {**dict(keys), **dict(mate), **own, "hand": "left" if keys.hand == "right" else "right"}
    mate_keys = GearKeys.model_construct(**{name: values[name] for name in GearKeys.model_fields})
    try:
        cut = cut_gear(mate_keys, "mate.", "")
    except Refusal as refusal:
        if refusal.key != "mate.shift" or not mate.center_distance:
            raise
        reason = f"it takes a shift of {shift:.3f} on the mate, and then {refusal.reason}"
        remedies = (_through_distance(tooth, mate, remedy) for remedy in refusal.remedies)
        raise Refusal("mate.center_distance", reason, remedies) from None
    distance = mate.center_distance or _center_distance(tooth, mate.teeth, working)
    pair = Pair(gear, cut, working, Mesh(gear.gear, cut.gear, distance, keys.backlash + mate.backlash))
    if pair.transverse_contact_ratio < 0.05:
        raise Refusal(None, "the involutes of the two gears would not reach each other.", _plainer(keys, mate, tooth))
    return pair


def _engagement(tooth: Tooth, mate: Mate) -> tuple[float, float]:
    """The working pressure angle and the mate's shift, at which teeth that are not thinned have no play."""
    if mate.center_distance is None:
        shift = mate.shift or 0.0
        if (working := _working_angle(tooth, mate.teeth, shift)) is None:
            remedies = [*towards("mate.shift", shift, -tooth.shift), {"shift": 0, "mate.shift": 0}]
            raise Refusal("mate.shift", "the two shifts are so negative that the teeth cannot close up.", remedies)
        return working, shift
    if mate.shift is not None:
        raise Refusal("mate.center_distance", "give mate.shift or mate.center_distance, not both; the other is solved.")
    transverse = tooth.transverse_pressure_angle
    working = acos(min(_center_distance(tooth, mate.teeth, 0) / mate.center_distance, 1))
    shift = (inv(working) - inv(transverse)) * (tooth.teeth + mate.teeth) / (
        2 * tan(tooth.pressure_angle)
    ) - tooth.shift
    if working < _LEAST_WORKING_ANGLE or not LEAST_SHIFT <= shift <= GREATEST_SHIFT:
        usual = _center_distance(tooth, mate.teeth, transverse)
        reason = (
            f"no shift of the mate from {LEAST_SHIFT} to {GREATEST_SHIFT} gives this centre distance; "
            f"with no shifts it would be {usual:.3f} mm."
        )
        distances = (_through_distance(tooth, mate, {"mate.shift": x}) for x in (0, -tooth.shift, 0.5))
        raise Refusal("mate.center_distance", reason, distances)
    return working, round(shift, 12)


def _working_angle(tooth: Tooth, mate_teeth: int, mate_shift: float) -> float | None:
    spread = 2 * (tooth.shift + mate_shift) * tan(tooth.pressure_angle) / (tooth.teeth + mate_teeth)
    wanted = inv(tooth.transverse_pressure_angle) + spread
    if wanted <= inv(_LEAST_WORKING_ANGLE):
        return None
    return root_between(lambda angle: inv(angle) - wanted, _LEAST_WORKING_ANGLE, 1.5, tolerance=1e-15)


def _center_distance(tooth: Tooth, mate_teeth: int, working_angle: float) -> float:
    return tooth.base_radius * (1 + mate_teeth / tooth.teeth) / cos(working_angle)


def _through_distance(tooth: Tooth, mate: Mate, remedy: Remedy) -> Remedy:
    """A remedy with the centre distance in place of the mate's shift, if that is how the spec gives it."""
    changes, shift = dict(remedy), remedy.get("mate.shift")
    if mate.center_distance and isinstance(shift, float | int):
        del changes["mate.shift"]
        working = _working_angle(tooth, mate.teeth, shift) or tooth.transverse_pressure_angle
        changes["mate.center_distance"] = rounded(_center_distance(tooth, mate.teeth, working), 5)
    return changes


def _plainer(keys: InvoluteKeys, mate: Mate, tooth: Tooth) -> Iterator[Remedy]:
    for prefix, table in (("", keys), ("mate.", mate)):
        if table.tip_diameter:
            usual = table.teeth * tooth.transverse_module + 2 * keys.module * (1 + (table.shift or 0))
            yield {f"{prefix}tip_diameter": rounded(usual, 5)}
    if keys.rack.addendum != 1:
        yield {"rack.addendum": 1}
    yield _through_distance(tooth, mate, {"mate.shift": 0})
    yield from towards("shift", keys.shift, 0)
    for shift in (0, 0.5):
        even = Tooth(tooth.teeth, tooth.module, tooth.pressure_angle, tooth.helix_angle, shift)
        unshifted = _through_distance(even, mate, {"shift": shift, "mate.shift": shift})
        yield unshifted
        yield {**unshifted, "rack.addendum": 1, "rack.dedendum": 1.25, "pressure_angle": 20}
