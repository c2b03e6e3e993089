"""A face coupling whose teeth are rollers."""

from geomgen.families import Family

FAMILY = Family(
    "roller-coupling",
    "A face coupling with radial rollers that indexes a lathe's turret",
    f"{__name__}.design",
    "RollerCoupling",
)
