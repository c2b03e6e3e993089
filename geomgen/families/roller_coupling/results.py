"""The calculated figures of a roller coupling."""

from dataclasses import dataclass
from math import degrees
from typing import Annotated

from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.model.results import Figure


@dataclass(frozen=True, kw_only=True)
class CouplingResults:
    index_angle: Annotated[float, Figure("deg", "From one position to the next", main=True)]
    gap: Annotated[float, Figure("mm", "h1 − h2, between the flat faces", main=True)]
    least_lift: Annotated[float, Figure("mm", "h2: lifted so far, the moving face grazes the rollers", main=True)]
    seat_depth: Annotated[float, Figure("mm", "From the fixed wheel's face to the bottom of a seat")]
    seat_wrap_angle: Annotated[float, Figure("deg", "Over which a seat grips its roller; above 180 it holds it")]
    seat_mouth_width: Annotated[float, Figure("mm", "Of a seat, at the face")]
    seat_web: Annotated[float, Figure("mm", "Between two seats, at the inner diameter", main=True)]
    groove_wrap_angle: Annotated[float, Figure("deg", "Over which a groove bears on a roller")]
    groove_mouth_width: Annotated[float, Figure("mm", "Of a groove, at the face")]
    groove_web: Annotated[float, Figure("mm", "Between two grooves, at the inner diameter")]
    height: Annotated[float, Figure("mm", "Of the seated coupling, from back to back", main=True)]


def coupling_results(coupling: Coupling) -> CouplingResults:
    fixed = coupling.fixed
    moving = coupling.moving
    return CouplingResults(
        index_angle=360 / coupling.positions,
        gap=coupling.gap,
        least_lift=moving.depth,
        seat_depth=fixed.depth,
        seat_wrap_angle=degrees(2 * fixed.half_wrap),
        seat_mouth_width=2 * fixed.half_mouth,
        seat_web=fixed.web,
        groove_wrap_angle=degrees(2 * moving.half_wrap),
        groove_mouth_width=2 * moving.half_mouth,
        groove_web=moving.web,
        height=fixed.thickness + coupling.gap + moving.thickness,
    )
