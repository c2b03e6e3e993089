"""The keys of an involute gear's spec: those of the gear, and those of its mate."""

from typing import Annotated

from geomgen.gearing.involute.keys import (
    GREATEST_SHIFT,
    LEAST_SHIFT,
    BallDiameter,
    Bore,
    GearKeys,
    HubOrNone,
    KeywayOrNone,
    SpanTeeth,
    Teeth,
    Thinning,
    TipDiameter,
)
from geomgen.gearing.tolerances import InvoluteDrawing
from geomgen.model.design import Design
from geomgen.model.keys import Material
from geomgen.specs.keys import Choice, Number, Section, Table
from geomgen.specs.units import LENGTH, NUMBER


class Mate(Table):
    teeth: Teeth
    shift: Annotated[
        float | None, Number("Profile shift; 0 unless center_distance is given", NUMBER, LEAST_SHIFT, GREATEST_SHIFT)
    ] = None
    center_distance: Annotated[float | None, Number("The mate's shift is then solved", LENGTH, 0.5, 75_000)] = None
    face_width: Annotated[float | None, Number("By default the gear's; the two are centred", LENGTH, 0.5, 5000)] = None
    backlash: Thinning = 0.0
    tip_diameter: TipDiameter = None
    bore: Bore = 0.0
    span_teeth: SpanTeeth = None
    ball_diameter: BallDiameter = None
    keyway: KeywayOrNone = None
    hub: HubOrNone = None


class InvoluteKeys(GearKeys, Design):
    family: Annotated[str, Choice("The family", ("involute-gear",))] = "involute-gear"
    mate: Annotated[Mate | None, Section("A second gear, cut by the same rack, of the other hand")] = None
    material: Annotated[Material, Section("Of both gears")] = Material()
    drawing: Annotated[InvoluteDrawing, Section("Drawings, their tolerances, and cut files")] = InvoluteDrawing()
