"""Running a student's function. An error in the call becomes a CheckFailed with a plain message."""

import contextlib
import errno
import functools
import itertools
import traceback
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from variates.check.aliases import Floats
from variates.check.calling.arguments import own_copy, unchanged
from variates.check.calling.binding import bind
from variates.check.calling.labels import seed_text, shown
from variates.check.calling.other_generators import seeded_generators
from variates.check.calling.output import silence
from variates.check.calling.results import as_numbers, as_sequences
from variates.check.calling.rng import CheckSource, Endless, Exhausted, NotOffered, Script
from variates.check.calling.time_limit import watchdog
from variates.check.failure import CheckFailed

Function = Callable[..., Any]
Parameters = Mapping[str, Any]
# A function with its arguments bound.
Call = Callable[[], Any]
# Runs an answer on the given uniforms. Returns its result and the number of uniforms that it took,
# or None if it asks for more.
Attempt = Callable[[Sequence[float]], tuple[Any, int] | None]

SECONDS_PER_DRAW = 2.0
LIMITS_MET = {errno.EFBIG, errno.ENOSPC, errno.ENOMEM, errno.EAGAIN, errno.EMFILE}
OFFERED = "The checks' rng offers rng.random() and rng.uniform(low, high), with or without a size."


class Answer:
    """A student's function, with one value for each of its parameters."""

    def __init__(self, function: Function, parameters: Parameters, takes_rng: bool = True) -> None:
        if not callable(function):
            raise CheckFailed(
                "not-a-function",
                "The answer is not a function",
                f"Its name now stands for {shown(function)}. Did a later cell reuse the name?",
            )
        self.function = function
        self.parameters = dict(parameters)
        self.takes_rng = takes_rng
        self.name: str = getattr(function, "__name__", "the function")
        self._binding = bind(function, list(parameters), takes_rng)

    @functools.cached_property
    def label(self) -> str:
        settings = [f"{name}={shown(value)}" for name, value in self.parameters.items()]
        return f"{self.name}({', '.join(['rng'] * self.takes_rng + settings)})"

    def seed(self, salt: int = 0) -> int:
        """A seed that depends on the parameters and `salt` alone."""
        settings = [f"{name}={seed_text(value)}" for name, value in self.parameters.items()]
        return salt << 32 | zlib.crc32(repr(settings).encode())

    def _prepared(self, source: CheckSource) -> tuple[Call, Parameters]:
        """The function with its arguments bound, and the copies of the parameters that it gets."""
        given = {name: own_copy(value) for name, value in self.parameters.items()}
        values = [source] * self.takes_rng + list(given.values())
        return self._binding.applied(self.function, values), given

    def call(self, source: CheckSource | None = None, seconds: float = 5.0) -> Any:
        """The result of one call."""
        with self._running(source or Script(), seconds) as (call, results):
            results.append(call())
        return results[0]

    def draws(
        self,
        source: CheckSource,
        n: int,
        through: Callable[[Call], Any] | None = None,
        seconds: float = SECONDS_PER_DRAW,
    ) -> list[Any]:
        """The results of `n` calls. If `through` is given, it makes each call."""
        with self._running(source, seconds) as (call, results):
            for _ in range(n):
                results.append(through(call) if through else call())
        return results

    def numbers(
        self, source: CheckSource, n: int, shape: tuple[int, ...] = (), whole: bool = False
    ) -> Floats:
        """The results of `n` calls as finite floats. Each has `shape`, and is an int if `whole`."""
        return as_numbers(self.label, self.draws(source, n), shape, whole)

    def sequences(self, source: CheckSource, n: int) -> list[Floats]:
        """The results of `n` calls, each a sequence of any length, as arrays."""
        return as_sequences(self.label, self.draws(source, n))

    def interleaved(self, source: CheckSource, other: "Answer", flags: Sequence[int]) -> list[Any]:
        """The results of one call for each flag. A true flag puts a call of `other` first."""
        call_other, _ = other._prepared(source)
        with self._running(source, SECONDS_PER_DRAW) as (call, results):
            for flag in flags:
                if flag:
                    call_other()
                results.append(call())
        return results

    def costs(self, source: CheckSource, n: int) -> list[int]:
        """The number of uniforms that each of `n` calls took."""
        counts = [source.count]
        with self._running(source, SECONDS_PER_DRAW) as (call, results):
            for _ in range(n):
                results.append(call())
                counts.append(source.count)
        return [after - before for before, after in itertools.pairwise(counts)]

    def on_each(self, uniforms: Iterable[float], whole: bool = False) -> Floats | None:
        """The result for each uniform, or None unless every call takes exactly one."""
        source = Script()
        pending = source.pending
        with self._running(source, SECONDS_PER_DRAW) as (call, results):
            try:
                for u in uniforms:
                    pending.append(u)
                    results.append(call())
                    if pending:
                        return None
            except Exhausted:
                return None
        return as_numbers(self.label, results, whole=whole)

    @contextlib.contextmanager
    def attempts(self) -> Iterator[Attempt]:
        """Yields a function that runs the answer on a given list of uniforms.

        Use it when each list depends on the result of the list before.
        """
        source = Script()
        with self._running(source, SECONDS_PER_DRAW) as (call, results):

            def attempt(uniforms: Sequence[float]) -> tuple[Any, int] | None:
                source.pending[:] = uniforms[::-1]
                results.append(None)
                try:
                    return call(), len(uniforms) - len(source.pending)
                except Exhausted:
                    return None

            yield attempt

    @contextlib.contextmanager
    def _running(self, source: CheckSource, seconds: float) -> Iterator[tuple[Call, list[Any]]]:
        call, given = self._prepared(source)
        results: list[Any] = []
        source.follow(results)
        try:
            with (
                silence(),
                seeded_generators(self.function, source.seed * 1000 + source.runs),
                watchdog(results, seconds),
            ):
                yield call, results
        except (MemoryError, CheckFailed):
            raise
        except (Exception, SystemExit, Endless) as error:
            # The grader set these resource limits, so it reports them.
            if isinstance(error, OSError) and error.errno in LIMITS_MET:
                raise
            self._require_unchanged(given)
            raise self._explain(error) from None
        self._require_unchanged(given)

    def _require_unchanged(self, given: Parameters) -> None:
        for name, value in given.items():
            if not unchanged(value, self.parameters[name]):
                raise CheckFailed(
                    "changed-argument",
                    "The function changes its argument",
                    f"After {self.label}, {name} was {shown(value)}. The caller still needs it, "
                    "and so does the next call: work on a copy.",
                )

    def _explain(self, error: BaseException) -> CheckFailed:
        if isinstance(error, NotImplementedError):
            return CheckFailed(
                "not-answered",
                "Not answered",
                f"{self.name} still raises NotImplementedError. Replace that line with your code, "
                "and run its cell again.",
            )
        if isinstance(error, Endless):
            return CheckFailed(
                "endless-loop",
                "The function does not finish",
                f"{self.label} {error}. Can the condition that ends its loop ever hold, and "
                "does it hold often enough?",
            )
        if isinstance(error, NotOffered) or "checks' rng" in str(error):
            wanted = f"uses {error}" if isinstance(error, NotOffered) else "passes rng to a library"
            return CheckFailed(
                "not-offered",
                "Only uniforms are on offer",
                f"{self.name} {wanted}. {OFFERED} Build the rest from those.",
            )
        text = f"{type(error).__name__}: {str(error)[:300]}".removesuffix(": ")
        return CheckFailed(
            "exception",
            "The function raised an exception",
            f"{self.label} stopped with {text}{self._place(error)}",
        )

    def _place(self, error: BaseException) -> str:
        """The line of the student's cell at which `error` was raised, as text for a message."""
        filename = getattr(getattr(self.function, "__code__", None), "co_filename", None)
        frames = traceback.extract_tb(error.__traceback__, limit=20)
        own = [frame for frame in frames if frame.filename == filename and frame.line]
        return f"\nat the line: {own[-1].line}" if own else ""
