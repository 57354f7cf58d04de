"""The target of a sampler of pairs: a joint distribution."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from variates.check.aliases import Floats
from variates.check.targets.distributions import as_law


@dataclass(frozen=True)
class Joint:
    """The joint distribution of two continuous values (X, Y), for `margins` and `joint_law`.

    Parameters
    ----------
    first : frozen scipy.stats distribution
        The distribution of X.
    second : frozen scipy.stats distribution
        The marginal distribution of Y.
    given : callable, optional
        `given(x)` is the frozen distribution of Y given X = x, for an array x. By default X and Y
        are independent.

    Examples
    --------
    Of two sorted uniforms, the larger is uniform between the smaller and 1.

    >>> from scipy import stats
    >>> from variates import check
    >>> def in_order(rng):
    ...     return sorted([rng.random(), rng.random()])
    >>> target = check.Joint(
    ...     stats.beta(1, 2), stats.beta(2, 1), given=lambda x: stats.uniform(x, 1 - x)
    ... )
    >>> check.joint_law(in_order, target, draws=2000)
    in_order: the pairs have the right joint law.
    """

    first: Any
    second: Any
    given: Callable[[Floats], Any] | None = None

    def uniformised(self, pairs: Floats) -> tuple[Floats, Floats]:
        """Transform pairs to F(X) and F(Y given X), which are independent uniforms if they fit.

        Parameters
        ----------
        pairs : ndarray of shape (n, 2)
            One pair (x, y) in each row.

        Returns
        -------
        tuple of ndarray
            The n values of F(X), and the n values of F(Y given X).

        Examples
        --------
        >>> import numpy as np
        >>> from scipy import stats
        >>> from variates import check
        >>> joint = check.Joint(stats.norm(), stats.uniform(0, 4))
        >>> joint.uniformised(np.array([[0.0, 1.0]]))
        (array([0.5]), array([0.25]))
        """
        x, y = pairs.T
        return self.first.cdf(x), (self.given(x) if self.given else self.second).cdf(y)

    def example(self, n: int) -> Floats:
        """Draw pairs from this distribution, with a fixed seed.

        Parameters
        ----------
        n : int
            The number of pairs.

        Returns
        -------
        ndarray of shape (n, 2)
            One pair (x, y) in each row.

        Examples
        --------
        >>> from scipy import stats
        >>> from variates import check
        >>> check.Joint(stats.norm(), stats.expon()).example(5).shape
        (5, 2)
        """
        u, v = np.random.default_rng(0).random((2, n))
        x = as_law(self.first, {}).quantile(u)
        y = self.given(x).ppf(v) if self.given else as_law(self.second, {}).quantile(v)
        return np.column_stack([x, y])
