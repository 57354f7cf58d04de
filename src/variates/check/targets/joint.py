"""The target of a sampler of pairs: a joint distribution."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from variates.check.aliases import Floats
from variates.check.targets.distributions import as_law


@dataclass(frozen=True)
class Joint:
    """The laws of X and of Y. `given(x)` is the scipy.stats law of Y for an array of X.

    Without `given` the two are independent.
    """

    first: Any
    second: Any
    given: Callable[[Floats], Any] | None = None

    def uniformised(self, pairs: Floats) -> tuple[Floats, Floats]:
        x, y = pairs.T
        return self.first.cdf(x), (self.given(x) if self.given else self.second).cdf(y)

    def example(self, n: int) -> Floats:
        u, v = np.random.default_rng(0).random((2, n))
        x = as_law(self.first, {}).quantile(u)
        y = self.given(x).ppf(v) if self.given else as_law(self.second, {}).quantile(v)
        return np.column_stack([x, y])
