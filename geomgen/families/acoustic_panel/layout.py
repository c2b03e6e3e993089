"""The skin's dimensions. It lies in the quadrant +X, +Y, with its apexes at z = 0 and its sound face at its height."""

from dataclasses import astuple, dataclass, replace
from functools import cached_property
from math import atan2, cos, tan

import numpy as np

from geomgen._arrays import Array

SLIVER = 0.001  # mm; a narrower face is closed up


def frustum(small: Array | tuple[float, float], large: Array | tuple[float, float], height: float) -> float:
    """The volume between two parallel rectangles."""
    return height / 6 * float(np.prod(small) + np.prod(np.add(small, large)) + np.prod(large))


@dataclass(frozen=True)
class Cell:
    """One hollow pyramid. `hole` and `base` are sides of its air passage; `rim` and `foot`, of its outside."""

    base: float
    height: float
    hole: float
    thickness: float
    pitch: float

    @property
    def lean(self) -> float:
        """The walls' angle to the axis, which is their draft."""
        return atan2(self.base - self.hole, 2 * self.height)

    @property
    def web(self) -> float:
        """The z of the flat sheet's back."""
        return self.height - self.thickness

    def _outside(self, z: float) -> float:
        side = self.hole + 2 * self.thickness / cos(self.lean) + 2 * z * tan(self.lean)
        return self.pitch if abs(side - self.pitch) < SLIVER else side

    @property
    def rim(self) -> float:
        return self._outside(0)

    @property
    def foot(self) -> float:
        return self._outside(self.web)

    @property
    def stands_alone(self) -> bool:
        """Whether the walls reach the flat sheet before they meet their neighbours."""
        return self.foot <= self.pitch

    @property
    def valley(self) -> float:
        """The z at which neighbours meet: that of the sheet if they stand alone, and 0 if even their rims merge."""
        return self.web if self.stands_alone else max(self.web * (self.pitch - self.rim) / (self.foot - self.rim), 0)

    @property
    def passage_volume(self) -> float:
        return frustum((self.hole, self.hole), (self.base, self.base), self.height)


@dataclass(frozen=True, eq=False)
class Layout:
    """Cells in sections. `opening` is the (2,) size of a section between the bars of the frames."""

    cell: Cell
    cells: tuple[int, int]
    sections: tuple[int, int]
    opening: Array
    frame_width: float

    @property
    def size(self) -> Array:
        return np.multiply(self.sections, self.opening + self.frame_width) + self.frame_width

    @property
    def count(self) -> int:
        return int(np.prod(self.cells) * np.prod(self.sections))

    @property
    def span(self) -> Array:
        """(2,) float: from a section's first cell's axis to its last's."""
        return (np.array(self.cells) - 1) * self.cell.pitch

    @cached_property
    def section_centers(self) -> Array:
        """(sections, 2) float."""
        return self.size / 2 + _grid(self.sections) * (self.opening + self.frame_width)

    @cached_property
    def offsets(self) -> Array:
        """(cells of a section, 2) float: from the section's centre to each cell's axis."""
        return _grid(self.cells) * self.cell.pitch

    @property
    def first_cell(self) -> Array:
        """(2,) float: the axis of the cell that is nearest to the origin."""
        return self.section_centers[0] + self.offsets[0]

    @property
    def pyramids_volume(self) -> float:
        """Of all that stands out behind the flat sheet in one section, passages included."""
        cell = self.cell
        side = cell.foot if cell.stands_alone else max(cell.pitch, cell.rim)
        apart = len(self.offsets) * frustum((cell.rim, cell.rim), (side, side), cell.valley)
        return apart + frustum(self.span + side, self.span + cell.foot, cell.web - cell.valley)

    @property
    def skin_volume(self) -> float:
        sheet = float(np.prod(self.size)) * self.cell.thickness
        return sheet + len(self.section_centers) * self.pyramids_volume - self.count * self.cell.passage_volume

    def one_section(self, scale: float) -> "Layout":
        """A single section with a whole bar's width all round, enlarged."""
        cell = Cell(*(scale * length for length in astuple(self.cell)))
        return replace(
            self, cell=cell, sections=(1, 1), opening=scale * self.opening, frame_width=scale * self.frame_width
        )


def _grid(counts: tuple[int, int]) -> Array:
    """Points one apart, centred on the origin."""
    return np.indices(counts).reshape(2, -1).T - (np.array(counts) - 1) / 2
