"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.spring_auger.checks import formula_checks
from geomgen.families.spring_auger.geometry import Auger, solved
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.families.spring_auger.results import AugerResults, auger_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class SpringAuger(AugerKeys):
    """A wire helix that spins in a tube and conveys bulk goods. Keywords are the spec's keys."""

    def solve_geometry(self) -> Auger:
        return solved(self)

    def calculate_results(self) -> AugerResults:
        return auger_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        return {"tube_diameter": self.solved_geometry.tube_diameter}

    def plan_parts(self) -> "Plan":
        from geomgen.families.spring_auger.parts import auger_plan

        return auger_plan(self, self.solved_geometry, self.results)
