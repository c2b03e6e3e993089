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

    def _solve(self) -> Auger:
        return solved(self)

    def _results(self) -> AugerResults:
        return auger_results(self, self._solution)

    def _formula_checks(self) -> Iterable[Check]:
        return formula_checks(self, self.results)

    def _derived_defaults(self) -> Mapping[str, object]:
        return {"tube_diameter": self._solution.tube_diameter}

    def _plan(self) -> "Plan":
        from geomgen.families.spring_auger.parts import auger_plan

        return auger_plan(self, self._solution, self.results)
