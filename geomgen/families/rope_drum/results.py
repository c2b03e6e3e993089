"""The calculated figures of a rope drum."""

from dataclasses import dataclass
from math import degrees, hypot, pi
from typing import Annotated, Any

from geomgen.families.rope_drum.geometry import Drum
from geomgen.families.rope_drum.hoist import Duty
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.kernel.helix import turn_spacing
from geomgen.model.results import Figure


@dataclass(frozen=True, kw_only=True)
class DrumResults:
    length: Annotated[float, Figure("mm", "Over the ends", main=True)]
    outside_diameter: Annotated[float, Figure("mm", "Over the lands", main=True)]
    bore: Annotated[float, Figure("mm", "Inside the wall")]
    wall: Annotated[float, Figure("mm", "Under the groove", main=True)]
    pitch: Annotated[float, Figure("mm", "Of the groove", main=True)]
    turns: Annotated[float, Figure("", "Of each groove", main=True)]
    grooved_length: Annotated[float, Figure("mm", "Of each groove, from its first centre to its last")]
    lead_angle: Annotated[float, Figure("deg", "Of the rope in the groove")]
    land_width: Annotated[float, Figure("mm", "Between two turns of the groove, along the axis")]
    rope_gap: Annotated[float, Figure("mm", "Between two turns of a rope of diameter d")]
    rope_length: Annotated[float, Figure("m", "That one groove holds, in one layer")]
    bend_ratio: Annotated[float, Figure("", "(D + d) / d")]
    rope_force: Annotated[float | None, Figure("kN", "S; this and the rest need `[hoist]`", main=True)] = None
    winding_diameter: Annotated[float | None, Figure("mm", "Dm")] = None
    working_turns: Annotated[float | None, Figure("", "Of all the reeving's rope ends together, on Dm", main=True)] = (
        None
    )
    needed_turns: Annotated[float | None, Figure("", "Of each groove, with the spare and clamping turns")] = None
    needed_wall: Annotated[float | None, Figure("mm", "For the allowed stress")] = None
    wall_stress: Annotated[float | None, Figure("MPa", "Compression from the wound rope", main=True)] = None
    drum_torque: Annotated[float | None, Figure("kN·m", "Of the ropes on this drum: two for a pair", main=True)] = None
    drum_speed: Annotated[float | None, Figure("rpm", "Needs `hoist.speed`", main=True)] = None
    motor_power: Annotated[float | None, Figure("kW", "For this drum; needs `hoist.speed`", main=True)] = None


def drum_results(keys: DrumKeys, drum: Drum) -> DrumResults:
    helix, rope = drum.helix, drum.rope
    return DrumResults(
        length=drum.length,
        outside_diameter=2 * drum.groove.cylinder,
        bore=2 * drum.bore_radius,
        wall=drum.wall,
        pitch=helix.lead,
        turns=helix.turns,
        grooved_length=helix.turns * helix.lead,
        lead_angle=degrees(helix.lead_angle(rope.orbit)),
        land_width=helix.lead - drum.groove.width,
        rope_gap=turn_spacing(rope.orbit, helix.lead) - keys.rope_diameter,
        rope_length=helix.turns * hypot(2 * pi * rope.orbit, helix.lead) / 1000,
        bend_ratio=rope.orbit / rope.radius,
        **(_of_duty(drum, drum.duty) if drum.duty else {}),
    )


def _of_duty(drum: Drum, duty: Duty) -> dict[str, Any]:
    hoist, load = duty.hoist, duty.wall_load(drum.helix.lead)
    torque = len(drum.mirrors) * duty.rope_torque / 1000
    speed = hoist.speed and duty.drum_speed(hoist.speed)
    return {
        "rope_force": duty.rope_force / 1000,
        "winding_diameter": duty.winding_diameter,
        "working_turns": duty.ropes * duty.working_turns(duty.winding_diameter),
        "needed_turns": duty.needed_turns,
        "needed_wall": load / hoist.allowed_stress,
        "wall_stress": load / drum.wall,
        "drum_torque": torque,
        "drum_speed": speed,
        "motor_power": speed and torque * speed * pi / 30 / hoist.gear_efficiency,
    }
