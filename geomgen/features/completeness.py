"""Whether a part's sizes are enough to make it.

This finds faces that were forgotten. It is no proof that the sizes leave no freedom: a slanted plane counts as held by
any one size on it.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from geomgen.features.sizes import Size
from geomgen.kernel.carriers import Cylinder, Plane
from geomgen.kernel.named import Copy, NamedFaces, Piece
from geomgen.kernel.topology import WELD
from geomgen.kernel.transforms import moved

_SAME = 5  # decimals of a millimetre to which two faces must agree to lie at one level


def lacks(faces: NamedFaces, sizes: Sequence[Size]) -> list[str]:
    """A few words on each face that the sizes leave open. Reference sizes do not count."""
    binding = [size for size in sizes if not size.reference]
    shaped = {name for size in binding for name in size.shapes}
    placed = {name for size in binding for name in size.places}
    levels = _levels(faces)
    found = []
    for piece in faces.pieces:
        if piece.name in levels:
            continue
        if isinstance(piece.carrier, Plane):
            if piece.name not in placed | shaped:
                found.append(f"no size places {piece.name}")
        elif piece.name not in shaped:
            found.append(f"no size gives the shape of {piece.name}")
        elif _is_off_axis(piece) and piece.name not in placed:
            found.append(f"no size places {piece.name}")
    return list(dict.fromkeys([*found, *_loose_levels(levels, binding)]))


def _is_off_axis(piece: Piece) -> bool:
    """Whether it is a cylinder about some other line than Z, as a hole is."""
    carrier = Copy(piece, piece.placements[0]).carrier
    return isinstance(carrier, Cylinder) and bool(np.abs(carrier.frame[:2, 2:]).max() > WELD)


def _levels(faces: NamedFaces) -> dict[str, float]:
    """The height of each name whose faces are all square to Z, and all at that height."""
    heights: dict[str, set[float | None]] = {}
    for piece in faces.pieces:
        height = None
        if isinstance(piece.carrier, Plane):
            z = moved(piece.placements, piece.cloud)[..., 2]
            height = round(float(z.mean()), _SAME) if np.ptp(z) < WELD else None
        heights.setdefault(piece.name, set()).add(height)
    return {name: z for name, own in heights.items() for z in own if len(own) == 1 and z is not None}


def _loose_levels(levels: dict[str, float], sizes: Sequence[Size]) -> Iterator[str]:
    """The level faces that no chain of sizes ties to the lowest. A chain may run through any other face."""
    if not levels:
        return
    lowest = min(levels, key=levels.__getitem__)
    links = [{levels.get(name, name) for name in size.places} for size in sizes]
    tied: set[float | str] = {levels[lowest]}
    while joining := [link for link in links if link & tied and not link <= tied]:
        tied = tied.union(*joining)
    for name, height in levels.items():
        if height not in tied:
            yield f"no size ties {name} to {lowest}"
