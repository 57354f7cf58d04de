"""The target of a Monte Carlo estimate: the true value, and the precision required."""

from dataclasses import dataclass

from variates import require


@dataclass(frozen=True)
class Quantity:
    """The target of a Monte Carlo estimate.

    Parameters
    ----------
    value : float
        The true value.
    sd : float
        The largest standard deviation that one estimate may have. It must be positive.

    Examples
    --------
    The mean of n uniforms has the standard deviation 1/sqrt(12 n). This allows 1.5 times that.

    >>> from variates import check
    >>> def half(n):
    ...     return check.Quantity(0.5, sd=1.5 / (12 * n) ** 0.5)
    >>> def mean(rng, n):
    ...     return rng.random(n).mean()
    >>> check.estimate(mean, half, shape=(), cases=[10, 100])
    mean: the estimates lie around the true value.
    """

    value: float
    sd: float

    def __post_init__(self) -> None:
        require.finite("value", self.value)
        require.positive("sd", self.sd)
