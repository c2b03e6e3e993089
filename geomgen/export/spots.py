"""Pictures of where something is wrong: a failing gap, or deviations as colours."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from textwrap import fill
from typing import Any
from warnings import catch_warnings

import matplotlib.style
import numpy as np
import trimesh
from manifold3d import CrossSection
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from scipy.spatial import cKDTree

from geomgen._arrays import Array
from geomgen._version import __version__
from geomgen.export.preview import COLORS, EYE, Rendering, rendered
from geomgen.export.wording import outcome
from geomgen.kernel.transforms import frame, length, local, rotation_x, translation, unit
from geomgen.verify.checks import Check
from geomgen.verify.gap import IndexedMesh
from geomgen.verify.rays import placed

_MARK = "#c2185b"


def spot_png(check: Check, parts: Mapping[str, tuple[IndexedMesh, Array]]) -> bytes:
    """The parts at their poses with the check's place ringed, and an enlarged section across the gap there."""
    place, stream = np.array(check.location), BytesIO()
    size = min(float(length(part.mesh.extents)) for part, _ in parts.values())
    reach = float(np.clip(6 * abs(check.measured or 0), size / 500, size))
    plane, sections = _best_section(list(parts.values()), place, reach)
    with _figure(stream, f"{check.name}: {outcome(check)}") as figure:
        whole, detail = figure.subplots(1, 2)
        meshes = [
            (trimesh.Trimesh(part.mesh.vertices, part.mesh.faces, process=False), pose) for part, pose in parts.values()
        ]
        _show(whole, rendered(meshes, 600), place, "The ring marks the place, also behind a part")
        for section, color in zip(sections, COLORS, strict=False):
            if loops := [Path([*loop, loop[0]], closed=True) for loop in section.to_polygons()]:
                detail.add_patch(PathPatch(Path.make_compound_path(*loops), facecolor=(*color, 0.6), edgecolor="0.2"))
        detail.plot(0, 0, "+", color=_MARK, markersize=14, markeredgewidth=1.5)
        detail.legend([Patch(color=color, alpha=0.6) for color in COLORS[: len(parts)]], [*parts], fontsize="small")
        x, y = (f"mm along ({', '.join(f'{round(v, 2) + 0:g}' for v in plane[:3, i])})" for i in range(2))
        detail.set(xlim=(-reach, reach), ylim=(-reach, reach), xlabel=x, ylabel=y, aspect="equal")
        detail.set_title("Section through the place", fontsize="medium")
    return stream.getvalue()


def _best_section(parts: Sequence[tuple[IndexedMesh, Array]], place: Array, reach: float) -> tuple[Array, list[Any]]:
    """Of some planes that hold the surface's normal, the one that shows most of the part that it shows least of."""
    part, pose = min(parts, key=lambda own: own[0].distances(local(own[1], place[None]))[0])
    normal = pose[:3, :3] @ part.mesh.face_normals[part.nearest(local(pose, place[None]))[1][0]]
    across = frame(place, normal)
    window = CrossSection.square((2 * reach, 2 * reach), True)

    def sections(plane: Array) -> list[Any]:
        return [placed(own.solid, np.linalg.inv(plane) @ at).slice(0) ^ window for own, at in parts]

    planes = [
        frame(place, across[:3, 0], normal) @ rotation_x(turn) @ translation(z=side * reach / 1000)
        for turn in np.arange(4) * np.pi / 4
        for side in (1, -1)
    ]
    best = max(planes, key=lambda plane: round(min(section.area() for section in sections(plane)) / reach**2, 1))
    return best, sections(best)


@dataclass(frozen=True)
class Deviations:
    """A mesh, and signed deviations in mm at (n, 3) points on or near it. With `normals`, they colour its surface."""

    title: str
    mesh: trimesh.Trimesh
    points: Array
    values: Array
    normals: Array | None = None


def deviations_png(title: str, legend: str, panels: Sequence[Deviations], place: Array, limit: float) -> bytes:
    """Each panel seen from the side of `place`, which is ringed. The colours run from -`limit` to `limit`."""
    scale, stream = ScalarMappable(Normalize(-limit, limit), colormaps["coolwarm"]), BytesIO()
    eye = _facing(panels[-1].mesh, place)
    with _figure(stream, title) as figure:
        all_axes = figure.subplots(1, len(panels), squeeze=False)[0]
        for axes, panel in zip(all_axes, panels, strict=True):
            colors = scale.to_rgba(panel.values)[:, :3]
            view = rendered([(panel.mesh, np.eye(4))], 500, eye, partial(_painted, panel, colors))
            if panel.normals is None:
                order = np.argsort(np.abs(panel.values))
                dots = {"s": np.clip(6000 / len(order), 2, 30), "linewidths": 0.3 * (len(order) < 2000)}
                axes.scatter(*view.pixels(panel.points[order]).T, c=colors[order], edgecolors="0.2", **dots)
            _show(axes, view, place, panel.title)
        figure.colorbar(scale, ax=all_axes, label=legend, shrink=0.8)
    return stream.getvalue()


def _painted(panel: Deviations, colors: Array, points: Array, normals: Array) -> Array:
    """The colour of the nearest sample that faces the same way, so that none runs over an edge."""
    if panel.normals is None:
        return np.full((len(points), 3), 0.95)
    weight = float(length(panel.mesh.extents)) / 40
    tree = cKDTree(np.hstack([panel.points, weight * panel.normals]))
    return colors[tree.query(np.hstack([points, weight * normals]), eps=1)[1]]


def _facing(mesh: trimesh.Trimesh, place: Array) -> Array:
    """A direction from which the place lies in the open, as near to the usual view as can be."""
    eyes = np.array([(x, y, z) for z in (1, -1) for y in (1, -1) for x in (1, -1)]) * unit(np.array(EYE))
    eyes = np.concatenate([eyes, eyes[:, [1, 0, 2]], eyes * (0.3, 0.3, 3)])
    corners, skin = mesh.triangles, 0.004 * float(length(mesh.extents))
    for eye in eyes:
        seen = local(frame(place, eye), corners)
        turns = seen[..., 0] * np.roll(seen[..., 1], 1, axis=1) - seen[..., 1] * np.roll(seen[..., 0], 1, axis=1)
        covering = (turns > 0).all(axis=1) | (turns < 0).all(axis=1)
        weights = np.roll(turns[covering], 1, axis=1)
        if not ((weights * seen[covering, :, 2]).sum(axis=1) / weights.sum(axis=1) > skin).any():
            return eye
    return eyes[0]


def _show(axes: Any, view: Rendering, place: Array, title: str) -> None:
    axes.imshow(view.image)
    axes.plot(*view.pixels(place[None]).T, "o", markersize=22, markerfacecolor="none", markeredgewidth=2, color=_MARK)
    axes.set_title(title, fontsize="medium")
    axes.set_axis_off()


@contextmanager
def _figure(stream: BytesIO, title: str) -> Iterator[Figure]:
    with matplotlib.style.context(["default", {"text.parse_math": False}]), catch_warnings(action="ignore"):
        figure = Figure(figsize=(11, 5.6), layout="constrained")
        figure.suptitle(fill(title, 125), fontsize="medium")
        yield figure
        figure.savefig(stream, format="png", dpi=100, metadata={"Software": f"geomgen {__version__}"})
