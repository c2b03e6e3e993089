"""The family's public class."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from geomgen.families.saw_disc.checks import formula_checks
from geomgen.families.saw_disc.geometry import Saws, solved
from geomgen.families.saw_disc.keys import SawKeys
from geomgen.families.saw_disc.results import SawResults, saw_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class SawDisc(SawKeys):
    """A cotton gin's saw, its re-cuts, and its stack on the shaft. Keywords are the spec's keys."""

    def solve_geometry(self) -> Saws:
        return solved(self)

    def calculate_results(self) -> SawResults:
        return saw_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry)

    def plan_parts(self) -> "Plan":
        from geomgen.families.saw_disc.parts import saw_plan

        return saw_plan(self, self.solved_geometry, self.results)
