"""Lathe programs read back, and the tool's nose swept along them."""

import re

import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.verify.checks import Check, compare, holds


def check_turning(name: str, program: str, nose_radius: float, from_tip: bool, profile: Array, limit: float) -> Check:
    """A check that a pass of straight moves leaves a profile, given as dense (n, 2) points of z and radius.

    X is a diameter. With `from_tip` the program steers the tool's imaginary tip, which lies one nose radius below
    and one before the nose's centre; otherwise it steers that centre.
    """
    feeds, rapids, at, mode = list[Array](), list[Array](), {"X": np.nan, "Z": np.nan}, 0
    for line in re.sub(r"\(.*?\)", "", program).splitlines():
        start = at["Z"], at["X"] / 2
        for letter, number in re.findall(r"([A-Z])([-+.\d]+)", line):
            if letter == "G" and float(number) < 4:
                mode = int(number)
            at[letter] = float(number)
        move = np.array([start, (at["Z"], at["X"] / 2)]) + nose_radius * from_tip
        if np.isfinite(move).all() and (move[0] != move[1]).any():
            if mode > 1:
                return holds(name, "Read back, the program holds arcs, which this check cannot follow.", "")
            (feeds if mode else rapids).append(move)
    if not feeds:
        return holds(name, "Read back, the program has no cutting move.", "")
    outline = shapely.LineString(profile)
    if rapids and shapely.distance(outline, shapely.MultiLineString(rapids)) <= nose_radius + limit:
        return holds(name, "Read back, a rapid move touches the part.", "")
    path = shapely.MultiLineString(feeds)
    left = shapely.distance(path, shapely.points(profile)) - nose_radius
    gouge = nose_radius - shapely.distance(outline, path)
    nearest = shapely.get_coordinates(shapely.shortest_line(path, shapely.points(profile)))[::2]
    if (nearest[:, 1] < profile[:, 1]).any():
        return holds(name, "Read back, the nose's centre runs inside the part.", "")
    message = "Greatest stock left or gouge cut by the nose, swept along the program as read back."
    return compare(name, max(left.max(), gouge), "<=", limit, "mm", message)
