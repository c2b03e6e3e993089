"""A slit ring about Z that is sprung open to pass over something: how far it must open, and what that strains it."""

from typing import Any

import numpy as np
import trimesh

from geomgen._arrays import Array
from geomgen.kernel.occt.probe import Probe
from geomgen.kernel.quadrature import gauss
from geomgen.kernel.transforms import length

_SECTIONS = 8
_HEIGHTS = 32  # in each section. Gauss's points crowd towards the faces, and so find a narrow rim beside a hole.


def mouth_radius(mesh: trimesh.Trimesh) -> float:
    """That of the largest sphere which can move along Z to the origin, from one side or the other."""
    from_axis = length(mesh.vertices[:, :2])
    heights = mesh.vertices[:, 2]
    # The sphere's equator passes all that lies before the origin. What lies beyond it only has to clear the sphere.
    return max(float(np.hypot(from_axis, np.minimum(side * heights, 0)).min()) for side in (1, -1))


def springing_strain(shape: Any, mesh: trimesh.Trimesh, opening: float, azimuths: tuple[float, float]) -> float:
    """The greatest strain when the ring's radius grows by `opening`. Between the azimuths it has all its sections.

    The ring is taken as a thin beam that is bent in its own plane by an even moment M. Each section then strains by
    M c / (E I), and the ring's curvature changes by M / E times the mean of 1 / I. Notches are not counted.
    """
    probe = Probe(shape)
    middles = np.interp((np.arange(_SECTIONS) + 0.5) / _SECTIONS, (0, 1), azimuths)
    radii, moments, fibres = np.array([_section(probe, mesh, azimuth) for azimuth in middles]).T
    straightening = 1 / radii.mean() - 1 / (radii.mean() + opening)
    return float(straightening * (fibres / moments).max() / (1 / moments).mean())


def _section(probe: Probe, mesh: trimesh.Trimesh, azimuth: float) -> Array:
    """(3,) float: the radius of its neutral axis, its second moment I, and the distance c of its farthest fibre."""
    bottom, top = mesh.bounds[:, 2]
    reach = float(length(mesh.extents))
    outward = np.array([np.cos(azimuth), np.sin(azimuth), 0])
    strips = []
    for share, weight in zip(*gauss(_HEIGHTS), strict=True):
        start = np.array([0, 0, bottom + share * (top - bottom)])
        if crossings := probe.crossings(start, outward, 0, reach):
            strips.append((min(crossings), max(crossings), weight * (top - bottom)))
    if not strips:
        return np.full(3, np.nan)
    inner, outer, heights = np.array(strips).T
    neutral = heights @ (outer**2 - inner**2) / (2 * heights @ (outer - inner))
    moment = heights @ ((outer - neutral) ** 3 - (inner - neutral) ** 3) / 3
    return np.array([neutral, moment, max(outer.max() - neutral, neutral - inner.min())])
