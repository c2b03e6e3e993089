"""Drawings. A family says what to show and dimension (`content`); this package decides where it goes."""
