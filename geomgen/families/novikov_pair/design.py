"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.novikov_pair.checks import formula_checks
from geomgen.families.novikov_pair.geometry import Pair, solved
from geomgen.families.novikov_pair.keys import PairKeys
from geomgen.families.novikov_pair.results import PairResults, pair_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class NovikovPair(PairKeys):
    """A pinion and a wheel with circular-arc teeth and two lines of action. Keywords are the spec's keys."""

    def solve_geometry(self) -> Pair:
        return solved(self)

    def calculate_results(self) -> PairResults:
        return pair_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        return {"backlash": round(self.solved_geometry.mesh.backlash, 10)} if self.backlash is None else {}

    def plan_parts(self) -> "Plan":
        from geomgen.families.novikov_pair.parts import pair_plan

        return pair_plan(self, self.solved_geometry)
