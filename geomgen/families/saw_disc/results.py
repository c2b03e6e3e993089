"""The calculated figures of a saw and its stack."""

from dataclasses import dataclass
from math import hypot, pi, sqrt
from typing import Annotated

from geomgen.families.saw_disc.geometry import Saws, saw_pitch, stack_length
from geomgen.families.saw_disc.keys import SawKeys, Stack
from geomgen.families.saw_disc.tooth import Teeth
from geomgen.model.results import Figure, ResultTable


@dataclass(frozen=True, kw_only=True)
class SawResults:
    pitch: Annotated[float, Figure("mm", "From tip to tip, along the tip circle", main=True)]
    tooth_depth: Annotated[float, Figure("mm", "From the tip circle to the root circle", main=True)]
    root_diameter: Annotated[float, Figure("mm", "Also the largest re-cut that removes the teeth", main=True)]
    face_length: Annotated[float, Figure("mm", "From the tip to the fillet")]
    clearance_angle: Annotated[float, Figure("deg", "Between the back and the tip circle: 90° − γ − β")]
    gullet_area: Annotated[float, Figure("mm²", "Of one gullet, inside the tip circle")]
    tip_speed: Annotated[float, Figure("m/s", "Of the new saw")]
    saw_pitch: Annotated[float | None, Figure("mm", "From saw to saw. This and the next three need `[stack]`")] = None
    stack_length: Annotated[float | None, Figure("mm", "Over the two outer saws", main=True)] = None
    stack_worst_error: Annotated[float | None, Figure("mm", "Of that length, ±, with every part at a limit")] = None
    stack_likely_error: Annotated[float | None, Figure("mm", "The same as a root sum of squares")] = None
    recuts: Annotated[ResultTable | None, Figure("", "Diameter, teeth, pitch, depth and root diameter of each")] = None


def saw_results(keys: SawKeys, saws: Saws) -> SawResults:
    new, *recuts = saws.values()
    columns = [("diameter", "mm"), ("teeth", ""), ("pitch", "mm"), ("tooth_depth", "mm"), ("root_diameter", "mm")]
    return SawResults(
        pitch=new.pitch,
        tooth_depth=new.depth,
        root_diameter=2 * new.root_radius,
        face_length=new.face_length,
        clearance_angle=90 - keys.rake_angle - keys.wedge_angle,
        gullet_area=new.gullet_area,
        tip_speed=pi * keys.diameter * keys.speed / 60_000,
        recuts=ResultTable(columns, [_row(teeth) for teeth in recuts]) if recuts else None,
        **(_of_stack(keys, keys.stack) if keys.stack else {}),
    )


def _row(teeth: Teeth) -> list[float]:
    return [2 * teeth.tip_radius, teeth.count, teeth.pitch, teeth.depth, 2 * teeth.root_radius]


def _of_stack(keys: SawKeys, stack: Stack) -> dict[str, float]:
    saw = keys.drawing.thickness_tolerance
    spacer = keys.drawing.spacer_tolerance
    return {
        "saw_pitch": saw_pitch(keys, stack),
        "stack_length": stack_length(keys, stack),
        "stack_worst_error": stack.saws * saw + (stack.saws - 1) * spacer,
        "stack_likely_error": hypot(sqrt(stack.saws) * saw, sqrt(stack.saws - 1) * spacer),
    }
