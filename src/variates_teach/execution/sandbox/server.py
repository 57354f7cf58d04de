"""The fork server: a process that imports the libraries once, and forks every kernel.

It is started with a clean environment, and is never sent a test, a solution or a submission.
"""

import gc
import json
import os
import shutil
import signal
import socket
import sys
from contextlib import suppress
from pathlib import Path

import psutil

from variates_teach.execution.sandbox.confinement import Confinement
from variates_teach.execution.sandbox.syscalls import adopt_orphans
from variates_teach.execution.sandbox.view import View

# What the kernel would otherwise import anew for each submission.
_KERNEL_NEEDS = [
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "IPython.core.logger",
    "IPython.core.oinspect",
    "faulthandler",
    "importlib.resources.readers",
    "ipykernel.debugger",
    "pdb",
    "tornado.platform.asyncio",
]


def serve(grader: socket.socket, scratch: Path) -> None:
    gc.disable()
    settings = json.loads(grader.recv(2**20))
    confinement = Confinement(View.of_this_python(settings["hide"]), scratch)
    grader.send(json.dumps(vars(confinement.isolation) | {"method": confinement.method}).encode())

    # Import after the confinement trials. They need a single thread, and a small process is faster.
    from variates_teach.execution.kernel.preload import preload
    from variates_teach.execution.sandbox.supervisor import serve_one

    preload(settings["modules"])
    for name in _KERNEL_NEEDS:
        with suppress(ImportError):
            __import__(name)
    gc.freeze()
    gc.enable()
    adopt_orphans()
    while fds := socket.recv_fds(grader, 1, 3)[1]:
        if os.fork() == 0:
            grader.close()
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            serve_one(confinement, fds[0], {"shell": fds[1], "iopub": fds[2]})
        for fd in fds:
            os.close(fd)
        _reap(os.WNOHANG)


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def main() -> None:
    scratch = Path(sys.argv[1])
    # The grader may end a server that it does not need while the imports are still running.
    signal.signal(signal.SIGTERM, lambda *_: _finish(scratch))
    with suppress(ConnectionError):
        serve(socket.socket(fileno=0), scratch)
    _finish(scratch)


def _finish(scratch: Path) -> None:
    # Supervisors normally end their kernels, but unconfined code may have killed its supervisor.
    for process in psutil.Process().children(recursive=True)[::-1]:
        with suppress(psutil.Error):
            process.kill()
    _reap(0)
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)


if __name__ == "__main__":
    main()
