"""The processes of one forked kernel: a supervisor, and under it the confined kernel.

When the grader's end of the `control` socket closes, the supervisor kills the kernel and all its
descendants. The socket also closes if the grader is killed.
"""

import json
import os
import select
import signal
import socket
import tempfile
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import psutil
import zmq

from variates_teach.execution.environment import folder_variables
from variates_teach.execution.kernel.app import start_kernel
from variates_teach.execution.limits import Limits
from variates_teach.execution.sandbox.confinement import Confinement
from variates_teach.execution.sandbox.syscalls import adopt_orphans


def serve_one(confinement: Confinement, control_fd: int, channels: dict[str, int]) -> NoReturn:
    """Start one kernel and supervise it until it ends.

    This runs in a new child of the server, so the server itself never reads the request.
    """
    control = socket.socket(fileno=control_fd)
    try:
        confinement.before_fork()
        if confinement.method != "namespaces" or os.fork() == 0:
            adopt_orphans()
            kernel = os.fork()
            if kernel == 0:
                _become_kernel(confinement, control, channels)
            for channel in channels.values():
                os.close(channel)
            _supervise(kernel, control, in_namespace=confinement.method == "namespaces")
    except BaseException:
        control.send(json.dumps({"error": traceback.format_exc()[-2000:]}).encode())
    finally:
        os._exit(0)


def _become_kernel(
    confinement: Confinement, control: socket.socket, channels: dict[str, int]
) -> NoReturn:
    request = json.loads(control.recv(65536))
    folder, limits = Path(request["folder"]), Limits(**request["limits"])
    # The grader's /proc, still mounted here, gives the id by which the grader knows this process.
    greeting = {"pid": int(Path("/proc/self").readlink().name)}
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1, 2):
        os.dup2(nowhere, standard)
    confinement.confine(folder, limits)
    os.chdir(folder / "work")
    os.environ.update(folder_variables(folder))
    tempfile.tempdir = None

    def bind(channel: str, listener: Any) -> None:
        listener.setsockopt(zmq.USE_FD, channels[channel])
        listener.bind(f"ipc://@variates-{channel}")

    app = start_kernel(request["key"], limits, bind)
    control.send(json.dumps(greeting).encode())
    control.close()
    app.start()
    os._exit(1)


def _supervise(kernel: int, control: socket.socket, *, in_namespace: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    woken, wake = os.pipe2(os.O_NONBLOCK)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
    events = select.poll()
    events.register(control, select.POLLRDHUP)
    events.register(woken, select.POLLIN)
    while True:
        ended, status = os.waitpid(-1, os.WNOHANG)
        if ended == kernel:
            with suppress(OSError):
                control.send(json.dumps({"exit": os.waitstatus_to_exitcode(status)}).encode())
            break
        if not ended:
            if control.fileno() in dict(events.poll()):
                break
            os.read(woken, 4096)
    _end_descendants(kernel, in_namespace)


def _end_descendants(kernel: int, in_namespace: bool) -> None:
    """Kill the kernel and all its descendants.

    This process adopts orphans. So when it has no children, no descendant is left.
    """
    with suppress(ChildProcessError):
        while True:
            with suppress(ProcessLookupError):
                # For the first process of a namespace, -1 is every other process in it.
                os.kill(-1 if in_namespace and os.getpid() == 1 else -kernel, signal.SIGKILL)
            for child in [] if in_namespace else psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
            os.wait()
