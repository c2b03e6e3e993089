"""Precession drives with rolling elements, after two papers by Margulis and Gordienko, 2013 and 2014."""

from geomgen.families import Family

FAMILY = Family(
    "precession-drive",
    "A reducer in which a wobbling wheel drives a ring through balls in periodic tracks",
    f"{__name__}.design",
    "PrecessionDrive",
)
