"""The keys of a roller coupling's spec."""

from typing import Annotated

from geomgen.model.design import Design
from geomgen.model.keys import Drawing, Material
from geomgen.specs.keys import Choice, Count, Number, Section, Table
from geomgen.specs.units import LENGTH


class Holes(Table):
    count: Annotated[int, Count("Evenly spaced; it must divide the rollers", 2, 180)]
    diameter: Annotated[float, Number("Of each, right through; tap or ream them as needed", LENGTH, 0.5, 100)]
    circle_diameter: Annotated[float | None, Number("By default the wheels' mean diameter", LENGTH, 5, 2000)] = None


class CouplingDrawing(Drawing):
    seat_tolerance: Annotated[
        float | None, Number("Plus tolerance of the seats' and grooves' diameter; by default H6", LENGTH, 0.0001, 1)
    ] = None
    position_tolerance: Annotated[
        float, Number("Of each seat's and groove's axis, ±, round the wheel and in depth", LENGTH, 0.0001, 1)
    ] = 0.005


class CouplingKeys(Design):
    family: Annotated[str, Choice("The family", ("roller-coupling",))] = "roller-coupling"
    rollers: Annotated[int, Count("In the fixed wheel", 3, 180)]
    roller_diameter: Annotated[float, Number("Also that of the seats and the grooves", LENGTH, 1, 100)]
    inner_diameter: Annotated[float, Number("Of both wheels", LENGTH, 5, 1900)]
    outer_diameter: Annotated[float, Number("Of both wheels", LENGTH, 10, 2000)]
    grooves: Annotated[int | None, Count("In the moving wheel: the rollers, or a multiple", 3, 360)] = None
    positions: Annotated[int | None, Count("Index positions in a turn; by default one a groove", 2, 360)] = None
    protrusion: Annotated[
        float | None, Number("h1, of a roller from its wheel; by default 0.4 roller diameters", LENGTH, 0.05, 100)
    ] = None
    groove_depth: Annotated[float | None, Number("h2; by default h1 less 0.15 roller diameters", LENGTH, 0.01, 50)] = (
        None
    )
    lift: Annotated[
        float | None, Number("Of the moving wheel, to turn; by default h2 + 0.1 roller diameters", LENGTH, 0.01, 200)
    ] = None
    roller_length: Annotated[float | None, Number("By default nearly the seat's", LENGTH, 0.5, 1000)] = None
    thickness: Annotated[
        float | None, Number("Of each wheel, to its flat face; by default 2 roller diameters", LENGTH, 1, 500)
    ] = None
    holes: Annotated[Holes | None, Section("Fixing holes in both wheels, midway between seats or grooves")] = None
    material: Annotated[Material, Section("Of the wheels and the rollers")] = Material()
    drawing: Annotated[CouplingDrawing, Section("Drawings, their tolerances, and cut files")] = CouplingDrawing()
