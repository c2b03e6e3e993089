"""Measurements of written files and of assembled parts, and the checks that judge them."""
