"""The members' sections in planes through their axes, as closed (radius, z) chains with the material on the left."""

from collections.abc import Sequence
from math import acos, asin, cos, pi, sin

import numpy as np

from geomgen.families.precession_drive.members import Cage, Wheel
from geomgen.kernel.curves import ENDS, Curve, arc, line, polygon
from geomgen.kernel.transforms import length

Chain = list[Curve]


def _closed(curves: Sequence[Curve]) -> Chain:
    """The curves, with a line across each gap between them."""
    chain: Chain = []
    for curve, following in zip(curves, [*curves[1:], curves[0]], strict=True):
        end, start = curve(ENDS)[1], following(ENDS)[0]
        chain += [curve] if length(end - start) < 1e-7 else [curve, line(end, start)]
    return chain


def wheel_profile(wheel: Wheel, azimuth: float | None) -> list[Chain]:
    """At an azimuth, in two chains if a bolt hole is centred there. For None, the turned blank."""
    radius, (first, last) = wheel.sphere_radius, (wheel.bottom, wheel.top)[:: wheel.side]
    face, latitude = [], asin(first / radius)
    for groove in () if azimuth is None else wheel.grooves_in_profile:
        curve = groove.meridian(azimuth or 0)
        (r0, z0), (r1, z1) = curve(ENDS)
        face += [arc(radius, latitude, np.arctan2(z0, r0)), curve]
        latitude = np.arctan2(z1, r1)
    face.append(arc(radius, latitude, asin(last / radius)))
    holes, seat = wheel.holes, wheel.seat / 2
    if azimuth is None or not holes or abs(sin(azimuth * holes.count / 2)) > 1e-9:
        return [_closed([*face, line((seat, last), (seat, first))])]
    near, far = ((holes.circle_diameter + way * wheel.side * holes.diameter) / 2 for way in (1, -1))
    beyond = polygon([(far, first), (far, last), (seat, last), (seat, first)])
    return [_closed([*face, line((near, last), (near, first))]), beyond]


def cage_profile(cage: Cage, azimuth: float | None) -> list[Chain]:
    """At an azimuth, in two chains if that passes through a hole. For None, the turned blank."""
    radii, latitude = (cage.inner_radius, cage.outer_radius), cage.stage.latitude
    bottom, top = ([asin(z / radius) for radius in radii] for z in (cage.bottom, cage.top))

    def between(low: Sequence[float], high: Sequence[float]) -> Chain:
        return _closed([arc(radii[1], low[1], high[1]), arc(radii[0], high[0], low[0])])

    if azimuth is not None:
        pitch = 2 * pi / cage.stage.balls
        # The nearest hole's axis, as seen in the plane of the section.
        out, up = cos(latitude) * cos((azimuth + pitch / 2) % pitch - pitch / 2), sin(latitude)
        middle, cosines = np.arctan2(up, out), [cos(cage.hole_angle(radius)) / np.hypot(out, up) for radius in radii]
        if max(cosines) < 1:
            low, high = ([middle + way * acos(cosine) for cosine in cosines] for way in (-1, 1))
            return [between(bottom, low), between(high, top)]
    return [between(bottom, top)]
