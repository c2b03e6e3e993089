"""A zone of a sphere about the origin with closed, wavy grooves round it, as patches that a merged body joins again.

    first latitude ──────────────      Half a period of a groove lies between two crests, and is three patches:
        land    ╲___      ___╱         the groove and a land on each side. The next half is its mirror image.
        groove  ╲___╲____╱___╱         Half 0 is centred on +X, and crest k starts half k.
        land        ╲____╱
     last latitude ──────────────      u runs with the azimuth, and v from the first latitude towards the last.

The zone faces outward if the first latitude is the lower, and inward if it is the higher.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from math import pi

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.body import Patch, Sector
from geomgen.kernel.carriers import Sphere
from geomgen.kernel.curves import Curve, line, mapped
from geomgen.kernel.tiles import places_of, tile
from geomgen.kernel.transforms import rotation_z

_CLUSTERED = 0.8  # how much of a patch's pace slows towards the crests, where a groove bends most
_MIRROR = np.diag([1.0, -1, 1, 1])


@dataclass(frozen=True)
class Wave:
    """A groove. `point` gives (..., 3) points at azimuths of half 0 and at shares v of the way across it.

    `latitudes` are the farthest that its edges reach towards the zone's first and last latitude.
    """

    periods: int
    point: Callable[[Array, Array], Array]
    latitudes: tuple[float, float]

    @property
    def half_period(self) -> float:
        return pi / self.periods

    def azimuth(self, u: Array) -> Array:
        """In half 0. Its pace is the same run either way, so that a mirror image fits."""
        return self.half_period * ((1 - _CLUSTERED) * (2 * u - 1) - _CLUSTERED * np.cos(pi * u)) / 2

    def parallel(self, latitude: float, turn: float = 0.0) -> Curve:
        """The places of half 0 at one latitude, turned about Z."""
        return lambda u: np.stack([turn + self.azimuth(u), np.full(u.shape, latitude)], axis=-1)


class GroovedZone:
    """The `waves` are in order from the `first` latitude to the `last`."""

    def __init__(self, radius: float, first: float, last: float, waves: Sequence[Wave]) -> None:
        self.sphere = Sphere(np.eye(4), radius)
        self.waves = waves
        # Of the sphere between two grooves, each takes a third as its land. Triangles fill the middle third.
        self.rims = [first]
        for before, after in pairwise(waves):
            self.rims += np.linspace(before.latitudes[1], after.latitudes[0], 4)[1:3].tolist()
        self.rims.append(last)
        self._patches = [self._half(wave, *self.rims[2 * number : 2 * number + 2]) for number, wave in enumerate(waves)]

    def groove(self, number: int, halves: range | None = None) -> list[Sector]:
        """The faces of one groove: all round, or in some half periods."""
        _, groove, _ = self._patches[number]
        return list(_repeated([groove], self.waves[number], halves))

    def lands(self, halves: range | None = None) -> list[Sector]:
        """What is left of the sphere: all round or, if there is only one groove, in some half periods."""
        sectors: list[Sector] = []
        for wave, (before, _, after) in zip(self.waves, self._patches, strict=True):
            sectors += _repeated([before, after], wave, halves)
        for number, pair in enumerate(pairwise(self.waves)):
            sectors.append(Sector(list(self._triangles(pair, self.rims[2 * number + 1 : 2 * number + 3]))))
        return sectors

    def at_crest(self, crest: int) -> list[Curve]:
        """The sides, from the first latitude to the last, at which a zone with one groove may end."""
        u = crest % 2
        turn = rotation_z((crest - u) * self.waves[0].half_period)
        return [mapped(partial(patch.at, u), turn) for patch in self._patches[0]]

    def _half(self, wave: Wave, first: float, last: float) -> list[Patch]:
        groove = Patch(lambda u, v: wave.point(wave.azimuth(u), v))

        def edge(v: float, u: Array) -> Array:
            # A groove's points may be slow to find, and a grid asks for each many times.
            distinct, where = np.unique(u, return_inverse=True)
            latitudes = places_of(self.sphere, groove.at(distinct, v))[:, 1]
            return np.stack([wave.azimuth(u), latitudes[where].reshape(u.shape)], axis=-1)

        before = tile(self.sphere, wave.parallel(first), partial(edge, 0))
        after = tile(self.sphere, partial(edge, 1), wave.parallel(last))
        return [before, groove, after]

    def _triangles(self, pair: Sequence[Wave], rims: Sequence[float]) -> Iterator[Patch]:
        """Each has a half period of one wave's rim as its base, and its tip at a crest of the other's."""
        bases = [(half * pair[own].half_period, own) for own in (0, 1) for half in range(2 * pair[own].periods)]
        crests = [0, 0]  # on each rim, the one that the triangles have come to
        for turn, own in sorted(bases):
            other = 1 - own
            base = pair[own].parallel(rims[own], turn)
            corner = (crests[other] - 0.5) * pair[other].half_period, rims[other]
            tip = line(corner, corner)
            yield tile(self.sphere, tip, base) if own else tile(self.sphere, base, tip)
            crests[own] += 1


def _repeated(patches: Sequence[Patch], wave: Wave, halves: range | None) -> Iterator[Sector]:
    images = [patch.mirrored(_MIRROR) for patch in patches]
    for parity, own in enumerate((patches, images)):
        numbers = [half for half in halves or range(2 * wave.periods) if half % 2 == parity]
        if numbers:
            yield Sector(own, np.array([rotation_z(half * wave.half_period) for half in numbers]))
