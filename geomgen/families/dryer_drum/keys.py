"""The keys of a drying drum's spec."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Material
from geomgen.specs.keys import Choice, Count, Number, Numbers, Section, Table, Text
from geomgen.specs.pairs import Pair
from geomgen.specs.units import ANGLE, DENSITY, HEAT_TRANSFER, LENGTH, NUMBER, SPEED, TEMPERATURE_DIFFERENCE


def _size(description: str, least: float = 1, most: float = 5000) -> Number:
    return Number(description, LENGTH, least, most)


class Foot(Table):
    width: Annotated[float, _size("From the lifter's mid-surface to the foot's edge", 5, 500)] = 70.0
    hole_diameter: Annotated[float, _size("Of the bolt holes, in foot and shell", 2, 60)] = 14.0
    holes: Annotated[int, Count("In each lifter", 1, 20)] = 3


class Rings(Table):
    spacing: Annotated[float, _size("At most; published: 750 to 1250", 100, 50_000)] = 1000.0
    height: Annotated[float | None, _size("Above the shell; by default about diameter / 30")] = None
    thickness: Annotated[float | None, _size("By default twice the shell's", 1, 200)] = None


class Stringers(Table):
    count: Annotated[int, Count("Around the shell", 1, 48)] = 6
    height: Annotated[float | None, _size("Above the shell; by default about diameter / 40")] = None
    thickness: Annotated[float | None, _size("By default twice the shell's", 1, 200)] = None


class Trunnions(Table):
    front_diameter: Annotated[float | None, _size("Outside of the hollow one; by default about 0.4 diameters", 20)] = (
        None
    )
    front_length: Annotated[float | None, _size("By default about 0.15 diameters", 10)] = None
    rear_diameter: Annotated[float | None, _size("Of the stub shaft; by default about diameter / 20", 5, 1000)] = None
    rear_length: Annotated[float | None, _size("By default about 0.12 diameters", 10)] = None
    thickness: Annotated[
        float | None, _size("Of front wall, tube, flange, disc and spokes; by default three times the shell's", 1, 200)
    ] = None
    spokes: Annotated[int, Count("That carry the stub shaft", 3, 24)] = 6
    spoke_width: Annotated[float | None, _size("By default about diameter / 25", 5, 1000)] = None


class Load(Table):
    """No measured factor has a default."""

    name: Annotated[str, Text("Of what is dried")] = "any load"
    flow: Annotated[Literal["free", "fibrous"], Choice("Fibres have no angle of repose", ("free", "fibrous"))] = "free"
    repose_angle: Annotated[float | None, Number("Of a free-flowing load, at rest", ANGLE, 5, 70)] = None
    bulk_density: Annotated[float | None, Number("Gives the mass on a lifter", DENSITY, 5, 10_000)] = None
    empty_share: Annotated[float | None, Number("a′, of a lifter's pocket; measured", NUMBER, 0, 1)] = None
    spread: Annotated[float | None, Number("ξ, growth of the area while falling; measured", NUMBER, 0.1, 100)] = None
    spilling_lifters: Annotated[float | None, Number("m, that spill at once; measured", NUMBER, 0.1, 100)] = None


class Heat(Table):
    exposure: Annotated[
        float | None, Number("a, how well the gas reaches the falling load; measured", NUMBER, 0.001, 10)
    ] = None
    convection: Annotated[float | None, Number("αk, to the falling load; measured", HEAT_TRANSFER, 0.01, 10_000)] = None
    falling_surface: Annotated[float | None, Number("Fs, in m² per m³ of drum; measured", NUMBER, 0.001, 10_000)] = None
    temperature_difference: Annotated[
        float | None, Number("ΔT, the mean between gas and load", TEMPERATURE_DIFFERENCE, 0.1, 2000)
    ] = None
    whole_factor: Annotated[float, Number("kα, all heat over that taken up in falling; published", NUMBER, 1, 5)] = 2.0
    inlet_factor: Annotated[float, Number("K; published", NUMBER, 0.5, 2)] = 1.2


class DrumKeys(Design):
    family: Annotated[str, Choice("The family", ("dryer-drum",))] = "dryer-drum"
    mesh_tolerance: Annotated[float, Number("The same for meshes and cut files", LENGTH, 0.0005, 5)] = 0.25
    diameter: Annotated[float, _size("Inside the shell", 200, 8000)]
    length: Annotated[float, _size("Of the shell", 200, 50_000)]
    shell_thickness: Annotated[float, _size("Of its plates", 0.5, 80)] = 5.0
    lifter_count: Annotated[int, Count("In each row", 2, 72)] = 12
    lifter_shape: Annotated[
        Literal["flat", "convex", "concave", "bent"],
        Choice("Convex bulges towards the load that it lifts", ("flat", "convex", "concave", "bent")),
    ] = "flat"
    lifter_height: Annotated[float | None, _size("The radial chord; not for a bent lifter", 10, 8000)] = None
    lifter_thickness: Annotated[float, _size("Of its sheet", 0.5, 40)] = 4.0
    lifter_radius: Annotated[
        float | None, _size("Of a curved lifter's mid-surface; by default 1.2 heights", 5, 50_000)
    ] = None
    lifter_legs: Annotated[
        tuple[float, ...] | None,
        Numbers("Of a bent lifter, from the shell; on the mid-surface, to sharp corners", LENGTH, 2, 8000),
    ] = None
    lifter_angles: Annotated[
        tuple[float, ...] | None, Numbers("By which each further leg turns towards the load", ANGLE, -150, 150)
    ] = None
    bend_radius: Annotated[float | None, _size("Inside; by default 1.5 lifter thicknesses", 0.2, 500)] = None
    lifter_rows: Annotated[int | None, Count("Along the drum; by default as few as the stock sheet allows", 1, 50)] = (
        None
    )
    row_gap: Annotated[float, _size("Between rows, and at both ends", 1, 5000)] = 20.0
    stagger: Annotated[float, Number("Share of a pitch by which every second row is turned", NUMBER, 0, 0.5)] = 0.0
    stock_sheet: Annotated[tuple[float, float], Pair("The largest sheet to hand", _size("", 200, 50_000))] = (
        6000.0,
        2000.0,
    )
    direction: Annotated[
        Literal["anticlockwise", "clockwise"], Choice("Of turning, seen from the rear", ("anticlockwise", "clockwise"))
    ] = "anticlockwise"
    speed: Annotated[float | None, Number("Without it the load is taken at rest", SPEED, 0, 500)] = None
    foot: Annotated[Foot | None, Section("Bolts the lifters on; without it they are welded", switch=True)] = None
    rings: Annotated[Rings | None, Section("Around the shell; on by default", switch=True)] = Rings()
    stringers: Annotated[Stringers | None, Section("Along the shell; on by default", switch=True)] = Stringers()
    trunnions: Annotated[Trunnions | None, Section("At both ends; on by default", switch=True)] = Trunnions()
    steel: Annotated[Material, Section("Of every part")] = Material()
    material: Annotated[Load, Section("What is dried")] = Load()
    heat: Annotated[Heat, Section("Inputs of the paper's heat calculation")] = Heat()
