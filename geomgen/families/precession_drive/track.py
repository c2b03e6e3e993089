"""A periodic track on the unit sphere, and the groove that a ball-end cutter leaves along it.

A track's *phase* grows with the azimuth, by 2π a period. It is zero near +X, and crests lie at odd multiples of π/2,
in planes through Z that mirror the track.
"""

from dataclasses import dataclass
from functools import cached_property
from math import acos, copysign, cos, hypot, pi, sin, sqrt

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.section import Section
from geomgen.kernel.transforms import cross, dot, length, rotation_x

_HALF_PERIOD = np.linspace(-pi / 2, pi / 2, 181)
_ACROSS = 0.98 * np.linspace(-1, 1, 15)  # of the angle of a groove's edge: where its section is measured
_CLEAR_OF_CRESTS = 0.49  # of a half period, from its middle
_SOLVED = 1e-14  # radians of azimuth


@dataclass(frozen=True)
class Frame:
    """Unit vectors at points of a track: from the centre, along it and across it, towards +Z.

    `bend` is its curvature towards `across`, and `speed` its length per radian of phase.
    """

    out: Array
    along: Array
    across: Array
    bend: Array
    speed: Array


def _skew(vector: Array) -> Array:
    """The matrix that takes row vectors v to vector × v."""
    return np.cross(vector, np.eye(3))


def _turn(vectors: Array, factor: Array) -> None:
    """Turn (..., 3) vectors about Z, in place."""
    turned = (vectors[..., 0] + 1j * vectors[..., 1]) * factor
    vectors[..., 0], vectors[..., 1] = turned.real, turned.imag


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

    @cached_property
    def _motion(self) -> tuple[Array, Array, Array]:
        """Matrices from a ball's place in the cage to its position, velocity and acceleration on the wheel."""
        tilted, precession = rotation_x(self.tilt)[:3, :3].T, np.array([0, 0, -self.balls / self.periods])
        spin = _skew(tilted[2] + precession)
        sense = self.periods - self.balls
        return tilted, sense * tilted @ spin, tilted @ (_skew(np.cross(precession, tilted[2])) + spin @ spin)

    def _precessing(self, phase: Array) -> tuple[Frame, Array]:
        """The frame before the cage's own advance is taken off, and that turn about Z as a complex factor."""
        tau, level = (self.periods - self.balls) * np.asarray(phase), cos(self.latitude)
        ball = np.empty((*tau.shape, 3))
        ball[..., 0], ball[..., 1], ball[..., 2] = level * np.cos(tau), level * np.sin(tau), sin(self.latitude)
        out, velocity, acceleration = (ball @ matrix for matrix in self._motion)
        speed = np.maximum(length(velocity), 1e-12)
        along = velocity / speed[..., None]
        across = cross(out, along)
        frame = Frame(out, along, across, dot(acceleration, across) / speed**2, speed)
        return frame, np.exp(-1j * self.balls / self.periods * tau)

    def at(self, phase: Array) -> Frame:
        frame, turn = self._precessing(phase)
        for vectors in (frame.out, frame.along, frame.across):
            _turn(vectors, turn)
        return frame

    @cached_property
    def _sampled(self) -> Frame:
        return self.at(_HALF_PERIOD)

    @property
    def loops(self) -> bool:
        """Whether the track stops or runs backwards somewhere."""
        frame = self._sampled
        return bool((np.cross(frame.out, frame.along)[:, 2] * frame.speed * self.periods).min() < 0.02)

    @property
    def sharpest_bend(self) -> float:
        return float(np.abs(self._sampled.bend).max())

    @property
    def longest_lever(self) -> float:
        """The greatest moment about Z of a unit force across the track; the sine of its slope, on the equator."""
        return float(np.abs(self._sampled.along[:, 2]).max())

    def beside(self, phase: Array, offset: Array) -> tuple[Array, Array, Array]:
        """The direction at an angle across from the track, its azimuth, and how fast that grows with the phase."""
        (frame, turn), near, far = self._precessing(phase), np.cos(offset), np.sin(offset)
        point = near[..., None] * frame.out + far[..., None] * frame.across
        x, y = point[..., 0], point[..., 1]
        rate = (near - frame.bend * far) * frame.speed * (x * frame.along[..., 1] - y * frame.along[..., 0])
        _turn(point, turn)
        return point, np.arctan2(y, x), rate / (x * x + y * y)

    def offset_at(self, azimuth: Array, offset: Array) -> Array:
        """(..., 3) float: where the curve at an angle across from the track meets an azimuth of the first half period.

        Inside a tight crest that curve runs backwards, out of the half period. Only the stretch that runs forwards
        is taken, which trims an undercut to a ridge. Newton steps, kept inside a bracket.
        """
        shape = azimuth.shape
        azimuth, offset = azimuth.ravel(), offset.ravel()
        found, rows = np.empty((len(azimuth), 3)), np.arange(len(azimuth))
        low, high = np.full(len(rows), -pi / 2), np.full(len(rows), pi / 2)
        phase = np.clip(azimuth * self.periods, low, high)
        for step in range(200):
            found[rows], reached, rate = self.beside(phase, offset[rows])
            miss = reached - azimuth[rows]
            there = np.abs(miss) < _SOLVED
            short = np.where(there, phase < 0, miss < 0)
            low, high = np.where(short, phase, low), np.where(short, high, phase)
            newton = phase - miss / np.where(rate > 0, rate, np.inf)
            trusted = (rate > 0) & ((step % 3 == 0) | ((low < newton) & (newton < high))) & (step < 30 or step % 2 == 0)
            phase = np.where(trusted, np.clip(newton, low, high), (low + high) / 2)
            going = ~(there & (rate > 0)) & (high - low > 1e-13)
            if not going.any():
                break
            rows, phase, low, high = rows[going], phase[going], low[going], high[going]
        return found.reshape(*shape, 3)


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
        out, z = radius * np.cos(latitude), radius * np.sin(latitude)
        return float(out.min()), float(out.max()), float(z.min()), float(z.max())

    @property
    def latitudes(self) -> tuple[float, float]:
        """Of the lowest and the highest point of its edges."""
        reach = abs(self.track.tilt) + self._edge_offset
        return self.track.latitude - reach, self.track.latitude + reach
