"""Clearances in motions other than the assembly's own cycle."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from geomgen._arrays import Array
from geomgen.verify.checks import Check
from geomgen.verify.clearance import Mover, apart
from geomgen.verify.gap import IndexedMesh


def mover(indexed: Callable[[int], IndexedMesh] | None, pose: Callable[[float], Array]) -> Mover:
    """A built part in motion, from its `Built.indexed`. Each of its meshes is made once."""
    assert indexed is not None, "a model gives every built part its meshes"
    return Mover(cache(indexed), pose)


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
