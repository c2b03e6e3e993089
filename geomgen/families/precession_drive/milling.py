"""Paths of a ball-end cutter for a five-axis mill, in the wheel's own frame, and how clear its shank stays."""

from dataclasses import dataclass
from functools import partial
from math import ceil, degrees, pi, radians, sqrt

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.members import Wheel
from geomgen.families.precession_drive.section import ROTOR
from geomgen.families.precession_drive.track import Groove
from geomgen.kernel.curves import flattened
from geomgen.kernel.transforms import around_z, length, moved, unit
from geomgen.model.refusal import rounded

_NECKS = (0.8, 0.65, 0.5, 0.35)  # of the cutter; thinner shanks, tried in turn
_TILT_SEARCH = ((6, 10), (1, 5), (0.25, 3))  # each round's step in degrees, and how many it takes to either side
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
        wheel = self.wheel
        groove = self.groove
        radius = self.shank_diameter / 2
        latitudes = groove.track.latitude + groove.track.tilt * np.array([-1.0, 0, 1])
        path = groove.path_radius * np.column_stack([np.cos(latitudes), 0 * latitudes, np.sin(latitudes)])
        axes = self._leaning(path, self.tilt)
        centers = self._lifted(path, self._clear_height * np.array([0, 1.0])[:, None, None])
        # Lines along the shank, half way round it; the other half is their mirror image.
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
        reach = np.zeros(starts.shape[:-1])
        step = max(wheel.seat, 2 * wheel.sphere_radius) / 24
        shifts = np.arange(1.0, 28)
        for _ in range(5):
            tried = np.maximum(reach + step * shifts[:, None, None, None], 0)
            found = gaps(tried)
            reach = np.take_along_axis(tried, found.argmin(axis=0)[None], axis=0)[0]
            least = min(least, found.min())
            step /= 4
            shifts = np.arange(-4.0, 5)
        return float(least)

    def _lap(self, tolerance: float) -> Array:
        """(n, 3) float: the cutter's centre once round the track, from a crest and back to it."""
        track = self.groove.track
        half = flattened(lambda t: self.groove.path_radius * track.at(pi * (t - 0.5)).out, tolerance)
        mirrored = moved(around_z(2 * track.periods)[1], half[:0:-1] * (1, -1, 1))
        lap = moved(around_z(track.periods), np.vstack([half[:-1], mirrored])).reshape(-1, 3)
        return np.vstack([lap, lap[:1]])

    def _program(self, cutter: float, tolerance: float, heights: Array) -> Program:
        lap = self._lap(tolerance)
        rows = [0, *list(range(len(lap))) * len(heights), 0]
        passes = np.concatenate([[0], np.repeat(np.arange(len(heights)) + 1, len(lap)), [0]])
        lifts = np.append(self._clear_height, heights)[passes, None]
        centers = self._lifted(lap[rows], lifts)
        axes = self._leaning(lap[rows], self.tilt)
        return Program(cutter, min(self.shank_diameter, cutter), centers, axes, passes.astype(float))

    def roughing(self, keys: DriveKeys) -> Program:
        """By a smaller cutter, in steps down to the finishing cutter's path."""
        section = self.groove.section
        allowance = keys.milling.finishing_allowance or 0.02 * section.ball
        depth = max(self.groove.depth - allowance, allowance)
        count = ceil(depth / (keys.milling.roughing_depth or 0.1 * section.ball) - 1e-9)
        return self._program(section.cutter - 2 * allowance, allowance / 10, np.linspace(depth, 0, count + 1)[1:])

    def finishing(self, keys: DriveKeys) -> Program:
        """In one pass. A chord lies inside the sphere of the path, and each micron of that shifts the contact angle."""
        return self._program(self.groove.section.cutter, keys.tolerance / 4, np.zeros(1))


def setup_for(keys: DriveKeys, wheel: Wheel, groove: Groove) -> Setup:
    """The stated shank and tilt; where one is not stated, the thickest shank that clears, and its clearest tilt."""
    stated = keys.milling
    cutter = groove.section.cutter
    tilt = stated.rotor_tool_tilt if wheel.side == ROTOR else stated.ring_tool_tilt
    usual = [cutter, *(rounded(share * cutter, 2) for share in _NECKS)]
    for shank in [stated.shank_diameter] if stated.shank_diameter else usual:
        leaning = partial(Setup, wheel, groove, shank)
        setup = leaning(radians(tilt or 0))
        for step, count in _TILT_SEARCH if tilt is None else ():
            tilts = sorted((round(degrees(setup.tilt), 2) + step * i for i in range(-count, count + 1)), key=abs)
            setup = max((leaning(radians(angle)) for angle in tilts), key=lambda own: round(own.shank_clearance, 6))
        if setup.shank_clearance >= _ROOM * cutter:
            break
    return setup
