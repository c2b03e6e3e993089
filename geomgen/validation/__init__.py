"""Checks of geometry from anywhere: bare files, rules, comparisons and measured points. `verify` does the measuring."""
