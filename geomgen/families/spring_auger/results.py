"""The calculated figures of a spring auger."""

from dataclasses import dataclass
from math import cos, degrees, hypot, isfinite, pi
from typing import Annotated, Any

from geomgen.families.spring_auger.conveying import Particle
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys, Conveying
from geomgen.kernel.helix import turn_spacing
from geomgen.model.results import Figure


@dataclass(frozen=True, kw_only=True)
class AugerResults:
    turns: Annotated[float, Figure("", "Of the spring", main=True)]
    length: Annotated[float, Figure("mm", "Between the centres of the wire's ends", main=True)]
    overall_length: Annotated[float, Figure("mm", "Over the wire's ends")]
    mean_diameter: Annotated[float, Figure("mm", "Of the wire's centre")]
    inside_diameter: Annotated[float, Figure("mm", "The spring's bore")]
    spring_index: Annotated[float, Figure("", "The mean diameter over the wire's")]
    lead_angle: Annotated[float, Figure("deg", "α, at the outside diameter", main=True)]
    wire_length: Annotated[float, Figure("mm", "Before coiling", main=True)]
    turn_gap: Annotated[float, Figure("mm", "The least between two turns")]
    tube_clearance: Annotated[float, Figure("mm", "Between the spring and the tube, on each side", main=True)]
    core_clearance: Annotated[float | None, Figure("mm", "Between the spring and the core, on each side")] = None
    annulus_area: Annotated[float, Figure("mm²", "From the tube to the spring's bore")]
    least_speed: Annotated[
        float | None, Figure("rpm", "Below it the goods do not rise; this and the rest need `[conveying]`")
    ] = None
    particle_direction: Annotated[float | None, Figure("deg", "β, of its path on the tube to the circumference")] = None
    particle_speed: Annotated[float | None, Figure("rpm", "ω, with which it goes round the axis")] = None
    axial_speed: Annotated[float | None, Figure("m/s", "Of a particle at the spring's rim", main=True)] = None
    volume_flow: Annotated[float | None, Figure("m³/h", "In bulk", main=True)] = None
    throughput: Annotated[float | None, Figure("kg/s", "Needs `conveying.bulk_density`", main=True)] = None


def auger_results(keys: AugerKeys, auger: Auger) -> AugerResults:
    helix, orbit, wire = auger.spring.helix, auger.spring.orbit, keys.wire_diameter
    inside = 2 * orbit - wire
    area = pi / 4 * (auger.tube_diameter**2 - inside**2)
    return AugerResults(
        turns=helix.turns,
        length=helix.end,
        overall_length=helix.end + wire * cos(helix.lead_angle(orbit)),
        mean_diameter=2 * orbit,
        inside_diameter=inside,
        spring_index=2 * orbit / wire,
        lead_angle=degrees(helix.lead_angle(keys.diameter / 2)),
        wire_length=helix.turns * hypot(2 * pi * orbit, helix.lead),
        turn_gap=turn_spacing(orbit, helix.lead) - wire,
        tube_clearance=(auger.tube_diameter - keys.diameter) / 2,
        core_clearance=keys.core_diameter and (inside - keys.core_diameter) / 2,
        annulus_area=area,
        **(_of_duty(keys, keys.conveying, area) if keys.conveying else {}),
    )


def _of_duty(keys: AugerKeys, duty: Conveying, area: float) -> dict[str, Any]:
    particle = Particle.of(keys, duty)
    flow = area * 1e-6 * particle.axial_speed * duty.fill * duty.loss_factor
    return {
        "least_speed": particle.least_speed * 30 / pi if isfinite(particle.least_speed) else None,
        "particle_direction": degrees(particle.direction),
        "particle_speed": particle.speed * 30 / pi,
        "axial_speed": particle.axial_speed,
        "volume_flow": 3600 * flow,
        "throughput": duty.bulk_density and flow * duty.bulk_density,
    }
