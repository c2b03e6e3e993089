"""The solids in our own STEP files, as text. An assembly's are its parts', and need not be measured twice."""

import re
from collections.abc import Iterator
from hashlib import sha256

import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox

from geomgen.kernel.occt.step import part_step

_START = re.compile(rb"=(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\(")
_END = b"=( GEOMETRIC_REPRESENTATION_CONTEXT(3)"
_NUMBER = re.compile(rb"#(\d+)")
_UNUSED = 10**8  # entity numbers from here on


def fingerprints(data: bytes) -> list[bytes]:
    """One for each solid of a file. Two are equal if the solids' entities are, whatever numbers they start from."""
    prints = []
    for start, end, first in _solids(data):
        pieces = _NUMBER.split(data[start:end].translate(None, b" \n"))
        steps = np.fromiter(map(int, pieces[1::2]), np.int64) - first
        prints.append(sha256(b"#".join(pieces[::2]) + steps.tobytes()).digest())
    return prints


def with_cubes(data: bytes) -> bytes:
    """The file with its first solid replaced by a cube of 1 mm, its second by one of 2 mm, and so on."""
    pieces, done = [], 0
    for number, (start, end, first) in enumerate(_solids(data), 1):
        cube = part_step("cube", BRepPrimAPI_MakeBox(number, number, number).Solid())
        ((cube_start, cube_end, cube_first),) = _solids(cube)
        pieces += [data[done:start], _renumbered(cube[cube_start:cube_end], cube_first, first, _UNUSED + 1000 * number)]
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
