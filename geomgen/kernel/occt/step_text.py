"""The solids in our own STEP files, as text. An assembly's are its parts', and need not be measured twice."""

import re
from collections.abc import Iterator
from hashlib import sha256

from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox

from geomgen.kernel.occt.step import part_step

_START = re.compile(rb"^#(\d+)=(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\(", re.MULTILINE)
_END = re.compile(rb"^#\d+=\( GEOMETRIC_REPRESENTATION_CONTEXT\(3\)", re.MULTILINE)
_NUMBER = re.compile(rb"#(\d+)")
_UNUSED = 10**8  # entity numbers from here on


def fingerprints(data: bytes) -> list[bytes]:
    """One for each solid of a file. Two are equal if the solids' entities are, whatever numbers they start from."""
    return [
        sha256(_renumbered(data[start:end].translate(None, b" \n"), first, 0, 0)).digest()
        for start, end, first in _solids(data)
    ]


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
    for start in _START.finditer(data):
        if end := _END.search(data, start.end()):
            yield start.start(), end.start(), int(start[1])


def _renumbered(text: bytes, first: int, new_first: int, others_from: int) -> bytes:
    pieces = _NUMBER.split(text)
    steps = (int(number) - first for number in pieces[1::2])
    pieces[1::2] = [b"#%d" % (others_from + step if step else new_first) for step in steps]
    return b"".join(pieces)
