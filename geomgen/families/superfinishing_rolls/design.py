"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.superfinishing_rolls.checks import formula_checks
from geomgen.families.superfinishing_rolls.geometry import Rolls, solved
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.results import RollResults, roll_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class SuperfinishingRolls(RollKeys):
    """Two skewed rolls that touch a cylindrical workpiece along its whole length. Keywords are the spec's keys."""

    def solve_geometry(self) -> Rolls:
        return solved(self)

    def calculate_results(self) -> RollResults:
        return roll_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        return {f"journal_{name}": float(size) for name, size in vars(self.solved_geometry.journal).items()}

    def plan_parts(self) -> "Plan":
        from geomgen.families.superfinishing_rolls.parts import rolls_plan

        return rolls_plan(self, self.solved_geometry, self.results)
