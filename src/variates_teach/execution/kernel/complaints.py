"""The ways in which a test can fail without raising: in a thread, or by writing to stderr."""

import sys
import sysconfig
import threading
import traceback
from collections.abc import Collection
from pathlib import Path
from types import FrameType

from variates_teach.execution.bytecode import FILE_NAME

LONGEST = 2000
_STANDARD_LIBRARY = sysconfig.get_path("stdlib")


class Complaints:
    """What the instructor's code has reported since `reset`. `helpers` are its Python files."""

    def __init__(self, helpers: Collection[str]) -> None:
        self._files = {FILE_NAME, *(str(Path.cwd() / name) for name in helpers)}
        self.reset()
        threading.excepthook = self._note_thread_error

    def reset(self) -> None:
        self.thread_error: BaseException | None = None
        self.stderr = ""

    def note_stderr(self, text: str, frame: FrameType | None) -> None:
        """Keep text that the instructor's code wrote, itself or through the standard library.

        Warnings do not count, and neither does text from a student's code or another library.
        """
        while frame is not None and len(self.stderr) < LONGEST:
            file = frame.f_code.co_filename
            if file in self._files:
                self.stderr += text[:LONGEST]
                return
            is_standard = file.startswith(_STANDARD_LIBRARY) and "-packages" not in file
            if not is_standard or file.endswith("warnings.py"):
                return
            frame = frame.f_back

    def _note_thread_error(self, raised: threading.ExceptHookArgs) -> None:
        files = {frame.f_code.co_filename for frame, _ in traceback.walk_tb(raised.exc_traceback)}
        if raised.exc_type is not SystemExit and not files.isdisjoint(self._files):
            self.thread_error = raised.exc_value
        # The usual traceback would quote the lines of the instructor's files.
        print(f"{raised.exc_type.__name__} in a thread: {raised.exc_value}", file=sys.stdout)
