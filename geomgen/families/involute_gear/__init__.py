"""Involute gears as a rack with rounded tips cuts them."""

from geomgen.families import Family

FAMILY = Family(
    "involute-gear",
    "Spur, helical and herringbone gears with true roots, alone or in pairs",
    f"{__name__}.design",
    "InvoluteGear",
)
