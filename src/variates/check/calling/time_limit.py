"""Stopping a call of an answer that uses too much CPU time."""

import contextlib
import signal
import sys
import threading
from collections.abc import Iterator, Sized
from types import FrameType

from variates.check.calling.imports import importing
from variates.check.calling.rng import Endless

TICK = 0.25


@contextlib.contextmanager
def watchdog(progress: Sized, seconds: float) -> Iterator[None]:
    """Raise Endless once `progress` has not grown for `seconds` of CPU time.

    CPU time is used so that a busy machine changes no mark. Windows has no such timer, so there is
    no limit there.
    """
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return
    finished, idle = 0, 0.0

    def tick(_signal: int, frame: FrameType | None) -> None:
        nonlocal finished, idle
        idle = idle + TICK if len(progress) == finished and not importing(frame) else 0.0
        finished = len(progress)
        if idle >= seconds:
            raise Endless(f"had not returned after {seconds:g} seconds of computing")

    handler = signal.signal(signal.SIGVTALRM, tick)
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, TICK, TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, handler)
