"""The two wheels and the rollers as numbers, or the reason why they cannot exist."""

from dataclasses import dataclass
from math import ceil, floor, pi, sin, sqrt

from geomgen._arrays import Array
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.families.roller_coupling.wheel import Wheel
from geomgen.kernel.transforms import frame, rotation_x, rotation_z, translation
from geomgen.model.refusal import Refusal, Remedy, rounded

_THINNEST = 0.02  # roller diameters; a thinner web, floor, gap or groove is taken as none
_USUAL_PROTRUSION = 0.4  # roller diameters, as are the next three; our own
_MOST_PROTRUSION = 0.9
_USUAL_GAP = 0.15  # the middle of the published range
_SPARE_LIFT = 0.1


@dataclass(frozen=True)
class Coupling:
    """In the assembly the fixed wheel keeps its own frame, and the moving wheel lies on it, face down."""

    fixed: Wheel
    moving: Wheel
    positions: int
    roller_length: float
    lift: float

    @property
    def radius(self) -> float:
        return self.fixed.radius

    @property
    def protrusion(self) -> float:
        return 2 * self.radius - self.fixed.depth

    @property
    def gap(self) -> float:
        return self.protrusion - self.moving.depth

    @property
    def chamfer(self) -> float:
        return rounded(self.radius / 10, 1)

    @property
    def roller_start(self) -> float:
        """From the wheels' axis to a roller's inner end. The roller is centred in its seat."""
        return self.fixed.inner + (seat_length(self.fixed) - self.roller_length) / 2

    def roller_pose(self, number: int) -> Array:
        along_x = frame((self.roller_start, 0, self.fixed.axis_height), (1, 0, 0), (0, 0, -1))
        return rotation_z(number * self.fixed.pitch_angle) @ along_x

    def moving_pose(self, turn: float, lift: float = 0.0) -> Array:
        """`turn` is in degrees."""
        back = self.fixed.thickness + self.gap + self.moving.thickness + lift
        return translation(z=back) @ rotation_z(turn * pi / 180) @ rotation_x(pi)

    def seated_pose(self, turn: float) -> Array:
        """At the index position that is nearest to a turn."""
        step = 360 / self.positions
        return self.moving_pose(step * round(turn / step))


def seat_length(wheel: Wheel) -> float:
    """That of the longest roller that stays between the two diameters."""
    return sqrt(max(wheel.outer**2 - wheel.radius**2, 0)) - wheel.inner


def solved(keys: CouplingKeys) -> Coupling:
    size = keys.roller_diameter
    grooves = keys.grooves or keys.rollers
    positions = keys.positions or grooves
    _refuse_bad_counts(keys, grooves, positions)
    protrusion = keys.protrusion or round(_USUAL_PROTRUSION * size, 9)
    depth = keys.groove_depth or round(protrusion - _USUAL_GAP * size, 9)
    _refuse_bad_heights(keys, protrusion, depth)
    ring = (keys.inner_diameter / 2, keys.outer_diameter / 2, keys.thickness or 2 * size, keys.holes)
    fixed = Wheel(keys.rollers, size / 2, size - protrusion, *ring)
    moving = Wheel(grooves, size / 2, depth, *ring)
    _refuse_bad_wheels(keys, fixed, moving)
    longest = seat_length(fixed)
    usual = float(floor(0.98 * longest)) if longest > 10 else rounded(0.9 * longest, 2)  # a round size, a little short
    length = keys.roller_length or usual
    if not size / 2 <= length <= longest:
        reason = f"a roller must be from half its diameter to {longest:.3f} mm long, to stay between the diameters."
        raise Refusal("roller_length", reason, [{"roller_length": max(usual, 1)}])
    return Coupling(fixed, moving, positions, length, keys.lift or round(depth + _SPARE_LIFT * size, 9))


def _refuse_bad_counts(keys: CouplingKeys, grooves: int, positions: int) -> None:
    if grooves % keys.rollers:
        reason = f"each of the {keys.rollers} rollers needs a groove, so the grooves must be a multiple of that."
        raise Refusal("grooves", reason, [{"grooves": keys.rollers}])
    if grooves % positions:
        reason = f"the coupling seats only every {360 / grooves:g}°, so the positions must divide {grooves}."
        raise Refusal("positions", reason, [{"positions": _nearest_divisor(grooves, positions)}])
    if keys.holes and keys.rollers % keys.holes.count:
        reason = f"to lie midway between the seats, the holes must divide {keys.rollers}."
        raise Refusal("holes.count", reason, [{"holes.count": _nearest_divisor(keys.rollers, keys.holes.count)}])


def _nearest_divisor(whole: int, near: int) -> int:
    return min((n for n in range(2, whole + 1) if whole % n == 0), key=lambda n: abs(n - near))


def _refuse_bad_heights(keys: CouplingKeys, protrusion: float, depth: float) -> None:
    size = keys.roller_diameter
    least = _THINNEST * size
    usual = {"protrusion": round(_USUAL_PROTRUSION * size, 6)}
    if not 2 * least <= protrusion <= _MOST_PROTRUSION * size:
        reason = f"a roller must stand out by {2 * _THINNEST:g} to {_MOST_PROTRUSION:g} of its diameter."
        raise Refusal("protrusion", reason, [usual])
    if not least <= depth <= min(protrusion - least, size / 2):
        reason = (
            f"grooves {depth:g} mm deep do not work: they must be from {least:g} mm deep to half a roller, or it "
            f"cannot enter, and at least {least:g} mm less than the protrusion, or the flat faces meet first."
        )
        depths = [{"groove_depth": round(d, 6)} for d in (protrusion - _USUAL_GAP * size, protrusion / 2)]
        key = "groove_depth" if keys.groove_depth else "protrusion"
        raise Refusal(key, reason, depths if keys.groove_depth else [usual])


def _refuse_bad_wheels(keys: CouplingKeys, fixed: Wheel, moving: Wheel) -> None:
    size = keys.roller_diameter
    least = _THINNEST * size
    ring = 5 * size  # between the two diameters, in advice
    if seat_length(fixed) < size:
        reason = "the wheels must be wide enough to seat a roller that is as long as it is thick."
        raise Refusal("outer_diameter", reason, [{"outer_diameter": ceil(keys.inner_diameter + ring)}, *_thinner(keys)])
    for wheel, slots in ((fixed, "seats"), (moving, "grooves")):
        if wheel.web < least:
            reason = f"the {wheel.slots} {slots} run into each other there, or all but do."
            inner = ceil(max((2 * w.half_width + 0.3 * size) / sin(w.pitch_angle / 2) for w in (fixed, moving)))
            wider = {"inner_diameter": inner}
            both = wider | {"outer_diameter": ceil(inner + ring)}
            raise Refusal("inner_diameter", reason, [wider, both, *_thinner(keys)])
    if fixed.thickness < max(fixed.depth, moving.depth) + least:
        raise Refusal("thickness", "the seats or the grooves would cut the wheel apart.", [{"thickness": 2 * size}])
    if keys.holes and (wall := min(fixed.hole_wall, moving.hole_wall)) < least:
        smaller = {"holes.diameter": rounded(0.7 * (keys.holes.diameter + 2 * wall), 2)}
        centred = {"holes.circle_diameter": fixed.inner + fixed.outer}
        finest = {"holes.diameter": 0.5}
        larger = {"inner_diameter": ceil(4 * fixed.inner), "outer_diameter": ceil(4 * fixed.outer)}
        reason = "the holes break into a seat, a groove, the bore or the rim, or all but do."
        raise Refusal(None, reason, [smaller, centred, centred | finest, larger | finest, *_thinner(keys)])


def _thinner(keys: CouplingKeys) -> list[Remedy]:
    return [{"roller_diameter": max(rounded(keys.roller_diameter / 1.3**n, 2), 1)} for n in range(1, 19)]
