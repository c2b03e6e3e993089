"""The keys of an acoustic panel's spec."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.specs.keys import Choice, Count, Number, Section, Table, Text
from geomgen.specs.pairs import Pair
from geomgen.specs.units import DENSITY, FLOW_RESISTANCE, FLOW_RESISTIVITY, FREQUENCY, LENGTH, PERCENTAGE, TENSION

PUBLISHED = {  # mm
    "base": (15, 25),
    "height": (15, 25),
    "hole": (3, 8),
    "skin_thickness": (3, 5),
    "front_gap": (4, 8),
    "membrane_thickness": (0.15, 0.2),
    "back_gap": (5, 15),
}
SHALLOWEST_GAP, DEEPEST_GAP = 1, 200
MOST_SECTIONS = 20


def _published(name: str, description: str, least: float, most: float) -> Number:
    return Number("{}; published: {} to {}".format(description, *PUBLISHED[name]), LENGTH, least, most)


def _density(description: str) -> Number:
    return Number(description, DENSITY, 10, 25_000)


class Materials(Table):
    skin: Annotated[str, Text("Of the skin")] = "Polyethylene foam"
    skin_density: Annotated[float, _density("Its density")] = 30.0
    frame: Annotated[str, Text("Of both frames")] = "Rubber"
    frame_density: Annotated[float, _density("Its density")] = 1200.0
    membrane: Annotated[str, Text("Of the membrane")] = "PVC film"
    membrane_density: Annotated[float, _density("Its density")] = 1380.0
    back_plate: Annotated[Literal["steel", "aluminium"], Choice("Of the back plate", ("steel", "aluminium"))] = "steel"
    back_plate_density: Annotated[float | None, _density("Its density; by default 7850 or 2700")] = None
    mould: Annotated[str, Text("Of the mould")] = "Aluminium"
    mould_density: Annotated[float, _density("Its density")] = 2700.0


class Acoustics(Table):
    membrane_tension: Annotated[float, Number("Per length of edge; 0 for a limp film", TENSION, 0, 20_000)] = 0.0
    membrane_damping: Annotated[float, Number("Pressure lost per velocity", FLOW_RESISTANCE, 0, 10_000)] = 0.0
    flow_resistivity: Annotated[
        float | None, Number("Of an open-cell skin; without it the skin is rigid", FLOW_RESISTIVITY, 1000, 10_000_000)
    ] = None


class Mould(Table):
    shrinkage: Annotated[float, Number("By which the mould is larger than the skin", PERCENTAGE, 0, 10)] = 0.0
    plate: Annotated[float, Number("Thickness of metal behind each half's form", LENGTH, 2, 200)] = 15.0
    border: Annotated[float, Number("Width of the parting face, which holds four guide holes", LENGTH, 10, 200)] = 25.0


class PanelKeys(Design):
    alternatives = (("back_gap", "target_frequency"),)

    family: Annotated[str, Choice("The family", ("acoustic-panel",))] = "acoustic-panel"
    size: Annotated[
        tuple[float, float] | None, Pair("Overall size to fill with cells", Number("", LENGTH, 10, 10_000))
    ] = None
    sections: Annotated[
        tuple[int, int] | None,
        Pair("Openings of the frames; by default about 200 mm each, or one", Count("", 1, MOST_SECTIONS)),
    ] = None
    cells: Annotated[
        tuple[int, int] | None, Pair("Pyramids in a section; by default as many as fit in size", Count("", 1, 200))
    ] = None
    base: Annotated[float, _published("base", "Side of the air passage's mouth", 2, 200)] = 20.0
    height: Annotated[float, _published("height", "Of the skin, from mouth to apex", 2, 200)] = 20.0
    hole: Annotated[float, _published("hole", "Side of the air passage at the apex", 0.2, 200)] = 5.0
    skin_thickness: Annotated[float, _published("skin_thickness", "Normal to the wall", 0.2, 50)] = 4.0
    pitch: Annotated[float | None, Number("Of the cells; by default base + skin_thickness", LENGTH, 2, 500)] = None
    front_gap: Annotated[float, _published("front_gap", "From the apexes to the membrane", 0.5, 200)] = 6.0
    membrane_thickness: Annotated[float, _published("membrane_thickness", "Of the film", 0.02, 5)] = 0.18
    back_gap: Annotated[
        float | None, _published("back_gap", "Behind the membrane; by default 10", SHALLOWEST_GAP, DEEPEST_GAP)
    ] = None
    target_frequency: Annotated[
        float | None, Number("Of the lowest peak; back_gap is then solved", FREQUENCY, 20, 10_000)
    ] = None
    back_plate_thickness: Annotated[
        float | None, Number("By default, as published, 0.7 for steel and 1 for aluminium", LENGTH, 0.1, 20)
    ] = None
    frame_width: Annotated[float, Number("Of every bar of both frames", LENGTH, 1, 500)] = 10.0
    frame_clearance: Annotated[float, Number("Least distance from a frame to a cell", LENGTH, 0.1, 100)] = 1.0
    materials: Annotated[Materials, Section("Names for the drawings, and densities")] = Materials()
    acoustics: Annotated[Acoustics, Section("Inputs of the absorption estimate")] = Acoustics()
    mould: Annotated[Mould, Section("The two-part mould for one section of the skin")] = Mould()
