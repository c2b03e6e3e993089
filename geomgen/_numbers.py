"""How sizes and their deviations are written, on sheets and in inspection plans."""

ANGLE_DECIMALS = 2
TAG_OWNER = "GEOMGEN"  # of the extended data by which a DXF entity names the size that it states


def number(value: float, decimals: int = 3) -> str:
    """A number without trailing zeros."""
    text = f"{round(value, decimals) + 0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def deviation(value: float) -> str:
    """A limit deviation, with its sign unless it is zero."""
    return ("+" if value > 0 else "") + number(value, 4)
