"""The patches of a grooved zone. The solids that they close are tried in tests/features/test_grooves.py."""

from math import pi, sin

import numpy as np
import pytest

from geomgen.kernel.curves import ENDS
from geomgen.kernel.quadrature import gauss
from geomgen.kernel.waves import GroovedZone, Wave


def flush_wave(periods, latitude):
    """A groove of no depth on the unit sphere, 0.2 wide, that swings by 0.05 either way."""

    def point(azimuth, across):
        level = latitude + 0.05 * np.sin(periods * azimuth) + 0.2 * across - 0.1
        return np.stack([np.cos(level) * np.cos(azimuth), np.cos(level) * np.sin(azimuth), np.sin(level)], axis=-1)

    return Wave(periods, point, (latitude - 0.15, latitude + 0.15))


@pytest.mark.parametrize("periods", [(4,), (4, 4), (4, 7), (30, 3), (5, 6, 7)])
def test_lands_and_grooves_cover_the_zone_once_and_face_outward(periods):
    zone = GroovedZone(1, -0.6, 0.7, [flush_wave(own, 0.4 * number - 0.4) for number, own in enumerate(periods)])
    t, weights = gauss(12)
    area = 0
    for sector in [*zone.lands(), *(own for number in range(len(periods)) for own in zone.groove(number))]:
        for patch in sector.faces:
            outward = (np.cross(*patch.tangents(t[:, None], t[None, :])) * patch.grid(t, t)).sum(axis=-1)
            assert outward.min() > 0
            area += len(sector.placements) * weights @ outward @ weights
    assert area == pytest.approx(2 * pi * (sin(0.7) + sin(0.6)), rel=1e-7)


@pytest.mark.parametrize(("crest", "swing"), [(-1, 0.05), (0, -0.05), (1, 0.05), (2, -0.05)])
def test_the_sides_at_a_crest_run_up_its_meridian(crest, swing):
    sides = GroovedZone(1, -0.6, 0.7, [flush_wave(4, 0)]).at_crest(crest)
    x, y, z = np.concatenate([side(ENDS) for side in sides]).T
    assert np.arctan2(y, x) == pytest.approx((crest - 0.5) * pi / 4)
    assert np.arcsin(z) == pytest.approx([-0.6, swing - 0.1, swing - 0.1, swing + 0.1, swing + 0.1, 0.7])
