"""The grader's client for one kernel. It runs cells within the limits, and trusts no reply."""

import json
import math
import secrets
import shutil
import tempfile
import time
from collections.abc import Mapping
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.session import DELIM, Session

from variates_teach.execution.environment import make_folders
from variates_teach.execution.limits import EXIT_CODES, Limits
from variates_teach.execution.outputs import Outputs, as_text
from variates_teach.execution.processes import START_SECONDS, Launcher, StartFailed
from variates_teach.execution.received_files import ReceivedFiles
from variates_teach.execution.watchdog import Stopwatch, Watchdog
from variates_teach.support.files import MB
from variates_teach.support.status import Status

WATCH_EVERY = 0.25
LARGEST_FRAME = 16 * MB

# A student's source, or an instructor's cell from `compile_cell`.
Code = str | Mapping[str, Any]


@dataclass
class KernelSetup:
    """The settings that a kernel gets before its first cell.

    `Master`, `Scope` and `GuardedImports` explain the fields.
    """

    modules: list[str]
    helpers: list[str]
    used_by_tests: list[str]
    patches: list[str]
    shared: list[str]
    reserved: list[str]
    is_plain: bool


@dataclass
class CellError:
    name: str
    text: str
    line: int
    frames: list[str]


@dataclass
class Execution:
    """The result of running one cell.

    `stop` is the limit or crash that ended the kernel, and `cause` describes it. `changes` maps
    each thing that the code replaced to whether a test relies on it. `split` lists the names that
    have one value for the instructor and another for the student. `salvaged` means that definitions
    below the cell's error were run separately.
    """

    completed: bool = False
    error: CellError | None = None
    stop: Status | None = None
    cause: str = ""
    exited: bool = False
    value: float | None = None
    seconds: float = 0
    changes: dict[str, bool] = field(default_factory=dict)
    split: list[str] = field(default_factory=list)
    stderr: str = ""
    salvaged: bool = False
    outputs: Outputs = field(default_factory=Outputs)


class Kernel:
    def __init__(
        self, launcher: Launcher, setup: KernelSetup, files: Mapping[str, Path], limits: Limits
    ) -> None:
        self._launcher, self._limits = launcher, limits
        self._received: ReceivedFiles | None = None
        self._session = Session(key=secrets.token_hex(16).encode())
        with ExitStack() as stack:
            folder = Path(tempfile.mkdtemp(dir=launcher.scratch))
            stack.callback(shutil.rmtree, folder, ignore_errors=True)
            make_folders(folder, files)
            self._process = launcher.launch(folder, self._session.key.decode(), limits)
            stack.callback(self._process.end)
            self._shell = stack.enter_context(self._connect(zmq.DEALER, "shell"))
            self._iopub = stack.enter_context(self._connect(zmq.SUB, "iopub"))
            self._iopub.subscribe(b"")
            self._process.wait_until_started()
            self._poller = zmq.Poller()
            for source in (self._iopub, self._process.wake):
                if source is not None:
                    self._poller.register(source, zmq.POLLIN)
            self._watchdog = Watchdog(self._process, folder, limits)
            self._prepare(setup)
            self.close = stack.pop_all().close

    def run(self, code: Code, seconds: float) -> Execution:
        """Run one cell for at most `seconds`. If the result has a `stop`, close the kernel."""
        token = secrets.token_hex(8)
        request = {"source": code} if isinstance(code, str) else code
        stopwatch, execution = Stopwatch(self._process.pid), Execution()
        message = self._session.msg("grading_request", {**request, "token": token})
        self._session.send(self._shell, message)
        report = self._await(message["msg_id"], execution, stopwatch, seconds)
        execution.seconds = stopwatch.seconds()
        if not execution.stop and self._watchdog.wrote_too_much():
            execution.stop = Status.FILE_SIZE
        if execution.stop and execution.stop in EXIT_CODES:
            execution.cause = self._limits.exceeded(execution.stop)
        if not execution.stop:
            _read_report(report, token, execution)
        return execution

    def send_files(self, received: ReceivedFiles) -> None:
        """Fetch the files that the notebook wrote into `received`.

        This must be the last request.
        """
        self._received = received
        self.run({"files": True}, self._limits.cell_seconds)

    def _connect(self, kind: int, channel: str) -> Any:
        socket: Any = zmq.Context.instance().socket(kind)
        socket.linger, socket.reconnect_ivl = 0, -1
        # The kernel answers only once its libraries are imported, however long that takes.
        socket.handshake_ivl = 0
        socket.maxmsgsize, socket.rcvhwm = LARGEST_FRAME, 16
        socket.connect(self._process.addresses[channel])
        return socket

    def _prepare(self, setup: KernelSetup) -> None:
        execution = self.run({"prepare": asdict(setup)}, START_SECONDS)
        if not execution.completed:
            raise StartFailed(f"before any student's code, it {execution.cause or 'failed'}.")

    def _await(self, request: str, execution: Execution, watch: Stopwatch, seconds: float) -> Any:
        """Collect outputs until the kernel reports.

        Return the report, or None if it was stopped.
        """
        received, most = 0, self._limits.output_mb
        if self._received is not None:
            # Base64 takes a third more than the files themselves.
            most = 2 * self._limits.file_mb
        next_look = time.monotonic() + WATCH_EVERY
        while not execution.stop:
            patience = math.ceil(1000 * max(0, next_look - time.monotonic()))
            has_message = self._iopub in dict(self._poller.poll(patience))
            if has_message:
                frames = self._iopub.recv_multipart()
                received += sum(map(len, frames))
                kind, content = self._decode(frames, request)
                if kind == "grading_report":
                    return content
                if kind == "grading_file" and self._received is not None:
                    self._received.add(content)
                execution.outputs.add(kind, content)
            if not has_message and (code := self._process.exit_code()) is not None:
                _read_exit(code, execution)
            elif received > most * MB + LARGEST_FRAME:
                execution.stop = Status.OUTPUT
            elif time.monotonic() >= next_look:
                if self._launcher.cancelled:
                    raise CancelledError
                late = watch.seconds() > seconds
                execution.stop = self._watchdog.exceeded() or (Status.TIMEOUT if late else None)
                next_look = time.monotonic() + WATCH_EVERY
        return None

    def _decode(self, frames: list[bytes], request: str) -> tuple[str, dict[str, Any]]:
        # Only code that writes to the kernel's sockets itself sends a malformed message.
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            header, parent, _, content = map(json.loads, frames[frames.index(DELIM) + 2 :][:4])
            if parent["msg_id"] == request:
                return str(header["msg_type"]), dict(content)
        return "", {}


def _read_exit(code: int, execution: Execution) -> None:
    limits = {number: status for status, number in EXIT_CODES.items()}
    execution.stop = limits.get(code, Status.CRASHED)
    if execution.stop == Status.CRASHED:
        # Windows reports a crash as a large exit code, and others as a negative one.
        execution.exited = 0 <= code < 256
        how = f"exit code {code}" if code >= 0 else f"signal {-code}"
        execution.cause = f"{'ended' if execution.exited else 'crashed'} the kernel ({how})"


def _read_report(report: Any, token: str, execution: Execution) -> None:
    try:
        changes = list(report["changes"].items())[:50]
        execution.changes = {as_text(name, 100): bool(vital) for name, vital in changes}
        execution.split = [as_text(name, 100) for name in report.get("split", [])[:1000]]
        execution.stderr = as_text(report.get("stderr"), 4000)
        if error := report.get("error"):
            frames = [as_text(frame, 300) for frame in error["frames"][:10]]
            name, text = as_text(error["name"], 100), as_text(error["text"], 4000)
            execution.error = CellError(name, text, int(error["line"] or 0), frames)
        elif report["completed"] == token:
            execution.value = float(report["value"]) if "value" in report else None
            execution.completed = True
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
        pass
    if not (execution.completed or execution.error):
        execution.stop, execution.cause = Status.TAMPERED, "replaced the kernel's reply"
        execution.changes["the kernel's reply"] = True
