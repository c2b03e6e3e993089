"""Ratios, the period counts that come near a ratio, and where each member stands as the input turns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import cos, pi, radians, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.keys import FEWEST_PERIODS, MOST_PERIODS
from geomgen.families.precession_drive.section import ROTOR
from geomgen.families.precession_drive.track import Track
from geomgen.kernel.transforms import rotation_x, rotation_z, translation

Counts = tuple[int, int]
"""The periods of a stage: on the rotor, and on the ring."""


def ratio(stages: Sequence[Counts], held: str) -> float:
    """Turns of the input per turn of the output; negative if they turn opposite ways."""
    if len(stages) == 2:
        (zp1, zi1), (zp2, zi2) = stages
        return zp1 * zi2 / (zp1 * zi2 - zp2 * zi1)
    ((zp, zi),) = stages
    return zp / (zp - zi) if held == "ring" else zi / (zi - zp)


def nearest_counts(target: float, held: str, most_balls: tuple[int, int]) -> Iterator[tuple[Counts, ...]]:
    """Sets of stages, nearest ratio first; of equal ones, fewer stages and then more balls first.

    `most_balls` is what a cage can hold in a drive of one stage, and in one of two.
    """

    def stages(most: int) -> list[Counts]:
        counts = range(FEWEST_PERIODS + 1, min(most, MOST_PERIODS - 1) + 1)
        return [(balls + sign, balls - sign) for balls in counts for sign in (1, -1)]

    options: list[tuple[Counts, ...]] = [(stage,) for stage in stages(most_balls[0])]
    if held == "ring":
        pairs = stages(most_balls[1])
        options += [(first, second) for first in pairs for second in pairs if first != second]
    yield from sorted(options, key=lambda o: (round(abs(ratio(o, held) - target), 9), len(o), -min(map(sum, o))))


@dataclass(frozen=True)
class Stage:
    """`number` counts from 1."""

    number: int
    rotor_periods: int
    ring_periods: int
    latitude: float
    nutation: float

    @property
    def balls(self) -> int:
        return (self.rotor_periods + self.ring_periods) // 2

    @property
    def ball_names(self) -> list[str]:
        """In the assembly."""
        return [f"ball-{self.number}-{index + 1}" for index in range(self.balls)]

    def track(self, side: int) -> Track:
        periods = self.rotor_periods if side == ROTOR else self.ring_periods
        return Track(periods, self.balls, -side * self.nutation / 2, self.latitude)


@dataclass(frozen=True)
class Motion:
    """(4, 4) poses with the input turned by `position` degrees. The output turns by just that over `ratio`."""

    stages: Sequence[Stage]
    held: str
    ratio: float
    base_radius: float

    def _ring_turn(self, stage: Stage, turn: float) -> float:
        return turn / self.ratio if stage.number == 2 or self.held == "rotor" else 0.0

    def _rotor_turn(self, turn: float) -> float:
        if len(self.stages) == 2:
            return turn * (1 - self.stages[0].ring_periods / self.stages[0].rotor_periods)
        return turn / self.ratio if self.held == "ring" else 0.0

    def _cage_turn(self, stage: Stage, turn: float) -> float:
        """About its own axis, against the input."""
        return stage.ring_periods * (self._ring_turn(stage, turn) - turn) / stage.balls

    def period(self, stage: Stage) -> float:
        """The input's degrees in which each ball of a stage runs one period of both its tracks."""
        return 360 / abs(self._cage_turn(stage, 1))

    def shaft(self, position: float) -> Array:
        return rotation_z(radians(position))

    def rotor(self, position: float) -> Array:
        turn = radians(position)
        return rotation_z(turn) @ rotation_x(self.stages[0].nutation) @ rotation_z(self._rotor_turn(turn) - turn)

    def ring(self, stage: Stage, position: float) -> Array:
        return rotation_z(self._ring_turn(stage, radians(position)))

    def cage(self, stage: Stage, position: float) -> Array:
        turn = radians(position)
        return rotation_z(turn) @ rotation_x(stage.nutation / 2) @ rotation_z(self._cage_turn(stage, turn))

    def ball(self, stage: Stage, index: int, position: float) -> Array:
        x, z = self.base_radius * np.array([cos(stage.latitude), sin(stage.latitude)])
        return self.cage(stage, position) @ rotation_z(2 * pi * index / stage.balls) @ translation(x, 0, z)
