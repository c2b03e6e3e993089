"""The keys of a helical guide's spec."""

from typing import Annotated, Literal

from geomgen.gearing.seat import Keyway
from geomgen.gearing.tolerances import BodyDrawing
from geomgen.model.design import Design
from geomgen.model.keys import Material
from geomgen.specs.keys import Choice, Count, Flag, Number, Section, Table
from geomgen.specs.units import ANGLE, LENGTH, NUMBER


class Toothed(Table):
    tip_diameter: Annotated[
        float | None, Number("By default where a tooth is a quarter of the pitch thick", LENGTH, 1, 2000)
    ] = None
    root_diameter: Annotated[
        float | None, Number("By default where a space is an eighth of the pitch wide", LENGTH, 1, 2000)
    ] = None
    ball_diameter: Annotated[
        float | None, Number("Measuring ball; by default a round size that touches near d", LENGTH, 0.05, 200)
    ] = None


class Shaft(Toothed):
    length: Annotated[float | None, Number("By default the sleeve's length and the stroke", LENGTH, 1, 2000)] = None
    bore: Annotated[float, Number("0 for none", LENGTH, 0, 1000)] = 0.0
    keyway: Annotated[Keyway | None, Section("In the bore", switch=True)] = None


class Sleeve(Toothed):
    outer_diameter: Annotated[
        float | None, Number("By default 1.25 root diameters, or more for deep teeth", LENGTH, 2, 3000)
    ] = None


class Friction(Table):
    flank: Annotated[float, Number("f, between the flanks", NUMBER, 0, 1)] = 0.18
    thrust: Annotated[float, Number("fc, on the seal's face", NUMBER, 0, 1)] = 0.4
    thrust_diameter: Annotated[
        float | None, Number("dc, the mean of that face; by default the mean of the sleeve's wall", LENGTH, 1, 3000)
    ] = None
    pulsating: Annotated[bool, Flag("The load pulses over 1500 times a minute, which quarters both")] = False


class GuideKeys(Design):
    alternatives = (("lead_angle", "lead"),)

    family: Annotated[str, Choice("The family", ("helical-guide",))] = "helical-guide"
    teeth: Annotated[int, Count("z, the starts of the helix", 3, 240)]
    pitch_diameter: Annotated[float, Number("d, where teeth and spaces are equally wide", LENGTH, 5, 1000)]
    lead_angle: Annotated[
        float | None, Number("γ, on d, from the transverse plane; 90 is straight. Or give lead", ANGLE, 10, 90)
    ] = None
    lead: Annotated[float | None, Number("Travel in one whole turn", LENGTH, 2, 1_000_000)] = None
    hand: Annotated[Literal["right", "left"], Choice("Of both helices", ("right", "left"))] = "right"
    tooth_angle: Annotated[
        float, Number("α, of the shaft's teeth and the sleeve's spaces, transverse", ANGLE, 30, 120)
    ] = 90.0
    backlash: Annotated[float, Number("Transverse, on d; each part gives half", LENGTH, 0.01, 10)] = 0.2
    sleeve_length: Annotated[float, Number("Of the sleeve and its teeth", LENGTH, 1, 1000)]
    stroke: Annotated[float, Number("Axial travel of the sleeve", LENGTH, 0, 1000)]
    shaft: Annotated[Shaft, Section("The part with the outer teeth")] = Shaft()
    sleeve: Annotated[Sleeve, Section("The part with the inner teeth")] = Sleeve()
    friction: Annotated[Friction, Section("For the check against self-locking")] = Friction()
    material: Annotated[Material, Section("Of both parts")] = Material()
    drawing: Annotated[BodyDrawing, Section("Drawings, their tolerances, and cut files")] = BodyDrawing()
