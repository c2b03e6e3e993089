"""The keys of a gear blank's spec."""

from typing import Annotated, Literal

from geomgen.gearing.involute.keys import GearKeys
from geomgen.gearing.tolerances import InvoluteDrawing
from geomgen.model.design import Design
from geomgen.model.keys import Material
from geomgen.specs.keys import Choice, Count, Number, Section, Table
from geomgen.specs.units import ANGLE, LENGTH, NUMBER

GAP_FORMS = ("all", "flank-and-fillet", "flank")


def _error(description: str) -> Number:
    return Number(description, LENGTH, 0, 5)


def _size(description: str, least: float = 0.1, most: float = 75_000) -> Number:
    return Number(description, LENGTH, least, most)


class Errors(Table):
    """Each of the ten terms is stated, or comes from the keys that follow it. A stated term wins."""

    grade: Annotated[int | None, Count("Accuracy grade of the forged teeth, after ISO 1328-1:1995", 0, 12)] = None
    thickness: Annotated[float | None, _error("E, by which a forged tooth may be too thin")] = None
    shift_deviation: Annotated[float | None, _error("For E: upper deviation of the rack shift, without sign")] = None
    shift_tolerance: Annotated[float | None, _error("For E: tolerance of the rack shift")] = None
    span_deviation: Annotated[float | None, _error("For E: upper deviation of the span, without sign")] = None
    span_tolerance: Annotated[float | None, _error("For E: tolerance of the span")] = None
    roughness: Annotated[float | None, _error("Rz of the forged flanks")] = None
    defect_depth: Annotated[float | None, _error("T, depth of the faulty surface layer")] = None
    eccentricity: Annotated[float | None, _error("e, of the teeth to the bore; or half the grade's runout")] = None
    pitch: Annotated[float | None, _error("Fp, total cumulative pitch deviation; or from grade")] = None
    warp: Annotated[float | None, _error("ρ, warp of the forging")] = None
    specific_warp: Annotated[float | None, Number("For ρ: µm of warp per mm of seat_distance", NUMBER, 0, 50)] = None
    helix: Annotated[float | None, _error("Fβ, total helix deviation; or from grade")] = None
    centering: Annotated[float | None, _error("ε1, of the bore on the arbor")] = None
    largest_bore: Annotated[float | None, _size("For ε1: upper limit of the bore when the teeth are cut")] = None
    smallest_arbor: Annotated[float | None, _size("For ε1: lower limit of the arbor")] = None
    face_runout: Annotated[float | None, _error("ε2, offset of the teeth from a seat that is out of square")] = None
    seat_runout: Annotated[float | None, _error("For ε2: axial runout of the seating face")] = None
    seat_diameter: Annotated[float | None, _size("For ε2: diameter of that face")] = None
    seat_distance: Annotated[
        float | None, _size("For ρ and ε2: from the seat to the far face of the teeth; by default the face width")
    ] = None
    indexing: Annotated[float | None, _error("εφ, of the locator that finds a tooth space")] = None


class Die(Table):
    wall: Annotated[float | None, _size("Around the cavity; by default half its radius", 1, 5000)] = None
    floor: Annotated[float | None, _size("Under the cavity; by default half its depth", 1, 5000)] = None
    material: Annotated[Material, Section("Of the die")] = Material(name="Hot-work tool steel")


class BlankKeys(Design):
    family: Annotated[str, Choice("The family", ("gear-blank",))] = "gear-blank"
    allowance: Annotated[
        float | None, _size("Z, on the tooth's thickness, both sides; by default from [errors]", 0.01, 100)
    ] = None
    scatter_factor: Annotated[float, Number("K, for errors that are not normal", NUMBER, 1.2, 1.3)] = 1.2
    gap_form: Annotated[Literal["all", "flank-and-fillet", "flank"], Choice("Where stock is left", GAP_FORMS)] = "all"
    tip_allowance: Annotated[float | None, _size("On the tip's radius; by default Z / 2, rounded up", 0, 100)] = None
    face_allowance: Annotated[
        float | None, _size("On each face and round the hub; by default Z, rounded up", 0, 100)
    ] = None
    bore_allowance: Annotated[float | None, _size("On the bore's radius; by default Z, rounded up", 0, 100)] = None
    draft: Annotated[float, Number("Of the teeth", ANGLE, 0, 5)] = 0.25
    hub_draft: Annotated[float, Number("Of the hub and the bore", ANGLE, 0, 15)] = 3.0
    least_draft: Annotated[
        float | None, Number("That every wall in the die must have; unset, a wall with none only warns", ANGLE, 0, 15)
    ] = None
    corner_radius: Annotated[
        float | None, _size("Between flank and tip; by default 0.8 of the stock on the flank", 0.002, 100)
    ] = None
    fillet_radius: Annotated[
        float | None, _size("Least radius wanted in a tooth space; by default 0.1 module", 0.01, 100)
    ] = None
    edge_radius: Annotated[
        float | None, _size("On the hub and the bore; by default face_allowance, or what fits", 0, 100)
    ] = None
    shrinkage: Annotated[float, Number("The cavity is 1 + this times the cold blank", NUMBER, 0, 0.05)] = 0.015
    thickness_tolerance: Annotated[
        float | None, _size("Minus tolerance of a forged tooth; by default E, or Z / 4 with no [errors]", 0.001, 10)
    ] = None
    uncleaned_limit: Annotated[float, Number("Per cent of flanks that may fail to clean up", NUMBER, 0.01, 100)] = 1.0
    gear: Annotated[GearKeys, Section("The finished gear")]
    errors: Annotated[Errors | None, Section("Errors of forging and set-up, from which Z is calculated")] = None
    die: Annotated[Die, Section("The round block that holds the cavity")] = Die()
    material: Annotated[Material, Section("Of the gear and the blank")] = Material()
    drawing: Annotated[InvoluteDrawing, Section("Drawings, the gear's tolerances, and its cut file")] = (
        InvoluteDrawing()
    )
