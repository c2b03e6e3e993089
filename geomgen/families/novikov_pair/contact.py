"""Where the teeth touch, how many points carry the load, and what the load does there."""

from dataclasses import dataclass
from math import atan2, floor, pi, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.families.novikov_pair.geometry import Member, Pair, WorkingArc
from geomgen.kernel.transforms import length, rotation_z, unit
from geomgen.mechanics.helicoid import curvature_tensor, helix_tangent, surface_normal
from geomgen.mechanics.hertz import Contact, contact_modulus, point_contact, principal_values
from geomgen.model.keys import Material


def overlap_ratio(face_width: float, helix_angle: float, module: float) -> float:
    return face_width * sin(helix_angle) / (pi * module)


def lines_of_action(pair: Pair) -> list[tuple[WorkingArc, WorkingArc]]:
    """The pinion's arc and the wheel's arc on each of the two lines."""
    return [(pair.pinion.head, pair.wheel.root), (pair.pinion.root, pair.wheel.head)]


def _normal_angle(arc: WorkingArc) -> float:
    x, y = arc.piece.normal(arc.t)
    return atan2(y, x)


def fewest_contacts(pair: Pair, overlap: float) -> int:
    """Each line of action holds a point every axial pitch, and the two rows are out of step by a fixed share of it."""
    # Both contacts have the same normal in space, so their normals on the tooth differ by the turn between them.
    lag = (_normal_angle(pair.pinion.root) - _normal_angle(pair.pinion.head)) / pair.pinion.gear.pitch_angle % 1
    whole = floor(overlap + 1e-9)
    return 2 * whole + (overlap - whole >= max(lag, 1 - lag))


@dataclass(frozen=True)
class Forces:
    """On the pinion, in N, without friction; the tangential force is that on its working pitch circle."""

    tangential: float
    radial: float
    axial: float
    normal: float


def forces(pair: Pair, torque: float) -> Forces:
    """`torque` is in N·mm."""
    head, angle = pair.pinion.head, pair.engagement.working_pressure_angle
    point = head.piece.point(head.t)
    normal = surface_normal(point, head.piece.normal(head.t), pair.pinion.gear.twist)
    whole = float(torque / (point[0] * normal[1] - point[1] * normal[0]))
    transverse = whole * float(length(normal[:2]))
    return Forces(transverse * float(np.cos(angle)), transverse * sin(angle), whole * abs(float(normal[2])), whole)


def hertz_contacts(pair: Pair, force: float, material: Material) -> list[Contact | None]:
    """The contact on each line of action; None where the flanks do not part in every direction from the point."""
    elastic = material.elastic_modulus, material.poisson_ratio
    found = []
    for on_pinion, on_wheel in lines_of_action(pair):
        normal, first = _curvature(pair.pinion, on_pinion)
        turn = rotation_z(_normal_angle(on_pinion) + pi - _normal_angle(on_wheel))[:3, :3]  # normals opposed
        relative = first + turn @ _curvature(pair.wheel, on_wheel)[1] @ turn.T
        x = unit(np.cross(normal, (0, 0, 1)))
        y = np.cross(normal, x)
        curvatures = principal_values(*(float(a @ relative @ b) for a, b in ((x, x), (x, y), (y, y))))
        found.append(point_contact(force, curvatures, contact_modulus(elastic, elastic)) if curvatures[0] > 0 else None)
    return found


def _curvature(member: Member, arc: WorkingArc) -> tuple[Array, Array]:
    piece, twist = arc.piece, member.gear.twist
    return surface_normal(piece.point(arc.t), piece.normal(arc.t), twist), curvature_tensor(
        piece.point, piece.normal, arc.t, twist
    )


def room_on_arc(member: Member, arc: WorkingArc) -> float:
    """From the contact line to the nearer end of its arc, measured on the flank and square to that line."""
    widths = []
    for end in (0, 1):
        points = arc.piece.point(np.linspace(arc.t, end, 65))
        steps = np.column_stack([np.diff(points, axis=0), np.zeros(64)])
        along = unit(np.array([helix_tangent(point, member.gear.twist) for point in (points[1:] + points[:-1]) / 2]))
        widths.append(float(length(np.cross(steps, along)).sum()))
    return min(widths)
