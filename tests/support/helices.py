"""Measurements of wound parts that use none of geomgen's own, and what their sweeps share."""

from dataclasses import replace

import numpy as np
from OCP.BRepIntCurveSurface import BRepIntCurveSurface_Inter
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt

import geomgen
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Cone, Cylinder


def crossings(solid, radius, degrees, slope=0.0):
    """The rising z at which a line along the axis, or along a cone, crosses a CadQuery solid."""
    x, y = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    search, found = BRepIntCurveSurface_Inter(), []
    search.Init(solid.wrapped, gp_Lin(gp_Pnt(radius * x, radius * y, 0), gp_Dir(slope * x, slope * y, 1)), 1e-7)
    while search.More():
        found.append(search.Pnt().Z())
        search.Next()
    return np.sort(found)


def folded(body):
    """How many of a body's patches on a cylinder or a cone about Z face both towards the axis and away from it."""
    u, v = np.meshgrid(*[np.linspace(0.001, 0.999, 15)] * 2)
    count = 0
    for face in (face for sector in body.sectors for face in sector.faces):
        if isinstance(face, Patch) and isinstance(face.carrier, Cylinder | Cone):
            outward = (np.cross(*face.tangents(u, v)) * face.at(u, v))[..., :2].sum(axis=-1)
            count += outward.min() < 0 < outward.max()
    return count


def unsound(design):
    """The checks of a design's files, and those measured on its parts, that do not pass."""
    model, formulas = design.build(), {check.name for check in design.check()}
    assert [folded(part._body) for part in model.parts.values()] == [0] * len(model.parts)
    assert all(part.solid.isValid() for part in model.parts.values())
    return [c for c in model.check() if c.status != "pass" and c.name not in formulas and "legible" not in c.name]


def with_part_of(design, other, name):
    """The design's model, with one part's body taken from another design. It has no drawings."""
    plan = design._plan()
    body = next(part.body for part in other._plan().parts if part.name == name)
    parts = [replace(p, body=body if p.name == name else p.body, sheet=None, contours=()) for p in plan.parts]
    return geomgen.Model(design, replace(plan, parts=parts))


def dimensions(drawing):
    """What the DIMENSION entities of an ezdxf document measure, in the part's mm."""
    found = (d for d in drawing.modelspace().query("DIMENSION") if d.dimtype not in (2, 5))  # those are angles
    return {round(d.get_measurement() * d.override().get("dimlfac", 1), 3) for d in found}
