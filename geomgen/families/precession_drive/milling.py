"""Paths of a ball-end cutter for a five-axis mill, in the wheel's own frame, and how clear its shank stays."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, pi, radians, sqrt

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.members import Wheel
from geomgen.families.precession_drive.section import ROTOR
from geomgen.families.precession_drive.track import Groove
from geomgen.kernel.curves import flattened
from geomgen.kernel.transforms import around_z, length, moved, unit
from geomgen.model.refusal import rounded

_SHANKS = (1, 0.8, 0.65, 0.5, 0.35)  # of the cutter; tried in turn
_ROOM = 0.01  # of the cutter; a default shank clears by this much
_LIFT = 0.1  # of the cutter; a path starts and ends this far off the sphere


@dataclass(frozen=True)
class Program:
    """One cutter's whole path: (n, 3) centres of its ball, and unit axes from there towards the spindle.

    `passes` numbers each point's pass from 1; the points that are clear of the sphere, first and last, have 0.
    """

    cutter_diameter: float
    shank_diameter: float
    centers: Array
    axes: Array
    passes: Array

    @property
    def tips(self) -> Array:
        return self.centers - self.cutter_diameter / 2 * self.axes


@dataclass(frozen=True)
class Setup:
    """How one groove is milled. The tool leans by `tilt` from the sphere's normal, towards +Z."""

    wheel: Wheel
    groove: Groove
    shank_diameter: float
    tilt: float

    def _leaning(self, centers: Array, tilt: float) -> Array:
        out = unit(centers)
        north = unit(np.array([0, 0, 1.0]) - out[..., 2:] * out)
        return self.groove.side * np.cos(tilt) * out + np.sin(tilt) * north

    def _lifted(self, centers: Array, height: Array | float) -> Array:
        """Out of the groove along the tool's axis, or as near to that as the groove's edge lets the ball go."""
        steepest = 0.8 * (pi / 2 - self.groove.edge)
        return centers + height * self._leaning(centers, min(max(self.tilt, -steepest), steepest))

    @property
    def _clear_height(self) -> float:
        return self.groove.depth / np.sin(self.groove.edge) + _LIFT * self.groove.section.cutter

    @property
    def shank_clearance(self) -> float:
        """The least gap of an endless shank to the uncut wheel, at any depth of cut; it errs on the small side."""
        wheel, groove, radius = self.wheel, self.groove, self.shank_diameter / 2
        latitudes = groove.track.latitude + groove.track.tilt * np.array([-1.0, 0, 1])
        path = groove.path_radius * np.column_stack([np.cos(latitudes), 0 * latitudes, np.sin(latitudes)])
        axes = self._leaning(path, self.tilt)
        centers = self._lifted(path, self._clear_height * np.array([0, 1.0])[:, None, None])
        around = np.linspace(0, pi, 7)[:, None, None]
        rim = radius * (np.cos(around) * np.cross(axes, (0, 1, 0)) + np.sin(around) * np.array([0, 1, 0]))
        starts = centers[:, None] + rim + sqrt(max(groove.cutter_radius**2 - radius**2, 0)) * axes

        def gaps(reach: Array) -> Array:
            points = starts + reach[..., None] * axes
            z, out = points[..., 2], np.hypot(points[..., 0], points[..., 1])
            beyond = [groove.side * (length(points) - wheel.sphere_radius), z - wheel.top, wheel.bottom - z]
            return np.max([*beyond, groove.side * (wheel.seat / 2 - out)], axis=0)

        # Where it leaves the ball; then where it passes a ring's far side, closing in on the nearest place.
        least = gaps(np.zeros(starts.shape[:-1])).min()
        reach, step = np.zeros(starts.shape[:-1]), max(wheel.seat, 2 * wheel.sphere_radius) / 24
        shifts = np.arange(1.0, 28)
        for _ in range(5):
            tried = np.maximum(reach + step * shifts[:, None, None, None], 0)
            found = gaps(tried)
            reach = np.take_along_axis(tried, found.argmin(axis=0)[None], axis=0)[0]
            least, step, shifts = min(least, found.min()), step / 4, np.arange(-4.0, 5)
        return float(least)

    def _lap(self, tolerance: float) -> Array:
        """(n, 3) float: the cutter's centre once round the track, from a crest and back to it."""
        track, radius = self.groove.track, self.groove.path_radius
        half = flattened(lambda t: radius * track.at(pi * (t - 0.5)).out, tolerance)
        mirrored = moved(around_z(2 * track.periods)[1], half[:0:-1] * (1, -1, 1))
        lap = moved(around_z(track.periods), np.vstack([half[:-1], mirrored])).reshape(-1, 3)
        return np.vstack([lap, lap[:1]])

    def _program(self, cutter: float, tolerance: float, heights: Array) -> Program:
        lap = self._lap(tolerance)
        rows = [0, *list(range(len(lap))) * len(heights), 0]
        passes = np.concatenate([[0], np.repeat(np.arange(len(heights)) + 1, len(lap)), [0]])
        lifts = np.append(self._clear_height, heights)[passes, None]
        centers, axes = self._lifted(lap[rows], lifts), self._leaning(lap[rows], self.tilt)
        return Program(cutter, min(self.shank_diameter, cutter), centers, axes, passes.astype(float))

    def programs(self, keys: DriveKeys) -> Iterator[tuple[str, Program]]:
        """Roughing, by a smaller cutter in steps down to the same path; then finishing, in one pass."""
        section, stated = self.groove.section, keys.milling
        allowance = stated.finishing_allowance or 0.02 * section.ball
        depth = max(self.groove.depth - allowance, allowance)
        count = ceil(depth / (stated.roughing_depth or 0.1 * section.ball) - 1e-9)
        heights = np.linspace(depth, 0, count + 1)[1:]
        yield "roughing", self._program(section.cutter - 2 * allowance, allowance / 10, heights)
        # A chord lies inside the sphere of the path, and each micron of that shifts the contact angle.
        yield "finishing", self._program(section.cutter, keys.tolerance / 4, np.zeros(1))


def setup_for(keys: DriveKeys, wheel: Wheel, groove: Groove) -> Setup:
    """The stated shank and tilt; where one is not stated, the thickest shank that clears, and its clearest tilt."""
    stated, cutter = keys.milling, groove.section.cutter
    tilt = stated.rotor_tool_tilt if wheel.side == ROTOR else stated.ring_tool_tilt
    shanks = (
        [stated.shank_diameter] if stated.shank_diameter else [cutter, *(rounded(s * cutter, 2) for s in _SHANKS[1:])]
    )
    for shank in shanks:
        setup, best = Setup(wheel, groove, shank, 0.0), tilt or 0.0
        for step, count in ((6, 10), (1, 5), (0.25, 3)) if tilt is None else ():
            tilts = sorted((best + step * i for i in range(-count, count + 1)), key=abs)
            best = max(tilts, key=lambda angle: round(replace(setup, tilt=radians(angle)).shank_clearance, 6))
        setup = replace(setup, tilt=radians(best))
        if setup.shank_clearance >= _ROOM * cutter:
            break
    return setup
