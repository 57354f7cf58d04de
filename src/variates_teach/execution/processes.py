"""Base classes for launchers and kernel processes, both confined and unconfined."""

import shutil
import tempfile
from abc import ABC, abstractmethod
from pathlib import Path

import psutil

from variates_teach.execution.isolation import Isolation
from variates_teach.execution.limits import Limits
from variates_teach.support.errors import CourseError

START_SECONDS = 600


class StartFailed(CourseError):
    """A kernel did not start. This is a fault of the machine, never of the student."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"A kernel could not be started: {cause.strip().splitlines()[-1]}")


class KernelProcess(ABC):
    """A running kernel process.

    `wake`, if not None, is a file descriptor that becomes readable when the kernel ends.
    """

    addresses: dict[str, str]
    pid: int
    wake: int | None = None

    @abstractmethod
    def wait_until_started(self) -> None: ...

    @abstractmethod
    def exit_code(self) -> int | None: ...

    @abstractmethod
    def end(self) -> None: ...

    def family(self) -> list[psutil.Process]:
        """The kernel and the processes that it started."""
        supervisor = psutil.Process(self.pid).parent()
        return supervisor.children(recursive=True) if supervisor else []


class Launcher(ABC):
    def __init__(self) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix="variates-")).resolve()
        self.cancelled = False

    @property
    @abstractmethod
    def isolation(self) -> Isolation: ...

    @abstractmethod
    def launch(self, folder: Path, key: str, limits: Limits) -> KernelProcess: ...

    def close(self) -> None:
        shutil.rmtree(self.scratch, ignore_errors=True)
