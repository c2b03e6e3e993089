"""Tolerance tables and standard sizes. The figures come from public transcriptions, not the standards' texts."""
