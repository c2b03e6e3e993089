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

    def _solve(self) -> Panel:
        return solved(self)

    def _results(self) -> PanelResults:
        return panel_results(self._solution)

    def _formula_checks(self) -> Iterable[Check]:
        return formula_checks(self, self._solution.layout, self.results)

    def _derived_defaults(self) -> Mapping[str, object]:
        panel: Panel = self._solution
        return {
            "sections": list(panel.layout.sections),
            "cells": list(panel.layout.cells),
            "pitch": panel.layout.cell.pitch,
            "back_plate_thickness": panel.layers["back-plate"].thickness,
            **({} if self.target_frequency else {"back_gap": panel.back_gap}),
        }

    def _plan(self) -> "Plan":
        from geomgen.families.acoustic_panel.parts import panel_plan

        return panel_plan(self, self._solution, lambda: self.results)
