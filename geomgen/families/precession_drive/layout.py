"""The section and the tracks from the keys, with their defaults. What cannot exist is refused here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, takewhile
from math import asin, ceil, cos, degrees, floor, pi, radians, sin

from geomgen.families.precession_drive import keys as limits
from geomgen.families.precession_drive.contact import ball_tolerance, least_safe_angle
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.kinematics import Counts, Stage, ratio
from geomgen.families.precession_drive.members import Cage
from geomgen.families.precession_drive.section import RING, ROTOR, Section
from geomgen.families.precession_drive.track import Groove
from geomgen.model.refusal import Refusal, Remedy, rounded

THINNEST = 0.02  # of the ball; a web, land or wall that is thinner is taken as gone
_CUTTER = 1.02  # balls, by default; published
_GAP = 0.2  # balls, by default
_LARGEST_BALL = 0.3  # of the base sphere
_FINEST_AT_RIDGE = 6e-6  # tolerance, as a share of the ball
_USUAL_SLOPE = 0.6  # the default nutation gives no steeper a track than about this tangent


def whole(size: float, ball: float) -> float:
    """A size rounded up as a designer would: to a millimetre, or to a fifth of one in a small drive."""
    steps = 1 if ball >= 5 else 5
    return ceil(size * steps - 1e-9) / steps


def scaled(key: str, value: float, factors: Sequence[float], digits: int = 2) -> Iterator[Remedy]:
    return ({key: rounded(value * factor, digits)} for factor in factors)


def smaller_balls(keys: DriveKeys) -> Iterator[Remedy]:
    """A smaller ball, with those sizes that were stated to go with it."""
    for factor in (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05):
        ball = rounded(min(keys.ball_diameter, _LARGEST_BALL * keys.base_diameter) * factor, 2)
        shares = {"cutter_diameter": _CUTTER, "cage_gap": _GAP, "cage_clearance": 0.02}
        yield {"ball_diameter": ball} | {k: round(s * ball, 6) for k, s in shares.items() if getattr(keys, k)}


def larger_spheres(keys: DriveKeys) -> Iterator[Remedy]:
    return scaled("base_diameter", keys.base_diameter, (1.1, 1.25, 1.5, 2, 3, 5, 8, 15))


def provisional_section(keys: DriveKeys) -> Section:
    """The section, with a stand-in for an automatic contact angle. That moves a groove by next to nothing."""
    ball = keys.ball_diameter
    if ball > _LARGEST_BALL * keys.base_diameter:
        reason = f"a ball can be no larger than {_LARGEST_BALL} of the base sphere."
        raise Refusal("ball_diameter", reason, [*smaller_balls(keys), *larger_spheres(keys)])
    cutter = keys.cutter_diameter or round(_CUTTER * ball, 9)
    gap = keys.cage_gap or round(_GAP * ball, 9)
    least = ball + ball_tolerance(keys) + keys.accuracy.cutter_wear + 0.001 * ball
    if not least < cutter <= 1.25 * ball:
        reason = (
            f"the cutter must be over {least:.4g} mm, so that when worn it is still larger than the largest ball, "
            "and at most 1.25 balls."
        )
        sizes = scaled("cutter_diameter", ball, (1.02, 1.05, 1.1, 1.2), 4)
        raise Refusal("cutter_diameter", reason, [*sizes, {"accuracy.cutter_wear": 0, "accuracy.ball_tolerance": 0}])
    section = Section(keys.base_diameter, ball, cutter, gap, 0)
    if not 0.05 * ball <= gap <= 0.8 * ball:
        reason = "the gap must be from 0.05 to 0.8 of the ball, to leave room for a cage and depth for the grooves."
        raise Refusal("cage_gap", reason, scaled("cage_gap", ball, (0.2, 0.1)))
    stated = 0 if keys.contact_angle == "auto" else radians(keys.contact_angle)
    return replace(section, contact_angle=max(stated, section.edge_angle))


def corrected_section(keys: DriveKeys, section: Section, stages: Sequence[Stage], reduction: float) -> Section:
    """The section with its final contact angle."""
    edge = degrees(section.edge_angle)
    if keys.contact_angle == "auto":
        angle = least_safe_angle(keys, section, stages, reduction)
        if angle is None:
            reason = (
                f"no angle up to {limits.GREATEST_CONTACT_ANGLE}° keeps the contact ellipse off the groove's edge "
                "with this load, cutter and accuracy."
            )
            raise Refusal("contact_angle", reason, _easier_contacts(keys, edge))
        section = replace(section, contact_angle=radians(angle))
    elif keys.contact_angle <= edge:
        reason = f"at {edge:.3f}° the ball bears on the groove's very edge, and the contact angle must be above that."
        safe = least_safe_angle(keys, section, stages, reduction)
        raise Refusal("contact_angle", reason, [{"contact_angle": ceil(safe or edge + 1)}])
    if max(Groove(stages[0].track(side), section, side).edge for side in (ROTOR, RING)) > radians(89):
        reason = "the groove would close over the cutter, which could not be drawn out of it."
        remedies = [*scaled("cage_gap", section.ball, (0.2, 0.3)), *scaled("cutter_diameter", section.ball, [1.02], 4)]
        raise Refusal("cage_gap", reason, remedies)
    return section


def _easier_contacts(keys: DriveKeys, edge: float) -> Iterator[Remedy]:
    if keys.load:
        yield from scaled("load.torque", keys.load.torque, (0.7, 0.4, 0.2, 0.1, 0.01, 0.001))
    yield from scaled("cutter_diameter", keys.ball_diameter, (1.04, 1.08, 1.15), 4)
    yield {"contact_angle": min(ceil(edge) + 20, limits.GREATEST_CONTACT_ANGLE)}


def stated_counts(keys: DriveKeys) -> list[Counts]:
    counts = [(stage.rotor_periods, stage.ring_periods) for stage in keys.stages or ()]
    if len(counts) == 2 and keys.held == "rotor":
        reason = "with two stages ring 1 is held, ring 2 is the output and the rotor turns freely."
        raise Refusal("held", reason, [{"held": "ring"}])
    for i, (rotor, ring) in enumerate(counts):
        if abs(rotor - ring) != 2:
            options = {}
            for periods in (rotor - 2, rotor + 2):
                changed = [*counts[:i], (rotor, periods), *counts[i + 1 :]]
                if limits.FEWEST_PERIODS <= periods <= limits.MOST_PERIODS and not _no_output(changed):
                    options[periods] = f"{periods} (ratio {ratio(changed, keys.held):.6g})"
            key = f"stages[{i + 1}].ring_periods"
            reason = "a rigid cage needs the two tracks to differ by 2 periods."
            reason += f" With rotor_periods = {rotor}, use {' or '.join(options.values())}." if options else ""
            nearest = sorted(options, key=lambda periods: abs(periods - ring))
            raise Refusal(key, reason, [*({key: periods} for periods in nearest), *_shifted(i + 1, (rotor, rotor - 2))])
    if _no_output(counts):
        reason = "both stages have the same quotient of periods, so ring 2 would stand as still as ring 1."
        raise Refusal("stages[2].rotor_periods", reason, _shifted(2, counts[1]))
    return counts


def _no_output(counts: Sequence[Counts]) -> bool:
    return len(counts) == 2 and counts[0][0] * counts[1][1] == counts[1][0] * counts[0][1]


def _shifted(number: int, counts: Counts, shifts: Sequence[int] = (1, -1, 2, -2, 3)) -> Iterator[Remedy]:
    keys = f"stages[{number}].rotor_periods", f"stages[{number}].ring_periods"
    return ({key: periods + shift for key, periods in zip(keys, counts, strict=True)} for shift in shifts)


def cage_of(keys: DriveKeys, section: Section, stage: Stage) -> Cage:
    """The cage, not yet slit."""
    ball = section.ball
    clearance = keys.cage_clearance or 0.1 * section.gap
    hole = ball + (keys.pocket_clearance or 0.02 * ball)
    cage = Cage(stage, section.sphere(ROTOR) / 2 + clearance, section.sphere(RING) / 2 - clearance, hole)
    bottom, top = zone(*cage.hole_heights, keys.cage_width, 0.2 * ball, ball)
    return replace(cage, bottom=bottom, top=top)


def zone(low: float, high: float, width: float | None, margin: float, ball: float) -> tuple[float, float]:
    """The bottom and top of a member that is centred on a feature: of a stated width, or with margins."""
    middle = round((low + high) / 2, 1 if ball >= 5 else 2)
    width = width or whole(high - low + 2 * margin, ball)
    return middle - width / 2, middle + width / 2


def ring_zone(keys: DriveKeys, groove: Groove) -> tuple[float, float]:
    return zone(*groove.bounds[2:], keys.ring_width, 0.25 * keys.ball_diameter, keys.ball_diameter)


def most_balls(keys: DriveKeys, section: Section, latitude: float) -> int:
    """How many holes a cage has room for."""
    cage = cage_of(keys, section, Stage(1, 6, 4, latitude, 0))
    half_pitch = cage.hole_angle(cage.inner_radius) + THINNEST * section.ball / cage.inner_radius / 2
    return floor(pi / asin(min(sin(half_pitch) / cos(latitude), 1)))


def laid_stages(keys: DriveKeys, section: Section, counts: Sequence[Counts]) -> list[Stage]:
    """The stages with their latitudes and the nutation."""
    if keys.nutation_angle:
        stages = placed_stages(keys, section, counts, keys.nutation_angle)
    else:
        steepest = min(degrees(2 * _USUAL_SLOPE / max(map(max, counts))), 10)
        angles = takewhile(lambda a: a >= limits.LEAST_NUTATION, (rounded(steepest * 0.9**i, 2) for i in count()))
        for angle in angles:
            stages = placed_stages(keys, section, counts, angle)
            grooves = [Groove(stage.track(side), section, side) for stage in stages for side in (ROTOR, RING)]
            if all(not g.track.loops and g.crest_radius > 1.5 * g.ridge_radius for g in grooves):
                break
    for stage in stages:
        _refuse_crowded(keys, section, stage)
    return stages


def placed_stages(keys: DriveKeys, section: Section, counts: Sequence[Counts], nutation: float) -> list[Stage]:
    def stages(latitudes: Sequence[float]) -> list[Stage]:
        rows = enumerate(zip(counts, latitudes, strict=True), 1)
        return [Stage(number, *periods, radians(latitude), radians(nutation)) for number, (periods, latitude) in rows]

    stated = [stage.latitude for stage in keys.stages] if keys.stages else [None] * len(counts)
    if len(counts) == 1:
        return stages([stated[0] or 0.0])
    first, second = stated
    if first is not None or second is not None:
        return stages([-(second or 0.0) if first is None else first, -(first or 0.0) if second is None else second])
    least = floor(2 * (nutation / 2 + degrees(section.ball / section.base)))
    for latitude in (halves / 2 for halves in range(least, 2 * limits.GREATEST_LATITUDE + 1)):
        upper = stages([latitude, -latitude])[0]
        ring = ring_zone(keys, Groove(upper.track(RING), section, RING))
        if min(ring[0], cage_of(keys, section, upper).bottom) >= 0.12 * section.ball:
            break
    return stages([latitude, -latitude])


def _refuse_crowded(keys: DriveKeys, section: Section, stage: Stage) -> None:
    most = most_balls(keys, section, stage.latitude)
    if stage.balls > most:
        reason = f"stage {stage.number} needs {stage.balls} balls, and its cage has room for {most} of this size."
        fewer = _shifted(stage.number, (stage.rotor_periods, stage.ring_periods), [most - stage.balls])
        pocket = scaled("pocket_clearance", section.ball, [0.02] if keys.pocket_clearance else [])
        raise Refusal("ball_diameter", reason, [*pocket, *smaller_balls(keys), *larger_spheres(keys), *fewer])


def gentler_nutations(nutation: float) -> Iterator[Remedy]:
    return scaled("nutation_angle", degrees(nutation), [0.8**i for i in range(1, 25)])


def refuse_faulty_tracks(keys: DriveKeys, section: Section, stage: Stage) -> None:
    for side, wheel in ((ROTOR, "rotor"), (RING, "ring")):
        groove = Groove(stage.track(side), section, side)
        if groove.track.loops or groove.doubles_back:
            fault = "loops back on itself" if groove.track.loops else "is so steep that its groove's edge loops back"
            reason = (
                f"with {groove.track.periods} periods at a latitude of {degrees(stage.latitude):.4g}°, "
                f"the track of stage {stage.number} on the {wheel} {fault}."
            )
            raise Refusal("nutation_angle", reason, gentler_nutations(stage.nutation))
        if groove.crest_radius < groove.ridge_radius and keys.tolerance < _FINEST_AT_RIDGE * section.ball:
            reason = f"the {wheel}'s crests are undercut to a ridge, and a face cannot be fitted so finely at its end."
            raise Refusal("tolerance", reason, scaled("tolerance", section.ball, [2 * _FINEST_AT_RIDGE], 1))
