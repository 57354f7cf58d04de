"""The grading kernel's request handler. The instructor's cells bypass IPython's hooks."""

import base64
import inspect
import marshal
import numbers
import os
import subprocess
import sys
from typing import Any, NoReturn

from ipykernel.ipkernel import IPythonKernel
from ipykernel.zmqshell import ZMQInteractiveShell
from IPython.display import display
from traitlets import Type

from variates_teach.execution.kernel.complaints import Complaints
from variates_teach.execution.kernel.errors import describe, stop_if_limit
from variates_teach.execution.kernel.guard import ShellGuard
from variates_teach.execution.kernel.imports import GuardedImports
from variates_teach.execution.kernel.output_limit import METER
from variates_teach.execution.kernel.preload import ALWAYS_GUARDED, GUARD, guard_builtins, preload
from variates_teach.execution.kernel.scope import Scope, main_module
from variates_teach.execution.kernel.written_files import WorkingFolder


class GradingShell(ZMQInteractiveShell):
    last_error: BaseException | None = None

    def showtraceback(self, *args: Any, **options: Any) -> None:
        """Record the error for the report, and skip IPython's slow coloured traceback."""
        self.last_error = sys.exception()
        stop_if_limit(self.last_error)

    def showsyntaxerror(self, *args: Any, **options: Any) -> None:
        """Show nothing. The report describes syntax errors too."""

    showindentationerror = showsyntaxerror

    def ask_exit(self) -> None:
        """Make `exit()` end only its own cell. IPython would end the kernel in a later cell."""
        raise SystemExit

    def system(self, command: str) -> None:
        """Run `!command` with pipes instead of a terminal."""
        pipes: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen(self.var_expand(command, depth=1), shell=True, **pipes) as process:
            assert process.stdout is not None
            while chunk := os.read(process.stdout.fileno(), 65536):
                sys.stdout.write(chunk.decode(errors="replace"))

    def init_magics(self) -> None:
        super().init_magics()
        for name in ("pip", "conda", "mamba", "micromamba", "uv"):
            self.register_magic_function(_install_nothing, magic_name=name)
        self.register_magic_function(_keep_names, magic_name="reset")


def _install_nothing(line: str) -> None:
    print("Packages are not installed during grading.")


def _keep_names(line: str) -> None:
    """Ignore %reset. A student would then rerun the cells above, but grading does not."""


def _is_truth_value(value: object) -> bool:
    # NumPy is imported only if the notebook imports it.
    return isinstance(value, (bool, getattr(sys.modules.get("numpy"), "bool_", bool)))


class GradingKernel(IPythonKernel):
    """Answers a `grading_request` with a `grading_report`, published after the cell's outputs.

    A report has `completed` only if the cell ran to its end.
    """

    shell_class = Type(GradingShell)
    shell: Any
    session: Any

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.shell_handlers["grading_request"] = self._grade
        self._streams: list[Any] = [sys.stdout, sys.stderr]

    async def _grade(self, stream: Any, ident: Any, parent: dict[str, Any]) -> None:
        request = parent["content"]
        if "prepare" in request:
            self._prepare(**request["prepare"])
        # Keep local references, since the cell may replace any attribute.
        restore, restore_shell, process = GUARD.restore, self._shell_guard.restore, os.getpid()
        restore_imports, split = self._imports.restore, self._scope.split
        METER.reset()
        report: dict[str, Any] = {}
        error, split_before = None, split()
        try:
            if "bytecode" in request:
                report = await self._run_instructors(request)
            elif "files" in request:
                for change in self._folder.changes():
                    self.session.send(self.iopub_socket, "grading_file", change, parent)
            elif "source" in request:
                self.shell.last_execution_result = None
                await self.do_execute(request["source"], False)
                result = self.shell.last_execution_result
                error = result and (result.error_before_exec or result.error_in_exec)
        except BaseException as raised:
            error = raised
        changes = restore({*request.get("patches", ()), *self._patches})
        changes |= restore_shell(trusted="bytecode" in request)
        changes |= restore_imports(trusted="bytecode" in request)
        if os.getpid() != process:
            os._exit(0)
        if error is None:
            report["completed"] = request["token"]
        else:
            stop_if_limit(error)
            report["error"] = describe(error, self.shell.user_ns)
        if "bytecode" in request:
            report["split"] = sorted(split_before | split())
            report["stderr"] = self._complaints.stderr
            self._finish_instructors()
        for output in self._streams:
            output.send()
        self.session.send(
            self.iopub_socket, "grading_report", report | {"changes": changes}, parent
        )

    def do_shutdown(self, restart: bool) -> NoReturn:
        """End only the current cell, like `exit()`. Notebooks call this to restart themselves."""
        raise SystemExit

    async def poll_stopped_queue(self) -> None:
        """Do nothing, because this kernel has no debugger."""

    def _prepare(self, *, is_plain: bool, **names: list[str]) -> None:
        # First, so that the guard takes its hook in `threading` for the original.
        self._complaints = Complaints(names["helpers"])
        self._streams[1].listener = self._complaints.note_stderr
        preload(names["modules"])
        guard_builtins(frozenset(names["used_by_tests"]))
        GUARD.lenient, self._patches = is_plain, names["patches"]
        self._imports = GuardedImports([*names["modules"], *ALWAYS_GUARDED], names["helpers"])
        shared, reserved = frozenset(names["shared"]), frozenset(names["reserved"])
        self._scope = Scope(self.shell.user_ns, shared, reserved, is_plain)
        self._main = main_module(self._scope)
        self._shell_guard = ShellGuard(self.shell)
        self._folder = WorkingFolder()

    async def _run_instructors(self, request: dict[str, Any]) -> dict[str, Any]:
        self._scope.enter(request["public"], request["is_test"])
        self._complaints.reset()
        if shown := request.get("shown"):
            # For tests that read the cell above as In[-2]. Hidden lines are left out.
            self.shell.history_manager.store_inputs(self.shell.execution_count, shown)
            self.shell.execution_count += 1
        # A `global` statement writes to the dictionary directly, and bypasses Scope's methods.
        names = self.shell.user_ns if request["sets_globals"] else self._scope
        value = self.shell.last_error = None
        students, sys.modules["__main__"] = sys.modules["__main__"], self._main
        try:
            for code in marshal.loads(base64.b64decode(request["bytecode"])):
                value = eval(code, names)
                if code.co_flags & inspect.CO_COROUTINE:
                    value = await value
        finally:
            sys.modules["__main__"] = students
        report = {}
        if request["is_test"] and _is_truth_value(value):
            report = {} if value else {"value": "0"}
        elif request["is_test"] and isinstance(value, numbers.Real):
            report = {"value": repr(float(value))}
        elif value is not None:
            display(value)
        # `display`, a thread and a magic such as %%capture all show an error and go on.
        for error in (self.shell.last_error, self._complaints.thread_error):
            if error is not None:
                raise error
        return report

    def _finish_instructors(self) -> None:
        for name, value in dict.items(self._scope):
            if getattr(value, "__globals__", None) is self._scope:
                GUARD.watch(value, name)
        # Shows the figures that the cell drew.
        self.shell.events.trigger("post_execute")
