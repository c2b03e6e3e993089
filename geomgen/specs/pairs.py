"""A key that holds one value along X and one along Y."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from geomgen.specs.keys import Count, Key, Number, Schema


@dataclass(frozen=True)
class Pair(Key):
    """`[x, y]`, or one value for both."""

    each: Count | Number

    @property
    def unit(self) -> str:
        return self.each.unit

    def allowed(self) -> str:
        return f"[x, y], each {self.each.allowed()}"

    def parse(self, value: object) -> object:
        if isinstance(value, str) and re.search(r"[0-9],[0-9]", value):
            raise ValueError("this could be one value or two. Write one with a decimal point, or two as in [4, 6].")
        values = value if isinstance(value, list | tuple) else (value, value)
        if len(values) != 2:
            raise ValueError("two values are needed here, as in [4, 6].")
        return tuple(map(self.each.parse, values))

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        each = self.each._schema(plain)
        return {"anyOf": [each, {"type": "array", "minItems": 2, "maxItems": 2, "items": each}]}
