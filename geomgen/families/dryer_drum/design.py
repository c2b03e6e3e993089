"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.dryer_drum.checks import formula_checks
from geomgen.families.dryer_drum.geometry import Drum, solved
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.lifter import bend_radius
from geomgen.families.dryer_drum.results import DrumResults, drum_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class DryerDrum(DrumKeys):
    """A rotary dryer's shell with its lifters and frame. Keywords are the spec's keys."""

    def solve_geometry(self) -> Drum:
        return solved(self)

    def calculate_results(self) -> DrumResults:
        return drum_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        switched_off = {key: False for key in ("rings", "stringers", "trunnions") if getattr(self, key) is None}
        bent = {"bend_radius": bend_radius(self)} if self.foot or self.lifter_shape == "bent" else {}
        return {"lifter_rows": len(self.solved_geometry.rows.starts), **bent, **switched_off}

    def plan_parts(self) -> "Plan":
        from geomgen.families.dryer_drum.parts import drum_plan

        return drum_plan(self, self.solved_geometry, self.results)
