"""The new saw and its re-cuts, or the reason why they cannot be cut."""

from collections.abc import Iterator
from dataclasses import replace
from math import floor, radians

from geomgen.families.saw_disc.keys import SawKeys, Stack
from geomgen.families.saw_disc.tooth import Teeth
from geomgen.model.refusal import Refusal, Remedy, rounded, towards

Saws = dict[str, Teeth]
"""The new saw and each re-cut by name, largest first."""

_MOST_RECUTS = 6
_FEWEST_TEETH = 12  # as for the key
_THINNEST_WALL = 1.0  # mm round a bore


def solved(keys: SawKeys) -> Saws:
    angles = radians(keys.rake_angle), radians(keys.wedge_angle)
    new = Teeth(keys.teeth, keys.diameter / 2, *angles, keys.root_radius, keys.back_radius)
    _refuse_bad_teeth(keys, new)
    if keys.bore > 2 * (new.root_radius - _THINNEST_WALL):
        reason = f"the bore must stay {_THINNEST_WALL:g} mm inside the root circle of {2 * new.root_radius:.3f} mm."
        smaller = {"bore": max(floor(new.root_radius), 3)}
        raise Refusal("bore", reason, [smaller, *({**other, **smaller} for other in _shallower(keys))])
    if keys.stack and keys.stack.spacer_diameter < keys.bore + 2 * _THINNEST_WALL:
        reason = f"a spacer needs a wall of {_THINNEST_WALL:g} mm round the bore of {keys.bore:g} mm."
        sizes = rounded(keys.bore / 2 + new.root_radius), keys.bore + 2 * _THINNEST_WALL
        raise Refusal("stack.spacer_diameter", reason, [{"stack.spacer_diameter": size} for size in sizes])
    return {"saw": new, **{f"recut-{i}": teeth for i, teeth in enumerate(_recuts(keys, new), 1)}}


def saw_pitch(keys: SawKeys, stack: Stack) -> float:
    return keys.thickness + stack.spacer_thickness


def stack_length(keys: SawKeys, stack: Stack) -> float:
    """Over the two outer saws."""
    return stack.saws * saw_pitch(keys, stack) - stack.spacer_thickness


def shaft_length(keys: SawKeys, stack: Stack) -> float:
    return stack_length(keys, stack) + 2 * (stack.washer_thickness + stack.shaft_overhang)


def _refuse_bad_teeth(keys: SawKeys, teeth: Teeth) -> None:
    steepest = 90 - (0 if keys.back_radius else 180 / keys.teeth)
    sharper = [{"wedge_angle": floor(share * (steepest - keys.rake_angle))} for share in (0.8, 0.6, 0.4)]
    if keys.rake_angle + keys.wedge_angle >= steepest:
        reason = f"rake and wedge must add up to less than {steepest:.4g}°, or the back does not fall from the tip."
        raise Refusal("wedge_angle", reason, sharper)
    if not teeth.has_room and not replace(teeth, back_radius=None).has_room:
        smaller = [{"root_radius": max(rounded(teeth.pitch / n, 1), 0.02)} for n in (10, 20, 50, 200)]
        fewer = [{"teeth": max(keys.teeth // share, _FEWEST_TEETH)} for share in (2, 5, 20)]
        reason = "the fillet fills the gullet, and leaves the tooth no face or no back."
        raise Refusal("root_radius", reason, [*smaller, *sharper, *fewer, smaller[-1] | sharper[-1]])
    if not teeth.has_room:
        raise Refusal("back_radius", "the back curves away before it reaches the fillet.", _shallower(keys))
    if not teeth.is_sound:
        reason = "with these angles, so few teeth have gullets that curl up under their neighbours."
        raise Refusal(None, reason, [*_shallower(keys), *towards("rake_angle", keys.rake_angle, 0)])


def _shallower(keys: SawKeys) -> Iterator[Remedy]:
    if keys.back_radius:
        yield from ({"back_radius": rounded(keys.back_radius * 1.5**n, 2)} for n in range(1, 28))
    yield from ({"teeth": round(keys.teeth * times)} for times in (1.25, 1.5, 2, 4, 10))


def _recuts(keys: SawKeys, new: Teeth) -> Iterator[Teeth]:
    diameters = sorted(keys.recut_diameters or (), reverse=True)
    remedies = [{"recut_diameters": [size]} for size in (floor(2 * new.root_radius), rounded(0.999 * keys.diameter, 4))]
    if len(set(diameters)) < len(diameters) or len(diameters) > _MOST_RECUTS:
        raise Refusal("recut_diameters", f"give up to {_MOST_RECUTS} diameters, each of them once.", remedies)
    for diameter in diameters:
        at_same_pitch = max(round(keys.teeth * diameter / keys.diameter), _FEWEST_TEETH)
        count = keys.teeth if keys.recut_keeps == "teeth" else at_same_pitch
        teeth = replace(new, count=count, tip_radius=diameter / 2)
        if diameter >= keys.diameter:
            raise Refusal("recut_diameters", f"a re-cut must be smaller than the saw's {keys.diameter:g} mm.", remedies)
        if not (teeth.has_room and teeth.is_sound) or keys.bore > 2 * (teeth.root_radius - _THINNEST_WALL):
            reason = f"at {diameter:g} mm there is no room for {count} such teeth round the bore."
            raise Refusal("recut_diameters", reason, [*remedies, *_shallower(keys), {"bore": floor(keys.bore / 2)}])
        yield teeth
