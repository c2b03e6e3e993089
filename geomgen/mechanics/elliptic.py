"""Complete elliptic integrals in Carlson's form, by the arithmetic-geometric mean."""

import numpy as np

from geomgen._arrays import Array


def complete_integrals(y: Array | float, z: Array | float) -> tuple[Array, Array]:
    """RF(0, y, z) and RD(0, y, z), for positive y and z.

    With a and g closing in on their mean M from √z and √y, RF = π / 2M and RD = 3 RF ΣQ / 2z. The first Q is 1,
    and each step multiplies it by (a − g) / 2(a + g).
    """
    arithmetic, geometric = np.sqrt(z), np.sqrt(y)
    term = total = np.ones_like(arithmetic * geometric)
    while True:
        apart = (arithmetic - geometric) / (arithmetic + geometric)
        term = term * apart / 2
        total = total + term
        arithmetic, geometric = (arithmetic + geometric) / 2, np.sqrt(arithmetic * geometric)
        if not (np.abs(apart) > 1e-8).any():  # each step squares it
            first_kind = np.pi / (arithmetic + geometric)
            return first_kind, 1.5 * first_kind * total / z
