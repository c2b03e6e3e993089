"""The shaft and the sleeve as numbers, or the reason why they cannot exist."""

from dataclasses import dataclass, replace
from math import atan2, ceil, floor, log10, pi, radians, tan

from geomgen._arrays import Array
from geomgen.families.helical_guide.flank import StraightFlank, Vee
from geomgen.families.helical_guide.friction import Locking, normal_pressure_angle, reduced_friction
from geomgen.families.helical_guide.keys import GuideKeys, Toothed
from geomgen.gearing.balls import OverBalls, ball_touching_at, handy_sizes, over_balls
from geomgen.gearing.gear import Gear
from geomgen.gearing.seat import seated
from geomgen.kernel.transforms import rotation_z, translation
from geomgen.model.refusal import Refusal, Remedy, rounded

_WIDEST_SPACE = 160  # degrees
_LEAST_LAND = 0.01  # of the pitch
_MOST_TURNS = 2
_FLATTEST = 10  # degrees of lead angle
_STEEPEST = 89.9  # the same, short of straight teeth
_USUAL_SLEEVE = 1.25  # root diameters
_THINNEST_SLEEVE = 1.01  # the same
_PULSATING = 0.25  # of the friction; the cautious end of the published range
_DIAMETERS = {"shaft": ("root_diameter", "tip_diameter"), "sleeve": ("tip_diameter", "root_diameter")}  # inner, outer
_TOWARDS_TIP = (0, 0.3, 0.6, 0.8)  # shares of the way from d to the tip, at which a ball is tried


@dataclass(frozen=True, eq=False)
class Member:
    """Shaft or sleeve. The sleeve's `gear` is the plug that would fill it, so its tips are the sleeve's roots."""

    gear: Gear
    flank: StraightFlank
    internal: bool
    balls: OverBalls | None = None

    @property
    def tip_radius(self) -> float:
        return self.flank.inner if self.internal else self.flank.outer

    @property
    def root_radius(self) -> float:
        return self.flank.outer if self.internal else self.flank.inner

    @property
    def apex_radius(self) -> float:
        """Where its spaces would come to a point."""
        return self.flank.vee.radius(0 if self.internal else self.gear.pitch_angle / 2)

    def ball_touching_at(self, radius: float) -> float | None:
        return ball_touching_at(self.gear, self.flank, self.flank.at_radius(radius), internal=self.internal)

    def measured_with(self, ball: float) -> OverBalls | None:
        """The ball must also lie within the part's length."""
        fits = ball < self.gear.face_width
        return over_balls(self.gear, self.flank, ball, internal=self.internal) if fits else None


@dataclass(frozen=True, eq=False)
class Guide:
    shaft: Member
    sleeve: Member
    outer_diameter: float
    stroke: float
    lead_angle: float
    pressure_angle: float  # normal, on the pitch cylinder
    thrust_diameter: float
    locking: Locking

    @property
    def members(self) -> dict[str, Member]:
        return {"shaft": self.shaft, "sleeve": self.sleeve}

    def sleeve_pose(self, travel: float) -> Array:
        """With the play shared between both flanks. The stroke is centred on the shaft."""
        z = (self.shaft.gear.face_width - self.sleeve.gear.face_width - self.stroke) / 2 + travel
        return translation(z=z) @ rotation_z(self.shaft.gear.twist * z)


def solved(keys: GuideKeys) -> Guide:
    lead_angle = _lead_angle(keys)
    sense = 1 if keys.hand == "right" else -1
    twist = 0.0 if keys.lead_angle == 90 else 2 * sense / keys.pitch_diameter / tan(lead_angle)
    needed = round(keys.sleeve_length + keys.stroke, 9)
    length = keys.shaft.length or needed
    _refuse_bad_sizes(keys, length, needed, twist)
    shaft = _member(keys, "shaft", length, twist)
    sleeve = _member(keys, "sleeve", keys.sleeve_length, twist)
    if shaft.tip_radius >= sleeve.root_radius:
        raise _no_clearance(keys, "shaft", "sleeve")
    if sleeve.tip_radius <= shaft.root_radius:
        raise _no_clearance(keys, "sleeve", "shaft")
    seat = seated("shaft.", keys.shaft.bore, keys.shaft.keyway, shaft.root_radius)
    shaft = replace(shaft, gear=replace(shaft.gear, seat=seat))
    root = 2 * sleeve.root_radius
    usual = float(ceil(max(_USUAL_SLEEVE * root, 2 * root - 2 * sleeve.tip_radius)))  # a tooth deep, or more
    outer = keys.sleeve.outer_diameter or usual
    if outer < _THINNEST_SLEEVE * root:
        reason = f"it leaves no wall round the sleeve's root diameter of {root:g} mm."
        raise Refusal("sleeve.outer_diameter", reason, [{"sleeve.outer_diameter": usual}])

    friction = keys.friction
    angle = radians(keys.tooth_angle)
    pressure = normal_pressure_angle(angle / 2 + pi / (2 * keys.teeth), lead_angle)
    face = friction.thrust_diameter or (outer + root) / 2
    share = _PULSATING if friction.pulsating else 1
    flank = reduced_friction(friction.flank, angle, pressure)
    locking = Locking(share * flank, share * friction.thrust * face / keys.pitch_diameter)
    return Guide(shaft, sleeve, outer, keys.stroke, lead_angle, pressure, face, locking)


def _lead_angle(keys: GuideKeys) -> float:
    if keys.lead and keys.lead_angle:
        raise Refusal("lead", "give lead or lead_angle, not both.", [{"lead_angle": keys.lead_angle}])
    if not keys.lead and not keys.lead_angle:
        raise Refusal("lead_angle", "give lead_angle or lead.", [{"lead_angle": 50}])
    angle = atan2(keys.lead, pi * keys.pitch_diameter) if keys.lead else radians(keys.lead_angle or 0)
    if angle < radians(_FLATTEST) or (radians(_STEEPEST) < angle and keys.lead_angle != 90):
        key = "lead" if keys.lead else "lead_angle"
        reason = f"the lead angle must be from {_FLATTEST}° to {_STEEPEST}°, or 90° for straight teeth."
        raise Refusal(key, reason, [{"lead_angle": 90} if angle > 1 else {"lead": ceil(pi * keys.pitch_diameter)}])
    return angle


def _refuse_bad_sizes(keys: GuideKeys, length: float, needed: float, twist: float) -> None:
    if (space := keys.tooth_angle + 360 / keys.teeth) > _WIDEST_SPACE:
        reason = f"the shaft's spaces would open {space:.4g}°, which is α + 360°/z; the most is {_WIDEST_SPACE}°."
        raise Refusal("teeth", reason, [{"teeth": ceil(360 / (_WIDEST_SPACE - keys.tooth_angle))}])
    if keys.backlash > (pitch := pi * keys.pitch_diameter / keys.teeth) / 5:
        reason = f"it must be at most a fifth of the pitch, which is {pitch:.3f} mm."
        fewer = {"backlash": 0.01, "teeth": 24}
        raise Refusal("backlash", reason, [*({"backlash": rounded(pitch / n, 1)} for n in (40, 10, 7)), fewer])
    if length < needed:
        reason = f"the sleeve would run off the shaft: its length and the stroke need {needed:g} mm."
        raise Refusal("shaft.length", reason, [{"shaft.length": needed}])
    if (turns := abs(twist) * length / (2 * pi)) > _MOST_TURNS:
        reason = f"the teeth would go {turns:.3g} times round the shaft, and the most is {_MOST_TURNS}."
        steeper: list[Remedy] = [{"lead_angle": angle} for angle in (30, 45, 60, 75, 85, 90)]
        raise Refusal("lead" if keys.lead else "lead_angle", reason, steeper)


def _vee(keys: GuideKeys, name: str) -> Vee:
    """A tooth of the shaft, or a space of the sleeve."""
    play = (1 if name == "sleeve" else -1) * keys.backlash / (2 * keys.pitch_diameter)
    return Vee.through(radians(keys.tooth_angle), keys.pitch_diameter / 2, pi / (2 * keys.teeth) + play)


def _usual_diameter(keys: GuideKeys, name: str, which: str) -> float:
    """Tips are cut off where a tooth is 1/4 of the pitch thick, and roots where a space is 1/8 of it wide."""
    land = 1 / 4 if which == "tip_diameter" else 1 / 8
    vee = _vee(keys, name)
    outer = which == _DIAMETERS[name][1]
    decimals = 2 - floor(log10(vee.radius(0) - vee.radius(pi / keys.teeth)))
    return round(2 * vee.radius((land if outer else 1 - land) * pi / keys.teeth), decimals)


def _usual(keys: GuideKeys, key: str) -> list[Remedy]:
    """One diameter back at its default; failing that, with the one that faces it."""
    name, which = key.split(".")
    mate = "shaft" if name == "sleeve" else "sleeve"
    facing = "tip_diameter" if which == "root_diameter" else "root_diameter"
    own = {key: _usual_diameter(keys, name, which)}
    return [own, own | {f"{mate}.{facing}": _usual_diameter(keys, mate, facing)}]


def _no_clearance(keys: GuideKeys, tips: str, roots: str) -> Refusal:
    key = f"{tips}.tip_diameter" if getattr(keys, tips).tip_diameter else f"{roots}.root_diameter"
    return Refusal(key, f"the tips of the {tips} run into the roots of the {roots}.", _usual(keys, key))


def _member(keys: GuideKeys, name: str, length: float, twist: float) -> Member:
    stated: Toothed = getattr(keys, name)
    vee = _vee(keys, name)
    least, most = (2 * vee.radius(share * pi / keys.teeth) for share in (1 - _LEAST_LAND, _LEAST_LAND))
    ranges = (least, keys.pitch_diameter), (keys.pitch_diameter, most)
    radii = []
    for which, (low, high) in zip(_DIAMETERS[name], ranges, strict=True):
        diameter = getattr(stated, which) or _usual_diameter(keys, name, which)
        if not low < diameter < high:
            reason = f"it must lie between {low:.3f} and {high:.3f} mm: between d and where the flanks all but meet."
            raise Refusal(f"{name}.{which}", reason, _usual(keys, f"{name}.{which}"))
        radii.append(diameter / 2)
    flank = StraightFlank(vee, *radii)
    member = Member(Gear(keys.teeth, keys.pitch_diameter / 2, [flank.curve], length, twist), flank, name == "sleeve")
    return replace(member, balls=_balls(member, f"{name}.ball_diameter", stated.ball_diameter))


def _balls(member: Member, key: str, stated: float | None) -> OverBalls | None:
    """With the stated ball, or a round one that touches on d; or nearer the tips, if it would not stand proud there."""
    pitch = member.gear.reference_radius
    ideals = (member.ball_touching_at(pitch + share * (member.tip_radius - pitch)) for share in _TOWARDS_TIP)
    usable = (member.measured_with(size) for ideal in ideals if ideal for size in handy_sizes(ideal))
    handy = next(filter(None, usable), None)
    if not stated:
        return handy
    if balls := member.measured_with(stated):
        return balls
    reason = "such a ball would not rest on both flanks, clear the root and stand proud of the tips."
    if handy is None:
        raise Refusal(key, f"{reason} None was found that does; leave the key out.")
    raise Refusal(key, reason, [{key: handy.ball_diameter}])
