"""A steep triangular spline on which a sleeve screws itself along a shaft."""

from geomgen.families import Family

FAMILY = Family(
    "helical-guide",
    "A steep multi-start triangular spline, shaft and sleeve, that must not self-lock",
    f"{__name__}.design",
    "HelicalGuide",
)
