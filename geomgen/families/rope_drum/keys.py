"""The keys of a spec for a rope drum."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Drawing, Material
from geomgen.specs.keys import Choice, Count, Number, Section, Table
from geomgen.specs.units import FORCE, LENGTH, MASS, NUMBER, PERCENTAGE, STRESS, VELOCITY

MOST_TURNS = 400


class Hoist(Table):
    load: Annotated[float, Number("Q, on the hook", MASS, 1, 10_000_000)]
    reeving: Annotated[
        Literal["twin", "single"], Choice("Whether two rope ends are wound in, or one", ("twin", "single"))
    ] = "twin"
    ratio: Annotated[int, Count("i, the speed of the rope over that of the hook", 1, 40)]
    lift: Annotated[float, Number("H, the hook's travel", LENGTH, 100, 5_000_000)]
    allowed_stress: Annotated[float, Number("σ, of the wall in compression", STRESS, 5, 1000)]
    efficiency: Annotated[float, Number("η, of the reeving", NUMBER, 0.3, 1)] = 0.93
    load_factor: Annotated[float, Number("On Q, for the hook block and the rope", NUMBER, 1, 3)] = 1.05
    rope_force: Annotated[float | None, Number("S, in place of the calculated force", FORCE, 1, 100_000_000)] = None
    speed: Annotated[float | None, Number("Of the hook; gives the drum's speed and power", VELOCITY, 0.01, 1500)] = None
    gear_efficiency: Annotated[float, Number("From the motor to the drum", NUMBER, 0.1, 1)] = 0.94
    winding_diameter: Annotated[
        float | None, Number("Dm; by default D + d for one layer and D + 2d for two", LENGTH, 10, 7000)
    ] = None
    spare_turns: Annotated[float, Number("Of each rope, left on the drum at the lowest hook", NUMBER, 0, 20)] = 2.0
    clamp_turns: Annotated[float, Number("Of each rope, under its clamps", NUMBER, 0, 20)] = 3.0
    breaking_force: Annotated[float | None, Number("Of the rope", FORCE, 1, 1_000_000_000)] = None
    safety_factor: Annotated[float, Number("Least breaking force over S", NUMBER, 1, 20)] = 5.0


class Flanges(Table):
    diameter: Annotated[float | None, Number("By default 2 d above the top layer", LENGTH, 10, 10_000)] = None
    width: Annotated[float | None, Number("By default about d", LENGTH, 0.5, 500)] = None


class DrumDrawing(Drawing):
    grade: Annotated[int, Count("IT grade of the diameters and the groove", 7, 14)] = 11
    roughness: Annotated[float, Number("Ra of the groove", LENGTH, 0.0001, 0.05)] = 0.0063


class DrumKeys(Design):
    family: Annotated[str, Choice("The family", ("rope-drum",))] = "rope-drum"
    mesh_tolerance: Annotated[float, Number("The same for meshes and cut files", LENGTH, 0.0005, 5)] = 0.25
    rope_diameter: Annotated[float, Number("d, nominal", LENGTH, 1, 150)]
    diameter: Annotated[float, Number("D, at the bottom of the groove", LENGTH, 10, 6000)]
    grooves: Annotated[
        Literal["right", "left", "pair"], Choice("One groove of that hand, or one of each", ("right", "left", "pair"))
    ] = "right"
    turns: Annotated[
        float | None, Number("Of each groove, in quarters; by default what the hoist needs", NUMBER, 2, MOST_TURNS)
    ] = None
    layers: Annotated[int, Count("Of rope; two need flanges", 1, 2)] = 1
    pitch: Annotated[float | None, Number("By default 1.1 d", LENGTH, 1, 450)] = None
    groove_radius: Annotated[float | None, Number("By default 0.53 d", LENGTH, 0.5, 150)] = None
    groove_depth: Annotated[float | None, Number("By default 0.3 d", LENGTH, 0.1, 75)] = None
    wall: Annotated[
        float | None,
        Number(
            "Under the groove; by default what the hoist needs but at least d / 2, or with no hoist d",
            LENGTH,
            0.5,
            2700,
        ),
    ] = None
    end_length: Annotated[
        float | None,
        Number("From an end or a flange to the groove's first centre; by default 1 pitch", LENGTH, 0.5, 3000),
    ] = None
    middle_length: Annotated[
        float | None, Number("Between the last centres of a pair; by default 4 pitches", LENGTH, 1, 6000)
    ] = None
    rope_oversize: Annotated[float, Number("How much thicker than d a new rope may be", PERCENTAGE, 0, 10)] = 5.0
    least_bend_ratio: Annotated[float, Number("Least (D + d) / d; the duty sets it", NUMBER, 8, 150)] = 18.0
    hoist: Annotated[Hoist | None, Section("The duty, which sizes the groove's length and the wall")] = None
    flanges: Annotated[Flanges | None, Section("At both ends, and between a pair with two layers", switch=True)] = None
    material: Annotated[Material, Section("Of the drum")] = Material()
    drawing: Annotated[DrumDrawing, Section("The drawing, its tolerances, and the cut file")] = DrumDrawing()
