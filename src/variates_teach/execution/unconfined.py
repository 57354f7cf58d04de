"""Kernels as ordinary new processes, where they cannot be forked and confined."""

import json
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import psutil

from variates_teach.execution.environment import clean_environment
from variates_teach.execution.isolation import Isolation
from variates_teach.execution.limits import Limits
from variates_teach.execution.processes import KernelProcess, Launcher, StartFailed


class UnconfinedKernel(KernelProcess):
    def __init__(self, folder: Path, key: str, limits: Limits) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.kernel"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder / "work",
            env=clean_environment(folder),
            start_new_session=True,
        )
        self._seen: set[psutil.Process] = set()
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(
            f"{json.dumps({'key': key, 'limits': asdict(limits)})}\n".encode()
        )
        self._process.stdin.flush()
        greeting = self._process.stdout.readline()
        if not greeting:
            raise StartFailed(self._process.communicate()[1].decode(errors="replace") or "it ended")
        self.addresses = json.loads(greeting)
        self.pid = int(self.addresses["pid"])

    def wait_until_started(self) -> None:
        """Return at once. The kernel had started when it sent its addresses."""

    def exit_code(self) -> int | None:
        return self._process.poll()

    def family(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            kernel = psutil.Process(self.pid)
            self._seen |= {kernel, *kernel.children(recursive=True)}
        # Remember earlier children, because an orphan is no longer found under the kernel.
        self._seen = {process for process in self._seen if process.is_running()}
        return list(self._seen)

    def end(self) -> None:
        for process in self.family():
            with suppress(psutil.Error):
                process.kill()
        with self._process:
            self._process.kill()


class UnconfinedLauncher(Launcher):
    def __init__(self, reason: str) -> None:
        super().__init__()
        self._reason = reason

    @property
    def isolation(self) -> Isolation:
        return Isolation.none(self._reason)

    def launch(self, folder: Path, key: str, limits: Limits) -> KernelProcess:
        return UnconfinedKernel(folder, key, limits)
