"""The solids in our own STEP files, as text.

The kernel writes a file's products, units and placements around stand-ins, and the solids then take their places. An
assembly's solids are its parts', and need not be measured twice.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from typing import Any

import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeSphere
from OCP.ShapeFix import ShapeFix_ShapeTolerance

from geomgen.kernel.boundary import Boundary
from geomgen.kernel.occt.step import Component, assembly_step, part_step
from geomgen.kernel.step_entities import solid_entities

_START = re.compile(rb"=(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\(")
_END = b"=( GEOMETRIC_REPRESENTATION_CONTEXT(3)"
_NUMBER = re.compile(rb"#(\d+)")
_DEFINED = re.compile(rb"^#(\d+)=", re.MULTILINE)
_UNCERTAINTY = re.compile(rb"UNCERTAINTY_MEASURE_WITH_UNIT\(\s*LENGTH_MEASURE\(\s*([^)]+)\)")
_UNUSED = 10**8  # entity numbers from here on


def part_file(name: str, boundary: Boundary) -> bytes:
    return _filled(part_step(name, _stand_in(boundary)), [boundary])


def assembly_file(name: str, parts: Mapping[str, Boundary | bytes], components: Sequence[Component]) -> bytes:
    """Each part's solid is written once: from its boundary, or as it stands in its own file."""
    used = {component[1]: parts[component[1]] for component in components}
    frame = assembly_step(name, {part: _stand_in(source) for part, source in used.items()}, components)
    return _filled(frame, list(used.values()))


def _stand_in(source: Boundary | bytes) -> Any:
    """A solid of few entities, whose tolerance the file states as its uncertainty."""
    ball = BRepPrimAPI_MakeSphere(1).Solid()
    tolerance = source.tolerance if isinstance(source, Boundary) else float(_UNCERTAINTY.findall(source)[0])
    ShapeFix_ShapeTolerance().SetTolerance(ball, tolerance)
    return ball


def _filled(frame: bytes, sources: Sequence[Boundary | bytes]) -> bytes:
    solids = []
    free = _first_free(frame)
    for (_, _, number), source in zip(_solids(frame), sources, strict=True):
        if isinstance(source, Boundary):
            entities, free = solid_entities(source, number, free)
        else:
            ((start, end, first),) = _solids(source)
            entities = _renumbered(source[start:end], first, number, free)
            free = _first_free(entities)
        solids.append(entities)
    return _with_solids(frame, solids)


def _first_free(entities: bytes) -> int:
    return max(map(int, _DEFINED.findall(entities))) + 1


def fingerprints(data: bytes) -> list[bytes]:
    """One for each solid of a file. Two are equal if the solids' entities are, whatever numbers they start from."""
    prints = []
    for start, end, _ in _solids(data):
        pieces = _NUMBER.split(data[start:end].translate(None, b" \n"))
        numbers = np.fromiter(map(int, pieces[3::2]), np.int64)  # but for the solid's own, which is the file's choice
        steps = numbers - numbers[0]
        prints.append(sha256(b"#".join(pieces[::2]) + steps.tobytes()).digest())
    return prints


def with_cubes(data: bytes) -> bytes:
    """The file with its first solid replaced by a cube of 1 mm, its second by one of 2 mm, and so on."""
    cubes = []
    for number, (_, _, first) in enumerate(_solids(data), 1):
        cube = part_step("cube", BRepPrimAPI_MakeBox(number, number, number).Solid())
        ((start, end, cube_first),) = _solids(cube)
        cubes.append(_renumbered(cube[start:end], cube_first, first, _UNUSED + 1000 * number))
    return _with_solids(data, cubes)


def _with_solids(data: bytes, solids: Sequence[bytes]) -> bytes:
    """The file with other entities in the place of each solid's."""
    pieces, done = [], 0
    for (start, end, _), entities in zip(_solids(data), solids, strict=True):
        pieces += [data[done:start], entities]
        done = end
    return b"".join([*pieces, data[done:]])


def _solids(data: bytes) -> Iterator[tuple[int, int, int]]:
    """Where each solid's entities start and end, and the number of the first. The writer keeps them together."""
    for found in _START.finditer(data):
        number, end = data[data.rfind(b"\n", 0, found.start()) + 1 : found.start()], data.find(_END, found.end())
        if _NUMBER.fullmatch(number) and end > 0:  # and not within a name
            yield found.start() - len(number), data.rfind(b"\n", 0, end) + 1, int(number[1:])


def _renumbered(text: bytes, first: int, new_first: int, others_from: int) -> bytes:
    pieces = _NUMBER.split(text)
    steps = (int(number) - first for number in pieces[1::2])
    pieces[1::2] = [b"#%d" % (others_from + step if step else new_first) for step in steps]
    return b"".join(pieces)
