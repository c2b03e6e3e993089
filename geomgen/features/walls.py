"""The walls that `axial` builds a part from. Each runs along Z, from its *back* end up to its *front* end.

     front                    A wall is outside (a step) or inside (a bore). It makes its own faces
┌──────────┐   ↑ Z            and sizes, and leaves a *rim* open at each end. `axial` closes the rims
│ bore│step│   │              with level faces.
└──────────┘   └─→ radius
     back
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from math import pi, radians
from typing import ClassVar

import numpy as np

from geomgen.errors import BuildError
from geomgen.features.angles import Spacing
from geomgen.features.characteristics import Characteristic, Distance
from geomgen.features.diameters import ArcRadius, ChamferSize, Diameter, HoleCircle
from geomgen.features.feature import Feature, Surface
from geomgen.features.outlines import bore_outline
from geomgen.features.sites import Center, Extreme
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import ENDS, Curve, arc, line, reverse
from geomgen.kernel.shapes import revolved, screwed
from geomgen.kernel.transforms import around_z, rotation_z, translation
from geomgen.standards.iso286 import Limits

Span = tuple[float, float]
"""The z of a back end and of a front end."""

Flares = tuple[bool, bool]
"""For the back end and the front end, whether the level face there lies farther from the axis than the wall."""


@dataclass(frozen=True)
class Chamfer:
    """Of 45°."""

    size: float


@dataclass(frozen=True)
class Fillet:
    """It rounds an outer edge, or fills an inner one."""

    size: float  # its radius


class Wall:
    """What `axial` asks of a wall."""

    @property
    def inside(self) -> bool:
        """Whether it faces the axis."""
        raise NotImplementedError

    @property
    def rims(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The (radius, z) of its back end and of its front end, before any chamfer or fillet."""
        raise NotImplementedError

    def features(self, flares: Flares) -> list[Feature]:
        """Its own feature, and after it any that it carries."""
        raise NotImplementedError


@dataclass(frozen=True)
class Working(Wall):
    """A feature that brings its own faces, such as teeth or a thread. They leave its two ends open.

    `back` and `front` are the (radius, z) of those ends. Where an end is not round, any of its radii will do.
    """

    feature: Feature
    back: tuple[float, float]
    front: tuple[float, float]
    internal: bool = False

    @property
    def inside(self) -> bool:
        return self.internal

    @property
    def rims(self) -> tuple[tuple[float, float], tuple[float, float]]:
        return self.back, self.front

    def features(self, flares: Flares) -> list[Feature]:
        return [self.feature]


def contoured(
    name: str, profile: Sequence[Curve], characteristics: Sequence[Characteristic], faces: Sequence[str] = ()
) -> Working:
    """The wall that a (radius, z) profile sweeps. It runs up an outside and down an inside.

    It is the face "wall", unless `faces` has a name for each curve.
    """
    first_radius, first = profile[0](ENDS)[0].tolist()
    last_radius, last = profile[-1](ENDS)[1].tolist()
    swept: dict[str, list[Surface]] = {}
    for face, curve in zip(faces or ["wall"] * len(profile), profile, strict=True):
        swept.setdefault(face, []).append(revolved(curve))
    feature = Feature(name, swept, characteristics)
    if first < last:
        return Working(feature, (first_radius, first), (last_radius, last))
    return Working(feature, (last_radius, last), (first_radius, first), internal=True)


@dataclass(frozen=True)
class Step(Wall):
    """An outside cylinder or, with a `front_diameter`, a cone. Its face is "wall"; `limits` are its diameter's.

    With `length_limits` its own length is dimensioned. `back` and `front` break its edges.
    """

    name: str
    diameter: float
    span: Span
    limits: Limits | None = None
    _: KW_ONLY
    length_limits: Limits | None = None
    front_diameter: float | None = None
    front_limits: Limits | None = None
    back: Chamfer | Fillet | None = None
    front: Chamfer | Fillet | None = None
    end_on: bool = False  # whether its diameter is shown as a circle
    characteristics: Sequence[Characteristic] = ()  # beyond those that it has by itself

    _INSIDE: ClassVar[bool] = False

    @property
    def inside(self) -> bool:
        return self._INSIDE

    @property
    def rims(self) -> tuple[tuple[float, float], tuple[float, float]]:
        front = self.diameter if self.front_diameter is None else self.front_diameter
        return (self.diameter / 2, self.span[0]), (front / 2, self.span[1])

    @property
    def _is_cone(self) -> bool:
        return self.front_diameter not in (None, self.diameter)

    def features(self, flares: Flares) -> list[Feature]:
        if self._is_cone and (self.back or self.front):
            raise BuildError(f"{self.name} is a cone, and only a cylinder takes a chamfer or a fillet.")
        (back_radius, back), (front_radius, front) = self.rims
        first = back + (self.back.size if self.back else 0)
        last = front - (self.front.size if self.front else 0)
        if last <= first or self.diameter < 0:
            raise BuildError(f"{self.name} has no length left between z = {first:g} and z = {last:g}.")

        profile = {"wall": line((back_radius, first), (front_radius, last))}
        sizes = self._diameters()
        if self.back:
            name, curve, size = _edge("back", self.back, back_radius, first, back, flares[0])
            profile[name] = reverse(curve)
            sizes.append(size)
        if self.front:
            name, curve, size = _edge("front", self.front, front_radius, last, front, flares[1])
            profile[name] = curve
            sizes.append(size)
        # So far the profile runs up. The material must lie on its left.
        faces = {name: revolved(reverse(curve) if self.inside else curve) for name, curve in profile.items()}
        return [Feature(self.name, faces, [*sizes, *self.characteristics])]

    def _diameters(self) -> list[Characteristic]:
        if not self._is_cone:
            return [Diameter("diameter", "wall", limits=self.limits, end_on=self.end_on)]
        ends = zip(("back", "front"), self.rims, (self.limits, self.front_limits), strict=True)
        return [Diameter(f"{end}_diameter", "wall", z, limits=limits) for end, (radius, z), limits in ends if radius]


def _edge(
    end: str, edge: Chamfer | Fillet, radius: float, on_wall: float, on_level: float, flares: bool
) -> tuple[str, Curve, Characteristic]:
    """The name, the profile from the wall to the level face, and the size of a chamfer or a fillet."""
    rim = radius + edge.size if flares else radius - edge.size
    if isinstance(edge, Chamfer):
        name = f"{end}_chamfer"
        return name, line((radius, on_wall), (rim, on_level)), ChamferSize(name, name)
    name = f"{end}_fillet"
    start = pi if flares else 0
    quarter = pi / 2 if (on_level > on_wall) != flares else -pi / 2
    return name, arc(edge.size, start, start + quarter, (rim, on_wall)), ArcRadius(name, name)


@dataclass(frozen=True)
class Keyway:
    """On +X, through the whole bore. Its bottom lies `depth` beyond the bore."""

    width: float
    depth: float
    width_limits: Limits | None = None
    depth_limits: Limits | None = None


@dataclass(frozen=True)
class Bore(Step):
    """An inside cylinder or cone. A `keyway` becomes a feature of that name."""

    _: KW_ONLY
    keyway: Keyway | None = None

    _INSIDE = True

    def features(self, flares: Flares) -> list[Feature]:
        if self.keyway is None:
            return super().features(flares)
        if self.back or self.front or self._is_cone:
            raise BuildError(f"{self.name} has a keyway, so it must be a cylinder with no chamfer or fillet.")
        keyway = self.keyway
        outline = bore_outline(self.diameter, keyway.width, keyway.depth)
        wall, left, bottom, right = (_upright(curve, self.span) for curve in outline)
        # A section through the keyway shows only one side of the bore, so these sizes stand in the end view.
        diameter = Diameter("diameter", "wall", limits=self.limits, end_on=True)
        opposite = Extreme(f"{self.name}.wall", (-1, 0, 0))
        sizes = [
            Distance("width", "left", "right", limits=keyway.width_limits, end_on=True, method="Gauge blocks"),
            Distance(
                "depth",
                opposite,
                "bottom",
                limits=keyway.depth_limits,
                end_on=True,
                title="Keyway depth, across the bore",
                method="Caliper",
            ),
        ]
        return [
            Feature(self.name, {"wall": wall}, [diameter, *self.characteristics]),
            Feature("keyway", {"left": left, "bottom": bottom, "right": right}, sizes),
        ]


def _upright(curve: Curve, span: Span) -> Sector:
    back, front = span
    return Sector([screwed(curve, front - back)], translation(z=back)[None])


def hole_circle(
    name: str,
    count: int,
    diameter: float,
    circle: float,
    span: Span,
    *,
    limits: Limits | None = None,
    circle_limits: Limits | None = None,
    first: float = 0.0,
) -> Feature:
    """Equal holes along Z, from one level face to another. The `first` stands so many degrees from +X."""
    one = _upright(arc(diameter / 2, 0, -2 * pi, (circle / 2, 0)), span)
    placements = rotation_z(radians(first)) @ around_z(count) @ one.placements[0]
    sizes: list[Characteristic] = [
        Diameter("diameter", "wall", limits=limits, end_on=True),
        HoleCircle("circle", "wall", limits=circle_limits),
    ]
    if count > 1:
        centers = placements[:2] @ np.array([circle / 2, 0, 0, 1])
        sizes.append(Spacing("spacing", Center("wall", centers[0, :3]), Center("wall", centers[1, :3])))
    faces: dict[str, Surface] = {"wall": Sector(one.faces, placements)}
    return Feature(name, faces, sizes)
