"""Files read with CadQuery and ezdxf alone, as a user's program would read them."""

import cadquery as cq
import numpy as np
from ezdxf import bbox
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools
from OCP.GProp import GProp_GProps


def read_solid(path):
    (solid,) = cq.importers.importStep(str(path)).solids().vals()
    assert solid.isValid()
    return solid


def volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape.wrapped, properties, 1e-8)
    return properties.Mass()


def spline_face_points(solid, per_face, seed=0):
    """(n, 3): random points on the solid's B-spline faces, which are not trimmed."""
    random, points = np.random.default_rng(seed), []
    for face in solid.Faces():
        if face.geomType() == "BSPLINE":
            u0, u1, v0, v1 = BRepTools.UVBounds_s(face.wrapped)
            surface = BRepAdaptor_Surface(face.wrapped)
            points += [surface.Value(u, v).Coord() for u, v in random.uniform((u0, v0), (u1, v1), (per_face, 2))]
    return np.array(points)


def texts(document):
    """Every TEXT and MTEXT of a drawing, those inside dimensions too."""
    model = document.modelspace()
    inside = [entity for dimension in model.query("DIMENSION") for entity in dimension.virtual_entities()]
    return [entity for entity in [*model, *inside] if entity.dxftype() in ("TEXT", "MTEXT")]


def text_faults(document):
    """Texts that overlap another or leave the frame, by ezdxf's own measurement."""
    frame = bbox.extents(document.modelspace().query('*[layer=="FRAME"]'))
    boxes = [(text.plain_text(), bbox.extents([text])) for text in texts(document)]
    outside = [words for words, box in boxes if not frame.contains(box)]
    flat = [(words, np.array([box.extmin.vec2, box.extmax.vec2])) for words, box in boxes]
    return outside + [
        (first, second)
        for i, (first, a) in enumerate(flat)
        for second, b in flat[:i]
        if (np.minimum(a[1], b[1]) > np.maximum(a[0], b[0])).all()
    ]
