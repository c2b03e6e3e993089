"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.helical_guide.checks import formula_checks
from geomgen.families.helical_guide.geometry import Guide, solved
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.families.helical_guide.results import GuideResults, guide_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class HelicalGuide(GuideKeys):
    """A steep multi-start triangular spline: a shaft and its sleeve. Keywords are the spec's keys."""

    def solve_geometry(self) -> Guide:
        return solved(self)

    def calculate_results(self) -> GuideResults:
        return guide_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry)

    def derived_defaults(self) -> Mapping[str, object]:
        guide: Guide = self.solved_geometry
        return {
            "shaft.length": guide.shaft.gear.face_width,
            "sleeve.outer_diameter": guide.outer_diameter,
            "friction.thrust_diameter": guide.thrust_diameter,
        }

    def plan_parts(self) -> "Plan":
        from geomgen.families.helical_guide.parts import guide_plan

        return guide_plan(self, self.solved_geometry)
