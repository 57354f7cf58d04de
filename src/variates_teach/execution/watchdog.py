"""Measuring a running kernel from outside, where its code cannot interfere."""

import os
import time
from contextlib import suppress
from pathlib import Path

import psutil

from variates_teach.execution.limits import Limits
from variates_teach.execution.processes import KernelProcess
from variates_teach.support.files import MB
from variates_teach.support.status import Status

# On a busy machine, a cell gets at most this many times its time limit.
MOST_STRETCH = 10


class Stopwatch:
    """Measures elapsed time. On Linux, it subtracts the kernel's time waiting for a CPU."""

    def __init__(self, pid: int) -> None:
        self._statistics = Path(f"/proc/{pid}/schedstat")
        self._start = time.monotonic()
        self._waited = 0.0
        self._waited_before = self._read_waited()

    def seconds(self) -> float:
        waited = self._read_waited() - self._waited_before
        passed = time.monotonic() - self._start
        return max(passed - waited, passed / MOST_STRETCH)

    def _read_waited(self) -> float:
        with suppress(OSError, IndexError):
            self._waited = int(self._statistics.read_bytes().split()[1]) / 1e9
        return self._waited


class Watchdog:
    """Checks a kernel's total memory, file size and number of processes against the limits.

    The system's own limits apply to each process or file separately, or are missing.
    """

    def __init__(self, kernel: KernelProcess, folder: Path, limits: Limits) -> None:
        self._kernel, self._folder, self._limits = kernel, folder, limits
        self._given = _size(folder)

    def exceeded(self) -> Status | None:
        with suppress(psutil.Error):
            family = self._kernel.family()
            if len(family) - 1 > self._limits.processes:
                return Status.PROCESSES
            limit = self._limits.memory_mb * MB
            # Check RSS first because it is quick to read, although it counts shared pages
            # repeatedly.
            if sum(map(_resident, family)) > limit and sum(map(_private, family)) > limit:
                return Status.MEMORY
        return Status.FILE_SIZE if self.wrote_too_much() else None

    def wrote_too_much(self) -> bool:
        return _size(self._folder) - self._given > self._limits.file_mb * MB


def _resident(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0


def _private(process: psutil.Process) -> int:
    try:
        return int(process.memory_full_info().uss)
    except psutil.Error:
        return _resident(process)


def _size(folder: Path) -> int:
    total = 0
    with suppress(RecursionError):
        for parent, _, names in os.walk(folder):
            for name in names:
                with suppress(OSError):
                    total += max(Path(parent, name).lstat().st_size, 4096)
    return total
