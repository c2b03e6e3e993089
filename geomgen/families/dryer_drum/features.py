"""The shell with its bolt holes, the lifter and the members of the frame, as features."""

from cmath import phase
from collections.abc import Iterator
from math import degrees, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.frame import Bar, Turned
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.lifter import Lifter
from geomgen.features.axial import axial
from geomgen.features.blocks import block
from geomgen.features.characteristics import Characteristic, Distance, Gauged
from geomgen.features.diameters import ArcRadius, Diameter
from geomgen.features.feature import Feature, Surface
from geomgen.features.holes import RadialHoles, Row, pierced
from geomgen.features.sites import At, Center, Level, X
from geomgen.features.walls import Bore, Step
from geomgen.kernel.body import Face, Flat, Sector
from geomgen.kernel.curves import arc, in_space, lifted, mapped, reverse
from geomgen.kernel.shapes import level, screwed
from geomgen.kernel.transforms import cross, frame, length, rotation_z, xy

_ALONG = np.array([0, 0.5, 1])  # a piece's start, middle and end


def shell_features(keys: DrumKeys, drum: Drum) -> list[Feature]:
    inner = keys.diameter / 2
    outer = inner + keys.shell_thickness
    # The front edge is clear of every hole.
    thickness = Distance("thickness", At("bore.wall", (inner, 0, 0)), At("wall", (outer, 0, 0)), X, reference=True)
    outside = Step("outside", 2 * outer, (0, keys.length), characteristics=[thickness])
    bore = Bore("bore", keys.diameter, (0, keys.length))
    if keys.foot is None:
        return axial(outside, bore)
    # Each hole of the first lifter in a row of lifters starts a row of holes.
    by_lifter = drum.holes.reshape(len(drum.rows.starts), keys.lifter_count, -1, 2)
    rows = [Row(z, degrees(angle)) for angle, z in by_lifter[:, 0].reshape(-1, 2).tolist()]
    holes = RadialHoles("holes", keys.lifter_count, keys.foot.hole_diameter, rows, placed_by="in the cut file")
    return axial(*pierced(outside, bore, holes))


def member_features(part: Turned | Bar) -> list[Feature]:
    if isinstance(part, Bar):
        return [_bar(part)]
    steps = zip(part.steps.items(), part.spans, strict=True)
    walls = [Step(name, diameter, span) for (name, (diameter, _)), span in steps]
    if part.bore:
        walls.append(Bore("bore", part.bore, (0, part.size[2])))
    return axial(*walls)


def _bar(bar: Bar) -> Feature:
    x, y, z = bar.size
    faces = block(np.array([x, y]), np.array([x / 2, 0]), 0, z)
    pairs = [("left", "right"), ("near", "far"), ("back", "front")]
    names = zip(("length", "width", "thickness"), bar.axes, strict=True)
    return Feature("bar", faces, [Distance(name, *pairs[axis]) for name, axis in names])


def lifter_features(drum: Drum) -> list[Feature]:
    """Where it stands in the drum at the angle 0, from z = 0 to its length.

    Both faces of piece n of the strip are called "piece-n", the one that carries the load first.
    """
    lifter = drum.lifter
    count = len(lifter.pieces)
    walls: list[Face] = [screwed(curve, drum.rows.length) for curve in lifter.outline]
    holes = []
    if lifter.foot:
        # The foot's face on the shell comes first in the outline, and its inner face last but one.
        walls[0], walls[-2], feature = _bolted(drum, walls[0], walls[-2], lifter.foot.hole_diameter)
        holes.append(feature)
    faces: dict[str, Surface | list[Face]] = {f"piece-{n + 1}": [walls[n], walls[-2 - n]] for n in range(count)}
    faces |= {"tip": walls[count], "edge": walls[-1], "back": level(0, -1), "front": level(drum.rows.length, 1)}
    sizes = [Distance("length", Level(0), Level(drum.rows.length)), *_strip_sizes(lifter, drum.rows.length / 2)]
    return [Feature("strip", faces, sizes), *holes]


def _strip_sizes(lifter: Lifter, z: float) -> Iterator[Characteristic]:
    """They are taken at one height."""
    half = lifter.thickness / 2
    first, last = lifter.pieces[0], lifter.pieces[-1]
    one, other = (At(f"piece-{len(lifter.pieces)}", in_space(last.curve(left)(_ALONG)[1], z)) for left in (-half, half))
    yield Distance("thickness", one, other)
    # The other sizes end on corners, where they would not notice a strip that runs on too far.
    edge = At("edge", in_space(xy(first.start), z))
    yield Distance("chord", edge, At("tip", in_space(xy(last.end), z)), reference=True)
    for number, piece in enumerate(lifter.pieces, 1):
        face = f"piece-{number}"
        inside = in_space(piece.curve(half if piece.turn > 0 else -half)(_ALONG), z)
        start = At("edge" if piece is first else face, inside[0])
        end = At("tip" if piece is last else face, inside[2])
        if piece.turn:
            yield ArcRadius(f"radius_{number}", face, inside[1])
            yield Gauged(f"angle_{number}", [start, At(face, inside[1]), end], _turn, "deg", method="Protractor")
        else:
            yield Distance(f"flat_{number}", start, end, in_space(xy(piece.heading)))


def _turn(points: Array) -> float:
    """In degrees, of an arc from its start, middle and end. Its two chords meet at half of that."""
    first, second = np.diff(points, axis=0)
    return 2 * degrees(np.arctan2(length(cross(first, second)), first @ second))


def _bolted(drum: Drum, on_shell: Face, inner: Face, diameter: float) -> tuple[Flat, Flat, Feature]:
    """The foot's two faces with the holes in them, and the holes."""
    lifter = drum.lifter
    turn = rotation_z(phase(lifter.hole))
    inside = abs(lifter.hole) - lifter.thickness / 2
    places = np.array([turn @ frame((inside, 0, z), (1, 0, 0), (0, 1, 0)) for z in drum.rows.holes])
    circle = arc(diameter / 2, 0, -2 * pi)
    outer_rims = [[mapped(lifted(circle, lifter.thickness), place)] for place in places]
    inner_rims = [[mapped(lifted(reverse(circle)), place)] for place in places]

    first, *others = (Center("wall", in_space(xy(lifter.hole), z + diameter / 2)) for z in drum.rows.holes)
    sizes = [
        Diameter("diameter", "wall"),
        Distance("from_end", Level(0), first),
        Distance("from_edge", "strip.edge", first),
        *(Distance("pitch", first, second) for second in others[:1]),
    ]
    holes = Feature("holes", {"wall": Sector([screwed(circle, lifter.thickness)], places)}, sizes)
    return Flat([*on_shell.loops, *outer_rims]), Flat([*inner.loops, *inner_rims]), holes
