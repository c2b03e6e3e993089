"""The published ranges, and what is measured on the built layers and the mould."""

from collections.abc import Iterator, Mapping
from math import cos, sin, tan
from typing import TYPE_CHECKING

import numpy as np

from geomgen._arrays import Array
from geomgen.families.acoustic_panel.geometry import Panel
from geomgen.families.acoustic_panel.keys import PUBLISHED, PanelKeys
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.families.acoustic_panel.results import PanelResults
from geomgen.kernel.curves import in_space
from geomgen.verify.checks import Check, compare, holds, in_range, skipped

if TYPE_CHECKING:
    import trimesh

LEAST_DRAFT = 1.0  # degrees; our own


def formula_checks(keys: PanelKeys, layout: Layout, results: PanelResults) -> Iterator[Check]:
    for name, (least, most) in PUBLISHED.items():
        value = results.back_gap if name == "back_gap" else getattr(keys, name)
        message = f"The published range is {least} to {most} mm."
        yield in_range(f"{name}_range", value, (least, most), "mm", message, "warn")
    cell = layout.cell
    room = (layout.opening - layout.span - max(cell.foot, cell.pitch) - 2 * keys.frame_clearance) // cell.pitch
    blank = "Rows of cells for which a section has room left; without cells, the size is filled."
    yield compare("sections_filled", room.max(initial=0), "<=", 0, "", blank, otherwise="warn")
    draft = "The pyramids' walls need this draft for the skin to leave the mould."
    yield compare("wall_draft", results.wall_angle, ">=", LEAST_DRAFT, "deg", draft)
    if results.peak_frequency is None:
        yield skipped("plane_waves", "The estimate has no peak.")
    else:
        valid = "The estimate's peak should lie where the model's plane waves hold."
        yield compare(
            "plane_waves", results.peak_frequency, "<=", results.plane_wave_limit, "Hz", valid, otherwise="warn"
        )


def layer_checks(keys: PanelKeys, panel: Panel, meshes: Mapping[str, "trimesh.Trimesh"]) -> Iterator[Check]:
    """Both gaps and the wall, along lines through the first and last cell of every section."""
    from geomgen.verify.rays import crossings

    layout, cell = panel.layout, panel.layout.cell
    axes = (layout.section_centers[:, None] + layout.offsets[[0, -1]]).reshape(-1, 2)
    outward = np.tile([[-1.0, 0], [1, 0]], (len(layout.section_centers), 1))
    aside = np.array([0, 0.137 * cell.hole])  # off the diagonals of the mesh

    def faces(name: str, places: Array) -> Array:
        """(n, 2) float: the lowest and highest z of a layer in the assembly over each place; NaN where it is absent."""
        starts, ends = in_space(places, -1), in_space(places, panel.layers[name].thickness + 1)
        found = [hits[[0, -1]] if len(hits) else (np.nan, np.nan) for hits in crossings(meshes[name], starts, ends)]
        return np.array(found) - 1 + panel.layers[name].bottom

    def measured(name: str, values: Array, wanted: float, what: str) -> Check:
        worst = values[np.abs(values - wanted).argmax()]
        message = f"{what}: the worst of {len(values)} places on the built parts."
        return compare(name, worst, "==", wanted, "mm", message, error_bound=keys.tolerance)

    rims = axes + outward * (cell.hole + cell.rim) / 4 + aside
    skin, membrane, plate = (faces(name, rims) for name in ("skin", "membrane", "back-plate"))
    yield measured("front_gap", skin[:, 0] - membrane[:, 1], keys.front_gap, "From the apexes to the membrane")
    yield measured("back_gap", membrane[:, 0] - plate[:, 1], panel.back_gap, "From the membrane to the back plate")

    z = cell.web / 2 + cell.thickness * sin(cell.lean)
    on_wall = in_space(axes + outward * (cell.hole / 2 + z * tan(cell.lean)) + aside, z)
    through = in_space(outward * cos(cell.lean), -sin(cell.lean))
    walls = crossings(meshes["skin"], on_wall - 0.05 * through, on_wall + (cell.thickness + 0.05) * through)
    web = faces("skin", np.full((1, 2), layout.frame_width) * (0.4, 0.6))
    thickness = np.array([*(hits[1] - hits[0] if len(hits) > 1 else np.nan for hits in walls), *np.diff(web)[0]])
    yield measured("wall_thickness", thickness, keys.skin_thickness, "Normal to the walls, and through the flat sheet")


def mould_checks(
    keys: PanelKeys, section: Layout, core: "trimesh.Trimesh", cavity: "trimesh.Trimesh"
) -> Iterator[Check]:
    """Each half is drawn straight off the skin, so but for its back none of its faces may look the way it goes."""
    undercuts = []
    for name, mesh, way in (("core", core, 1), ("cavity", cavity, -1)):
        height = way * mesh.triangles_center[:, 2]
        if (way * mesh.face_normals[height < height.max() - 1e-6, 2] > 1e-6).any():
            undercuts.append(f"The mould's {name} has an undercut.")
    yield holds("mould_release", " ".join(undercuts) or None, "Neither half has an undercut.")

    # The core's back face is the blocks' outline less the guide holes.
    back = float(core.area_faces[core.triangles_center[:, 2] > core.bounds[1, 2] - 1e-6].sum())
    room = back * (core.bounds[1, 2] - cavity.bounds[0, 2]) - core.volume - cavity.volume
    bound = keys.tolerance * float(np.prod(section.size))
    message = "The room in the closed mould, against the volume of one section of skin."
    yield compare("mould_volume", room, "==", section.skin_volume, "mm³", message, error_bound=bound)
