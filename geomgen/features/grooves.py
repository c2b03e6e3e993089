"""Wavy grooves round a zone of a sphere, such as the tracks of balls, on a whole wheel or on a segment of a ring."""

from collections.abc import Sequence
from dataclasses import dataclass

from geomgen.features.angles import Spacing
from geomgen.features.characteristics import Characteristic
from geomgen.features.feature import Feature
from geomgen.features.holes import Zone, tiled
from geomgen.features.walls import Step, Wall
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import arc, line, mapped
from geomgen.kernel.shapes import screwed
from geomgen.kernel.tiles import cut_faces
from geomgen.kernel.transforms import rotation_z, translation
from geomgen.kernel.waves import GroovedZone, Wave


@dataclass(frozen=True)
class WavyGroove:
    """It becomes a feature whose face is "groove"."""

    name: str
    wave: Wave
    characteristics: Sequence[Characteristic]


def grooved(sphere: Zone, grooves: Sequence[WavyGroove]) -> list[Wall | Feature]:
    """A zone and the closed grooves in it, for `axial`."""
    in_order = sorted(grooves, key=lambda groove: groove.wave.latitudes, reverse=sphere.internal)
    zone = GroovedZone(sphere.diameter / 2, *sphere.latitudes, [groove.wave for groove in in_order])
    pieces: list[Wall | Feature] = [tiled(sphere, zone.lands())]
    for number, groove in enumerate(in_order):
        pieces.append(Feature(groove.name, {"groove": zone.groove(number)}, groove.characteristics))
    return pieces


def grooved_segment(sphere: Zone, groove: WavyGroove, outside: Step, halves: range) -> list[Wall | Feature]:
    """Some half periods of a ring that has a groove in its internal sphere, and a plain cylinder outside.

    The feature "joints" has the plane faces "first" and "last" at its two ends, which lie at crests.
    """
    zone = GroovedZone(sphere.diameter / 2, *sphere.latitudes, [groove.wave])
    start, end = ((crest - 0.5) * groove.wave.half_period for crest in (halves.start, halves.stop))
    radius = outside.diameter / 2
    back, front = outside.span
    wall = Sector([screwed(arc(radius, start, end), front - back)], translation(z=back)[None])
    upright = line((radius, 0, back), (radius, 0, front))
    first, last = cut_faces(
        [*zone.at_crest(halves.start), mapped(upright, rotation_z(start))],
        [*zone.at_crest(halves.stop), mapped(upright, rotation_z(end))],
    )
    return [
        tiled(sphere, zone.lands(halves)),
        Feature(groove.name, {"groove": zone.groove(0, halves)}, groove.characteristics),
        tiled(outside, [wall]),
        Feature("joints", {"first": first, "last": last}, [Spacing("angle", "first", "last")]),
    ]
