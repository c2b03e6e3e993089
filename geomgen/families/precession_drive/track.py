"""A periodic track on the unit sphere, and the groove that a ball-end cutter leaves along it.

A track's *phase* grows with the azimuth, by 2π a period. It is zero near +X, and crests lie at odd multiples of π/2,
in planes through Z that mirror the track.
"""

from dataclasses import dataclass
from functools import cached_property
from math import acos, copysign, cos, hypot, pi, sin, sqrt
from typing import NamedTuple

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.section import Section
from geomgen.kernel.transforms import cross, dot

_HALF_PERIOD = np.linspace(-pi / 2, pi / 2, 181)
_ACROSS = 0.98 * np.linspace(-1, 1, 15)  # of the angle of a groove's edge: where its section is measured
_CLEAR_OF_CRESTS = 0.49  # of a half period, from its middle
_STALLED = 0.02  # of the mean advance in azimuth; a track that is slower anywhere counts as looping
_SOLVED = 1e-14  # radians of azimuth
_MOST_STEPS = 200
_NEWTON_STEPS = 30  # after so many, every second step halves the bracket


class Frame(NamedTuple):
    """Unit vectors at points of a track: from the centre, along it and across it, towards +Z."""

    out: Array
    along: Array
    across: Array


class Course(NamedTuple):
    """A track at some phases. The three `z` are the parts along Z of its frame's vectors."""

    azimuth: Array
    z: Array
    along_z: Array
    across_z: Array
    bend: Array  # curvature towards `across`
    speed: Array  # length per radian of phase


def _direction(azimuth: Array, z: Array) -> Array:
    """(..., 3) float: points of the unit sphere."""
    from_axis = np.sqrt(1 - z * z)
    return np.stack([from_axis * np.cos(azimuth), from_axis * np.sin(azimuth), z], axis=-1)


@dataclass(frozen=True)
class Track:
    """Where a ball of a cage with `balls` holes runs on a wheel against which the cage is tilted by `tilt`."""

    periods: int
    balls: int
    tilt: float
    latitude: float

    @property
    def half_period(self) -> float:
        """The azimuth between two crests."""
        return pi / self.periods

    @property
    def first_peak(self) -> float:
        """The azimuth of the crest towards +Z that lies nearest to +X."""
        return copysign(self.half_period / 2, self.tilt * (self.periods - self.balls))

    def course(self, phase: Array) -> Course:
        """The cage turns by τ about its own axis a, which is tilted about X, while a goes round Z by −k τ."""
        sense = self.periods - self.balls  # 1 or −1
        tau = sense * phase
        k = self.balls / self.periods
        # The ball p, before that turn about Z. In the cage it stands at (x, aside, height).
        height = sin(self.latitude)
        x = cos(self.latitude) * np.cos(tau)
        aside = cos(self.latitude) * np.sin(tau)
        y = aside * cos(self.tilt) - height * sin(self.tilt)
        z = aside * sin(self.tilt) + height * cos(self.tilt)
        # Its velocity is ω × p, with ω = a − k Z. The part of ω along p only spins it on the spot.
        spin = height - k * z
        speed_squared = np.maximum(1 + k * k - 2 * k * cos(self.tilt) - spin * spin, 1e-24)
        speed = np.sqrt(speed_squared)
        along_z = sense * sin(self.tilt) * x / speed
        across_z = sense * (cos(self.tilt) - k - spin * z) / speed
        bend = sense * (spin + k * sin(self.tilt) * (k * y - aside) / speed_squared) / speed
        return Course(np.arctan2(y, x) - k * tau, z, along_z, across_z, bend, speed)

    def at(self, phase: Array) -> Frame:
        course = self.course(phase)
        out = _direction(course.azimuth, course.z)
        east = cross(np.array([0, 0, 1.0]), out)  # it is as long as the cosine of the latitude
        along = course.across_z[..., None] * east + course.along_z[..., None] * cross(out, east)
        along /= dot(east, east)[..., None]
        return Frame(out, along, cross(out, along))

    @cached_property
    def _sampled(self) -> Course:
        return self.course(_HALF_PERIOD)

    @property
    def loops(self) -> bool:
        """Whether the track stops or runs backwards somewhere."""
        return bool((self._sampled.across_z * self._sampled.speed * self.periods).min() < _STALLED)

    @property
    def sharpest_bend(self) -> float:
        return float(np.abs(self._sampled.bend).max())

    @property
    def longest_lever(self) -> float:
        """The greatest moment about Z of a unit force across the track; the sine of its slope, on the equator."""
        return float(np.abs(self._sampled.along_z).max())

    def beside(self, phase: Array, offset: Array) -> tuple[Array, Array, Array]:
        """Of the point at an angle across from the track: its z, its azimuth, and how fast that grows with phase."""
        azimuth, track_z, along_z, across_z, bend, speed = self.course(phase)
        cosine, sine = np.cos(offset), np.sin(offset)
        z = cosine * track_z + sine * across_z
        azimuth = azimuth - np.arctan2(sine * along_z, cosine - track_z * z)
        rate = (cosine - bend * sine) * speed * (cosine * across_z - sine * track_z) / (1 - z * z)
        return z, azimuth, rate

    def offset_at(self, azimuth: Array, offset: Array) -> Array:
        """(..., 3) float: where the curve at an angle across from the track meets an azimuth of the first half period.

        Inside a tight crest that curve runs backwards, out of the half period. Only the stretch that runs forwards
        is taken, which trims an undercut to a ridge. Newton steps, kept inside a bracket.
        """
        wanted, offset = azimuth.ravel(), offset.ravel()
        z = np.empty(len(wanted))
        rows = np.arange(len(wanted))  # those not yet solved
        low, high = np.full(len(rows), -pi / 2), np.full(len(rows), pi / 2)
        phase = np.clip(wanted * self.periods, low, high)
        for step in range(_MOST_STEPS):
            z[rows], reached, rate = self.beside(phase, offset[rows])
            miss = reached - wanted[rows]
            is_there = np.abs(miss) < _SOLVED
            is_forward = rate > 0
            # From a hit on a backward stretch, the forward one lies towards the middle.
            is_short = np.where(is_there, phase < 0, miss < 0)
            low, high = np.where(is_short, phase, low), np.where(is_short, high, phase)
            going = ~(is_there & is_forward) & (high - low > 10 * _SOLVED)
            if not going.any():
                break
            newton = phase - miss / np.where(is_forward, rate, np.inf)
            # Every third step may run into the bracket's end, where a crest's own solution lies.
            is_trusted = is_forward & ((step % 3 == 0) | ((low < newton) & (newton < high)))
            is_trusted &= step < _NEWTON_STEPS or step % 2 == 0
            phase = np.where(is_trusted, np.minimum(np.maximum(newton, low), high), (low + high) / 2)
            rows, phase, low, high = rows[going], phase[going], low[going], high[going]
        return _direction(azimuth, z.reshape(azimuth.shape))


@dataclass(frozen=True)
class Groove:
    """One wheel's groove. An *angle* lies around the cutter: zero at the groove's bottom, and positive towards +Z."""

    track: Track
    section: Section
    side: int

    @property
    def path_radius(self) -> float:
        return self.section.path(self.side) / 2

    @property
    def cutter_radius(self) -> float:
        return self.section.cutter / 2

    @property
    def sphere_radius(self) -> float:
        return self.section.sphere(self.side) / 2

    @property
    def depth(self) -> float:
        return self.cutter_radius - self.side * (self.path_radius - self.sphere_radius)

    @property
    def edge(self) -> float:
        """The angle of the groove's edges."""
        path, cutter = self.path_radius, self.cutter_radius
        return acos(min(max(self.side * (path**2 + cutter**2 - self.sphere_radius**2) / (2 * path * cutter), -1), 1))

    def polar(self, angle: Array) -> tuple[Array, Array]:
        """A point of the section seen from the spheres' centre: its distance, and its angle from the track."""
        out = self.path_radius - self.side * self.cutter_radius * np.cos(angle)
        across = self.cutter_radius * np.sin(angle)
        return np.hypot(out, across), np.arctan2(across, out)

    @property
    def _edge_offset(self) -> float:
        return float(self.polar(np.array(self.edge))[1])

    @property
    def crest_radius(self) -> float:
        """The tightest sideways radius of the balls' path."""
        return self.section.base / 2 / self.track.sharpest_bend

    @property
    def ridge_radius(self) -> float:
        """The crest radius below which the cutter undercuts the flank inside the crest."""
        return self.section.base / 2 * np.tan(self._edge_offset)

    @property
    def doubles_back(self) -> bool:
        """Whether an edge turns back between two crests, so that some meridian would cross it three times."""
        for offset in (self._edge_offset, -self._edge_offset):
            _, azimuth, rate = self.track.beside(_HALF_PERIOD, np.full(len(_HALF_PERIOD), offset))
            inside = np.abs(azimuth) < self.track.half_period / 2 - 1e-12
            if inside.sum() < 3 or (rate[inside] <= 0).any():
                return True
        return False

    def normals(self, phase: Array, angle: Array) -> Array:
        """(..., 3) float: unit vectors from the cutter's centre to the groove."""
        frame = self.track.at(phase)
        return np.sin(angle)[..., None] * frame.across - self.side * np.cos(angle)[..., None] * frame.out

    def point(self, azimuth: Array, angle: Array) -> Array:
        """(..., 3) float, for azimuths of the first half period, which is centred on +X."""
        radius, offset = self.polar(angle)
        return radius[..., None] * self.track.offset_at(azimuth, offset)

    def normal_section(self, half: int) -> tuple[Frame, Array]:
        """In the middle of a half period: the track's frame, and (n, 3) directions from the cutter to the groove."""
        angles = _ACROSS * self.edge
        # A ridge may have cut off an end of the section.
        azimuths = self.track.beside(0 * angles, self.polar(angles)[1])[1]
        angles = angles[np.abs(azimuths) < _CLEAR_OF_CRESTS * self.track.half_period]
        return self.track.at(np.array(half * pi)), self.normals(np.full(len(angles), half * pi), angles)

    def fitted_cutter(self, frame: Frame, points: Array) -> tuple[float, float]:
        """The diameters of the cutter and of its path's sphere that would leave (n, 3) points of a normal section."""
        in_plane = (points - self.path_radius * frame.out) @ np.array([frame.out, frame.across]).T
        # A circle about c is |p|² = 2 c · p + rest, which is linear in c and the rest.
        terms = np.column_stack([2 * in_plane, np.ones(len(points))])
        out, across, rest = np.linalg.lstsq(terms, dot(in_plane, in_plane))[0]
        return 2 * sqrt(rest + out**2 + across**2), 2 * hypot(self.path_radius + out, across)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least and the greatest distance from the axis, then the least and the greatest z."""
        radius, offset = self.polar(np.linspace(-self.edge, self.edge, 361))
        latitude = self.track.latitude + np.linspace(-1, 1, 9)[:, None] * self.track.tilt + offset
        out = radius * np.cos(latitude)
        z = radius * np.sin(latitude)
        return float(out.min()), float(out.max()), float(z.min()), float(z.max())

    @property
    def latitudes(self) -> tuple[float, float]:
        """Of the lowest and the highest point of its edges."""
        reach = abs(self.track.tilt) + self._edge_offset
        return self.track.latitude - reach, self.track.latitude + reach
