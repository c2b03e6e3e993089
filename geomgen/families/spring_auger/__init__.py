"""After N. A. Mironova and A. N. Poperechny, "A device with an elastically deformable working body", 2023."""

from geomgen.families import Family

FAMILY = Family(
    "spring-auger",
    "A wire helix that spins in a tube and conveys bulk goods, with its speed and throughput",
    f"{__name__}.design",
    "SpringAuger",
)
