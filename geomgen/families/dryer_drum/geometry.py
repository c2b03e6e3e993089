"""The drum as numbers. Its axis is Z, from the front at z = 0; Y points up."""

from cmath import phase
from dataclasses import dataclass
from math import ceil, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.frame import Frame, framed
from geomgen.families.dryer_drum.keys import DrumKeys, Foot
from geomgen.families.dryer_drum.lifter import Lifter, seated_lifter
from geomgen.families.dryer_drum.plates import Plate, shell_plates
from geomgen.kernel.transforms import rotation_x, rotation_z, translation
from geomgen.model.refusal import Refusal

_MOST_HOLES = 2000
_MOST_ROWS = 50
_SHORTEST_LIFTER = 10.0  # mm
_HOLE_ROOM = 0.75  # hole diameters of plain shell that every hole has on each side of its centre


@dataclass(frozen=True, eq=False)
class Rows:
    """Where the lifters stand. `way` is 1 if the drum turns anticlockwise and −1 if clockwise."""

    count: int
    length: float  # of one lifter
    starts: Array  # z of each row
    phases: Array  # angle of each row's first lifter
    way: int
    holes: Array  # z of the bolt holes along one lifter

    @property
    def places(self) -> Array:
        """(lifters, 2) float: each lifter's angle and starting z, row by row."""
        turns = 2 * pi * np.arange(self.count) / self.count
        return np.column_stack([np.add.outer(self.phases, turns).ravel(), np.repeat(self.starts, self.count)])

    def pose(self, angle: float, z: float) -> Array:
        """For the other direction the same lifter is turned end for end."""
        own = np.eye(4) if self.way > 0 else translation(z=self.length) @ rotation_x(pi)
        return rotation_z(angle) @ translation(z=z) @ own


@dataclass(frozen=True, eq=False)
class Drum:
    lifter: Lifter
    rows: Rows
    holes: Array  # (n, 2) angle and z of the shell's holes
    plates: list[Plate]
    frame: Frame


def solved(keys: DrumKeys) -> Drum:
    """Raises Refusal for a drum that cannot exist."""
    lifter = seated_lifter(keys)
    rows = _rows(keys, lifter)
    behind = rows.way * phase(lifter.hole)
    holes = np.array([((angle + behind) % (2 * pi), z + along) for angle, z in rows.places for along in rows.holes])
    holes = holes.reshape(-1, 2)
    roots = np.add.outer(rows.places[:, 0], [0, rows.way * phase(lifter.pieces[0].start)]).ravel()
    plates = shell_plates(keys, holes, roots)
    return Drum(lifter, rows, holes, plates, framed(keys, holes, np.unique([plate.bottom for plate in plates])[1:]))


def _rows(keys: DrumKeys, lifter: Lifter) -> Rows:
    short, long = sorted(keys.stock_sheet)
    longest = long if lifter.stations[-1] <= short else short
    fewest = ceil((keys.length - keys.row_gap) / (longest + keys.row_gap))
    count = keys.lifter_rows or min(max(fewest, 1), _MOST_ROWS)
    length = (keys.length - (count + 1) * keys.row_gap) / count
    if length < _SHORTEST_LIFTER:
        remedies = [{"row_gap": 5}, {"lifter_rows": 1}, {"row_gap": 5, "lifter_rows": 1}]
        raise Refusal(None, "the gaps leave no length for the lifters.", remedies)
    way = 1 if keys.direction == "anticlockwise" else -1
    starts = keys.row_gap + np.arange(count) * (length + keys.row_gap)
    phases = way * (np.arange(count) % 2) * keys.stagger * 2 * pi / keys.lifter_count
    holes = _holes_along(keys, keys.foot, count, length) if keys.foot else np.empty(0)
    return Rows(keys.lifter_count, length, starts, phases, way, holes)


def _holes_along(keys: DrumKeys, foot: Foot, rows: int, length: float) -> Array:
    room = 2 * _HOLE_ROOM * foot.hole_diameter + 1
    most = min(int(length / room), _MOST_HOLES // (rows * keys.lifter_count))
    if foot.holes > most:
        reason = f"the holes would run into each other, or the shell would have more than {_MOST_HOLES:,}."
        raise Refusal("foot.holes", reason, [{"foot.holes": most}, {"foot": False}])
    pitch = pi * keys.diameter / keys.lifter_count
    if pitch < room:
        raise Refusal("foot.hole_diameter", "the holes would run into each other.", [{"foot": False}])
    if rows > 1 and 0 < keys.stagger * pitch < room:
        reason = f"bolted rows must be in line, or at least {room:g} mm apart."
        raise Refusal("stagger", reason, [{"stagger": 0.5}, {"stagger": 0}])
    return (np.arange(foot.holes) + 0.5) * length / foot.holes
