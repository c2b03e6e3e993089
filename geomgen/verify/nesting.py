"""Two meshes that turn about a common centre, one within the other, as a ball does in its socket.

A sphere about that centre parts them at every position. Searching the motion would take long there: their gap hardly
changes, however far their surfaces slide.
"""

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.transforms import length, moved
from geomgen.verify.gap import IndexedMesh

_STILL = 1e-7  # mm; a point that moves less is a centre


def nested_gap(first: IndexedMesh, second: IndexedMesh, relative: Array) -> float:
    """A gap below which the meshes cannot come while the first turns about the centre of its (n, 4, 4) poses.

    The poses are in the second's frame. The gap is positive only if they have a centre and one lies within.
    """
    changes = (relative - relative[0])[:, :3].reshape(-1, 4)
    own = np.linalg.lstsq(changes[:, :3], -changes[:, 3], rcond=1e-9)[0]
    centers = moved(relative, own[None])[:, 0]
    if length(centers - centers[0]).max() > _STILL:
        return 0.0
    pair = ((first, own), (second, centers[0]))
    reaches = [float(length(part.mesh.vertices - center).max()) for part, center in pair]
    outer, center = pair[int(np.argmax(reaches))]
    return float(outer.signed_distances(center[None])[0]) - min(reaches) - _STILL
