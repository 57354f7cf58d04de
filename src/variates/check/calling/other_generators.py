"""The random number generators, other than `rng`, that an answer could use.

They are seeded while it runs, so that its mark is repeatable. A change of their state shows that it
used one.
"""

import contextlib
import pickle
import random
from collections.abc import Callable, Iterator
from types import BuiltinMethodType, MethodType
from typing import Any

import numpy as np

GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)


def _visible_objects(function: Callable[..., Any]) -> list[Any]:
    """The objects that `function` can refer to: its globals, defaults, closure and attributes."""
    found = [*getattr(function, "__globals__", {}).values()]
    found += getattr(function, "__defaults__", None) or ()
    found += (getattr(function, "__kwdefaults__", None) or {}).values()
    found += getattr(function, "__dict__", {}).values()
    for cell in getattr(function, "__closure__", None) or ():
        with contextlib.suppress(ValueError):
            found.append(cell.cell_contents)
    return found


def _generators(function: Callable[..., Any]) -> list[Any]:
    found: dict[int, Any] = {}
    for value in (np.random.random, random.random, *_visible_objects(function)):
        if isinstance(value, (BuiltinMethodType, MethodType)):
            value = value.__self__
        if isinstance(value, GENERATORS) and not isinstance(value, random.SystemRandom):
            found[id(value)] = value
    return list(found.values())


def _state(generator: Any) -> Any:
    if isinstance(generator, np.random.Generator):
        return generator.bit_generator.state
    return generator.getstate() if isinstance(generator, random.Random) else generator.get_state()


def _set_state(generator: Any, state: Any) -> None:
    if isinstance(generator, np.random.Generator):
        generator.bit_generator.state = state
    elif isinstance(generator, random.Random):
        generator.setstate(state)
    else:
        generator.set_state(state)


def _seed(generator: Any, seed: int) -> None:
    if isinstance(generator, np.random.Generator):
        generator.bit_generator.state = type(generator.bit_generator)(seed).state
    else:
        generator.seed(seed)


def generator_states(function: Callable[..., Any]) -> bytes:
    """The states of the global generators, and of those that `function` can refer to."""
    return pickle.dumps([_state(generator) for generator in _generators(function)])


@contextlib.contextmanager
def seeded_generators(function: Callable[..., Any], seed: int) -> Iterator[None]:
    """Seed every other source that `function` might use, so that its mark is repeatable."""
    seeds = random.Random(seed)
    saved = [(generator, _state(generator)) for generator in _generators(function)]
    for generator, _ in saved:
        _seed(generator, seeds.getrandbits(32))
    # NumPy takes the seed of a new, unseeded generator from this function.
    names = vars(np.random.bit_generator)
    entropy = names.get("randbits")
    names["randbits"] = seeds.getrandbits
    try:
        yield
    finally:
        names["randbits"] = entropy
        for generator, state in saved:
            _set_state(generator, state)
