"""Plane sound waves through layers, ducts and sheets, as transfer matrices.

Everything here is in SI units, with time as exp(jωt). A matrix takes pressure and volume flow behind an element to
those before it; arrays of them are (frequencies, 2, 2) complex.
"""

from dataclasses import dataclass
from math import pi, sqrt

import numpy as np

from geomgen._arrays import Array, Complex

# Air at 20 °C
DENSITY = 1.204
SOUND_SPEED = 343.2
VISCOSITY = 1.813e-5
PRANDTL = 0.71
HEAT_RATIO = 1.4

_MODES = (np.arange(40) + 0.5) * pi


@dataclass(frozen=True, eq=False)
class Fluid:
    """A lossy medium as an equivalent fluid: its complex density and bulk modulus at each frequency."""

    density: Complex
    modulus: Complex


def air(omega: Array) -> Fluid:
    return Fluid(np.full(omega.shape, DENSITY + 0j), np.full(omega.shape, DENSITY * SOUND_SPEED**2 + 0j))


def square_duct(omega: Array, side: float) -> Fluid:
    """Air in a square duct, with the viscous and thermal losses of Stinson's solution."""
    diffusivity = VISCOSITY / DENSITY
    viscous, thermal = (_mean_profile(side / 2 * np.sqrt(1j * omega / d)) for d in (diffusivity, diffusivity / PRANDTL))
    return Fluid(DENSITY / viscous, DENSITY * SOUND_SPEED**2 / (HEAT_RATIO - (HEAT_RATIO - 1) * thermal))


def _mean_profile(shear: Complex) -> Complex:
    """The mean of f over the square |x|, |y| < 1, where ∇²f = shear² (f − 1) and f is 0 on the walls."""
    # The last mode stands for all the higher ones, with what is left of the weights, which sum to 1.
    modes, weights = np.append(_MODES, 2 * _MODES[-1]), 2 / _MODES**2
    squares = modes**2 + shear[..., None] ** 2
    decay = np.sqrt(squares)
    tanh = np.tanh(decay, out=np.ones_like(decay), where=decay.real < 20)  # beyond that it is 1 to the last digit
    side_walls = shear**2 * ((tanh / (decay * squares)) @ np.append(weights, 1 - weights.sum()))
    return 1 - np.tanh(shear) / shear - side_walls


def miki(omega: Array, resistivity: float) -> Fluid:
    """A porous material of a given flow resistivity, after Miki (1990)."""
    x = 1000 * omega / (2 * pi) / resistivity
    impedance, wavenumber = 1 + (5.50 - 8.43j) * x**-0.632, 1 + (7.81 - 11.41j) * x**-0.618
    modulus = DENSITY * SOUND_SPEED**2 * impedance / wavenumber
    # Far below its range the fit would have compression give out energy; that loss is held at zero.
    return Fluid(DENSITY * impedance * wavenumber, modulus.real + 1j * np.maximum(modulus.imag, 0))


def _matrix(a: Complex | float, b: Complex | float, c: Complex | float, d: Complex | float) -> Complex:
    entries = np.stack(np.broadcast_arrays(a, b, c, d), axis=-1).astype(complex)
    return entries.reshape(*entries.shape[:-1], 2, 2)


def layer(omega: Array, fluid: Fluid, length: float, area: float = 1.0) -> Complex:
    phase = omega * length * np.sqrt(fluid.density / fluid.modulus)
    impedance = np.sqrt(fluid.density * fluid.modulus) / area
    return _matrix(np.cos(phase), 1j * impedance * np.sin(phase), 1j * np.sin(phase) / impedance, np.cos(phase))


def sheet(impedance: Complex, area: float = 1.0) -> Complex:
    """Anything thin across the flow, from its pressure drop per velocity."""
    return _matrix(1, impedance / area, 0, 1)


def side_volume(omega: Array, volume: float) -> Complex:
    """A closed volume beside the flow, small against the wavelength."""
    return _matrix(1, 0, 1j * omega * volume / (DENSITY * SOUND_SPEED**2), 1)


def hole_end(omega: Array, area: float, open_share: float) -> Complex:
    """One end of a hole: Maa's surface friction and added mass, the mass lessened by neighbours after Ingard."""
    added = 0.425 * sqrt(4 * area / pi) * max(1 - 1.25 * sqrt(open_share), 0)
    return sheet(np.sqrt(2 * VISCOSITY * DENSITY * omega) / 4 + 1j * omega * DENSITY * added, area)


def membrane(omega: Array, mass: float, own_omega: float = 0.0, resistance: float = 0.0) -> Complex:
    """Pressure drop per velocity of a film of `mass` kg/m², which its tension alone would ring at `own_omega`."""
    return resistance + 1j * mass * (omega - own_omega**2 / omega)


def side_by_side(first: Complex, second: Complex) -> Complex:
    """Two reciprocal paths between the same two pressures."""
    (a1, b1), (c1, d1) = np.moveaxis(first, 0, -1)
    (a2, b2), (c2, d2) = np.moveaxis(second, 0, -1)
    both = b1 + b2
    return _matrix(
        (a1 * b2 + a2 * b1) / both, b1 * b2 / both, c1 + c2 + (a1 - a2) * (d2 - d1) / both, (d1 * b2 + d2 * b1) / both
    )


def absorption(chain: Complex, area: float = 1.0) -> Array:
    """The share of a normally incident wave that a chain before a rigid wall absorbs."""
    pressure, flow = chain[..., 0, 0], chain[..., 1, 0] * DENSITY * SOUND_SPEED / area
    return 1 - np.abs((pressure - flow) / (pressure + flow)) ** 2
