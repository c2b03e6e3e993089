"""Exact surfaces and their symmetry in; solids and meshes out.

Everything here runs on numpy except `kernel.occt`, which alone loads the CAD kernel.
"""
