"""After V. A. Vanin, A. N. Kolodin and A. A. Rodina, on machines that cut threads of changing lead."""

from geomgen.families import Family

FAMILY = Family(
    "variable-pitch-screw",
    "An extruder or feed screw whose lead and depth may change, in its barrel",
    f"{__name__}.design",
    "VariablePitchScrew",
)
