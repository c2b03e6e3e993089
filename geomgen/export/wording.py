"""Numbers and checks in words, alike in every report."""

import re
from collections import Counter

from geomgen.verify.checks import Check, Checks

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text that XML can hold and that sends no commands to a terminal."""
    return _UNPRINTABLE.sub("?", text)


def tally(checks: Checks) -> str:
    counts = Counter[str](check.status for check in checks)
    return ", ".join(f"{counts[status]} {status}" for status in ("pass", "warn", "fail", "skipped") if counts[status])


def figure(value: object) -> str:
    """A value to seven digits, with no exponent. What is below a nanometre shows as 0."""
    if not isinstance(value, float):
        return str(value)
    decimals = min(max(7 - len(f"{abs(value):.0f}"), 0), 6)
    text = f"{round(value, decimals) + 0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def measurement(check: Check) -> str:
    if check.measured is None:
        return ""
    bound = f" ± {figure(check.error_bound)}" if figure(check.error_bound) != "0" else ""
    return f"{figure(check.measured)}{bound} {check.unit}".rstrip()


def requirement(check: Check) -> str:
    return "" if check.limit is None else f"{check.comparison} {figure(check.limit)}".replace("==", "=")


def outcome(check: Check) -> str:
    """A check's numbers, place and message as one line."""
    text = f"{measurement(check)}, required {requirement(check)}" if check.measured is not None else ""
    if check.location:
        text += f"{', at' if text else 'At'} ({', '.join(f'{round(x, 3) + 0:.3f}' for x in check.location)})"
    if check.position is not None:
        text += f" in position {figure(check.position)}"
    return f"{text}. {check.message}" if text else check.message
