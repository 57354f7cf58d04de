"""What the two ways of starting a kernel, confined and unconfined, have in common."""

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
    """The fault is the machine's, never the student's."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"A kernel could not be started: {cause.strip().splitlines()[-1]}")


class KernelProcess(ABC):
    """`wake` is a descriptor that becomes readable when the kernel ends, if there is one."""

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
