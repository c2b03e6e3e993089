"""The keys of a Novikov pair's spec."""

from typing import Annotated, Literal

from geomgen.gearing.seat import Keyway
from geomgen.gearing.tolerances import GearDrawing, Grade
from geomgen.model.design import Design
from geomgen.model.keys import Material
from geomgen.specs.keys import Choice, Count, Number, Numbers, Section, Table
from geomgen.specs.units import ANGLE, LENGTH, NUMBER, STRESS, TORQUE

LEAST_HELIX_ANGLE, GREATEST_HELIX_ANGLE = 5, 45

_KINDS = Choice("Which rack cuts the teeth", ("elementary", "double-arc"))


def _modules(description: str, least: float, most: float) -> Number:
    return Number(description, NUMBER, least, most)


class ElementaryRack(Table):
    """The paper's rack, in transverse modules. Only the default of `line_offset` is published."""

    kind: Annotated[Literal["elementary"], _KINDS] = "elementary"
    head_radius: Annotated[float, _modules("ρa, radius of the head arc, in transverse modules", 0.1, 2)] = 0.65
    root_radius: Annotated[float, _modules("ρf, radius of the root arc, in transverse modules", 0.1, 2)] = 0.74
    contact_angle: Annotated[float, Number("αk, profile angle at the points of contact", ANGLE, 10, 70)] = 45.0
    line_offset: Annotated[float, _modules("s, between the two racks' datum lines", -0.5, 0.5)] = 0.0716
    transition_gap: Annotated[float, _modules("g, between the two racks' straight pieces", 0.001, 0.3)] = 0.025
    root_clearance: Annotated[float, _modules("c, between a tip and the other gear's root", 0.001, 1)] = 0.05


class DoubleArcRack(Table):
    """A hob's rack, in normal modules. The defaults are an illustrative set and follow no standard."""

    kind: Annotated[Literal["double-arc"], _KINDS] = "double-arc"
    contact_angle: Annotated[float, Number("Profile angle at the points of contact", ANGLE, 10, 70)] = 24.0
    addendum: Annotated[float, _modules("Tip above the datum line, in normal modules like the rest", 0.2, 2)] = 0.9
    dedendum: Annotated[float, _modules("Root below the datum line", 0.2, 2.5)] = 1.1
    head_radius: Annotated[float, _modules("Radius of the head arc", 0.1, 5)] = 1.3
    head_center_height: Annotated[float, _modules("Its centre, outside the datum line", -1, 1)] = 0.0163
    head_center_offset: Annotated[float, _modules("Its centre, beyond the tooth's axis", -2, 5)] = 0.6289
    head_end: Annotated[float, _modules("Where the head arc ends, above the datum line", 0, 1)] = 0.16
    root_radius: Annotated[float, _modules("Radius of the root arc", 0.1, 5)] = 1.41
    root_center_height: Annotated[float, _modules("Its centre, outside the datum line", -1, 1)] = 0.0285
    root_center_offset: Annotated[float, _modules("Its centre, beyond the space's axis", -2, 5)] = 0.6994
    root_end: Annotated[float, _modules("Where the root arc ends, below the datum line", 0, 1)] = 0.2
    transition_radius: Annotated[
        float | None, _modules("Hollow arc between those two ends; by default tangent to the head arc", 0.05, 100)
    ] = None
    fillet_radius: Annotated[float | None, _modules("Root fillet; by default tangent to both root arcs", 0.01, 5)] = (
        None
    )


class Load(Table):
    torque: Annotated[float, Number("Torque on the pinion", TORQUE, 0.001, 100_000_000)]


class Sizing(Table):
    specific_capacity: Annotated[
        float, Number("Allowable t: torque per volume of the two pitch cylinders", STRESS, 0.001, 100)
    ]
    modules: Annotated[
        tuple[float, ...] | None, Numbers("Modules to tabulate; by default seven around `module`", LENGTH, 0.2, 100)
    ] = None


class PairKeys(Design):
    alternatives = (("helix_angle", "center_distance"),)

    family: Annotated[str, Choice("The family", ("novikov-pair",))] = "novikov-pair"
    pinion_teeth: Annotated[int, Count("Teeth of the pinion, which drives", 5, 500)]
    wheel_teeth: Annotated[int, Count("Teeth of the wheel", 5, 500)]
    module: Annotated[float, Number("Normal module", LENGTH, 0.2, 100)]
    helix_angle: Annotated[
        float | None,
        Number(
            "On the reference cylinder; give this or center_distance", ANGLE, LEAST_HELIX_ANGLE, GREATEST_HELIX_ANGLE
        ),
    ] = None
    center_distance: Annotated[float | None, Number("The helix angle is then solved", LENGTH, 1, 75_000)] = None
    face_width: Annotated[float, Number("Face width of both gears", LENGTH, 0.5, 5000)]
    hand: Annotated[Literal["right", "left"], Choice("The pinion's; the wheel has the other", ("right", "left"))] = (
        "right"
    )
    backlash: Annotated[
        float | None,
        Number(
            "Transverse, on the reference circle; by default 0.03 module, or a double-arc rack's own", LENGTH, 0, 50
        ),
    ] = None
    grade: Grade = 7
    pinion_bore: Annotated[float, Number("Diameter; 0 for none", LENGTH, 0, 75_000)] = 0.0
    wheel_bore: Annotated[float, Number("Diameter; 0 for none", LENGTH, 0, 75_000)] = 0.0
    pinion_keyway: Annotated[
        Keyway | None, Section("Of the usual size for the bore, or of a stated width and depth", switch=True)
    ] = None
    wheel_keyway: Annotated[
        Keyway | None, Section("Of the usual size for the bore, or of a stated width and depth", switch=True)
    ] = None
    pinion_ball_diameter: Annotated[
        float | None, Number("Measuring ball; by default one that touches near the contact line", LENGTH, 0.1, 1000)
    ] = None
    wheel_ball_diameter: Annotated[float | None, Number("The same for the wheel", LENGTH, 0.1, 1000)] = None
    rack: Annotated[ElementaryRack | DoubleArcRack, Section("The generating rack")] = ElementaryRack()
    load: Annotated[Load | None, Section("Gives forces and the Hertz contact")] = None
    sizing: Annotated[Sizing | None, Section("Tabulates face widths that carry the load")] = None
    material: Annotated[Material, Section("Of both gears")] = Material()
    drawing: Annotated[GearDrawing, Section("Drawings, their tolerances, and cut files")] = GearDrawing()
