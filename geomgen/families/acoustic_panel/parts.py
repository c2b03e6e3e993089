"""The five layers, the mould, their assembly and their files."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise

from geomgen.families.acoustic_panel import drawing, features
from geomgen.families.acoustic_panel.cells import rectangle
from geomgen.families.acoustic_panel.checks import layer_checks, mould_checks
from geomgen.families.acoustic_panel.geometry import Layer, Panel
from geomgen.families.acoustic_panel.keys import PanelKeys
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.families.acoustic_panel.results import PanelResults
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import backwards
from geomgen.kernel.transforms import translation
from geomgen.model.documents import plot_document, table_document
from geomgen.model.keys import Material
from geomgen.model.plan import Built, PartPlan, Plan, Touch, standing
from geomgen.verify.checks import Check


def panel_plan(keys: PanelKeys, panel: Panel, results: Callable[[], PanelResults]) -> Plan:
    section = panel.layout.one_section(1 + keys.mould.shrinkage / 100)
    metal = Material(name=keys.materials.mould, density=keys.materials.mould_density)
    core = features.core_features(section, keys.mould)
    cavity = features.cavity_features(section, keys.mould)
    mould = [
        PartPlan("mould-core", core, metal, drawing.mould_sheet(section, keys.mould, core=True)),
        PartPlan("mould-cavity", cavity, metal, drawing.mould_sheet(section, keys.mould, core=False)),
    ]
    return Plan(
        parts=[*(_part(panel.layout, layer) for layer in panel.layers.values()), *mould],
        instances=[standing(name, translation(z=layer.bottom)) for name, layer in panel.layers.items()],
        clearances=[Touch(f"{upper}_{lower}", upper, lower) for upper, lower in pairwise(panel.layers)],
        built_checks=partial(_built_checks, keys, panel, section),
        assembly_sheet=lambda: drawing.assembly_sheet(keys, panel, results()),
        documents=[
            table_document("absorption", lambda: results().absorption),
            table_document("bill-of-materials", lambda: results().bill_of_materials),
            plot_document("absorption", lambda: drawing.absorption_plot(panel, results())),
        ],
    )


def _part(layout: Layout, layer: Layer) -> PartPlan:
    if layer.name == "skin":
        return PartPlan("skin", features.skin_features(layout), layer.material, partial(drawing.skin_sheet, layout))
    loops = [rectangle(layout.size)]
    body = [features.plate(layout, 0, layer.thickness)]
    if layer.name.endswith("frame"):
        body = features.frame_features(layout, layer.thickness)
        loops += [backwards(rectangle(layout.opening, center)) for center in layout.section_centers]
    return PartPlan(layer.name, body, layer.material, drawing.layer_sheet(layer), list(map(Contour, loops)))


def _built_checks(keys: PanelKeys, panel: Panel, section: Layout, built: Mapping[str, Built]) -> Iterator[Check]:
    yield from layer_checks(keys, panel, {name: part.mesh for name, part in built.items()})
    yield from mould_checks(keys, section, built["mould-core"].mesh, built["mould-cavity"].mesh)
