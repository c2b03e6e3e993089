"""What a sheet's DXF file states, read with no help from the library that wrote it.

The group codes are those of Autodesk's DXF reference.
"""

from cmath import phase, rect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import degrees, radians

from geomgen._numbers import TAG_OWNER

_KIND = 0
_TEXT = 1
_NAME = 2
_STYLE = 3
_ROTATION = 50
_FLAGS = 70
_LENGTH_FACTOR = 144
_DECIMALS = 271
_OWNER = 1001  # of extended data, as the next two are
_REAL = 1040
_INTEGER = 1070

# The variables of its style that a dimension may override.
_PLUS_TOLERANCE = 47
_MINUS_TOLERANCE = 48

# The kinds of dimension, in the lowest three bits of its flags.
_LINEAR = 0
_DIAMETER = 3
_RADIUS = 4
_ANGLE = 5

_Entity = list[tuple[int, str]]


@dataclass(frozen=True)
class Statement:
    """A dimension, or a text that names a size. `tag` is the size's name, and empty for construction.

    `drawn` is what a CAD program would measure between a dimension's points, in the part's mm or in degrees, and
    `deviations` are the upper and lower limit that it would write.
    """

    tag: str
    text: str
    drawn: float | None = None
    deviations: tuple[float, float] | None = None


@dataclass(frozen=True)
class SheetText:
    """`decimals` are those to which the file's dimension styles round a length."""

    statements: list[Statement]
    decimals: int


def read_sheet(data: bytes) -> SheetText:
    decimals = 0
    length_factors = {}
    texts_of_blocks = defaultdict(list)
    tagged_texts = defaultdict(list)
    dimensions = []
    block = ""
    for entity in _entities(data):
        groups = dict(reversed(entity))  # of two groups with one code, the first counts
        match groups[_KIND]:
            case "DIMSTYLE":
                length_factors[groups[_NAME]] = float(groups.get(_LENGTH_FACTOR, 1))
                if groups[_NAME].startswith(TAG_OWNER):
                    decimals = int(groups[_DECIMALS])
            case "BLOCK" | "ENDBLK":
                block = groups.get(_NAME, "")
            case "TEXT" if block:
                texts_of_blocks[block].append(groups[_TEXT])
            case "TEXT" if tag := _tag(entity):
                tagged_texts[tag].append(groups[_TEXT])
            case "DIMENSION":
                dimensions.append((entity, groups))

    found = [Statement(tag, " ".join(lines)) for tag, lines in tagged_texts.items()]
    for entity, groups in dimensions:
        text = " ".join(texts_of_blocks[groups[_NAME]])
        drawn = _drawn(groups, length_factors[groups[_STYLE]])
        found.append(Statement(_tag(entity), text, drawn, _deviations(entity)))
    return SheetText(found, decimals)


def _entities(data: bytes) -> Iterator[_Entity]:
    lines = data.decode("utf-8").replace("\r\n", "\n").split("\n")
    entity: _Entity = []
    for code, value in zip(map(int, lines[:-1:2]), lines[1::2], strict=True):
        if code == _KIND and entity:
            yield entity
            entity = []
        entity.append((code, value))


def _tag(entity: _Entity) -> str:
    owner = (_OWNER, TAG_OWNER)
    return entity[entity.index(owner) + 1][1] if owner in entity else ""


def _drawn(groups: dict[int, str], length_factor: float) -> float:
    def point(code: int) -> complex:
        return complex(float(groups[code]), float(groups[code + 10]))

    kind = int(groups[_FLAGS]) & 7
    if kind == _ANGLE:
        vertex = point(15)
        return degrees(phase((point(14) - vertex) / (point(13) - vertex))) % 360
    if kind in (_DIAMETER, _RADIUS):
        return length_factor * abs(point(15) - point(10))
    assert kind == _LINEAR
    direction = rect(1, radians(float(groups.get(_ROTATION, 0))))
    return length_factor * abs(((point(14) - point(13)) / direction).real)


def _deviations(entity: _Entity) -> tuple[float, float] | None:
    """An override is the number of the style's variable, and then its value."""
    overrides = {
        int(variable): float(value)
        for (first_code, variable), (second_code, value) in pairwise(entity)
        if (first_code, second_code) == (_INTEGER, _REAL)
    }
    if not overrides.keys() & {_PLUS_TOLERANCE, _MINUS_TOLERANCE}:
        return None
    return overrides.get(_PLUS_TOLERANCE, 0.0), -overrides.get(_MINUS_TOLERANCE, 0.0)
