"""The keys of a spec for a screw of changing lead."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Drawing, Material
from geomgen.specs.keys import Choice, Count, Number, Section
from geomgen.specs.units import ANGLE, LENGTH, NUMBER

FEWEST_TURNS, MOST_TURNS = 2, 300


class ScrewDrawing(Drawing):
    grade: Annotated[int, Count("IT grade of the outside diameter and the barrel's bore", 6, 11)] = 7
    runout_tolerance: Annotated[
        float | None, Number("Of the crest to the shank; by default one IT grade's width", LENGTH, 0.001, 10)
    ] = None
    roughness: Annotated[float, Number("Ra of the flight and the channel", LENGTH, 0.00002, 0.025)] = 0.0008


class ScrewKeys(Design):
    alternatives = (("turns", "length"),)

    family: Annotated[str, Choice("The family", ("variable-pitch-screw",))] = "variable-pitch-screw"
    mesh_tolerance: Annotated[float, Number("The same for meshes and cut files", LENGTH, 0.0005, 5)] = 0.03
    diameter: Annotated[float, Number("Over the flight, at its start", LENGTH, 5, 800)]
    last_diameter: Annotated[float | None, Number("At its end, for a conical screw", LENGTH, 5, 800)] = None
    first_lead: Annotated[float, Number("The rise of the first turn", LENGTH, 1, 3000)]
    last_lead: Annotated[float | None, Number("That of the last turn; by default the same", LENGTH, 1, 3000)] = None
    turns: Annotated[float | None, Number("Of each start; give this or `length`", NUMBER, FEWEST_TURNS, MOST_TURNS)] = (
        None
    )
    length: Annotated[float | None, Number("From the flight's first centre to its last", LENGTH, 2, 20_000)] = None
    first_depth: Annotated[float, Number("Of the channel, at the flight's start", LENGTH, 0.2, 350)]
    last_depth: Annotated[float | None, Number("At its end; by default the same", LENGTH, 0.2, 350)] = None
    starts: Annotated[int, Count("Flights side by side", 1, 8)] = 1
    hand: Annotated[Literal["right", "left"], Choice("Of the flight", ("right", "left"))] = "right"
    flight_width: Annotated[
        float | None, Number("Of the crest, along the axis; by default about 0.1 diameters", LENGTH, 0.1, 500)
    ] = None
    flank_angle: Annotated[
        float, Number("Of each flank from the radius, in a section along the axis", ANGLE, 0, 45)
    ] = 0.0
    fillet_radius: Annotated[
        float | None,
        Number("At the flight's foot, in that section; by default about half the least depth", LENGTH, 0, 200),
    ] = None
    end_length: Annotated[
        float | None, Number("Of the core beyond each end's centre; by default just past the foot", LENGTH, 0.1, 2000)
    ] = None
    shank_diameter: Annotated[float | None, Number("By default about 0.9 of the core's", LENGTH, 0.1, 800)] = None
    shank_length: Annotated[float | None, Number("By default 2.5 of its diameter", LENGTH, 1, 3000)] = None
    tip_length: Annotated[float, Number("Of a cone on the far end; 0 leaves it flat", LENGTH, 0, 1000)] = 0.0
    clearance: Annotated[
        float | None, Number("In the barrel, on the radius; by default 0.002 diameters, at least 0.1", LENGTH, 0.01, 50)
    ] = None
    barrel_wall: Annotated[float | None, Number("At its thinnest; by default 0.25 diameters", LENGTH, 0.5, 500)] = None
    material: Annotated[Material, Section("Of the screw")] = Material()
    barrel_material: Annotated[Material, Section("Of the barrel")] = Material()
    helix_step: Annotated[float, Number("Between the rows of `screw.helix.csv`", ANGLE, 0.5, 360)] = 10.0
    drawing: Annotated[ScrewDrawing, Section("Drawings, their tolerances, and cut files")] = ScrewDrawing()
