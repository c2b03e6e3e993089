"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.acoustic_panel.checks import formula_checks
from geomgen.families.acoustic_panel.geometry import Panel, solved
from geomgen.families.acoustic_panel.keys import PanelKeys
from geomgen.families.acoustic_panel.results import PanelResults, panel_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class AcousticPanel(PanelKeys):
    """A membrane absorber behind a skin of hollow pyramids. Keywords are the spec's keys."""

    def solve_geometry(self) -> Panel:
        return solved(self)

    def calculate_results(self) -> PanelResults:
        return panel_results(self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry.layout, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        panel: Panel = self.solved_geometry
        return {
            "sections": list(panel.layout.sections),
            "cells": list(panel.layout.cells),
            "pitch": panel.layout.cell.pitch,
            "back_plate_thickness": panel.layers["back-plate"].thickness,
            **({} if self.target_frequency else {"back_gap": panel.back_gap}),
        }

    def plan_parts(self) -> "Plan":
        from geomgen.families.acoustic_panel.parts import panel_plan

        return panel_plan(self, self.solved_geometry, lambda: self.results)
