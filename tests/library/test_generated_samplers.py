"""Generated samplers give the plain loop's values, type, error, warnings and final state."""

import numpy as np

from tests.library.compiled import THOROUGH, compare, define
from tests.library.generated_samplers import GLOBALS, Writer
from variates import sampling


def test_generated_samplers(caplog, monkeypatch):
    # The plain loop redoes a whole block, which would hide a wrong value beside a failed guard.
    monkeypatch.setattr(sampling, "BLOCK", 16)
    count, compiled, raised, handed_over = THOROUGH or 3, set(), set(), set()
    for number in range(count):
        text = Writer(number).sampler()
        sampler = define(text, **GLOBALS)
        bits = np.random.MT19937 if number % 10 == 9 else np.random.PCG64
        for seed in range(10):
            try:
                (kind, _), draws = compare(caplog, sampler, size=2000, seed=seed, bits=bits)
            except AssertionError as error:
                error.add_note(f"Sampler {number}, seed {seed}:\n{text}")
                raise
            if not isinstance(kind, np.dtype):
                raised.add(number)
            if draws:
                compiled.add(number)
            if 0 < draws < 1800:
                handed_over.add(number)
    print(
        f"Of {count} samplers, {len(compiled)} ran compiled to the end, "
        f"{len(handed_over)} of them with help from the plain loop; {len(raised)} raised an error."
    )
    assert len(compiled) >= count / 2
