"""Checks of geometry from anywhere: bare files, rules, comparisons and measured points. `verify` does the measuring."""

DIFF_TOLERANCE = 0.02  # mm: twice that of a usual mesh. It stands here so that `--help` loads nothing for it.
