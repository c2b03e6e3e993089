"""The outcome of a check, and the ways in which a measurement is held against its limit."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

Status = Literal["pass", "warn", "fail", "skipped"]
Comparison = Literal[">=", "<=", "=="]

_ROUNDING = 1e-9  # relative; a value that is computed to equal its limit meets it


@dataclass(frozen=True)
class Check:
    """One verdict. The true value lies within `error_bound` of `measured`.

    `location` is a point in mm: in the assembly for a clearance, in the part's own frame otherwise. `position` is
    how far the mechanism's input had moved. `message` says what was measured, or why nothing was.
    """

    name: str
    status: Status
    measured: float | None = None
    limit: float | None = None
    error_bound: float = 0.0
    unit: str = ""
    comparison: Comparison | None = None
    message: str = ""
    location: tuple[float, ...] | None = None
    position: float | None = None


class Checks:
    """The checks of one design, in order. Index it by a check's name."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self._checks = tuple(checks)

    @property
    def passed(self) -> bool:
        """True unless a check failed. Warnings and skipped checks do not count against it."""
        return not self.failures

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self if check.status == "fail")

    def __iter__(self) -> Iterator[Check]:
        return iter(self._checks)

    def __len__(self) -> int:
        return len(self._checks)

    def __getitem__(self, name: str) -> Check:
        return {check.name: check for check in self}[name]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Checks: {len(self)} run, failed: {', '.join(check.name for check in self.failures) or 'none'}>"


def compare(
    name: str,
    measured: float,
    comparison: Comparison,
    limit: float,
    unit: str,
    message: str,
    *,
    error_bound: float = 0.0,
    otherwise: Literal["warn", "fail"] = "fail",
    location: Iterable[float] | None = None,
    position: float | None = None,
) -> Check:
    """Hold a measurement against a limit.

    `>=` and `<=` pass only if every value within the error bound would; if some would and some not, the check is
    undecided and does not pass. `==` passes if the limit lies within the error bound.
    """
    slack = _ROUNDING * abs(limit)
    if comparison == "==":
        passed = abs(measured - limit) <= error_bound + slack
    else:
        margin = measured - limit if comparison == ">=" else limit - measured
        passed = margin >= error_bound - slack
        if not passed and margin >= -error_bound:
            message = f"Undecided: the limit lies within the error bound. {message}"
    place = None if location is None else tuple(float(x) for x in location)
    status: Status = "pass" if passed else otherwise
    return Check(
        name, status, float(measured), float(limit), float(error_bound), unit, comparison, message, place, position
    )


def in_range(
    name: str,
    measured: float,
    limits: tuple[float, float],
    unit: str,
    message: str,
    otherwise: Literal["warn", "fail"] = "fail",
) -> Check:
    """Hold a measurement against the nearer of a least and a greatest value."""
    least, most = limits
    if measured < (least + most) / 2:
        return compare(name, measured, ">=", least, unit, message, otherwise=otherwise)
    return compare(name, measured, "<=", most, unit, message, otherwise=otherwise)


def holds(name: str, fault: str | None, message: str, otherwise: Literal["warn", "fail"] = "fail") -> Check:
    """A check with no number: it passes if there is no `fault`, and otherwise reports that."""
    return Check(name, "pass", message=message) if fault is None else Check(name, otherwise, message=fault)


def skipped(name: str, why: str) -> Check:
    return Check(name, "skipped", message=why)
