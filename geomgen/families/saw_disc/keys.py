"""The keys of a saw's spec."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Drawing, Material
from geomgen.specs.keys import Choice, Count, Number, Numbers, Section, Table
from geomgen.specs.units import ANGLE, LENGTH, SPEED


class Stack(Table):
    saws: Annotated[int, Count("Saws on the shaft", 2, 400)]
    spacer_thickness: Annotated[float, Number("The free width between two saws", LENGTH, 0.5, 200)]
    spacer_diameter: Annotated[float, Number("Of the spacers and the two end washers", LENGTH, 5, 2000)] = 162.0
    washer_thickness: Annotated[float, Number("Of the washer that clamps each end", LENGTH, 0.5, 200)] = 20.0
    shaft_clearance: Annotated[float, Number("The bore less the shaft's diameter", LENGTH, 0.01, 2)] = 0.1
    shaft_overhang: Annotated[float, Number("Plain shaft beyond each washer", LENGTH, 0, 1000)] = 50.0


class SawDrawing(Drawing):
    thickness_tolerance: Annotated[float, Number("Of the sheet, ±", LENGTH, 0.001, 1)] = 0.05
    flatness_tolerance: Annotated[float, Number("Of the saw", LENGTH, 0.001, 10)] = 0.5
    runout_tolerance: Annotated[float, Number("Of the tips to the bore", LENGTH, 0.001, 10)] = 0.5
    roughness: Annotated[float, Number("Ra of the saw's sides", LENGTH, 0.00001, 0.025)] = 0.00125
    angle_tolerance: Annotated[float, Number("Of the rake and wedge angles, ±", ANGLE, 0.01, 5)] = 1.0
    bore_tolerance: Annotated[float | None, Number("Plus tolerance; by default H9", LENGTH, 0.001, 10)] = None
    spacer_tolerance: Annotated[float, Number("Of a spacer's thickness, ±", LENGTH, 0.001, 1)] = 0.02


class SawKeys(Design):
    family: Annotated[str, Choice("The family", ("saw-disc",))] = "saw-disc"
    teeth: Annotated[int, Count("Teeth of the new saw", 12, 600)]
    root_radius: Annotated[float, Number("Of the fillet at the bottom of each gullet", LENGTH, 0.02, 50)]
    bore: Annotated[float, Number("Diameter of the centre hole", LENGTH, 3, 1500)]
    diameter: Annotated[float, Number("Over the tips of the new saw", LENGTH, 20, 2000)] = 320.0
    thickness: Annotated[float, Number("Of the sheet", LENGTH, 0.1, 20)] = 0.95
    rake_angle: Annotated[float, Number("γ, between a tooth's face and the radius to its tip", ANGLE, 0, 60)] = 38.0
    wedge_angle: Annotated[float, Number("β, between face and back at the tip", ANGLE, 5, 85)] = 20.0
    back_radius: Annotated[
        float | None, Number("Curves the back outward; by default it is straight", LENGTH, 0.1, 5000)
    ] = None
    recut_diameters: Annotated[
        tuple[float, ...] | None, Numbers("Each is cut from the next larger saw when that is worn", LENGTH, 20, 2000)
    ] = None
    recut_keeps: Annotated[
        Literal["teeth", "pitch"], Choice("A re-cut has as many teeth, or the nearest pitch", ("teeth", "pitch"))
    ] = "teeth"
    speed: Annotated[float, Number("Gives the speed of the tips", SPEED, 1, 20_000)] = 730.0
    stack: Annotated[Stack | None, Section("Saws and spacers on their shaft")] = None
    material: Annotated[Material, Section("Of the saws")] = Material()
    stack_material: Annotated[Material, Section("Of the spacers, the washers and the shaft")] = Material()
    drawing: Annotated[SawDrawing, Section("Drawings, their tolerances, and cut files")] = SawDrawing()
