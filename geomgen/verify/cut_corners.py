"""The sharp corners of a cut file, read back."""

from io import StringIO

import ezdxf
import numpy as np

from geomgen._arrays import Complex
from geomgen.verify.cut_files import closed_polyline

_SMOOTH = 1e-4  # radians; a smaller kink is rounding


def corners_of(data: bytes, layer: str) -> tuple[Complex, Complex, Complex]:
    """Where a layer's closed polylines have a kink, and the unit directions in which they arrive there and leave."""
    entities = ezdxf.read(StringIO(data.decode("utf-8"))).modelspace().query(f'*[layer=="{layer}"]')
    found = []
    for polyline in (p for entity in entities if (p := closed_polyline(entity)) is not None):
        points = polyline[:, 0] + 1j * polyline[:, 1]
        headings, half_turns = np.angle(np.roll(points, -1) - points), 2 * np.arctan(polyline[:, 2])
        arriving, leaving = np.roll(np.exp(1j * (headings + half_turns)), 1), np.exp(1j * (headings - half_turns))
        found.append(np.array([points, arriving, leaving])[:, np.abs(np.angle(leaving / arriving)) > _SMOOTH])
    points, arriving, leaving = np.concatenate(found, axis=1)
    return points, arriving, leaving
