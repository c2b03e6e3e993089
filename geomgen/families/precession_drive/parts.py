"""The parts, their assembly, and what must hold between them."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from geomgen.families.precession_drive import bodies, drawing
from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.documents import documents
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.kinematics import Stage
from geomgen.families.precession_drive.measured import balls_on_tracks, contact_angles
from geomgen.families.precession_drive.profiles import cage_profile, wheel_profile
from geomgen.families.precession_drive.section import RING, ROTOR
from geomgen.kernel.arcs import Contour
from geomgen.model.plan import Clear, Cycle, Instance, PartPlan, Plan, Seat


def drive_plan(analysis: Analysis) -> Plan:
    drive = analysis.drive
    return Plan(
        parts=list(_parts(analysis)),
        instances=list(_instances(drive)),
        cycle=Cycle(360, steps=24),
        clearances=list(_clearances(drive)),
        exact_checks=partial(balls_on_tracks, drive, analysis.keys.tolerance),
        built_checks=partial(contact_angles, drive),
        assembly_sheet=partial(drawing.assembly_sheet, analysis),
        documents=list(documents(analysis)),
    )


def _parts(analysis: Analysis) -> Iterator[PartPlan]:
    keys, drive = analysis.keys, analysis.drive
    for wheel in drive.wheels:
        blank = [Contour(chain) for chain in wheel_profile(wheel, None)]
        for name, piece in wheel.parts.items():
            sheet = partial(drawing.wheel_sheet, analysis, wheel, piece)
            yield PartPlan(name, bodies.wheel_body(wheel, piece), keys.material, sheet, blank * (name == wheel.name))
    for cage in drive.cages:
        blank = [Contour(chain) for chain in cage_profile(cage, None)]
        yield PartPlan(
            cage.name, bodies.cage_body(cage), keys.cage_material, partial(drawing.cage_sheet, keys, cage), blank
        )
    yield PartPlan("ball", bodies.ball_body(keys.ball_diameter), keys.material, partial(drawing.ball_sheet, analysis))
    if drive.shaft:
        yield PartPlan(
            "shaft", bodies.shaft_body(drive.shaft), keys.material, partial(drawing.shaft_sheet, keys, drive.shaft)
        )


def _balls(stage: Stage) -> list[str]:
    return [f"ball-{stage.number}-{index + 1}" for index in range(stage.balls)]


def _instances(drive: Drive) -> Iterator[Instance]:
    motion = drive.motion
    yield Instance("rotor", "rotor", motion.rotor)
    for stage, ring, cage in zip(drive.stages, drive.rings, drive.cages, strict=True):
        yield from (Instance(name, name, partial(motion.ring, stage)) for name in ring.parts)
        yield Instance(cage.name, cage.name, partial(motion.cage, stage))
        yield from (Instance(name, "ball", partial(motion.ball, stage, i)) for i, name in enumerate(_balls(stage)))
    if drive.shaft:
        yield Instance("shaft", "shaft", motion.shaft)


def _clearances(drive: Drive) -> Iterator[Clear | Seat]:
    def clear(first: str, second: str, cycle: Cycle) -> Clear:
        return Clear(f"{first}_{second}_clearance", first, second, cycle=cycle)

    section, radius = drive.section, drive.section.ball / 2
    for stage, ring, cage in zip(drive.stages, drive.rings, drive.cages, strict=True):
        balls, name = _balls(stage), f"balls-{stage.number}"
        yield Seat(f"{name}_rotor", balls, radius, ["rotor"], section.bottom_play(ROTOR))
        yield Seat(f"{name}_{ring.name}", balls, radius, list(ring.parts), section.bottom_play(RING))
        yield Seat(f"{name}_{cage.name}", balls, radius, [cage.name], cage.play(section.base, section.ball))
        # A stage looks the same again once each ball has come to where its neighbour was.
        pitch = Cycle(drive.motion.period(stage) / stage.balls, steps=2)
        yield clear(cage.name, "rotor", pitch)
        for piece in ring.parts:
            yield from (clear(cage.name, piece, pitch), clear("rotor", piece, pitch))
    # Each of these pairs turns about a common axis, and faces the other with surfaces of revolution.
    coaxial: list[tuple[str, ...]] = [("rotor", "shaft")] if drive.shaft else []
    if len(drive.stages) == 2:
        coaxial += [*product(*(ring.parts for ring in drive.rings)), ("cage-1", "cage-2")]
    yield from (clear(first, second, Cycle()) for first, second in coaxial)
