"""Tables that the specs of many families hold."""

from dataclasses import dataclass
from typing import Annotated, Literal

from geomgen.specs.keys import Choice, Number, Table, Text
from geomgen.specs.units import DENSITY, NUMBER, STRESS


@dataclass(frozen=True)
class Name(Text):
    """Text that also names a folder."""

    def parse(self, value: object) -> object:
        name = str(super().parse(value))
        if "/" in name or "\\" in name or not name.strip(". "):
            raise ValueError("it names a folder inside the output folder, so it cannot hold / or \\ or be only dots.")
        return name


class Material(Table):
    name: Annotated[str, Text("Printed in the title block; it does not set the figures below")] = "Steel"
    density: Annotated[float, Number("Density", DENSITY, 10, 25_000)] = 7850.0
    elastic_modulus: Annotated[float, Number("Young's modulus", STRESS, 100, 1_000_000)] = 210_000.0
    poisson_ratio: Annotated[float, Number("Poisson's ratio", NUMBER, 0, 0.5)] = 0.3


class Drawing(Table):
    projection: Annotated[Literal["first", "third"], Choice("Angle of projection", ("first", "third"))] = "first"
    cut_version: Annotated[Literal["R2010", "R12"], Choice("DXF version of the cut files", ("R2010", "R12"))] = "R2010"
