"""A whole drive as numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from geomgen.families.precession_drive import layout, sizing
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.kinematics import Counts, Motion, Stage, nearest_counts, ratio
from geomgen.families.precession_drive.members import Cage, Shaft, Wheel
from geomgen.families.precession_drive.section import Section
from geomgen.model.refusal import Refusal

LEAST_WEB = 0.1  # of the ball; our own
_MOST_TRIED = 40  # period counts, in the search for a target ratio


@dataclass(frozen=True)
class Drive:
    section: Section
    motion: Motion
    rotor: Wheel
    rings: Sequence[Wheel]
    cages: Sequence[Cage]
    shaft: Shaft | None

    @property
    def stages(self) -> Sequence[Stage]:
        return self.motion.stages

    @property
    def wheels(self) -> list[Wheel]:
        return [self.rotor, *self.rings]

    @property
    def single_parts(self) -> list[str]:
        """The names of all but the balls."""
        wheels = [name for wheel in self.wheels for name in wheel.parts]
        return [*wheels, *(cage.name for cage in self.cages), *(["shaft"] if self.shaft else [])]

    @property
    def ball_count(self) -> int:
        return sum(stage.balls for stage in self.stages)


def solved(keys: DriveKeys) -> Drive:
    """Raises Refusal."""
    section = layout.provisional_section(keys)
    _refuse_plain_faults(keys, section)
    if keys.stages:
        return _with_counts(keys, section, layout.stated_counts(keys))
    if keys.target_ratio is None:
        example = {"stages[1].rotor_periods": 12, "stages[1].ring_periods": 10}
        raise Refusal("stages", "give one or two [[stages]], or a target_ratio.", [example, {"target_ratio": 3}])
    refusals = []
    for counts in islice(counts_near_target(keys, section), _MOST_TRIED):
        try:
            return _with_counts(keys, section, counts)
        except Refusal as refusal:
            refusals.append(refusal)
            if refusal.key != "nutation_angle":  # other counts would fare no better
                break
    remedies = [*layout.smaller_balls(keys), *layout.larger_spheres(keys)]
    raise refusals[0] if refusals else Refusal("ball_diameter", "not even 5 balls fit in a cage.", remedies)


def counts_near_target(keys: DriveKeys, section: Section) -> Iterator[Sequence[Counts]]:
    """Period counts whose balls fit with sound webs, nearest the target ratio first."""
    free = sizing.without(keys, "stages")
    roomy = replace(section, ball=section.ball * (1 + LEAST_WEB))
    on_equator = layout.most_balls(free, roomy, 0)
    periods = max(on_equator, 6)
    upper, _ = layout.placed_stages(free, section, [(periods, periods - 2)] * 2, keys.nutation_angle or 60 / periods)
    most = on_equator, layout.most_balls(free, roomy, upper.latitude)
    return nearest_counts((keys.target_ratio or 0) / (keys.planetary_ratio or 1), keys.held, most)


def _refuse_plain_faults(keys: DriveKeys, section: Section) -> None:
    for key, example in (("target_ratio", 6), ("planetary_ratio", 3)):
        if getattr(keys, key) is not None and abs(getattr(keys, key)) < 1:
            raise Refusal(key, "a reducer's ratio is at least 1, or -1 or less if it reverses.", [{key: example}])
    if (keys.cage_clearance or 0) > 0.4 * section.gap:
        reason = "two such clearances leave too little of the gap for a cage."
        raise Refusal("cage_clearance", reason, layout.scaled("cage_clearance", section.gap, [0.1]))
    shares = {  # of the ball: least, usual and greatest
        "pocket_clearance": (keys.pocket_clearance, 0, 0.02, 0.25),
        "milling.finishing_allowance": (keys.milling.finishing_allowance, 0, 0.02, 0.2),
        "milling.roughing_depth": (keys.milling.roughing_depth, 0.01, 0.1, 100),
        "milling.shank_diameter": (keys.milling.shank_diameter, 0.1, 0.6, section.cutter / section.ball),
    }
    for key, (size, least, usual, most) in shares.items():
        if size and not least <= size / section.ball <= most:
            bound, share = ("least", least) if size < least * section.ball else ("most", most)
            reason = f"with this ball and cutter it must be at {bound} {share * section.ball:.6g} mm."
            raise Refusal(key, reason, layout.scaled(key, section.ball, [usual]))


def _with_counts(keys: DriveKeys, section: Section, counts: Sequence[Counts]) -> Drive:
    stages = layout.laid_stages(keys, section, counts)
    motion = Motion(stages, keys.held, ratio(counts, keys.held), section.base / 2)
    # This finds nearly every fault before the search for a contact angle, which is slow.
    _with_section(keys, section, motion)
    return _with_section(keys, layout.corrected_section(keys, section, stages, motion.ratio), motion)


def _with_section(keys: DriveKeys, section: Section, motion: Motion) -> Drive:
    stages = motion.stages
    for stage in stages:
        layout.refuse_faulty_tracks(keys, section, stage)
    rotor = sizing.rotor_of(keys, section, stages)
    cages = sizing.cages_of(keys, section, stages)
    rings = [sizing.ring_of(keys, section, stages, cage) for cage in cages]
    pairs: dict[str, Sequence[Wheel | Cage]] = {"rings": rings, "cages": cages}
    for name, pair in pairs.items():
        gap = max(member.bottom for member in pair) - min(member.top for member in pair)
        if len(pair) == 2 and gap < layout.THINNEST * section.ball:
            fault = f"overlap by {-gap:.3f} mm" if gap < 0 else "all but touch"
            raise Refusal("stages[2].latitude", f"the two {name} would {fault}.", sizing.further_apart(keys, stages))
    return Drive(section, motion, rotor, rings, cages, sizing.shaft_of(keys, rotor, rings))
