"""The keys of a spec for a spring auger."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Drawing, Material
from geomgen.specs.keys import Choice, Number, Section, Table
from geomgen.specs.units import ANGLE, DENSITY, LENGTH, NUMBER, PERCENTAGE, SPEED

FEWEST_TURNS, MOST_TURNS = 2, 400


class Conveying(Table):
    speed: Annotated[float, Number("Of the spring", SPEED, 1, 20_000)]
    tilt: Annotated[float, Number("γ, of the axis from the vertical: 0 is upright and 90 level", ANGLE, 0, 90)]
    wire_friction: Annotated[float, Number("tan φ, of the goods on the wire", NUMBER, 0, 3)] = 0.4
    tube_friction: Annotated[float, Number("f2, of the goods on the tube", NUMBER, 0.01, 3)] = 0.4
    bulk_density: Annotated[float | None, Number("Of the goods; gives the throughput", DENSITY, 10, 10_000)] = None
    fill: Annotated[float, Number("The share of the annulus that the goods fill", NUMBER, 0.01, 1)] = 0.5
    loss_factor: Annotated[float, Number("The share of that flow that is left by other losses", NUMBER, 0.01, 1)] = 1.0


class AugerDrawing(Drawing):
    diameter_tolerance: Annotated[float, Number("Of the spring's diameter, ±", PERCENTAGE, 0.05, 10)] = 1.0
    pitch_tolerance: Annotated[float, Number("Of its pitch and its length, ±", PERCENTAGE, 0.05, 10)] = 2.0


class AugerKeys(Design):
    alternatives = (("turns", "length"),)

    family: Annotated[str, Choice("The family", ("spring-auger",))] = "spring-auger"
    mesh_tolerance: Annotated[float, Number("The same for meshes and cut files", LENGTH, 0.0005, 5)] = 0.05
    diameter: Annotated[float, Number("2r, over the spring", LENGTH, 5, 500)]
    wire_diameter: Annotated[float, Number("Of the round wire", LENGTH, 0.3, 50)]
    pitch: Annotated[float, Number("t", LENGTH, 0.5, 1000)]
    turns: Annotated[float | None, Number("Give this or `length`", NUMBER, FEWEST_TURNS, MOST_TURNS)] = None
    length: Annotated[float | None, Number("Between the centres of the wire's ends", LENGTH, 1, 30_000)] = None
    hand: Annotated[Literal["right", "left"], Choice("Of the helix", ("right", "left"))] = "right"
    tube_diameter: Annotated[float | None, Number("The tube's bore; by default 1.1 diameters", LENGTH, 5, 1000)] = None
    tube_wall: Annotated[float, Number("Its thickness", LENGTH, 0.3, 50)] = 2.0
    core_diameter: Annotated[float | None, Number("Of a rod inside the spring, if any", LENGTH, 0.5, 500)] = None
    conveying: Annotated[Conveying | None, Section("The duty, for the speed and the throughput")] = None
    material: Annotated[Material, Section("Of the spring")] = Material()
    tube_material: Annotated[Material, Section("Of the tube and the core")] = Material()
    drawing: Annotated[AugerDrawing, Section("Drawings, their tolerances, and cut files")] = AugerDrawing()
