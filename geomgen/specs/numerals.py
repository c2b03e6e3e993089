"""Numerals with a decimal point or a decimal comma, and with or without marks between the thousands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

NUMERAL = r"(?:[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[0-9]+(?:[.,][0-9]+)+|[0-9]+\.?|[.,][0-9]+)"

_GROUPED = {  # by their decimal mark
    ".": re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?"),
    ",": re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?"),
}
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")  # a decimal mark in one country, thousands in another
_LEADING = re.compile(rf"\s*[-+−–]?({NUMERAL})([eE][-+]?[0-9])?")
_MANY = 10


def with_point(numeral: str, *, may_be_grouped: bool = True) -> str:
    """A numeral as Python writes it. Raises ValueError if it can be read in two ways, or in none."""
    if may_be_grouped and (either := _EITHER.fullmatch(numeral)) and either[1] == ",":
        raise ValueError(_two_readings(numeral))
    digits = re.sub(r"[ '’]", "", numeral)
    if len(re.findall(r"[.,]", digits)) <= 1:
        return digits.replace(",", ".")
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(numeral):
            return re.sub(rf"[^0-9{mark}]", "", numeral).replace(",", ".")
    raise ValueError(f"{numeral} is not one number.")


@dataclass(frozen=True)
class Convention:
    """The decimal mark that a table's own numbers show: ".", "," or, if they do not tell, ""."""

    mark: str

    @classmethod
    def of(cls, cells: Iterable[str], delimiter: str) -> "Convention":
        sure, unsure, count = set(), [], 0
        for match in filter(None, map(_LEADING.match, cells)):
            count += 1
            if not match[2] and (either := _EITHER.fullmatch(match[1])):
                unsure.append(either[1])
            elif marks := re.findall(r"[.,]", match[1]):
                sure.add(marks[-1] if marks.count(marks[-1]) == 1 else "," if marks[-1] == "." else ".")
        if sure:
            return cls(sure.pop() if len(sure) == 1 else "")
        # Many numbers that all have three places, as a measuring machine writes them, are not all thousands.
        if len(unsure) >= _MANY and len(set(unsure)) == 1 and (delimiter == ";" or len(unsure) == count):
            return cls(unsure[0])
        return cls("" if delimiter == ";" else ".")

    def settled(self, cell: str) -> str:
        """A cell whose number no longer depends on the convention. Raises ValueError if that cannot be."""
        match = _LEADING.match(cell)
        if not match or match[2] or not (either := _EITHER.fullmatch(match[1])):
            return cell
        if either[1] != self.mark:
            raise ValueError(_two_readings(match[1]))
        return cell.replace(",", ".", 1) if self.mark == "," else cell


def _two_readings(numeral: str) -> str:
    small, large = numeral.replace(",", "."), re.sub(r"[.,]", "", numeral)
    decimal = f"{small.rstrip('0').rstrip('.')}" if small.endswith("0") else f"{small}0"
    return f"{numeral} could have a decimal point or a mark between thousands. Write {decimal} or {large}."
