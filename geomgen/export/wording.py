"""Numbers and checks in words, alike in every report."""

from geomgen.verify.checks import Check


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
        text += f", at ({', '.join(f'{round(x, 3) + 0:.3f}' for x in check.location)})"
    if check.position is not None:
        text += f" in position {figure(check.position)}"
    return f"{text}. {check.message}" if text else check.message
