"""The grader's side of the fork server."""

import json
import socket
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any

from variates_teach.execution.environment import clean_environment, make_folders
from variates_teach.execution.isolation import Isolation
from variates_teach.execution.limits import Limits
from variates_teach.execution.processes import START_SECONDS, KernelProcess, Launcher, StartFailed


class ForkedKernel(KernelProcess):
    def __init__(self, control: socket.socket, addresses: dict[str, str]) -> None:
        self._control = control
        self._exit_code: int | None = None
        self.addresses = addresses
        self.wake = control.fileno()

    def wait_until_started(self) -> None:
        self._control.settimeout(START_SECONDS)
        greeting = _receive(self._control)
        if "pid" not in greeting:
            raise StartFailed(greeting.get("error", "it ended at once, or never answered"))
        self.pid = greeting["pid"]

    def exit_code(self) -> int | None:
        if self._exit_code is None:
            self._control.setblocking(False)
            with suppress(BlockingIOError):
                self._exit_code = _receive(self._control).get("exit", -9)
        return self._exit_code

    def end(self) -> None:
        """End the kernel, and wait until its supervisor, the last of its processes, has exited."""
        with self._control, suppress(OSError):
            self._control.settimeout(START_SECONDS)
            self._control.shutdown(socket.SHUT_WR)
            while self._control.recv(4096):
                pass


class ForkingLauncher(Launcher):
    def __init__(self, modules: Iterable[str], hide: Iterable[Path]) -> None:
        super().__init__()
        self._socket, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        make_folders(self.scratch / "server")
        with theirs:
            self._server = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.server", str(self.scratch)],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                cwd=self.scratch / "server" / "work",
                env=clean_environment(self.scratch / "server"),
                start_new_session=True,
            )
        hidden = [str(path.absolute()) for path in (*hide, Path.home(), self.scratch)]
        self._socket.send(json.dumps({"modules": sorted(modules), "hide": hidden}).encode())

    @cached_property
    def _trial(self) -> dict[str, Any]:
        return _receive(self._socket)

    @property
    def isolation(self) -> Isolation:
        if not self._trial:
            raise StartFailed("the process that starts kernels ended at once")
        return Isolation(self._trial["level"], self._trial["reason"])

    def launch(self, folder: Path, key: str, limits: Limits) -> KernelProcess:
        control, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        # The kernel inherits its listening sockets, so it needs no network and no shared folder.
        with theirs, _listener() as shell, _listener() as iopub:
            request = {"folder": str(folder), "key": key, "limits": asdict(limits)}
            control.send(json.dumps(request).encode())
            try:
                socket.send_fds(self._socket, [b"k"], [s.fileno() for s in (theirs, shell, iopub)])
            except OSError:
                control.close()
                raise StartFailed("the process that starts kernels has ended") from None
            return ForkedKernel(control, {"shell": _address(shell), "iopub": _address(iopub)})

    def close(self) -> None:
        self._socket.close()
        self._server.terminate()
        self._server.wait()
        super().close()


def _listener() -> socket.socket:
    listener = socket.socket(socket.AF_UNIX)
    listener.bind("")
    listener.listen()
    return listener


def _address(listener: socket.socket) -> str:
    return f"ipc://@{listener.getsockname()[1:].decode()}"


def _receive(sender: socket.socket) -> dict[str, Any]:
    try:
        message: dict[str, Any] = json.loads(sender.recv(65536) or "{}")
    except (ConnectionError, TimeoutError):
        return {}
    return message
