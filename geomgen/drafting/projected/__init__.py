"""Views and dimensions made from a part's own faces, by code that knows no family.

All work is in a view's coordinates: x to the right, y up and z towards the viewer. A section keeps what lies
behind z = 0.
"""
