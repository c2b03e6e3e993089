"""A model for the eye: its scene, a small picture of that, and its view in a notebook."""

from collections.abc import Mapping, Sequence
from html import escape
from io import BytesIO
from math import ceil

import trimesh
from PIL import Image

from geomgen.export.page.render import viewer_page
from geomgen.export.page.scene import Scene
from geomgen.export.preview import rendered
from geomgen.kernel.transforms import length
from geomgen.model.part import Part
from geomgen.model.plan import Cycle, Instance

_MOST_TRIANGLES = 250_000  # in the page, which keeps it under 10 MB
_FINEST = 1 / 5000  # of a part's size: finer than a screen shows


def display_meshes(parts: Mapping[str, Part]) -> dict[str, trimesh.Trimesh]:
    for coarser in (1, 4, 16):
        meshes = {name: _for_display(part, coarser) for name, part in parts.items()}
        if sum(len(mesh.faces) for mesh in meshes.values()) <= _MOST_TRIANGLES:
            break
    return meshes


def scene(
    parts: Mapping[str, Part], meshes: Mapping[str, trimesh.Trimesh], instances: Sequence[Instance], cycle: Cycle
) -> Scene:
    """A turning input is shown for a whole turn at least, although the parts may repeat sooner."""
    span = cycle.span * ceil(360 / cycle.span - 1e-9) if cycle.span and cycle.unit == "deg" else cycle.span
    covers = frozenset(name for name, part in parts.items() if part._plan.cover)
    return Scene(meshes, [(own.name, own.part, own.pose) for own in instances], span, cycle.unit, covers)


def _for_display(part: Part, coarser: int) -> trimesh.Trimesh:
    """Thin walls would cross in a coarse mesh, so it stays well within the part's mean thickness."""
    area, volume = part._exact.area_and_volume
    tolerance = coarser * min(_FINEST * float(length(part._mesh.extents)), volume / area / 20)
    finer = part._design.mesh_tolerance / tolerance
    return part._mesh if finer > 0.5 else part._meshed(finer)


def poster(shown: Scene) -> bytes:
    stream = BytesIO()
    Image.open(BytesIO(rendered(shown.placed(), 280).png())).quantize(64).save(stream, "png")
    return stream.getvalue()


def notebook_html(title: str, shown: Scene) -> str:
    style = "width: 100%; height: 560px; border: 0"
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{escape(viewer_page(title, shown))}"></iframe>'
