"""Names for the array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Complex = NDArray[np.inexact[Any]]  # numpy's types do not follow a real array times 1j
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
