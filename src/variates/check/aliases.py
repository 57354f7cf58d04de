"""Type aliases that every folder of the checks uses."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Plot = dict[str, Any]
