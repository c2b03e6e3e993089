"""The screw in its barrel, and their files."""

from functools import partial
from itertools import pairwise

import numpy as np

from geomgen._arrays import Array
from geomgen.families.variable_pitch_screw import drawing
from geomgen.families.variable_pitch_screw.checks import built_checks
from geomgen.families.variable_pitch_screw.flight import Flank, Flight, Outline
from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.families.variable_pitch_screw.results import ScrewResults, helix_table
from geomgen.kernel.arcs import Contour
from geomgen.kernel.body import Body, Sector
from geomgen.kernel.carriers import Carrier
from geomgen.kernel.curves import Curve, line, polygon
from geomgen.kernel.helix import OTHER_HAND, wound
from geomgen.kernel.shapes import level, revolved, sleeve
from geomgen.kernel.threads import Thread, Wall, square_ends
from geomgen.model.documents import table_document
from geomgen.model.plan import Clear, Cycle, PartPlan, Plan, standing, turning


def _walls(flight: Flight) -> list[Wall]:
    def wall(outline: Outline, carrier: Carrier | None) -> Wall:
        def surface(t: Array, v: Array) -> Array:
            points = outline(t, v)
            return wound(t, points[..., 1], points[..., 0])

        return Wall(surface, carrier)

    outlines = flight.outlines()
    return [wall(o, flight.crest.carrier if i == len(outlines) // 2 else None) for i, o in enumerate(outlines)]


def screw_body(keys: ScrewKeys, screw: Screw) -> Body:
    def edge(flank: Flank) -> Curve:
        return lambda t: np.stack([t, flank.foot(t)[..., 0]], axis=-1)

    flight, (first, last) = screw.flight, screw.span
    walls, edges = _walls(flight), (edge(flight.rear), edge(flight.front))
    ends = square_ends(walls, edges, flight.helix.turns)
    uniform = not (flight.helix.step or flight.root.slope or flight.crest.slope)
    thread = Thread(flight.helix, flight.root, walls, edges, ends, screw.span, screw.starts, uniform)
    shank = [(radius, z) for z, radius in drawing.shank_corners(screw)]
    sectors = [*thread.sectors(), Sector([revolved(line(a, b)) for a, b in pairwise(shank)])]
    if keys.tip_length:
        sectors.append(thread.beyond(1, [line((float(flight.root.at(last)), last), (0, last + keys.tip_length))]))
    body = Body(sectors, [level(first, -1), level(last, 1)])
    return body if keys.hand == "right" else body.mirrored(OTHER_HAND)


def screw_plan(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> Plan:
    sheet, blank = drawing.screw_sheet(keys, screw, results), drawing.blank_contour(keys, screw)
    wall, barrel_sheet = screw.barrel, drawing.barrel_sheet(keys, screw)
    parts = [
        PartPlan("screw", screw_body(keys, screw), keys.material, sheet, [blank]),
        PartPlan("barrel", sleeve(wall), keys.barrel_material, barrel_sheet, [Contour(polygon(wall))], cover=True),
    ]
    return Plan(
        parts,
        [turning("screw", -1 if keys.hand == "right" else 1), standing("barrel")],
        Cycle(360),
        # The bore is round and on the screw's axis, so one position stands for the whole turn.
        clearances=[Clear("barrel_clear", "screw", "barrel", cycle=Cycle())],
        built_checks=partial(built_checks, keys, screw),
        documents=[
            table_document("screw.helix", partial(helix_table, keys, screw)),
            table_document("screw.channels", lambda: results.channels),
        ],
    )
