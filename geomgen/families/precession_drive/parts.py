"""The parts, their assembly, and what must hold between them."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from geomgen.families.precession_drive import drawing, features
from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.documents import documents
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.measured import balls_on_tracks, contact_angles, slit_cages
from geomgen.families.precession_drive.section import RING, ROTOR
from geomgen.model.plan import Clear, Cycle, Instance, PartPlan, Plan, Seat


def drive_plan(analysis: Analysis) -> Plan:
    drive = analysis.drive
    return Plan(
        parts=list(_parts(analysis)),
        instances=list(_instances(drive)),
        cycle=Cycle(360, steps=24),
        clearances=list(_clearances(drive)),
        exact_checks=partial(balls_on_tracks, drive, analysis.keys.tolerance),
        built_checks=lambda parts: [*slit_cages(analysis.keys, drive, parts), *contact_angles(drive, parts)],
        assembly_sheet=partial(drawing.assembly_sheet, analysis),
        documents=list(documents(analysis)),
    )


def _parts(analysis: Analysis) -> Iterator[PartPlan]:
    keys = analysis.keys
    drive = analysis.drive
    for wheel in drive.wheels:
        for name, piece in wheel.parts.items():
            sheet = partial(drawing.wheel_sheet, analysis, wheel, piece)
            blank = [features.wheel_blank(wheel)] if name == wheel.name else []
            yield PartPlan(name, features.wheel_features(keys, wheel, piece), keys.material, sheet, blank)
    for cage in drive.cages:
        sheet = partial(drawing.cage_sheet, cage)
        blank = [features.cage_blank(cage)]
        yield PartPlan(cage.name, features.cage_features(keys, cage), keys.cage_material, sheet, blank)
    yield PartPlan("ball", features.ball_features(keys), keys.material, partial(drawing.ball_sheet, drive))
    if shaft := drive.shaft:
        sheet = partial(drawing.shaft_sheet, shaft)
        yield PartPlan("shaft", features.shaft_features(keys, shaft), keys.material, sheet)


def _instances(drive: Drive) -> Iterator[Instance]:
    motion = drive.motion
    yield Instance("rotor", "rotor", motion.rotor)
    for stage, ring, cage in zip(drive.stages, drive.rings, drive.cages, strict=True):
        yield from (Instance(name, name, partial(motion.ring, stage)) for name in ring.parts)
        yield Instance(cage.name, cage.name, partial(motion.cage, stage))
        yield from (Instance(name, "ball", partial(motion.ball, stage, i)) for i, name in enumerate(stage.ball_names))
    if drive.shaft:
        yield Instance("shaft", "shaft", motion.shaft)


def _clearances(drive: Drive) -> Iterator[Clear | Seat]:
    def clear(first: str, second: str, cycle: Cycle) -> Clear:
        return Clear(f"{first}_{second}_clearance", first, second, cycle=cycle)

    section = drive.section
    radius = section.ball / 2
    for stage, ring, cage in zip(drive.stages, drive.rings, drive.cages, strict=True):
        balls = stage.ball_names
        name = f"balls-{stage.number}"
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
