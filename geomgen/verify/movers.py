"""Clearances in motions other than the assembly's own cycle."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import trimesh

from geomgen._arrays import Array
from geomgen.kernel.body import Body
from geomgen.kernel.meshing import meshed
from geomgen.kernel.topology import Topology
from geomgen.verify.checks import Check
from geomgen.verify.clearance import Mover, apart
from geomgen.verify.gap import IndexedMesh


def mover(body: Body, tolerance: float, pose: Callable[[float], Array]) -> Mover:
    """A body in motion, with the meshes that its part has."""
    topology = Topology(body)

    @cache
    def mesh(finer: int) -> IndexedMesh:
        return IndexedMesh(trimesh.Trimesh(*meshed(topology, tolerance / finer), process=False), tolerance / finer)

    return Mover(mesh, pose)


def apart_at(name: str, first: Mover, second: Mover, positions: Sequence[float]) -> Check:
    """A check that two parts are apart at some positions. It is for surfaces that slide along themselves.

    Their gap does not change with the travel, so `apart`, which allows for that, would take needlessly many steps.
    """

    def held(part: Mover, position: float) -> Mover:
        return Mover(part.mesh, lambda _: part.pose(position))

    def at(position: float) -> Check:
        return replace(apart(name, held(first, position), held(second, position), 0, 1), position=position)

    worst = min(map(at, positions), key=lambda check: (check.status == "pass", check.measured))
    return replace(worst, message=worst.message.replace("as assembled", f"at {len(positions)} positions"))
