"""The keys of one involute gear."""

from typing import Annotated, Literal

from geomgen.gearing.seat import Hub, Keyway
from geomgen.gearing.tolerances import Grade
from geomgen.specs.keys import Choice, Count, Flag, Number, Section, Table
from geomgen.specs.units import ANGLE, LENGTH, NUMBER

LEAST_SHIFT, GREATEST_SHIFT = -1.5, 2
USUAL_TIP_RADIUS = 0.38  # modules


class BasicRack(Table):
    addendum: Annotated[float, Number("Tip above the datum line, in normal modules", NUMBER, 0.3, 2)] = 1.0
    dedendum: Annotated[float, Number("Root below the datum line, in normal modules", NUMBER, 0.3, 2.5)] = 1.25
    tip_radius: Annotated[
        float | None,
        Number("Of the cutter, in normal modules; by default 0.38, or the largest that fits", NUMBER, 0, 1),
    ] = None


Teeth = Annotated[int, Count("Number of teeth", 5, 500)]
Thinning = Annotated[float, Number("Thinning of the teeth: transverse, on the reference circle", LENGTH, 0, 50)]
TipDiameter = Annotated[float | None, Number("By default from the addendum and the shift", LENGTH, 0.5, 100_000)]
Bore = Annotated[float, Number("Diameter; 0 for none", LENGTH, 0, 75_000)]
KeywayOrNone = Annotated[
    Keyway | None, Section("Of the usual size for the bore, or of a stated width and depth", switch=True)
]
HubOrNone = Annotated[Hub | None, Section("A hub on the face z = face width")]
SpanTeeth = Annotated[int | None, Count("Teeth in the span; by default it touches near mid-flank", 1, 300)]
BallDiameter = Annotated[
    float | None, Number("Measuring ball or pin; by default one that touches near mid-flank", LENGTH, 0.1, 1000)
]


class GearKeys(Table):
    teeth: Teeth
    module: Annotated[float, Number("Normal module", LENGTH, 0.2, 100)]
    face_width: Annotated[float, Number("Width of the teeth; of both halves of a herringbone", LENGTH, 0.5, 5000)]
    pressure_angle: Annotated[float, Number("Normal pressure angle", ANGLE, 10, 35)] = 20.0
    helix_angle: Annotated[float, Number("On the reference cylinder; 0 for a spur gear", ANGLE, 0, 45)] = 0.0
    hand: Annotated[
        Literal["right", "left"], Choice("Of the helix; of a herringbone's half at z = 0", ("right", "left"))
    ] = "right"
    herringbone: Annotated[bool, Flag("Whether the hand changes at mid-face")] = False
    shift: Annotated[float, Number("Profile shift x, in normal modules", NUMBER, LEAST_SHIFT, GREATEST_SHIFT)] = 0.0
    backlash: Thinning = 0.0
    tip_diameter: TipDiameter = None
    bore: Bore = 0.0
    grade: Grade = 7
    span_teeth: SpanTeeth = None
    ball_diameter: BallDiameter = None
    keyway: KeywayOrNone = None
    hub: HubOrNone = None
    rack: Annotated[BasicRack, Section("The generating rack")] = BasicRack()
