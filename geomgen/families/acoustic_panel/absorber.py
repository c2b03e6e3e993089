"""The absorption estimate: one cell's share of the panel as a chain of transfer matrices, at normal incidence."""

from functools import cached_property, reduce
from math import cos, log, pi, sqrt

import numpy as np

from geomgen._arrays import Array, Complex
from geomgen._search import root_between
from geomgen.families.acoustic_panel.keys import DEEPEST_GAP, SHALLOWEST_GAP, PanelKeys
from geomgen.families.acoustic_panel.layout import Layout
from geomgen.mechanics import acoustics
from geomgen.model.refusal import Refusal, rounded

BANDS = (100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000)

_PER_BAND = 21  # frequencies in a third of an octave
_STEPS = 24  # of the air passage
_MM = 1e-3

FREQUENCIES = 1000 * 10 ** (np.arange(-22 * _PER_BAND, 13 * _PER_BAND) / (10 * _PER_BAND))
"""Hz, from 6 to 20,000, with one at each band's exact middle."""


class Absorber:
    """Lengths come in mm, as in the spec."""

    def __init__(self, keys: PanelKeys, layout: Layout) -> None:
        self.keys, self.layout, self.omega = keys, layout, 2 * pi * FREQUENCIES
        # A cell catches the sound that falls on its share of the frames too, but has only its share of the opening.
        self.face_area = float(np.prod(layout.size)) / layout.count * _MM**2
        self.gap_area = float(np.prod(layout.opening)) / len(layout.offsets) * _MM**2

    def absorption(self, back_gap: float) -> Array:
        """At each of the FREQUENCIES."""
        behind = acoustics.layer(self.omega, acoustics.air(self.omega), back_gap * _MM, self.gap_area)
        return acoustics.absorption(self._before_back_gap @ behind, self.face_area)

    def lowest_peak(self, back_gap: float) -> tuple[float, float] | None:
        """Its frequency and height; None if absorption only rises."""
        curve = self.absorption(back_gap)
        peaks = np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:])) + 1
        if not len(peaks):
            return None
        # Near a resonance, however sharp, 1 / absorption is a parabola.
        before, at, after = 1 / curve[peaks[0] - 1 : peaks[0] + 2]
        shift = (before - after) / (2 * (before - 2 * at + after))
        frequency = FREQUENCIES[peaks[0]] * (FREQUENCIES[1] / FREQUENCIES[0]) ** shift
        return float(frequency), float(1 / max(at - (before - after) * shift / 4, 1))

    def third_octaves(self, back_gap: float) -> Array:
        """The mean absorption in each of the BANDS."""
        first = int(np.abs(FREQUENCIES - BANDS[0]).argmin()) - _PER_BAND // 2
        return self.absorption(back_gap)[first : first + len(BANDS) * _PER_BAND].reshape(-1, _PER_BAND).mean(axis=1)

    def back_gap_for(self, target: float) -> float:
        """To 0.01 mm. Raises Refusal, with the range that can be reached."""

        def frequency(back_gap: float) -> float:
            return (self.lowest_peak(back_gap) or (FREQUENCIES[-1],))[0]

        lowest, highest = frequency(DEEPEST_GAP), frequency(SHALLOWEST_GAP)
        if lowest <= target <= highest:
            exact = root_between(lambda gap: log(frequency(gap) / target), SHALLOWEST_GAP, DEEPEST_GAP, tolerance=1e-4)
            gap = round(exact, 2)
            if abs(frequency(gap) / target - 1) < 0.01:
                return gap
        reason = (
            f"no back gap puts the lowest peak there. Gaps of {DEEPEST_GAP} to {SHALLOWEST_GAP} mm reach "
            f"{lowest:.0f} to {highest:.0f} Hz; the published 15 to 5 mm, {frequency(15):.0f} to {frequency(5):.0f} Hz."
        )
        nearest = rounded(frequency(0.9 * DEEPEST_GAP if target < lowest else 2 * SHALLOWEST_GAP))
        raise Refusal("target_frequency", reason, [{"target_frequency": nearest}, {"back_gap": 10}])

    @cached_property
    def _before_back_gap(self) -> Complex:
        keys, layout, omega = self.keys, self.layout, self.omega
        around_pyramids = (float(np.prod(layout.opening)) * layout.cell.web - layout.pyramids_volume) / len(
            layout.offsets
        )
        mass = keys.materials.membrane_density * keys.membrane_thickness * _MM
        own = pi * sqrt(keys.acoustics.membrane_tension / mass * float(((layout.opening * _MM) ** -2).sum()))
        return (
            self._skin()
            @ acoustics.side_volume(omega, around_pyramids * _MM**3)
            @ acoustics.layer(omega, acoustics.air(omega), keys.front_gap * _MM, self.gap_area)
            @ acoustics.sheet(acoustics.membrane(omega, mass, own, keys.acoustics.membrane_damping), self.gap_area)
        )

    def _skin(self) -> Complex:
        cell, omega = self.layout.cell, self.omega
        edges = np.geomspace(cell.base, cell.hole, _STEPS + 1) * _MM  # shorter steps where the passage is narrow
        lengths = np.diff(edges) * cell.height / (cell.hole - cell.base)
        steps = [
            acoustics.layer(omega, acoustics.square_duct(omega, side), length, side**2)
            for side, length in zip(np.sqrt(edges[:-1] * edges[1:]), lengths, strict=True)
        ]
        mouth, hole = edges[[0, -1]] ** 2
        ends = (
            acoustics.hole_end(omega, mouth, mouth / self.face_area),
            acoustics.hole_end(omega, hole, hole / self.gap_area),
        )
        passage = reduce(np.matmul, [ends[0], *steps, ends[1]])
        if self.keys.acoustics.flow_resistivity is None:
            return passage
        # Through the foam, beside the passage: a layer with the area of the sound side and the skin's own volume.
        walls = 2 * (cell.base + cell.hole) * cell.height / cos(cell.lean)
        area = self.gap_area + (walls - cell.base**2) * _MM**2
        volume = self.gap_area * cell.thickness * _MM
        volume += (self.layout.pyramids_volume / len(self.layout.offsets) - cell.passage_volume) * _MM**3
        foam = acoustics.miki(omega, self.keys.acoustics.flow_resistivity)
        return acoustics.side_by_side(passage, acoustics.layer(omega, foam, volume / area, area))
