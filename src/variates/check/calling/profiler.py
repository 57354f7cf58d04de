"""Recording which library functions and generators an answer uses.

The answer runs under a profiler, so calls through aliases and helper functions are seen too.
"""

import contextlib
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

import numpy as np
from scipy import special

from variates.check.calling.answer import Answer, Call
from variates.check.calling.imports import importing
from variates.check.calling.other_generators import GENERATORS, generator_states
from variates.check.calling.rng import MOST_UNIFORMS, Stream

WATCHED = 16
SAMPLERS = {"rvs", "sample"}
QUANTILES = {"ppf", "isf", "icdf", "iccdf", "ilogcdf", "ilogccdf", "interval", "inv_cdf"}
# Quantile functions that are ufuncs. A profiler cannot see those.
INVERSES = (
    *("ndtri", "ndtri_exp", "erfinv", "erfcinv", "stdtrit", "chdtri", "fdtri", "gdtrix"),
    *("betaincinv", "betainccinv", "gammaincinv", "gammainccinv", "pdtrik", "bdtrik", "nbdtrik"),
)
LIBRARIES = {"scipy", "statistics", "random", "secrets", "variates"}
HARMLESS = ("variates.check", "variates.require", "variates.sources", "variates.plots")


@dataclass
class Observation:
    """What an answer did in a few profiled calls."""

    uniforms: int = 0
    other_generator: bool = False
    new_generator: bool = False
    samplers: list[str] = field(default_factory=list)
    quantiles: list[str] = field(default_factory=list)
    called: dict[str, None] = field(default_factory=dict)
    # The function of `variates` that took all of a call's uniforms, if one did in every call.
    delegate: str | None = None


class _ProfileHook:
    """The function given to sys.setprofile. It records what it sees in an Observation."""

    def __init__(self, observation: Observation, source: Stream) -> None:
        self.observation = observation
        self.source = source
        self.inside: FrameType | None = None
        self.count_at_entry = 0
        self.library_draws: list[tuple[str, int, Any]] = []

    def __call__(self, frame: FrameType, event: str, argument: Any) -> None:
        if event == "call":
            self._enter(frame)
        elif event == "return" and frame is self.inside:
            self.inside = None
            if taken := self.source.count - self.count_at_entry:
                self.library_draws.append((frame.f_code.co_name, taken, argument))
        elif event == "c_call" and isinstance(getattr(argument, "__self__", None), GENERATORS):
            self.observation.other_generator |= not importing(frame)

    def _enter(self, frame: FrameType) -> None:
        module, name = str(frame.f_globals.get("__name__")), frame.f_code.co_name
        package = module.partition(".")[0]
        if package == "numpy":
            # This wrapper is the only Python code that runs when a new generator is seeded.
            wrapped = frame.f_locals.get("func") if name == "inner" else None
            if getattr(wrapped, "__name__", "") == "generate_state" and not importing(frame):
                self.observation.other_generator = self.observation.new_generator = True
        if module.startswith(HARMLESS) or package not in LIBRARIES or importing(frame):
            return
        if package in ("random", "secrets"):
            self.observation.other_generator = True
        elif self.inside is None:
            self.observation.called[f"{module}.{name}"] = None
            if not _in_scipy(frame.f_back):
                name = name.lstrip("_")
            if package == "variates":
                self.inside, self.count_at_entry = frame, self.source.count
            elif name in SAMPLERS or name in QUANTILES:
                found = (
                    self.observation.samplers if name in SAMPLERS else self.observation.quantiles
                )
                found.append(f"{name} of {'.'.join(module.split('.')[:2])}")


def _in_scipy(frame: FrameType | None) -> bool:
    return frame is not None and str(frame.f_globals.get("__name__")).startswith("scipy")


@contextlib.contextmanager
def _recording_inverses(function: Any, observation: Observation) -> Iterator[None]:
    """Record calls of the INVERSES of scipy.special, under whatever name they have."""
    inverses = {id(getattr(special, name)): name for name in INVERSES}

    def recorded(value: Any) -> Any:
        def call(*arguments: Any, **options: Any) -> Any:
            if not _in_scipy(sys._getframe(1)):
                observation.quantiles.append(f"{inverses[id(value)]} of scipy.special")
            return value(*arguments, **options)

        return call if id(value) in inverses else value

    with contextlib.ExitStack() as undo:
        own = getattr(function, "__globals__", {})
        for space, names in ((vars(special), INVERSES), (own, list(own))):
            for name in names:
                if id(space[name]) in inverses:
                    undo.callback(space.__setitem__, name, space[name])
                    space[name] = recorded(space[name])
        for cell in getattr(function, "__closure__", None) or ():
            with contextlib.suppress(ValueError):
                if id(cell.cell_contents) in inverses:
                    undo.callback(setattr, cell, "cell_contents", cell.cell_contents)
                    cell.cell_contents = recorded(cell.cell_contents)
        if any(id(value) in inverses for value in getattr(function, "__defaults__", None) or ()):
            undo.callback(setattr, function, "__defaults__", function.__defaults__)
            function.__defaults__ = tuple(map(recorded, function.__defaults__))
        yield


def observe(answer: Answer, limit: int = MOST_UNIFORMS, calls: int = WATCHED) -> Observation:
    """Run the answer up to `calls` times under the profiler, with `limit` uniforms a call."""
    observation, source = Observation(), Stream(answer.seed(), limit)
    # The first call is not profiled. It does the answer's imports, and an endless loop is found
    # sooner.
    answer.call(source, seconds=2.0 if limit <= MOST_UNIFORMS and answer.takes_rng else 5.0)
    calls = min(calls, 1 + 5000 // (source.count + 1)) if answer.takes_rng else 1
    hook = _ProfileHook(observation, source)
    records: list[tuple[Any, list[tuple[str, int, Any]], int]] = []
    states: list[bytes] = []

    def watched(call: Call) -> None:
        if not records:
            states.append(generator_states(answer.function))
        before, previous, hook.library_draws = source.count, sys.getprofile(), []
        sys.setprofile(hook)
        try:
            result = call()
        finally:
            sys.setprofile(previous)
        records.append((result, hook.library_draws, source.count - before))
        if len(records) == calls:
            states.append(generator_states(answer.function))

    with _recording_inverses(answer.function, observation):
        # A profiled call is many times slower, so the time limit is longer.
        answer.draws(source, calls, through=watched, seconds=60.0)
    observation.uniforms = source.count
    observation.other_generator |= states[0] != states[1]
    observation.delegate = _delegate(records)
    return observation


def _delegate(records: Sequence[tuple[Any, list[tuple[str, int, Any]], int]]) -> str | None:
    """The library function that took every uniform, if the answer only rescales its value."""
    if not all(len(draws) == 1 and draws[0][1] == taken for _, draws, taken in records):
        return None
    try:
        pairs = [(np.ravel(mine), np.ravel(draws[0][2])) for mine, draws, _ in records]
        if all(np.array_equal(mine, theirs) for mine, theirs in pairs):
            return records[0][1][0][0]
        own, borrowed = (np.array(side, dtype=float).T for side in zip(*pairs, strict=True))
    except (TypeError, ValueError):
        return None
    if len(records) > 5 and all(any(is_straight(y, x) for y in borrowed) for x in own):
        return records[0][1][0][0]
    return None


def is_straight(x: Any, y: Any) -> bool:
    """Whether y = a + b x, with b not 0."""
    x, y = x - x.mean(), y - y.mean()
    return bool(x @ x > 0 and y @ y > 0 and (x @ y) ** 2 > (1 - 1e-12) * (x @ x) * (y @ y))
