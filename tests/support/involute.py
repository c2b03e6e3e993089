"""The involute gear written straight from its formulas, apart from the product's code, and random specs for it."""

from math import atan, cos, exp, log, pi, radians, sin, tan

import numpy as np
from manifold3d import Manifold, Mesh64

from tests.support.cad import read_solid
from tests.support.rolling import cutter_clearance, unscrewed


def rack_flank(module, pressure_angle=20, helix_angle=0, shift=0, backlash=0, rack=None, **_):
    """The cutter's flank in the transverse section, as a dense polyline in mm."""
    angle, depth, radius = radians(pressure_angle), 1.25, (rack or {}).get("tip_radius", 0.38)
    height = radius - depth
    center = pi / 4 - height * tan(angle) + radius / cos(angle)
    sweep = np.linspace(pi / 2, angle, 400 if radius else 1)
    u = np.array([*(center - radius * np.cos(sweep)), pi / 4 - 1.3 * tan(angle)])
    v = np.array([*(height - radius * np.sin(sweep)), 1.3])
    transverse = module / cos(radians(helix_angle))
    u = np.array([pi / 2 * transverse, *(u * transverse - backlash / 2), 0])
    return np.column_stack([u, module * (np.array([-depth, *v, 1.3]) + shift)])


def radius_and_twist(teeth, module, helix_angle=0, hand="right", **_):
    radius = teeth * module / cos(radians(helix_angle)) / 2
    return radius, tan(radians(helix_angle)) / radius * (1 if hand == "right" else -1)


def off_the_cutter(points, keys):
    """How far (n, 3) points are from what a brute-force roll of the rack leaves."""
    radius, twist = radius_and_twist(**keys)
    if keys.get("herringbone"):
        points = np.column_stack([points[:, :2], np.minimum(points[:, 2], keys["face_width"] - points[:, 2])])
    return cutter_clearance(unscrewed(points, twist), rack_flank(**keys), 2 * pi * radius / keys["teeth"], radius)


def flank_point(keys, radius, z, side, tooth):
    """(3,) float: on the involute helicoid of an unthinned gear."""
    reference, twist = radius_and_twist(**keys)
    normal = radians(keys.get("pressure_angle", 20))
    transverse = atan(tan(normal) / cos(radians(keys.get("helix_angle", 0))))
    here = np.arccos(min(reference * cos(transverse) / radius, 1))
    half = (pi / 2 + 2 * keys.get("shift", 0) * tan(normal)) / keys["teeth"] + tan(transverse) - transverse
    angle = side * (half - tan(here) + here) + twist * z + 2 * pi * tooth / keys["teeth"]
    return np.array([radius * cos(angle), radius * sin(angle), z])


def exported(model, name, folder):
    """A part's STEP file as CadQuery reads it."""
    (folder / f"{name}.step").write_bytes(model.parts[name]._step)
    return read_solid(folder / f"{name}.step")


def manifold(mesh, matrix=None):
    solid = Manifold(Mesh64(np.array(mesh.vertices), np.array(mesh.faces, dtype=np.uint64)))
    return solid if matrix is None else solid.transform(np.ascontiguousarray(matrix[:3]))


def between(chance, least, most):
    return exp(chance.uniform(log(least), log(most)))


def sometimes(chance, share, **keys):
    return {key: value for key, value in keys.items() if chance.random() < share}


def random_body(chance, module, most_teeth):
    """The keys that a gear and its mate each have."""
    teeth = round(between(chance, 5, most_teeth))
    size = module * teeth
    hub = {"diameter": max(size * chance.uniform(0.3, 0.9), 0.5), "length": module * between(chance, 0.5, 10)}
    return {
        "teeth": teeth,
        "face_width": module * between(chance, 2.5, 20),
        **sometimes(chance, 0.5, shift=chance.choice([chance.uniform(-1.5, 2), chance.uniform(-0.3, 0.7)])),
        **sometimes(chance, 0.4, backlash=module * between(chance, 0.005, 0.5), hub=hub),
        **sometimes(chance, 0.6, bore=size * chance.uniform(0.1, 0.7)),
        **sometimes(chance, 0.2, keyway=True),
        **sometimes(chance, 0.1, tip_diameter=size + module * chance.uniform(0, 4)),
    }


def random_gear(chance, most_teeth):
    module = between(chance, 0.2, 100)
    rack = {"addendum": chance.uniform(0.3, 2), "dedendum": chance.uniform(0.3, 2.5)}
    return {
        "module": module,
        "hand": chance.choice(["left", "right"]),
        "rack": sometimes(chance, 0.2, **rack, tip_radius=chance.choice([0, chance.uniform(0, 0.6)])),
        **random_body(chance, module, most_teeth),
        **sometimes(chance, 0.5, helix_angle=chance.uniform(0, 45), pressure_angle=chance.uniform(10, 35)),
        **sometimes(chance, 0.15, herringbone=True),
    }
