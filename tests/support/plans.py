"""Models of parts that belong to no family."""

from dataclasses import dataclass
from typing import Annotated

import geomgen
from geomgen import authoring as g


class Blank(g.Design):
    """A design with no keys and no results of its own."""

    family: Annotated[str, g.Choice("The family", ("blank",))] = "blank"

    def solve_geometry(self):
        return None

    def calculate_results(self):
        return NoResults()

    def check_formulas(self):
        return ()


@dataclass(frozen=True)
class NoResults:
    pass


def part_plan(features, sheet=None, name="part", **options):
    return g.PartPlan(name, features, g.Material(), sheet, **options)


def model_of(plan):
    return geomgen.Model(Blank(), plan)


def one_part(features, sheet=None, **options):
    """A model whose only part is called "part"."""
    return model_of(g.Plan([part_plan(features, sheet, **options)]))


def two_views():
    return g.Sheet([g.axial_section("A–A", front_left=True), g.end_view(cut_letter="A")])


def flange(bore=30, holes=6):
    """A Ø100 × 12 disc with a Ø50 × 20 hub, a filleted foot, a chamfered end, a bore and a circle of Ø8 holes."""
    return g.axial(
        g.Step("disc", 100, (0, 12)),
        g.Step("hub", 50, (12, 32), g.fit_limits(50, "h", 7), back=g.Fillet(3), front=g.Chamfer(1)),
        g.Bore("bore", bore, (0, 32), g.fit_limits(bore, "H", 7)),
        g.hole_circle("holes", holes, 8, 80, (0, 12)),
    )
