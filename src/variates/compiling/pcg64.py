"""NumPy's PCG64 as compiled code: the same stream, without a call for each uniform."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from variates.compiling.native import multiply_high

HIGH, LOW = map(np.uint64, divmod(0x2360ED051FC65DA44385DF649FCCF645, 2**64))


def next_uniform(rng: Any) -> Any:
    """Step the 128-bit state in `rng`, as `read_state` gives it, and make a uniform of it."""
    low = rng[1] * LOW + rng[3]
    carry = np.uint64(low < rng[3])
    high = rng[0] * LOW + rng[1] * HIGH + rng[2] + multiply_high(rng[1], LOW) + carry
    rng[0], rng[1] = high, low
    folded, turn = high ^ low, high >> np.uint64(58)
    bits = folded >> turn | folded << (-turn & np.uint64(63))
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


def read_state(generator: np.random.Generator) -> NDArray[np.uint64]:
    state = generator.bit_generator.state["state"]
    return np.array([*divmod(state["state"], 2**64), *divmod(state["inc"], 2**64)], np.uint64)


def write_state(generator: np.random.Generator, words: NDArray[np.uint64]) -> None:
    state = generator.bit_generator.state
    state["state"]["state"] = (int(words[0]) << 64) + int(words[1])
    generator.bit_generator.state = state
