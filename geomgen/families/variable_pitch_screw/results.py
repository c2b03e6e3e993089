"""The calculated figures of a screw."""

from dataclasses import dataclass
from math import atan, ceil, cos, degrees
from typing import Annotated

import numpy as np

from geomgen._arrays import Array
from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.model.results import Figure, ResultTable


@dataclass(frozen=True, kw_only=True)
class ScrewResults:
    turns: Annotated[float, Figure("", "Of each start", main=True)]
    length: Annotated[float, Figure("mm", "From the flight's first centre to its last", main=True)]
    overall_length: Annotated[float, Figure("mm", "With the shank and the tip", main=True)]
    length_ratio: Annotated[float, Figure("", "L/D: `length` over the first diameter")]
    lead_step: Annotated[float, Figure("mm", "By which each turn's lead exceeds the one before", main=True)]
    starting_lead: Annotated[float, Figure("mm", "The lead at the very start, half a step before the first turn's")]
    first_lead_angle: Annotated[float, Figure("deg", "At the crest, at the flight's start")]
    last_lead_angle: Annotated[float, Figure("deg", "At its end")]
    first_root_diameter: Annotated[float, Figure("mm", "At the flight's start")]
    last_root_diameter: Annotated[float, Figure("mm", "At its end")]
    cone_angle: Annotated[float, Figure("deg", "Of the crest to the axis; negative if it narrows")]
    narrowest_channel: Annotated[float, Figure("mm", "Between two flanks above their fillets, square to the flight")]
    first_channel_volume: Annotated[float, Figure("mm³", "Of the first turn, all starts together", main=True)]
    last_channel_volume: Annotated[
        float, Figure("mm³", "Of the last whole turn, which ends with the flight", main=True)
    ]
    compression_ratio: Annotated[float, Figure("", "The first channel volume over the last", main=True)]
    barrel_clearance: Annotated[float, Figure("mm", "Between the crest and the bore, square to them", main=True)]
    channels: Annotated[
        ResultTable, Figure("", "Each turn: its rise, the Z and the diameters at its end, and its channel volume")
    ]


def screw_results(keys: ScrewKeys, screw: Screw) -> ScrewResults:
    flight, helix = screw.flight, screw.flight.helix
    first, last = screw.channel_volumes(np.array([0, helix.turns - 1]), np.array([1, helix.turns])).tolist()
    return ScrewResults(
        turns=helix.turns,
        length=helix.end,
        overall_length=screw.shank.length + helix.end + 2 * screw.end_length + keys.tip_length,
        length_ratio=helix.end / keys.diameter,
        lead_step=helix.step,
        starting_lead=helix.rate(0),
        first_lead_angle=degrees(helix.lead_angle(flight.crest.radius)),
        last_lead_angle=degrees(helix.lead_angle(float(flight.crest.at(helix.end)), helix.turns)),
        first_root_diameter=2 * flight.root.radius,
        last_root_diameter=2 * float(flight.root.at(helix.end)),
        cone_angle=degrees(atan(flight.crest.slope)),
        narrowest_channel=float(channel_widths(screw)[0].min()),
        first_channel_volume=first,
        last_channel_volume=last,
        compression_ratio=first / last,
        barrel_clearance=screw.clearance * cos(atan(flight.crest.slope)),
        channels=_channels(screw),
    )


def channel_widths(screw: Screw) -> tuple[Array, Array]:
    """The channel's width where its fillets start, and its depth, at stations along it."""
    flight, helix = screw.flight, screw.flight.helix
    t = np.linspace(0, helix.turns - 1 / screw.starts, 65)
    near, far = flight.front.end(t), flight.rear.end(t + 1 / screw.starts)
    z, radius = ((near + far) / 2).T
    leans = [helix.lead_angle(r, turns + 0.5 / screw.starts) for r, turns in zip(radius, t, strict=True)]
    return (far - near)[:, 0] * np.cos(leans), flight.crest.at(z) - flight.root.at(z)


def _channels(screw: Screw) -> ResultTable:
    flight, turns = screw.flight, screw.flight.helix.turns
    t = np.append(np.arange(ceil(turns - 1e-9)), turns)
    z, volumes = flight.helix.z(t), screw.channel_volumes(t[:-1], t[1:])
    rows = np.column_stack([t[1:], np.diff(z), z[1:], 2 * flight.crest.at(z[1:]), 2 * flight.root.at(z[1:]), volumes])
    lengths = ((name, "mm") for name in ("rise", "z", "diameter", "root_diameter"))
    return ResultTable((("turn", ""), *lengths, ("volume", "mm³")), rows.tolist())


def helix_table(keys: ScrewKeys, screw: Screw) -> ResultTable:
    """The middle of the first start's crest. The angle is anticlockwise seen from +Z, so negative for a left hand."""
    flight, whole = screw.flight, 360 * screw.flight.helix.turns
    angles = np.append(keys.helix_step * np.arange(ceil(whole / keys.helix_step - 1e-9)), whole)
    z = flight.helix.z(angles / 360)
    rows = np.column_stack([angles if keys.hand == "right" else -angles, z, flight.crest.at(z), flight.root.at(z)])
    return ResultTable((("angle", "deg"), ("z", "mm"), ("radius", "mm"), ("root_radius", "mm")), rows.tolist())
