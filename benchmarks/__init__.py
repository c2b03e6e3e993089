"""Measurements of accuracy and speed. They are no tests, and CI does not run them."""
