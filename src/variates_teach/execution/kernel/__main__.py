"""A kernel as an ordinary new process, for systems where it cannot be forked and confined."""

import json
import os
import sys
import threading
from contextlib import suppress
from typing import Any

import psutil

from variates_teach.execution.kernel.app import start_kernel
from variates_teach.execution.limits import Limits


def main() -> None:
    request = json.loads(sys.stdin.readline())
    from_grader, to_grader = os.dup(0), os.dup(1)
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    greeting: dict[str, Any] = {"pid": os.getpid()}

    def bind(channel: str, socket: Any) -> None:
        greeting[channel] = f"tcp://127.0.0.1:{socket.bind_to_random_port('tcp://127.0.0.1')}"
        if channel == "iopub":
            os.write(to_grader, f"{json.dumps(greeting)}\n".encode())
            os.close(to_grader)
            os.dup2(nowhere, 2)

    threading.Thread(target=_end_with_grader, args=[from_grader], daemon=True).start()
    start_kernel(request["key"], Limits(**request["limits"]), bind).start()


def _end_with_grader(pipe: int) -> None:
    os.read(pipe, 1)
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            child.kill()
    os._exit(1)


if __name__ == "__main__":
    main()
