"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.roller_coupling.checks import formula_checks
from geomgen.families.roller_coupling.geometry import Coupling, solved
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.families.roller_coupling.results import CouplingResults, coupling_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class RollerCoupling(CouplingKeys):
    """A face coupling: radial rollers in one wheel, grooves in the other. Keywords are the spec's keys."""

    def solve_geometry(self) -> Coupling:
        return solved(self)

    def calculate_results(self) -> CouplingResults:
        return coupling_results(self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        coupling: Coupling = self.solved_geometry
        return {
            "grooves": coupling.moving.slots,
            "positions": coupling.positions,
            "protrusion": round(coupling.protrusion, 9),
            "groove_depth": coupling.moving.depth,
            "lift": coupling.lift,
            "roller_length": coupling.roller_length,
            "thickness": coupling.fixed.thickness,
            **({"holes.circle_diameter": 2 * coupling.fixed.hole_circle} if self.holes else {}),
        }

    def plan_parts(self) -> "Plan":
        from geomgen.families.roller_coupling.parts import coupling_plan

        return coupling_plan(self, self.solved_geometry)
