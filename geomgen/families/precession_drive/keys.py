"""The keys of a precession drive's spec."""

from typing import Annotated, Literal

from geomgen.model.design import Design
from geomgen.model.keys import Material
from geomgen.specs.keys import Choice, Count, Flag, Number, NumberOrAuto, Section, Sections, Table
from geomgen.specs.units import ANGLE, LENGTH, NUMBER, STRESS, TORQUE

FEWEST_PERIODS, MOST_PERIODS = 4, 120
LEAST_NUTATION, GREATEST_NUTATION = 0.02, 20
GREATEST_LATITUDE = 45
GREATEST_CONTACT_ANGLE = 70


def _length(description: str, least: float, most: float) -> Number:
    return Number(description, LENGTH, least, most)


class StageKeys(Table):
    rotor_periods: Annotated[int, Count("zp, waves of the rotor's track", FEWEST_PERIODS, MOST_PERIODS)]
    ring_periods: Annotated[
        int, Count("zi, waves of the ring's track: 2 more or 2 fewer", FEWEST_PERIODS, MOST_PERIODS)
    ]
    latitude: Annotated[
        float | None,
        Number(
            "λ; by default 0, or for two stages opposite and as small as fits",
            ANGLE,
            -GREATEST_LATITUDE,
            GREATEST_LATITUDE,
        ),
    ] = None


class Bolts(Table):
    count: Annotated[int | None, Count("Equally spaced, the first on +X; by default 8 if they fit", 1, 360)] = None
    diameter: Annotated[float | None, _length("Of a hole; by default a clearance hole that fits", 0.3, 200)] = None
    circle_diameter: Annotated[float | None, _length("By default in the middle of the free face", 1, 8000)] = None


class Accuracy(Table):
    cutter_path_tolerance: Annotated[float, _length("±, on the diameter of the cutter's path", 0, 1)] = 0.01
    ball_tolerance: Annotated[float | None, _length("±, on the diameter; by default from the paper's table", 0, 1)] = (
        None
    )
    cutter_wear: Annotated[float, _length("Greatest loss of the finishing cutter's diameter", 0, 1)] = 0.005
    sphere_grade: Annotated[int, Count("ISO 286 grade of the spheres: h outside, H inside", 5, 14)] = 7
    sphere_tolerance: Annotated[float | None, _length("Width of that tolerance, in place of the grade", 0.0001, 10)] = (
        None
    )
    fit_grade: Annotated[int, Count("Grade of the bore, the shaft and the ring's outside", 5, 14)] = 7
    fit_tolerance: Annotated[float | None, _length("Width of that tolerance, in place of the grade", 0.0001, 10)] = None


class Load(Table):
    torque: Annotated[float, Number("Torque on the output", TORQUE, 0.001, 100_000_000)]


class Milling(Table):
    shank_diameter: Annotated[
        float | None, _length("Behind the cutter's ball; by default the thickest that clears", 0.1, 200)
    ] = None
    rotor_tool_tilt: Annotated[float, Number("Of the tool from the sphere's normal, towards +Z", ANGLE, -60, 60)] = 0.0
    ring_tool_tilt: Annotated[
        float | None, Number("The same in a ring; by default where the shank is clearest", ANGLE, -60, 60)
    ] = None
    finishing_allowance: Annotated[
        float | None, _length("Left all round by the smaller roughing cutter; by default 0.02 ball", 0.005, 10)
    ] = None
    roughing_depth: Annotated[float | None, _length("Greatest depth of a pass; by default 0.1 ball", 0.01, 100)] = None


class DriveKeys(Design):
    family: Annotated[str, Choice("The family", ("precession-drive",))] = "precession-drive"
    base_diameter: Annotated[float, _length("Db, of the sphere through the balls' centres", 10, 3000)]
    ball_diameter: Annotated[float, _length("Dre", 1, 150)]
    cutter_diameter: Annotated[float | None, _length("Dpc, of the ball-end cutter; by default 1.02 ball", 1, 200)] = (
        None
    )
    cage_gap: Annotated[float | None, _length("Ts, between the two spheres; by default 0.2 ball", 0.05, 100)] = None
    contact_angle: Annotated[
        float | Literal["auto"],
        NumberOrAuto("α; auto is the least that keeps the contact off the edge", ANGLE, 1, GREATEST_CONTACT_ANGLE),
    ] = "auto"
    nutation_angle: Annotated[
        float | None,
        Number("β, the rotor's tilt; by default one that leaves no ridge", ANGLE, LEAST_NUTATION, GREATEST_NUTATION),
    ] = None
    held: Annotated[
        Literal["ring", "rotor"], Choice("What is kept from turning; with two stages, ring 1", ("ring", "rotor"))
    ] = "ring"
    target_ratio: Annotated[
        float | None,
        Number("Lists the nearest period counts, and without stages builds the first", NUMBER, -100_000, 100_000),
    ] = None
    planetary_ratio: Annotated[
        float | None, Number("Of an added stage, which is not built; it multiplies the ratio", NUMBER, -1000, 1000)
    ] = None
    rotor_width: Annotated[float | None, _length("Centred on the sphere; by default the tracks and lands", 1, 3000)] = (
        None
    )
    rotor_bore: Annotated[
        float | None, _length("Seat of the rotor's bearing; 0 for no bore and no shaft; by default to suit", 0, 3000)
    ] = None
    ring_width: Annotated[float | None, _length("Centred on its track; by default the track and lands", 1, 3000)] = None
    ring_outer_diameter: Annotated[float | None, _length("By default with room for bolts", 10, 8000)] = None
    split_ring: Annotated[bool, Flag("Make each ring in pieces, one a gate through which the balls go in")] = False
    split_cage: Annotated[
        bool | None, Flag("Slit each cage, to spring it over the rotor; by default with split_ring, where needed")
    ] = None
    cage_yield_strength: Annotated[
        float | None,
        Number("That a slit cage may reach as it is sprung on; by default 0.002 of its modulus", STRESS, 1, 5000),
    ] = None
    cage_clearance: Annotated[float | None, _length("To each sphere; by default 0.1 cage_gap", 0.005, 50)] = None
    pocket_clearance: Annotated[
        float | None, _length("A cage hole's diameter less the ball's; by default 0.02 ball", 0.005, 20)
    ] = None
    cage_width: Annotated[float | None, _length("By default the holes and a rim of 0.2 ball each side", 1, 3000)] = None
    journal_diameter: Annotated[float | None, _length("Of the inclined journal; by default 0.65 bore", 0.5, 3000)] = (
        None
    )
    shaft_diameter: Annotated[float | None, _length("Of the shaft's two ends; by default to suit", 0.3, 3000)] = None
    shaft_length: Annotated[float | None, _length("Overall; by default 1.5 diameters beyond each side", 2, 10_000)] = (
        None
    )
    rotor_bolts: Annotated[Bolts | None, Section("Through holes in the rotor's face", switch=True)] = None
    ring_bolts: Annotated[Bolts | None, Section("Through holes in each ring's face", switch=True)] = None
    stages: Annotated[tuple[StageKeys, ...] | None, Sections("A track on the rotor, with its ring and cage", 2)] = None
    load: Annotated[Load | None, Section("Gives the balls' forces and the Hertz contact")] = None
    accuracy: Annotated[Accuracy, Section("The errors that the tolerance study allows for")] = Accuracy()
    milling: Annotated[Milling, Section("The cutter paths")] = Milling()
    material: Annotated[Material, Section("Of the wheels, the balls and the shaft")] = Material()
    cage_material: Annotated[Material, Section("Of the cages")] = Material()
