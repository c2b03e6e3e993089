"""How a family says that a design cannot exist, and what might make it work."""

from collections.abc import Iterable, Iterator, Mapping
from math import floor, log10

Remedy = Mapping[str, object]


class Refusal(Exception):
    """Raised while a design is solved. The user is told the first of the `remedies` that is tried and found to work.

    A remedy maps dotted keys to values. If `key` is None, the key of that remedy is blamed.
    """

    def __init__(self, key: str | None, reason: str, remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(key, reason)
        self.key, self.reason, self.remedies = key, reason, remedies


def rounded(value: float, digits: int = 3) -> float:
    """A value to some significant digits, as a person would suggest it."""
    return float(round(value, digits - 1 - floor(log10(abs(value))))) if value else 0.0


def towards(key: str, value: float, target: float) -> Iterator[Remedy]:
    """Remedies that take a key from its value to a target in growing steps."""
    for share in (0.1, 0.25, 0.5, 0.75):
        yield {key: rounded(value + share * (target - value))}
    yield {key: target}
