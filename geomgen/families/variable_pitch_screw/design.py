"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.variable_pitch_screw.checks import formula_checks
from geomgen.families.variable_pitch_screw.geometry import Screw, solved
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.families.variable_pitch_screw.results import ScrewResults, screw_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class VariablePitchScrew(ScrewKeys):
    """An extruder or feed screw whose lead and depth may change, in its barrel. Keywords are the spec's keys."""

    def solve_geometry(self) -> Screw:
        return solved(self)

    def calculate_results(self) -> ScrewResults:
        return screw_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        screw: Screw = self.solved_geometry
        return {
            "last_diameter": self.last_diameter or self.diameter,
            "last_lead": self.last_lead or self.first_lead,
            "last_depth": self.last_depth or self.first_depth,
            "flight_width": screw.flight.width,
            "fillet_radius": screw.flight.fillet,
            "end_length": screw.end_length,
            "shank_diameter": screw.shank.diameter,
            "shank_length": screw.shank.length,
            "clearance": screw.clearance,
            "barrel_wall": screw.barrel_wall,
        }

    def plan_parts(self) -> "Plan":
        from geomgen.families.variable_pitch_screw.parts import screw_plan

        return screw_plan(self, self.solved_geometry, self.results)
