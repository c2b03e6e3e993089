"""The drum as features: the grooved barrel, its flanges and its bore."""

from collections.abc import Iterator

import numpy as np

from geomgen._arrays import Array
from geomgen.families.rope_drum.geometry import Drum
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Form, Tolerance
from geomgen.features.diameters import ArcRadius, Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Center, Level, Site, X, Z
from geomgen.features.walls import Bore, Step, Working
from geomgen.kernel.arcs import Contour
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import backwards, joined
from geomgen.kernel.transforms import moved
from geomgen.standards.iso286 import Limits, centered, fit_limits, standard_tolerance

_BORE_GRADE = 14


def drum_features(keys: DrumKeys, drum: Drum) -> list[Feature]:
    outside = drum.groove.cylinder
    first = drum.span[0]
    barrel = Feature("barrel", _barrel_faces(drum), list(_barrel_sizes(keys, drum)))
    bore = 2 * drum.bore_radius
    return axial(
        Working(barrel, (outside, first), (outside, drum.length - first)),
        *_flanges(drum),
        Bore("bore", bore, (0, drum.length), Limits(0, -standard_tolerance(bore, _BORE_GRADE))),
    )


def _barrel_faces(drum: Drum) -> dict[str, list[Sector]]:
    """The faces "groove", "end" and, between the turns, "core"."""
    right_hand = drum.groove.thread(drum.span).faces()
    return {
        name: [
            sector if hand == "right" else sector.mirrored(mirror)
            for hand, mirror in drum.mirrors.items()
            for sector in sectors
        ]
        for name, sectors in right_hand.items()
    }


def _flanges(drum: Drum) -> Iterator[Step]:
    if drum.flange:
        names = ("first", "middle", "last") if drum.middle_flange else ("first", "last")
        for name, (back, front) in zip(names, drum.flange_faces, strict=True):
            width = Distance("width", Level(back), Level(front))
            yield Step(f"{name}-flange", drum.flange.diameter, (back, front), characteristics=[width])


def _barrel_sizes(keys: DrumKeys, drum: Drum) -> Iterator[Characteristic]:
    grade = keys.drawing.grade
    helix = drum.helix
    outside = 2 * drum.groove.cylinder
    radius = drum.groove.pipe.radius
    mirrors = list(drum.mirrors.values())

    def bottom(turns: float, mirror: Array = mirrors[0]) -> Array:
        return moved(mirror, helix.points(keys.diameter / 2, np.array(turns)))

    def end(turns: float, mirror: Array = mirrors[0]) -> Site:
        return Center("end", bottom(turns, mirror))

    yield Diameter("diameter", "core", limits=fit_limits(outside, "h", grade))
    yield Diameter("groove_diameter", "groove", "least", limits=fit_limits(keys.diameter, "js", grade))
    yield ArcRadius("groove_radius", "groove", bottom(1), limits=Limits(standard_tolerance(radius, grade), 0))
    yield Distance(
        "pitch", Center("groove", bottom(1)), Center("groove", bottom(2)), Z, limits=centered(helix.lead, grade)
    )
    yield Distance("groove_start", Level(0), end(0))
    yield Distance("groove_length", end(0), end(helix.turns), Z, reference=True)
    if drum.middle is not None:
        yield Distance("between_grooves", end(helix.turns), end(helix.turns, mirrors[1]), Z, reference=True)
        yield Distance("other_groove_start", Level(drum.length), end(0, mirrors[1]))

    land = (drum.groove.cylinder, 0, float(helix.z(0.5)))
    in_bore = At("bore.wall", (drum.bore_radius, 0, float(helix.z(2))))
    yield Distance("groove_depth", At("core", land), At("groove", bottom(1)), X, reference=True)
    yield Distance("wall", At("groove", bottom(2)), in_bore, X, reference=True, title="Wall under the groove")
    yield Form("groove_ends", "end", "a ball of that radius leaves them")
    yield Tolerance("runout", "groove", standard_tolerance(keys.diameter, grade - 1), datum="bore.wall")


def blank_contour(drum: Drum) -> Contour:
    """The (z, radius) outline to which the wall is turned before it is grooved."""
    outside = drum.groove.cylinder
    corners: list[tuple[float, float]] = [(0, outside), (drum.length, outside)]
    if drum.flange:
        rim = drum.flange.diameter / 2
        flanges = [[(back, outside), (back, rim), (front, rim), (front, outside)] for back, front in drum.flange_faces]
        corners = [corner for flange in flanges for corner in flange][1:-1]
    return Contour(backwards(joined(*corners, (drum.length, drum.bore_radius), (0, drum.bore_radius), closed=True)))
