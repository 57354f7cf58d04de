"""An exception as plain data, showing the student's lines and none of the instructor's."""

import errno
import linecache
import traceback
from typing import Any

from variates_teach.execution.kernel.output_limit import stop_at_limit
from variates_teach.support.status import Status

LONGEST_MESSAGE = 4000
FRAMES_SHOWN = 6


def stop_if_limit(error: BaseException | None) -> None:
    """End the kernel if `error`, or an error that caused it, means that a limit was reached."""
    for _ in range(10):
        if isinstance(error, MemoryError):
            stop_at_limit(Status.MEMORY)
        if isinstance(error, RuntimeError) and error.args == ("can't start new thread",):
            stop_at_limit(Status.PROCESSES)
        if isinstance(error, OSError):
            if error.errno == errno.ENOMEM:
                stop_at_limit(Status.MEMORY)
            if error.errno in (errno.EFBIG, errno.ENOSPC):
                stop_at_limit(Status.FILE_SIZE)
            if error.errno == errno.EAGAIN:
                stop_at_limit(Status.PROCESSES)
        error = None if error is None else error.__cause__ or error.__context__


def describe(error: BaseException, students: dict[str, Any]) -> dict[str, Any]:
    """The error's name, text, line and frames, for the kernel's report.

    `line` is the line of the cell that raised. `frames` are the last calls in the student's code.
    """
    frames = list(traceback.walk_tb(error.__traceback__))
    lines = [line for frame, line in frames if frame.f_code.co_name == "<module>"]
    shown = [
        f"line {line}, in {frame.f_code.co_name}: {text[:200]}"
        for frame, line in frames[-50:]
        if frame.f_globals is students
        and (text := linecache.getline(frame.f_code.co_filename, line or 0).strip())
    ]
    return {
        "name": _public_name(error),
        "text": _text(error)[:LONGEST_MESSAGE],
        "line": lines[0] if lines else 0,
        "frames": shown[-FRAMES_SHOWN:],
    }


def _public_name(error: BaseException) -> str:
    """The name of the error's class, as a student would know it.

    Python 3.13 raises a private kind of SyntaxError for code that ends too early.
    """
    kind = type(error)
    return (
        "SyntaxError"
        if isinstance(error, SyntaxError) and kind.__name__.startswith("_")
        else kind.__name__
    )


def _text(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.msg}, in line {error.lineno}: {(error.text or '').strip()}"
    try:
        return str(error)
    except Exception:
        return ""
