"""The keys of a spec for superfinishing rolls."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Drawing, Material
from geomgen.specs.keys import Choice, Count, Number, Numbers, Section, Table
from geomgen.specs.profiles import Profile
from geomgen.specs.units import ANGLE, LENGTH, SPEED


class Grinding(Table):
    wheel_diameter: Annotated[float, Number("The grinding wheel, dressed straight", LENGTH, 1, 2000)] = 500.0
    profile_tolerance: Annotated[float, Number("Allowed error of the radius, ±", LENGTH, 0.0001, 1)] = 0.007
    stations: Annotated[int, Count("Even stations for the least-squares fit", 4, 2001)] = 81
    target: Annotated[
        tuple[tuple[float, float], ...] | None, Profile("A profile of roll-a to grind in place of the exact one")
    ] = None


class Turning(Table):
    nose_radius: Annotated[float, Number("Of the turning tool", LENGTH, 0.05, 25)] = 0.8
    programmed_point: Annotated[
        Literal["tip", "center"],
        Choice("What X and Z steer: the imaginary tip, or the nose's centre", ("tip", "center")),
    ] = "tip"
    allowance: Annotated[float, Number("Stock left on the diameter, for grinding", LENGTH, 0, 10)] = 0.0
    feed: Annotated[float, Number("Per revolution", LENGTH, 0.005, 5)] = 0.15
    spindle_speed: Annotated[float | None, Number("By default that for 120 m/min", SPEED, 1, 20_000)] = None


class RollDrawing(Drawing):
    stations: Annotated[int, Count("Rows of the diameter table", 3, 41)] = 17
    journal_tolerance: Annotated[
        float | None, Number("Whole tolerance, centred; by default js5", LENGTH, 0.0001, 1)
    ] = None
    runout_tolerance: Annotated[
        float | None, Number("Of the working face to the journals; by default half of IT5", LENGTH, 0.0001, 1)
    ] = None
    roughness: Annotated[float, Number("Ra of the working face", LENGTH, 0.00001, 0.025)] = 0.0004


class RollKeys(Design):
    family: Annotated[str, Choice("The family", ("superfinishing-rolls",))] = "superfinishing-rolls"
    workpiece_diameter: Annotated[float, Number("Of the cylinder that the rolls carry", LENGTH, 0.5, 500)]
    roll_diameter: Annotated[float, Number("At mid-length", LENGTH, 10, 1000)]
    length: Annotated[float, Number("Of the working face", LENGTH, 10, 3000)]
    skew_angle: Annotated[float, Number("λ, between each roll's axis and the workpiece's", ANGLE, 0, 10)]
    contact_angle: Annotated[
        float, Number("φ, of the line of centres below the horizontal, at mid-length", ANGLE, 0, 60)
    ]
    journal_diameter: Annotated[
        float | None, Number("At both ends; by default about 0.4 roll diameters", LENGTH, 1, 1000)
    ] = None
    journal_length: Annotated[float | None, Number("Of each; by default 1.25 of its diameter", LENGTH, 1, 1000)] = None
    journal_chamfer: Annotated[
        float | None, Number("45°, at each end; by default 0.025 of its diameter", LENGTH, 0, 50)
    ] = None
    roll_speed: Annotated[float | None, Number("Gives the feed speed", SPEED, 0.1, 10_000)] = None
    other_workpiece_diameters: Annotated[
        tuple[float, ...] | None, Numbers("To be run on the same rolls, after resetting the machine", LENGTH, 0.5, 500)
    ] = None
    grinding: Annotated[Grinding, Section("Grinding on a plain cylindrical grinder")] = Grinding()
    turning: Annotated[Turning, Section("The finishing pass on a lathe")] = Turning()
    material: Annotated[Material, Section("Of the rolls and the workpiece")] = Material()
    drawing: Annotated[RollDrawing, Section("Drawings, their tolerances, and cut files")] = RollDrawing()
