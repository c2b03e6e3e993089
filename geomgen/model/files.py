"""The files of a checked model, by format."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from geomgen.export.page.render import PAGE, report_page
from geomgen.export.page.scene import Scene
from geomgen.export.parts_lists import Item, parts_list
from geomgen.export.preview import preview_png
from geomgen.export.reports import Report
from geomgen.export.scenes import Instances, glb_bytes, three_mf_bytes
from geomgen.model.results import figures

if TYPE_CHECKING:
    from geomgen.model.built import Model


def model_files(model: "Model", report: Report, kinds: frozenset[str]) -> Iterator[tuple[str, bytes]]:
    """The page comes whatever the formats, with the plots and drawings inside it."""
    work = model._work
    for name, part in model.parts.items():
        if "step" in kinds:
            yield f"{name}.step", part._step
        if "stl" in kinds:
            yield f"{name}.stl", work.mesh_files(name).stl
        if "dxf" in kinds and (cut := work.mesh_files(name).cut):
            yield f"{name}.cut.dxf", cut
        yield from _mesh_files(model, name, [(name, name, np.eye(4))], kinds)
    if model._plan.instances:
        if "step" in kinds:
            yield "assembly.step", model._assembly
        yield from _mesh_files(model, "assembly", [(i.name, i.part, i.pose(0)) for i in model._plan.instances], kinds)
        if "csv" in kinds and any(part.designation for part in model.parts.values()):
            yield "parts-list.csv", _parts_list(model)
    drawings, plots = {}, {}
    for name in model._true_sheets:
        files = work.sheet_files(name, model._warning, kinds)
        drawings[name] = files["svg"]
        yield from ((f"{name}.{kind}", data) for kind, data in files.items() if kind in kinds)
        if "csv" in kinds and (plan := work.inspection_plan(name)):
            yield f"{name}.inspection.csv", plan
    for name, kind in work.documents(kinds).items():
        if kind == "plot":
            plots[name.removesuffix(".plot.png")] = work.document(name)
        if kind in kinds:
            yield name, work.document(name)
    meanings = {name: figure.description.replace("`", "") for name, _, figure in figures(model.design.results)}
    yield PAGE, report_page(report, work.scene, work.view(), meanings, plots, drawings)


def _parts_list(model: "Model") -> bytes:
    quantities = Counter(instance.part for instance in model._plan.instances)
    parts = [model.parts[name] for name in quantities]
    return parts_list([Item(p.name, quantities[p.name], p.designation, p._plan.material.name, p.mass) for p in parts])


def _mesh_files(model: "Model", stem: str, instances: Instances, kinds: frozenset[str]) -> Iterator[tuple[str, bytes]]:
    meshes = {part: model.parts[part]._mesh for _, part, _ in instances if kinds & {"3mf", "glb", "png"}}
    if "3mf" in kinds:
        title = f"{model.design.name}: {stem}"
        yield f"{stem}.3mf", three_mf_bytes(title, meshes, instances, model.design.mesh_tolerance)
    if "glb" in kinds:
        yield f"{stem}.glb", glb_bytes(meshes, instances)
    if "png" in kinds:
        shown = model._work.scene_of(meshes) if stem == "assembly" else Scene(meshes)
        yield f"{stem}.png", preview_png(shown.placed())
