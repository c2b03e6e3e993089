"""The pair's geometry: centre distance, tangential shifts, and the flanks that the rack leaves."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import atan, cos, degrees, pi, radians, sin, tan

import numpy as np

from geomgen._search import root_between
from geomgen.families.novikov_pair.keys import GREATEST_HELIX_ANGLE, LEAST_HELIX_ANGLE, DoubleArcRack, PairKeys
from geomgen.families.novikov_pair.racks import Form, Impossible, rack_form
from geomgen.gearing.balls import OverBalls, ball_touching_at, handy_sizes, over_balls
from geomgen.gearing.gear import Gear
from geomgen.gearing.involute.tooth import inv
from geomgen.gearing.meshing import Mesh
from geomgen.gearing.seat import seated
from geomgen.mechanics.envelope import FlankPiece, generated_flank
from geomgen.mechanics.rack import Rack
from geomgen.model.refusal import Refusal, Remedy, rounded, towards

_USUAL_BACKLASH = 0.03  # modules
_ROUNDING = 5e-4  # modules; what four-digit figures from a hob's drawing may add up to


@dataclass(frozen=True)
class Engagement:
    """How two gears cut by one rack stand to each other. Angles are transverse, lengths in mm."""

    helix_angle: float
    transverse_module: float
    contact_angle: float  # αk
    working_pressure_angle: float  # αw
    center_distance: float  # aw
    closing_shift: float  # y1 + y2 that leaves no backlash, in transverse modules


def engagement(form: Form, teeth: int, module: float, helix_angle: float) -> Engagement:
    """`teeth` is the sum of both gears' teeth."""
    stretch = 1 / cos(helix_angle) if form.in_normal_section else 1
    contact, offset = atan(tan(form.contact_angle) * stretch), form.line_offset / stretch
    working = contact + atan(2 * offset / ((teeth + 2 * offset) * tan(contact)))
    transverse_module = module / cos(helix_angle)
    center_distance = transverse_module * (teeth + 2 * offset) / (2 * cos(working - contact))
    closing = form.excess_thickness - teeth * (inv(working) - inv(contact))
    return Engagement(helix_angle, transverse_module, contact, working, center_distance, closing)


@dataclass(frozen=True)
class WorkingArc:
    """A piece of flank, and the point t on it that makes contact."""

    piece: FlankPiece
    t: float


@dataclass(frozen=True)
class Member:
    """One gear of the pair. `shift` is y, in transverse modules."""

    name: str
    gear: Gear
    shift: float
    pieces: tuple[FlankPiece, ...]
    head: WorkingArc
    root: WorkingArc
    balls: OverBalls | None


@dataclass(frozen=True)
class Pair:
    form: Form
    engagement: Engagement
    rack: Rack
    pinion: Member
    wheel: Member
    mesh: Mesh


def solved(keys: PairKeys) -> Pair:
    """Raises Refusal for a pair that cannot exist."""
    if keys.sizing and not keys.load:
        raise Refusal("sizing", "the sizing table needs the torque; give load.torque.")
    try:
        return _pair(keys)
    except Impossible as error:
        raise Refusal(None, str(error), _rack_remedies(keys)) from None


def _pair(keys: PairKeys) -> Pair:
    form, teeth = rack_form(keys.rack), (keys.pinion_teeth, keys.wheel_teeth)
    engaged = engagement(form, sum(teeth), keys.module, _helix_angle(keys, form))
    twist = tan(engaged.helix_angle) / (teeth[0] * engaged.transverse_module / 2) * (1 if keys.hand == "right" else -1)
    if abs(twist) * keys.face_width > 4 * pi:
        widest = rounded(3.8 * pi / abs(twist))
        raise Refusal("face_width", "the pinion's teeth would wind more than twice round it.", [{"face_width": widest}])
    backlash = _backlash(keys, engaged)
    shifts = _shifts(keys, form, max(engaged.closing_shift + backlash / engaged.transverse_module, 0))

    module = keys.module if form.in_normal_section else engaged.transverse_module
    rack = Rack(form.pieces, module, engaged.transverse_module / module)
    roots = [z * engaged.transverse_module / 2 + float(form.pieces[0].at(np.zeros(()))[1]) * module for z in teeth]
    if min(roots) <= 0:
        raise Impossible("the rack would cut through to the gear's axis.")
    if isinstance(keys.rack, DoubleArcRack):
        tips = [z * engaged.transverse_module / 2 + keys.rack.addendum * module for z in teeth]
    else:
        tips = [engaged.center_distance - root - keys.rack.root_clearance * module for root in roots[::-1]]
    if max(tips[0] + roots[1], tips[1] + roots[0]) >= engaged.center_distance:
        raise Impossible("the rack cannot mesh: the tips of one gear would dig into the roots of the other.")
    flanks = [
        _flank(name, Rack(rack.pieces, rack.module, rack.stretch, shift / 2), z, tip, form)
        for name, z, shift, tip in zip(("pinion", "wheel"), teeth, shifts, tips, strict=True)
    ]
    pinion = _member(keys, "pinion", shifts[0], flanks[0], twist)
    wheel = _member(keys, "wheel", shifts[1], flanks[1], -twist * teeth[0] / teeth[1])
    return Pair(form, engaged, rack, pinion, wheel, Mesh(pinion.gear, wheel.gear, engaged.center_distance, backlash))


def _helix_angle(keys: PairKeys, form: Form) -> float:
    if keys.helix_angle is not None and keys.center_distance is not None:
        raise Refusal("center_distance", "give helix_angle or center_distance, not both; the other is solved.")
    if keys.helix_angle is not None:
        return radians(keys.helix_angle)
    if (wanted := keys.center_distance) is None:
        raise Refusal("helix_angle", "give helix_angle or center_distance.", [{"helix_angle": 20}])

    def center_distance(helix_angle: float) -> float:
        return engagement(form, keys.pinion_teeth + keys.wheel_teeth, keys.module, helix_angle).center_distance

    limits = radians(LEAST_HELIX_ANGLE), radians(GREATEST_HELIX_ANGLE)
    least, greatest = map(center_distance, limits)
    if not least <= wanted <= greatest:
        reason = (
            f"with these teeth and this module, helix angles of {LEAST_HELIX_ANGLE}° to {GREATEST_HELIX_ANGLE}° "
            f"give centre distances of {least:.3f} to {greatest:.3f} mm."
        )
        usual = center_distance(radians(20))
        raise Refusal("center_distance", reason, ({"center_distance": rounded(usual, n)} for n in (2, 3, 4)))
    return root_between(lambda angle: center_distance(angle) - wanted, *limits, tolerance=1e-15)


def _backlash(keys: PairKeys, engaged: Engagement) -> float:
    """In mm. Cutting in two positions can thin the teeth but not thicken them, so a rack sets the least backlash."""
    least = -engaged.closing_shift * engaged.transverse_module
    if isinstance(keys.rack, DoubleArcRack) and keys.backlash is None:
        return max(least, 0)
    backlash = _USUAL_BACKLASH * keys.module if keys.backlash is None else keys.backlash
    if backlash >= least - _ROUNDING * keys.module:
        return max(backlash, least)
    if isinstance(keys.rack, DoubleArcRack):
        reason = f"this rack cuts a backlash of {least:.4f} mm by itself, and a second cut can only add to that."
        raise Refusal("backlash", reason, [{"backlash": round(least, 4)}])
    raise Impossible("the rack cannot mesh: its teeth are too thick, and the tangential shifts would be negative.")


def _shifts(keys: PairKeys, form: Form, total: float) -> tuple[float, float]:
    """y1 and y2. With the elementary rack they give both teeth one chord on their reference circles."""
    if form.in_normal_section:
        return total / 2, total / 2
    thickness, z1, z2 = 2 * form.root.point(form.root.end)[0], keys.pinion_teeth, keys.wheel_teeth

    def thicker(y1: float) -> float:
        return z1 * sin((thickness - y1) / z1) - z2 * sin((thickness - total + y1) / z2)

    if total >= 2 * thickness:
        raise Impossible("the teeth would be cut away altogether.")
    if thicker(0) < -1e-12 or thicker(total) > 1e-12:
        raise Impossible("the rack cannot mesh: equally thick teeth would need a negative tangential shift.")
    y1 = total / 2 if z1 == z2 else root_between(thicker, -1e-9, total + 1e-9, tolerance=1e-15)
    return y1, total - y1


@dataclass(frozen=True)
class _Flank:
    pieces: tuple[FlankPiece, ...]
    head: WorkingArc
    root: WorkingArc


def _flank(name: str, rack: Rack, teeth: int, tip_radius: float, form: Form) -> _Flank:
    pieces = generated_flank(rack, teeth, tip_radius)
    if not pieces or pieces[-1].name != "head" or pieces[-1].radius(1) < tip_radius - 1e-9 * tip_radius:
        raise Impossible(f"the rack cannot mesh: the {name}'s tip circle misses its head arc.")
    if min(piece.polar(np.linspace(0, 1, 17))[1].min() for piece in pieces) * tip_radius < 0.005 * rack.module:
        raise Impossible(f"the {name}'s teeth would be cut to a point.")

    def working(arc: str) -> WorkingArc:
        for piece in (piece for piece in pieces if piece.name == arc):
            first, last = piece.profile_angle(np.array([0.0, 1.0]))
            if 1e-4 < (t := (form.contact_angle - first) / (last - first)) < 1 - 1e-4:
                return WorkingArc(piece, float(t))
        angle = degrees(form.contact_angle)
        raise Impossible(f"the rack cannot mesh: the point at {angle:.4g}° on the {name}'s {arc} arc is cut away.")

    return _Flank(pieces, working("head"), working("root"))


def _member(keys: PairKeys, name: str, shift: float, flank: _Flank, twist: float) -> Member:
    first, curves = flank.pieces[0], [piece.point for piece in flank.pieces]
    seat = seated(f"{name}_", getattr(keys, f"{name}_bore"), getattr(keys, f"{name}_keyway"), first.radius(0))
    gear = Gear(getattr(keys, f"{name}_teeth"), first.reference_radius, curves, keys.face_width, twist, seat)
    ideal = ball_touching_at(gear, flank.head.piece, flank.head.t)
    handy = handy_sizes(ideal) if ideal else []
    stated = getattr(keys, key := f"{name}_ball_diameter")
    balls = next(filter(None, (over_balls(gear, flank.head.piece, d) for d in ([stated] if stated else handy))), None)
    if stated and not balls:
        reason = "such a ball would not rest on the head arcs, clear the root and stand proud of the tips."
        raise Refusal(key, reason, ({key: size} for size in handy))
    return Member(name, gear, shift, flank.pieces, flank.head, flank.root, balls)


def _rack_remedies(keys: PairKeys) -> Iterator[Remedy]:
    """First each changed rack key on its own, on the way back to its default; then backlash, teeth, and all at once."""
    fields = type(keys.rack).model_fields
    changed = {name: value for name, value in keys.rack if value != fields[name].default}
    for name, value in changed.items():
        if (default := fields[name].default) is None:
            yield from (
                {f"rack.{name}": rounded(value * factor)} for factor in (0.95, 1.05, 0.8, 1.25, 0.5, 2, 0.25, 4)
            )
        else:
            yield from towards(f"rack.{name}", value, default)
    usual = rounded(_USUAL_BACKLASH * keys.module * (3 if isinstance(keys.rack, DoubleArcRack) else 1))
    if keys.backlash is not None:
        yield from towards("backlash", keys.backlash, usual)
    for key in ("pinion_teeth", "wheel_teeth"):
        yield from ({key: teeth} for teeth in (6, 7, 8, 10, 12, 16) if teeth > getattr(keys, key))
    defaults: dict[str, object] = {f"rack.{name}": fields[name].default for name in changed}
    yield defaults
    yield defaults | {"backlash": usual}
    yield (
        defaults | {"backlash": usual} | {key: 10 for key in ("pinion_teeth", "wheel_teeth") if getattr(keys, key) < 10}
    )
