"""The tolerances on a gear's drawing: from tables, unless the spec states them."""

from dataclasses import dataclass, replace
from typing import Annotated

from geomgen.gearing.gear import Gear
from geomgen.model.keys import Drawing
from geomgen.specs.keys import Count, Number
from geomgen.specs.units import LENGTH
from geomgen.standards.iso286 import Limits, fit_limits
from geomgen.standards.iso1328 import FlankTolerances, flank_tolerances
from geomgen.standards.keyways import depth_tolerance


def _width(description: str) -> Number:
    return Number(description, LENGTH, 0.0001, 10)


class BodyDrawing(Drawing):
    bore_tolerance: Annotated[float | None, _width("Plus tolerance of the bore; by default H7")] = None
    tip_tolerance: Annotated[float | None, _width("Minus tolerance of the tip diameter; by default h9")] = None
    face_width_tolerance: Annotated[float | None, _width("Minus tolerance of the face width; by default h12")] = None
    keyway_width_tolerance: Annotated[float | None, _width("Whole tolerance, centred; by default JS9")] = None
    keyway_depth_tolerance: Annotated[float | None, _width("Plus tolerance; by default 0.1 to 0.3 by size")] = None
    over_balls_tolerance: Annotated[float | None, _width("Minus tolerance of the size over balls; by default IT8")] = (
        None
    )


class GearDrawing(BodyDrawing):
    pitch_tolerance: Annotated[float | None, _width("Single pitch deviation, ±; by default from grade")] = None
    cumulative_pitch_tolerance: Annotated[float | None, _width("Total pitch deviation; by default from grade")] = None
    runout_tolerance: Annotated[float | None, _width("Runout of the teeth; by default from grade")] = None
    helix_tolerance: Annotated[float | None, _width("Total helix deviation; by default from grade")] = None


class InvoluteDrawing(GearDrawing):
    profile_tolerance: Annotated[float | None, _width("Total profile deviation; by default from grade")] = None


Grade = Annotated[int, Count("Accuracy grade of the teeth, after ISO 1328-1:1995", 0, 12)]


@dataclass(frozen=True)
class BodyTolerances:
    """Those that any toothed part has, whatever its flanks."""

    gear: Gear
    stated: BodyDrawing

    def bore(self, diameter: float) -> Limits:
        return fit_limits(diameter, "H", 7, self.stated.bore_tolerance)

    def keyway_width(self, width: float) -> Limits:
        return fit_limits(width, "JS", 9, self.stated.keyway_width_tolerance)

    def keyway_depth(self, width: float) -> Limits:
        return Limits(self.stated.keyway_depth_tolerance or depth_tolerance(width), 0)

    def over_balls(self, size: float) -> Limits:
        return fit_limits(size, "h", 8, self.stated.over_balls_tolerance)

    def free(self, size: float) -> Limits:
        """For a size that fits nothing."""
        return fit_limits(size, "h", 12)

    @property
    def tip(self) -> Limits:
        return fit_limits(2 * self.gear.tip_radius, "h", 9, self.stated.tip_tolerance)

    @property
    def face_width(self) -> Limits:
        return fit_limits(self.gear.face_width, "h", 12, self.stated.face_width_tolerance)


@dataclass(frozen=True)
class GearTolerances(BodyTolerances):
    stated: GearDrawing
    module: float
    grade: int

    @property
    def flanks(self) -> FlankTolerances:
        usual = flank_tolerances(self.grade, self.module, 2 * self.gear.reference_radius, self.gear.helix_width)
        return replace(
            usual,
            single_pitch=self.stated.pitch_tolerance or usual.single_pitch,
            cumulative_pitch=self.stated.cumulative_pitch_tolerance or usual.cumulative_pitch,
            runout=self.stated.runout_tolerance or usual.runout,
            helix=self.stated.helix_tolerance or usual.helix,
        )
