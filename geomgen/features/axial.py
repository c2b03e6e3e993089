"""The one builder for parts with an axis: walls about Z, closed by level faces and tied together by lengths."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from geomgen.errors import BuildError
from geomgen.features.characteristics import Characteristic, Distance
from geomgen.features.feature import Feature
from geomgen.features.sites import Extreme, Level, Site, Z
from geomgen.features.walls import Step, Wall
from geomgen.kernel.shapes import level
from geomgen.standards.iso286 import Limits

_SAME = 6  # decimals of a millimetre to which two heights or radii must agree to be one


@dataclass(frozen=True, eq=False)
class _Rim:
    """An open end of a wall."""

    wall: Wall
    is_front: bool
    radius: float
    z: float

    @property
    def height(self) -> float:
        return round(self.z, _SAME)

    @property
    def end(self) -> str:
        return "front" if self.is_front else "back"


def axial(*pieces: Wall | Feature, overall: Limits | None = None) -> list[Feature]:
    """The features of a part, from its walls and any features that pierce it, such as a `hole_circle`.

    Wherever walls end, a level face closes the part. It belongs to the outermost of them, as its face "back" or
    "front". The part gets an overall length, with the `overall` limits, and each other end a distance from the nearer
    end of the part, unless its features tie them already by distances between `Level` sites.
    """
    walls = [piece for piece in pieces if isinstance(piece, Wall)]
    rims = [
        _Rim(wall, is_front, *rim) for wall in walls for is_front, rim in zip((False, True), wall.rims, strict=True)
    ]
    levels = _open_rims(rims)

    # From the outside in, the rims of one level take turns as the outer and the inner edge of a face.
    inner_edges = {(id(rim.wall), rim.end) for own in levels.values() for rim in own[1::2]}
    features: dict[int, list[Feature]] = {}
    for piece in pieces:
        if isinstance(piece, Feature):
            features[id(piece)] = [piece]
        else:
            flares = (id(piece), "back") in inner_edges, (id(piece), "front") in inner_edges
            features[id(piece)] = piece.features(flares)

    for outermost, *_ in levels.values():
        own = features[id(outermost.wall)]
        if outermost.end in own[0].faces:
            raise BuildError(f"{own[0].name} has a face called {outermost.end}, which is the name of its level face.")
        face = level(outermost.z, _facing(outermost))
        own[0] = replace(own[0], faces={**own[0].faces, outermost.end: face})

    names = {id(wall): features[id(wall)][0].name for wall in walls}
    stated = [size for own in features.values() for feature in own for size in feature.characteristics]
    for wall, size in _Lengths(rims, levels, names, stated).needed(overall):
        own = features[id(wall)]
        own[0] = replace(own[0], characteristics=[*own[0].characteristics, size])
    return [feature for own in features.values() for feature in own]


def _facing(outer_edge: _Rim) -> int:
    """1 if the level face inside this rim faces up, and −1 if down."""
    return 1 if outer_edge.is_front != outer_edge.wall.inside else -1


def _open_rims(rims: Sequence[_Rim]) -> dict[float, list[_Rim]]:
    """The rims that need a level face, by height and from the outside in."""
    levels = {}
    in_order = sorted(rims, key=lambda rim: (rim.height, -rim.radius))
    for height, at_height in groupby(in_order, key=lambda rim: rim.height):
        by_radius = [list(own) for _, own in groupby(at_height, key=lambda rim: round(rim.radius, _SAME))]
        # Two walls that end on one circle join there, and a wall that ends on the axis closes itself.
        unjoined = [own[0] for own in by_radius if len(own) == 1 and round(own[0].radius, _SAME) > 0]
        if len({_facing(rim) for rim in unjoined[::2]}) > 1:
            raise BuildError(f"at z = {height:g} one level face would look up and another down; move one of them.")
        if unjoined:
            levels[height] = unjoined
    return levels


class _Lengths:
    """The sizes along Z. The heights that are tied to each other so far share a set in `chains`."""

    def __init__(
        self,
        rims: Sequence[_Rim],
        levels: dict[float, list[_Rim]],
        names: dict[int, str],
        stated: Sequence[Characteristic],
    ) -> None:
        self.rims = rims
        self.levels = levels
        self.names = names
        self.chains = {rim.height: {rim.height} for rim in rims}
        for size in stated:
            match size:
                case Distance(start=Level(start), end=Level(end), reference=False):
                    self._tie(round(start, _SAME), round(end, _SAME))

    def _tie(self, first: float, second: float) -> bool:
        """Tie two heights together. False if they were tied already."""
        if second in self.chains.get(first, ()):
            return False
        chain = self.chains.get(first, {first}) | self.chains.get(second, {second})
        self.chains.update(dict.fromkeys(chain, chain))
        return True

    def _site(self, rim: _Rim) -> Site:
        if rim.height in self.levels:
            return Level(rim.z)
        return Extreme(self.names[id(rim.wall)], (0, 0, 1 if rim.is_front else -1))

    def _distance(self, name: str, start: _Rim, end: _Rim, limits: Limits | None, title: str = "") -> Distance:
        return Distance(name, self._site(start), self._site(end), Z, limits=limits, title=title)

    def needed(self, overall: Limits | None) -> Iterator[tuple[Wall, Distance]]:
        """Each length with the wall that it belongs to: those asked for, the overall length, and then the rest."""
        for back, front in zip(self.rims[::2], self.rims[1::2], strict=True):
            if isinstance(back.wall, Step) and back.wall.length_limits:
                self._tie(back.height, front.height)
                yield back.wall, self._distance("length", back, front, back.wall.length_limits)

        # A level face counts as its outermost wall's. Where there is none, only a step's end needs a length.
        ends = [own[0] for own in self.levels.values()]
        ends += [rim for rim in self.rims if isinstance(rim.wall, Step) and rim.height not in self.levels]
        if not ends:
            return
        ends.sort(key=lambda rim: rim.height)
        lowest, highest = ends[0], ends[-1]
        if self._tie(lowest.height, highest.height):
            yield highest.wall, self._distance("overall_length", lowest, highest, overall, "Overall length")
        for rim in ends:
            start = lowest if rim.z - lowest.z <= highest.z - rim.z else highest
            if self._tie(start.height, rim.height):
                yield rim.wall, self._distance(f"{rim.end}_distance", start, rim, None)
