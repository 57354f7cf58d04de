"""Starting a grading kernel in this process, with only the channels that grading uses."""

import os
import sys
from collections.abc import Callable
from typing import Any

import zmq
from ipykernel.iostream import IOPubThread
from ipykernel.kernelapp import IPKernelApp
from traitlets.config import Config

from variates_teach.execution.kernel.output_limit import METER, MeteredSession, MeteredStream
from variates_teach.execution.kernel.requests import GradingKernel
from variates_teach.execution.limits import Limits
from variates_teach.support.files import MB

# With this, ipykernel finds no debugger, and does not start one.
sys.modules.setdefault("debugpy", None)  # type: ignore[arg-type]

Bind = Callable[[str, Any], None]


class GradingApp(IPKernelApp):
    """The kernel application, with only the "shell" and "iopub" channels.

    `bind(channel, socket)` is called for each, in that order, to give its socket an address.
    """

    bind: Bind

    def _bind_socket(self, s: Any, port: int) -> int:
        if s is self.shell_socket:
            self.bind("shell", s)
        return port

    def init_sockets(self) -> None:
        super().init_sockets()
        self.debug_shell_socket.close(linger=0)

    def init_iopub(self, context: Any) -> None:
        socket = context.socket(zmq.XPUB)
        socket.sndhwm = 0
        self.bind("iopub", socket)
        # Wait for the grader to subscribe. Anything published before that would be lost.
        socket.recv()
        self.iopub_thread = IOPubThread(socket)
        self.iopub_thread.start()
        self.iopub_socket = self.iopub_thread.background_socket

    def init_io(self) -> None:
        super().init_io()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self.reset_io)

    def _not_needed(self, *args: Any, **options: Any) -> None:
        """Skip a start-up step. Only the grader connects, and no configuration file is read."""

    # IPython would replace pdb's class, which modules imported earlier already use.
    init_pdb = _not_needed
    init_connection_file = write_connection_file = init_heartbeat = _not_needed
    parse_command_line = init_path = load_config_file = init_extensions = init_code = _not_needed


def start_kernel(key: str, limits: Limits, bind: Bind) -> GradingApp:
    """The kernel, ready for `start()`, which serves requests until the process is ended."""
    METER.limit = limits.output_mb * MB
    config = Config()
    config.HistoryManager.enabled = False
    app: GradingApp = GradingApp.instance(
        config=config,
        session=MeteredSession(key=key.encode()),
        kernel_class=GradingKernel,
        outstream_class=f"{MeteredStream.__module__}.{MeteredStream.__name__}",
        capture_fd_output=False,
        log_level="CRITICAL",
    )
    app.bind = bind
    app.initialize([])
    return app
