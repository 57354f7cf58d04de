"""Limiting a cell's output inside the kernel, so that the excess is never sent."""

import math
import os
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any, NoReturn

from ipykernel.iostream import OutStream
from jupyter_client.session import Session

from variates_teach.execution.limits import EXIT_CODES
from variates_teach.support.files import MB
from variates_teach.support.status import Status

KEPT_CHARACTERS = 50_000
MOST_FLUSHES = 50
# Enough for a photograph of 11 MB, and less than the largest frame that the grader takes.
LARGEST_MESSAGE = 15 * MB


def stop_at_limit(status: Status) -> NoReturn:
    """End the kernel with the exit code of a limit.

    An exception would not do: the student's code could catch it, and memory or disk would stay
    full.
    """
    os._exit(EXIT_CODES[status])


class Meter:
    limit = math.inf
    total = 0
    printed = 0
    flushes = 0

    def reset(self) -> None:
        self.total = self.printed = self.flushes = 0

    def add(self, size: int) -> None:
        self.total += size
        if self.total > self.limit:
            stop_at_limit(Status.OUTPUT)


METER = Meter()


class MeteredStream(OutStream):
    """`listener`, if there is one, is told of each text and of the frame that wrote it."""

    listener: Callable[[str, FrameType], None] | None = None
    _unsent = False

    def write(self, string: str) -> int:
        if self.listener is not None:
            self.listener(string, sys._getframe(1))
        room = KEPT_CHARACTERS - METER.printed
        METER.printed += len(string)
        if room >= 0:
            self._unsent = True
            super().write(string[:room])
            if len(string) > room:
                super().write(f"\n[Output cut after {KEPT_CHARACTERS:,} characters.]\n")
                self.send()
        METER.add(len(string))
        return len(string)

    def flush(self) -> None:
        # Each flush waits for another thread. Without a cap, a loop that prints would time out.
        if self._unsent and METER.flushes < MOST_FLUSHES:
            METER.flushes += 1
            self.send()

    def send(self) -> None:
        if self._unsent:
            self._unsent = False
            super().flush()


class MeteredSession(Session):
    def serialize(self, msg: dict[str, Any], ident: Any = None) -> list[bytes]:
        frames = super().serialize(msg, ident)
        if msg["msg_type"] in ("display_data", "update_display_data", "execute_result"):
            METER.add(len(frames[-1]))
        if len(frames[-1]) > LARGEST_MESSAGE:
            content = {"data": {"text/plain": "[An output too large to keep.]"}}
            frames = super().serialize({**msg, "content": content}, ident)
        return frames
