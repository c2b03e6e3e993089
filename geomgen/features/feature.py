"""A feature: some named faces, and the characteristics that the shop must hold on them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.features.characteristics import Characteristic
from geomgen.features.sizes import Size
from geomgen.kernel.body import Body, Face, Flat, Patch, Sector
from geomgen.kernel.carriers import Plane
from geomgen.kernel.helix import OTHER_HAND
from geomgen.kernel.named import NamedFaces

Surface = Face | Sector | Plane
"""A face where it stands; faces at their placements; or a plane that closes whatever the others leave open in it."""


@dataclass(frozen=True, eq=False)
class Feature:
    """`faces` has the surfaces of each name. Elsewhere they are called "<feature>.<face>".

    If `merged`, the part's neighbouring patches on one sphere or cylinder become one face of its solid.
    """

    name: str
    faces: Mapping[str, Surface | Sequence[Surface]]
    characteristics: Sequence[Characteristic] = ()
    merged: bool = False

    def surfaces(self) -> Iterator[tuple[str, Surface]]:
        """Each surface with its full name."""
        for face, given in self.faces.items():
            for surface in _listed(given):
                yield f"{self.name}.{face}", surface

    def mirrored(self, matrix: Array) -> "Feature":
        """Its faces' images in a mirror, given as a (4, 4) matrix. Points in its characteristics stay as they are."""

        def image(surface: Surface) -> Surface:
            return surface.transformed(matrix) if isinstance(surface, Plane) else surface.mirrored(matrix)

        faces = {name: [image(surface) for surface in _listed(given)] for name, given in self.faces.items()}
        return replace(self, faces=faces)

    def handed(self, hand: str) -> "Feature":
        """A feature that was made on a right-hand helix, for the hand "right" or "left"."""
        return self if hand == "right" else self.mirrored(OTHER_HAND)


def _listed(given: Surface | Sequence[Surface]) -> Sequence[Surface]:
    return given if isinstance(given, Sequence) else [given]


def body_of(features: Sequence[Feature]) -> Body:
    """The one solid that the features' faces close."""
    _refuse_twins("feature", [feature.name for feature in features])
    sectors = []
    caps = []
    cap_names = []
    for feature in features:
        if "." in feature.name or not feature.name:
            raise BuildError(f"a feature cannot be called {feature.name!r}: its name must be a word with no dot.")
        for name, surface in feature.surfaces():
            if isinstance(surface, Plane):
                caps.append(surface)
                cap_names.append(name)
            elif isinstance(surface, Patch | Flat):
                sectors.append(Sector([surface], name=name))
            else:
                sectors.append(Sector(surface.faces, surface.placements, name))
    return Body(sectors, caps, any(feature.merged for feature in features), cap_names)


def sizes_of(features: Sequence[Feature], faces: NamedFaces) -> list[Size]:
    """Every characteristic, found on the faces of the features' body."""
    sizes = [own.size(faces.within(feature.name)) for feature in features for own in feature.characteristics]
    _refuse_twins("characteristic", [size.name for size in sizes])
    return sizes


def _refuse_twins(kind: str, names: Sequence[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise BuildError(f"a part has more than one {kind} called {name}; give each a name of its own.")
