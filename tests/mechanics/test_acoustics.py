"""The acoustic model's pieces against published figures."""

from math import pi, sqrt

import numpy as np
import pytest

from geomgen.mechanics import acoustics as ac

FREQUENCIES = np.geomspace(100, 5000, 4000)
OMEGA = 2 * pi * FREQUENCIES


def peak(chain):
    curve = ac.absorption(chain)
    return FREQUENCIES[curve.argmax()], curve.max()


@pytest.mark.parametrize(("mass", "gap"), [(0.25, 0.01), (2, 0.03)])
def test_a_membrane_on_a_closed_gap_rings_at_the_frequency_of_cox_and_dantonio(mass, gap):
    frequency, height = peak(ac.sheet(ac.membrane(OMEGA, mass, resistance=413.2)) @ ac.layer(OMEGA, ac.air(OMEGA), gap))
    assert frequency == pytest.approx(60 / sqrt(mass * gap), rel=0.015)
    assert height == pytest.approx(1, abs=1e-3)  # the resistance is that of air


def test_a_square_duct_has_stinsons_static_flow_resistivity():
    omega, side = np.array([0.1]), 0.001
    fluid = ac.square_duct(omega, side)
    assert (1j * omega * fluid.density).real == pytest.approx(28.454 * ac.VISCOSITY / side**2, rel=1e-4)
    assert fluid.modulus.real == pytest.approx(101_325, rel=1e-3)  # slow compression is isothermal


def test_a_wide_square_duct_has_kirchhoffs_boundary_layer():
    omega, side = np.array([2 * pi * 3000]), 0.02
    boundary_layer = np.sqrt(2 * ac.VISCOSITY / ac.DENSITY / omega)
    assert ac.square_duct(omega, side).density / ac.DENSITY - 1 == pytest.approx(
        (1 - 1j) * 2 * boundary_layer / side, rel=0.01
    )


def perforate(fluid, hole_area):
    """Maa's: holes and thickness 0.2 mm, pitch 2.5 mm, on a 60 mm cavity."""
    share = hole_area / 0.0025**2
    end = ac.hole_end(OMEGA, hole_area, 0) * np.array([[1, 0.0025**2], [1, 1]])
    return peak(end @ ac.layer(OMEGA, fluid, 0.0002, share) @ end @ ac.layer(OMEGA, ac.air(OMEGA), 0.06))


def test_maas_perforate():
    """With his own approximation for a round hole; then with our square one of the same area."""
    k = 0.0001 * np.sqrt(OMEGA * ac.DENSITY / ac.VISCOSITY)
    friction = 32 * ac.VISCOSITY / 0.0002**2 * np.sqrt(1 + k**2 / 32)
    round_hole = ac.Fluid(ac.DENSITY * (1 + 1 / np.sqrt(9 + k**2 / 2)) + friction / (1j * OMEGA), ac.air(OMEGA).modulus)
    assert perforate(round_hole, pi * 0.0001**2) == pytest.approx((677, 0.949), rel=0.005)
    frequency, height = perforate(ac.square_duct(OMEGA, 0.0001 * sqrt(pi)), pi * 0.0001**2)
    assert (frequency, height) == pytest.approx((677, 0.95), rel=0.04)


def test_mikis_layer_on_a_wall():
    omega = 2 * pi * np.array([125, 250, 500, 1000, 2000, 4000])
    curve = ac.absorption(ac.layer(omega, ac.miki(omega, 10_000), 0.05))
    assert curve == pytest.approx([0.064, 0.190, 0.484, 0.883, 0.981, 0.971], abs=0.001)


def test_two_like_ducts_side_by_side_are_one_of_twice_the_area():
    fluid = ac.square_duct(OMEGA, 0.002)
    both = ac.side_by_side(ac.layer(OMEGA, fluid, 0.02, 0.1), ac.layer(OMEGA, fluid, 0.02, 0.3))
    assert both == pytest.approx(ac.layer(OMEGA, fluid, 0.02, 0.4))
