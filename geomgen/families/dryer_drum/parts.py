"""The drum's parts, their assembly and their files."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import radians

from geomgen._arrays import Array
from geomgen.families.dryer_drum import drawing, features
from geomgen.families.dryer_drum.checks import seating_check
from geomgen.families.dryer_drum.frame import Bar, Turned
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.patterns import lifter_pattern, shell_pattern
from geomgen.families.dryer_drum.results import DrumResults, holdup_of
from geomgen.features.outlines import lathe_contour
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import backwards
from geomgen.kernel.outlines import circle, rectangle
from geomgen.kernel.transforms import rotation_z, translation
from geomgen.model.documents import plot_document, table_document
from geomgen.model.plan import Clear, Instance, PartPlan, Plan, Touch

_WELDED = (
    ("ring", "shell"),
    ("stringer", "shell"),
    ("front-wall", "shell"),
    ("front-trunnion", "front-wall"),
    ("spoke", "shell"),
    ("rear-trunnion", "spoke"),
)


def drum_plan(keys: DrumKeys, drum: Drum, results: DrumResults) -> Plan:
    members = drum.frame.members
    lifters = [drum.rows.pose(angle, z) for angle, z in drum.rows.places]
    poses = {"shell": [translation()], "lifter": lifters, **{name: member.poses for name, member in members.items()}}
    names = {part: _names(part, own) for part, own in poses.items()}
    documents = [table_document("bill-of-materials", lambda: results.bill_of_materials)]
    if (holdup := holdup_of(keys, drum)) and (table := results.holdup):
        documents += [
            table_document("holdup", lambda: table),
            plot_document("holdup", partial(drawing.holdup_plot, holdup, keys.material.name)),
            plot_document("section", partial(drawing.section_plot, drum, holdup, keys.material.name)),
        ]
    return Plan(
        parts=list(_parts(keys, drum)),
        instances=[
            Instance(name, part, partial(_turning, drum.rows.way, pose))
            for part, own in poses.items()
            for name, pose in zip(names[part], own, strict=True)
        ],
        clearances=[
            Touch("lifter_shell", "lifter-1", "shell"),
            Clear("lifters_clear", "lifter-1", "lifter-2"),
            *(Touch(f"{a}_{b}", names[a][0], names[b][0]) for a, b in _WELDED if a in members),
        ],
        built_checks=lambda parts: [seating_check(keys, drum, lifters, parts)],
        assembly_sheet=partial(drawing.assembly_sheet, keys, drum, results, names),
        documents=documents,
    )


def _parts(keys: DrumKeys, drum: Drum) -> Iterator[PartPlan]:
    plates = shell_pattern(keys, drum)
    sheet = partial(drawing.shell_sheet, keys, drum, plates)
    yield PartPlan("shell", features.shell_features(keys, drum), keys.steel, sheet, plates.contours, plates.markings)
    blank = lifter_pattern(keys, drum)
    sheet = partial(drawing.lifter_sheet, drum, blank)
    yield PartPlan("lifter", features.lifter_features(drum), keys.steel, sheet, blank.contours, blank.markings)
    for name, member in drum.frame.members.items():
        yield PartPlan(name, features.member_features(member), keys.steel, drawing.member_sheet(member), _cut(member))


def _names(part: str, poses: Sequence[Array]) -> list[str]:
    return [part] if len(poses) == 1 else [f"{part}-{count}" for count in range(1, len(poses) + 1)]


def _turning(way: int, pose: Array, position: float) -> Array:
    return rotation_z(way * radians(position)) @ pose


def _cut(part: Turned | Bar) -> list[Contour]:
    """Of a member that is cut from plate; a trunnion's is its half section, with its Z along X."""
    if isinstance(part, Bar):
        length, width, _ = sorted(part.size, reverse=True)
        return [Contour(rectangle(0, 0, length, width))]
    if len(part.steps) == 1:
        return [Contour(circle(part.size[0] / 2)), Contour(backwards(circle(part.bore / 2)))]
    return [lathe_contour(features.member_features(part))]
