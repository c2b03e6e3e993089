"""After Zapletnikov and Kirichenko, "Sound-absorbing panel design for process equipment" (2023)."""

from geomgen.families import Family

FAMILY = Family(
    "acoustic-panel",
    "A membrane absorber with a skin of hollow pyramids, its mould and an absorption estimate",
    f"{__name__}.design",
    "AcousticPanel",
)
