import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from geomgen.specs.units import ANGLE, DENSITY, LENGTH, NUMBER, STRESS, TORQUE


@pytest.mark.parametrize(
    ("quantity", "text", "expected"),
    [
        (LENGTH, 4, 4),
        (LENGTH, " 4 ", 4),
        (LENGTH, "0.5 in", 12.7),
        (LENGTH, "250 µm", 0.25),
        (LENGTH, "250μm", 0.25),
        (LENGTH, "250um", 0.25),
        (LENGTH, "1e-3 m", 1),
        (LENGTH, "−2 cm", -20),
        (ANGLE, "22°39'", 22.65),
        (ANGLE, "22° 39′ 36″", 22.66),
        (ANGLE, "-0°30'", -0.5),
        (ANGLE, "22.5°", 22.5),
        (ANGLE, "1 rad", 57.29577951),
        (TORQUE, "0.5 kN·m", 500),
        (TORQUE, "500 Nm", 500),
        (TORQUE, "500 N*m", 500),
        (TORQUE, "100 lbf ft", 135.581795),
        (STRESS, "206 GPa", 206_000),
        (STRESS, "1000 psi", 6.894757),
        (DENSITY, "7.85 g/cm3", 7850),
    ],
)
def test_values_convert_to_the_quantitys_own_unit(quantity, text, expected):
    assert quantity.parse(text) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("quantity", "value", "cause"),
    [
        (LENGTH, True, "a length is needed"),
        (LENGTH, [4], "a length is needed"),
        (LENGTH, "four", "a length is needed"),
        (LENGTH, float("nan"), "finite"),
        (LENGTH, "1e999", "finite"),
        (LENGTH, 10**400, "too large"),
        (LENGTH, "4 deg", "'deg' is no unit of a length"),
        (LENGTH, "1,250", "decimal point"),
        (STRESS, "1 mPa", "no unit"),
        (ANGLE, "22°61'", "below 60"),
        (NUMBER, "0.65 mm", "no unit"),
    ],
)
def test_what_is_not_such_a_number_is_refused(quantity, value, cause):
    with pytest.raises(ValueError, match=cause):
        quantity.parse(value)


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_in_the_own_unit_is_kept_to_the_last_bit(number):
    assert LENGTH.parse(f"{number!r} mm") == number
