"""How much input is taken. Each limit is far above real use, and is checked before the memory is spent."""

SPEC_BYTES = 10_000_000
TABLE_BYTES = 100_000_000
GEOMETRY_BYTES = 500_000_000
NESTING = 20
SPEC_VALUES = 500_000  # also after YAML's aliases are expanded
COLUMNS = 500
DESIGN_ROWS = 10_000
PROFILE_ROWS = 100_000
POINTS = 1_000_000
ASSEMBLY_PARTS = 20_000
