"""The files of a checked model, by format."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from geomgen.export.page.render import PAGE
from geomgen.export.page.scene import laid
from geomgen.export.preview import preview_png
from geomgen.export.scenes import Instances, glb_bytes, three_mf_bytes
from geomgen.export.svg import sheet_svg
from geomgen.model import sheets, showing

if TYPE_CHECKING:
    from geomgen.model.built import Model


def model_files(model: "Model", kinds: frozenset[str]) -> Iterator[tuple[str, bytes]]:
    """The page comes whatever the formats, with the plots and drawings inside it."""
    for name, part in model.parts.items():
        if "step" in kinds:
            yield f"{name}.step", part._step
        if "stl" in kinds:
            yield f"{name}.stl", part._stl
        if "dxf" in kinds and part._plan.contours:
            yield f"{name}.cut.dxf", part._cut
        yield from _mesh_files(model, name, [(name, name, np.eye(4))], kinds)
    if model._plan.instances:
        if "step" in kinds:
            yield "assembly.step", model._assembly
        yield from _mesh_files(model, "assembly", [(i.name, i.part, i.pose(0)) for i in model._plan.instances], kinds)
    drawings, plots = {}, {}
    for name, layout in model._layouts.items():
        title = f"{model.design.name}: {name}"
        yield from sheets.files(name, title, layout, kinds)
        drawings[name] = sheet_svg(layout, title)
        if "svg" in kinds:
            yield f"{name}.svg", drawings[name]
    for document in (own for own in model._plan.documents if own.kind in kinds | {"plot"}):
        content = document.content()
        if document.kind == "plot":
            plots[document.name.removesuffix(".plot.png")] = content
        if document.kind in kinds:
            yield document.name, content
    yield PAGE, showing.page(model, plots, drawings)


def _mesh_files(model: "Model", stem: str, instances: Instances, kinds: frozenset[str]) -> Iterator[tuple[str, bytes]]:
    meshes = {name: part._mesh for name, part in model.parts.items()}
    if "3mf" in kinds:
        title = f"{model.design.name}: {stem}"
        yield f"{stem}.3mf", three_mf_bytes(title, meshes, instances, model.design.mesh_tolerance)
    if "glb" in kinds:
        yield f"{stem}.glb", glb_bytes(meshes, instances)
    if "png" in kinds:
        seen = [own for own in instances if len(instances) == 1 or not model.parts[own[1]]._plan.cover]
        yield f"{stem}.png", preview_png(laid([(meshes[part], pose) for _, part, pose in seen]))
