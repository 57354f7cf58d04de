"""The target of a Monte Carlo estimate: the true value, and the precision required."""

from dataclasses import dataclass

from variates import require


@dataclass(frozen=True)
class Quantity:
    """The true `value`, and the largest standard deviation `sd` that one estimate may have."""

    value: float
    sd: float

    def __post_init__(self) -> None:
        require.finite("value", self.value)
        require.positive("sd", self.sd)
