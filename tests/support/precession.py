"""Precession drives for tests, and their geometry worked out again by brute force."""

from math import asin, degrees, pi, radians, sin, sqrt

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation


def stage(rotor, ring, latitude=None):
    return {"rotor_periods": rotor, "ring_periods": ring} | ({} if latitude is None else {"latitude": latitude})


REFERENCE = {
    "base_diameter": 100,
    "ball_diameter": 10,
    "cage_gap": 2,
    "contact_angle": 20,
    "nutation_angle": 4,
    "stages": [stage(12, 10)],
}
PAPER = {
    "base_diameter": 1000,
    "ball_diameter": 20,
    "cutter_diameter": 20.4,
    "cage_gap": 4,
    "contact_angle": 20,
    "stages": [stage(32, 30)],
}
SMALL = {
    "base_diameter": 40,
    "ball_diameter": 8,
    "cutter_diameter": 8.4,
    "contact_angle": 25,
    "nutation_angle": 6,
    "mesh_tolerance": 0.03,
    "stages": [stage(6, 4)],
}


def turned(axis, angles, points):
    return Rotation.from_rotvec(np.multiply.outer(angles, np.eye(3)["xyz".index(axis)])).apply(points)


class Path:
    """The centre of a ball, or of the cutter, on one wheel: three rotations of a point, one after another."""

    def __init__(self, keys, wheel, number=1, cutter=True):
        own, ball, base = keys["stages"][number - 1], keys["ball_diameter"], keys["base_diameter"]
        side = 1 if wheel == "rotor" else -1
        self.periods, self.balls = own[f"{wheel}_periods"], (own["rotor_periods"] + own["ring_periods"]) / 2
        self.tilt, self.latitude = -side * radians(keys["nutation_angle"]) / 2, radians(own.get("latitude", 0))
        self.cutter = keys.get("cutter_diameter", 1.02 * ball)
        over = (self.cutter - ball) * cutter
        self.radius = sqrt(base**2 + over**2 + side * 2 * base * over * sin(radians(keys["contact_angle"]))) / 2
        self.taus = np.linspace(0, 2 * pi * self.periods, 400 * self.periods, endpoint=False)
        self.tree = cKDTree(self(self.taus))

    def __call__(self, tau):
        start = self.radius * np.array([np.cos(self.latitude), 0, np.sin(self.latitude)])
        return turned("z", -tau * self.balls / self.periods, turned("x", self.tilt, turned("z", tau, start)))

    def distance(self, points):
        """To the nearest point of the whole path, by ever finer sampling."""
        tau, step = self.taus[self.tree.query(points)[1]], self.taus[1]
        for _ in range(7):
            tried = tau[:, None] + step * np.linspace(-1, 1, 9)
            found = np.linalg.norm(self(tried.ravel()).reshape(len(points), 9, 3) - points[:, None], axis=-1)
            tau, step = tried[np.arange(len(points)), found.argmin(axis=1)], step / 4
        return found.min(axis=1)


def to_polyline(points, corners):
    """Distances from points to a polyline, by the segments beside each of the nearest corners."""
    first = np.clip(cKDTree(corners).query(points, k=12)[1][..., None] - [0, 1], 0, len(corners) - 2)
    first = first.reshape(len(points), -1)
    along, offset = corners[first + 1] - corners[first], points[:, None] - corners[first]
    share = np.clip((offset * along).sum(-1) / np.maximum((along**2).sum(-1), 1e-30), 0, 1)
    return np.linalg.norm(offset - share[..., None] * along, axis=-1).min(axis=1)


def random_keys(random, wild=False):
    """A design from the allowed ranges. If `wild`, also its optional sizes, without regard to what fits."""

    def spread(low, high):
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.3g}")

    ball = spread(1.5, 100)
    base = float(np.clip(round(ball * spread(4, 40)), 10, 3000))
    most = int(np.clip(2.6 * base / ball, 6, 119 if wild else 24))
    stages = []
    for _ in range(random.choice([1, 1, 2])):
        balls, sign = int(random.integers(5, most + 1)), int(random.choice([1, -1]))
        stages.append(stage(balls + sign, balls - sign))
    keys = {"base_diameter": base, "ball_diameter": ball, "stages": stages}
    if random.random() < 0.5:
        stages[0]["latitude"] = round(random.uniform(-45, 45), 1)
    options = {
        "nutation_angle": min(spread(20, 200) / stages[0]["ring_periods"], 20),
        "cutter_diameter": round(ball * (1 + spread(0.015, 0.2)), 3),
        "cage_gap": round(ball * spread(0.06, 0.7), 2),
        "contact_angle": round(degrees(asin(random.uniform(0.15, 0.9))), 1),
        "held": "rotor" if len(stages) == 1 or wild else "ring",
        "split_ring": True,
        "split_cage": bool(random.random() < 0.5),
        "ring_bolts": True,
        "rotor_bolts": True,
        "load": {"torque": max(spread(1e-4, 1e-2) * base * ball**2, 0.001)},
    }
    sizes = {
        "rotor_width": ball * spread(0.8, 8),
        "ring_width": ball * spread(0.8, 5),
        "cage_width": ball * spread(0.8, 4),
        "rotor_bore": base * spread(0.02, 1),
        "ring_outer_diameter": base * spread(1, 2),
        "cage_clearance": ball * spread(0.005, 0.2),
        "pocket_clearance": ball * spread(0.005, 0.19),
        "journal_diameter": base * spread(0.06, 0.8),
        "shaft_diameter": base * spread(0.04, 0.8),
        "shaft_length": base * spread(0.2, 3),
        "ring_bolts": {"count": int(random.integers(1, 40)), "diameter": ball * spread(0.2, 2)},
    }
    keys |= {key: value for key, value in options.items() if random.random() < 0.5}
    return keys | {
        key: min(value, 3000) if isinstance(value, float) else value
        for key, value in sizes.items()
        if wild and random.random() < 0.2
    }
