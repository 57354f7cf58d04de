"""Choosing the strongest confinement that this machine allows, and applying it with limits."""

import math
import os
import resource
import tempfile
from pathlib import Path

from variates_teach.execution.isolation import Isolation
from variates_teach.execution.limits import Limits
from variates_teach.execution.sandbox import landlock, namespaces, seccomp
from variates_teach.execution.sandbox.syscalls import drop_privileges
from variates_teach.execution.sandbox.view import View
from variates_teach.support.files import MB

# The kernel's own threads count as processes, and their stacks as memory.
KERNEL_THREADS = 8
KERNEL_MB = 160


class Confinement:
    def __init__(self, view: View, scratch: Path) -> None:
        self._layers = view.layers()
        self._trees: list[tuple[Path, bool]] = []
        self.method = "namespaces"
        refusal = self._trial(scratch)
        if refusal:
            self._trees = list(view.trees())
            self.method = "landlock"
            if second := self._trial(scratch):
                self.method = "none"
                self.isolation = Isolation.none(
                    f"this system has neither namespaces ({refusal}) nor Landlock ({second})"
                )
            else:
                self.isolation = Isolation.partial(
                    f"this system refuses namespaces ({refusal}), so Landlock stands in. "
                    "Student code can learn the names and sizes of your files"
                )
        elif seccomp.is_known_machine():
            self.isolation = Isolation.full()
        else:
            self.isolation = Isolation.partial(
                "there is no system call filter for this processor. Student code can reach "
                "your kernel keyrings, and the host of a virtual machine"
            )

    def before_fork(self) -> None:
        if self.method == "namespaces":
            namespaces.unshare()

    def confine(self, folder: Path, limits: Limits) -> None:
        """Confine this process, which must have one thread, to `folder`."""
        os.setsid()
        mapped = int(Path("/proc/self/statm").read_bytes().split()[0]) * resource.getpagesize()
        processes = math.ceil(limits.processes) + KERNEL_THREADS
        if self.method == "namespaces":
            namespaces.enter(folder, self._layers, int(limits.file_mb * MB))
        else:
            # Here the limit counts all the user's threads, so it can only stop a fork bomb.
            processes += 512 + int(Path("/proc/loadavg").read_bytes().split()[3].split(b"/")[1])
        _limit(resource.RLIMIT_NPROC, processes)
        _limit(resource.RLIMIT_AS, mapped + int((limits.memory_mb + KERNEL_MB) * MB))
        _limit(resource.RLIMIT_FSIZE, int(limits.file_mb * MB))
        _limit(resource.RLIMIT_CORE, 0)
        if self.method == "none":
            return
        drop_privileges()
        if self.method == "landlock":
            landlock.restrict(folder, self._trees)
            if not seccomp.is_known_machine():
                raise OSError("no system call filter for this processor")
            seccomp.seal_landlock(signals=landlock.version() < landlock.SCOPES_SIGNALS)
        elif seccomp.is_known_machine():
            seccomp.seal_namespaces()

    def _trial(self, scratch: Path) -> str:
        """Try the confinement on a throwaway child process. Return the error, or "" on success."""
        folder = Path(tempfile.mkdtemp(dir=scratch))
        reader, writer = os.pipe()
        if (child := os.fork()) == 0:
            try:
                self.before_fork()
                if os.fork() == 0:
                    self.confine(folder, Limits())
                    Path(os.__file__).read_bytes()
                    os.write(writer, b"confined")
                else:
                    os.wait()
            except OSError as error:
                os.write(writer, str(error.strerror or error).encode())
            finally:
                os._exit(0)
        os.close(writer)
        os.waitpid(child, 0)
        with os.fdopen(reader, "rb") as pipe:
            answer = pipe.read().decode()
        return "" if answer == "confined" else answer or "the trial process was killed"


def _limit(kind: int, value: int) -> None:
    hard = resource.getrlimit(kind)[1]
    value = value if hard == resource.RLIM_INFINITY else min(value, hard)
    resource.setrlimit(kind, (value, value))
