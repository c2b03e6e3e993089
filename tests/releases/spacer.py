"""The outside family that the manual of release 0.2.0 showed, as its readers have written it. It may not be changed."""

from dataclasses import dataclass
from typing import Annotated

from geomgen import authoring as g


@dataclass(frozen=True)
class Results:
    wall: Annotated[float, g.Figure("mm", "Radial thickness", main=True)]


class Spacer(g.Design):
    family: Annotated[str, g.Choice("The family", ("spacer",))] = "spacer"
    bore: Annotated[float, g.Number("Inside diameter", g.LENGTH, 1, 500)]
    diameter: Annotated[float, g.Number("Outside diameter", g.LENGTH, 2, 1000)]
    width: Annotated[float, g.Number("Along the axis", g.LENGTH, 0.1, 500)] = 5.0
    material: Annotated[g.Material, g.Section("Of the ring")] = g.Material()

    def _solve(self):
        if self.diameter <= self.bore:
            raise g.Refusal("diameter", "it must be above the bore.", [{"diameter": self.bore + 4}])
        return self.bore / 2, self.diameter / 2

    def _results(self):
        inner, outer = self._solution
        return Results(wall=outer - inner)

    def _formula_checks(self):
        yield g.compare("wall", self.results.wall, ">=", 1, "mm", "A thinner wall bends in the chuck.")

    def _plan(self):
        (inner, outer), width, view = self._solution, self.width, g.View()
        view.cut(g.rectangle(0, inner, width, outer))
        view.cut(g.rectangle(0, -outer, width, -inner))
        view.draw(g.Contour(g.rectangle(0, -outer, width, outer)))
        view.center_line((0, 0), (width, 0))
        view.annotate(*(g.Length((0, -r), (0, r), "left", diameter=True) for r in (inner, outer)))
        view.annotate(g.Length((0, -outer), (width, -outer), "below"))
        body = g.turned(g.rectangle(inner, 0, outer, width))
        return g.Plan([g.PartPlan("ring", body, self.material, g.Sheet([view]))])
