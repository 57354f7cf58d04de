"""Running a repaired notebook. A cell that fails or is stopped does not stop the later ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from variates_teach.execution.client import Code, Execution, Kernel, KernelSetup
from variates_teach.execution.limits import SECOND_CHANCE, Limits
from variates_teach.execution.processes import Launcher
from variates_teach.execution.received_files import ReceivedFiles
from variates_teach.grading.assignment.master import Role
from variates_teach.grading.assignment.statements import imported, read, statements
from variates_teach.grading.repair.layout import Step
from variates_teach.support.status import Status

_OWN_CELLS = "the student's own cells"
_MAY_BE_LEFT_OVER = (Status.CRASHED, Status.MEMORY, Status.FILE_SIZE, Status.PROCESSES)
SHORTEST_SECONDS = 1
RESTART_SECONDS = 0.5


@dataclass
class Budget:
    """The time that one submission has used, over all its notebooks."""

    limits: Limits
    used: float = 0

    @property
    def left(self) -> float:
        return self.limits.submission_seconds - self.used

    @property
    def spare(self) -> float:
        """The seconds left for scratch cells. They may use only the first half of the time."""
        return self.limits.submission_seconds / 2 - self.used


def run_steps(
    steps: list[Step],
    setup: KernelSetup,
    files: Mapping[str, Path],
    launcher: Launcher,
    budget: Budget,
    received: ReceivedFiles | None = None,
) -> dict[Step, Execution]:
    """Run the steps, and return each one's result.

    If `received` is given, it gets the files that the notebook wrote.
    """
    run = _Run(steps, setup, files, launcher, budget)
    try:
        executions = {step: run.step(step) for step in steps if step.code}
        if received is not None and (kernel := run.restored_kernel()):
            kernel.send_files(received)
        return executions
    finally:
        run.end_kernel()


class _Run:
    def __init__(
        self,
        steps: list[Step],
        setup: KernelSetup,
        files: Mapping[str, Path],
        launcher: Launcher,
        budget: Budget,
    ) -> None:
        self._new_kernel = lambda: Kernel(launcher, setup, files, budget.limits)
        self._kernel: Kernel | None = None
        self._budget, self._limits = budget, budget.limits
        self._history: list[Code] = []
        self._is_plain = setup.is_plain
        self._overran: set[str] = set()
        self._retried = {_OWN_CELLS}
        self._statements = {step: statements(step.cell.source) for step in steps if step.code}

    def step(self, step: Step) -> Execution:
        account = _timeout_group(step)
        if account == _OWN_CELLS and self._budget.spare <= 0:
            execution = Execution(
                stop=Status.NOT_RUN, cause="was left out, to keep time for the tests"
            )
        else:
            execution = self._attempt(step.code, account)
        if execution.stop in _MAY_BE_LEFT_OVER and account not in self._retried:
            execution = self._retry_without_scratch(step, account) or execution
        if not execution.stop:
            self._history.append(step.replay)
        # A plain run skips the rest of a cell that raised.
        is_cut_short = execution.stop if self._is_plain else not execution.completed
        if isinstance(step.code, str) and is_cut_short:
            after = execution.error.line if execution.error else 0
            for definition in self._definitions(step, after):
                salvaged = self._attempt(definition, account)
                execution.changes |= salvaged.changes
                execution.salvaged = not execution.stop
                if salvaged.completed:
                    self._history.append(definition)
        return execution

    def end_kernel(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
            self._kernel = None

    def _retry_without_scratch(self, step: Step, account: str) -> Execution | None:
        """Run `step` again with only the definitions of scratch cells. None if that does not help.

        A scratch cell may have left a timer running, or filled the memory or disk.
        """
        self._retried.add(account)
        whole = self._history
        scratch = {
            str(each.code): self._definitions(each, 0)
            for each in self._statements
            if _timeout_group(each) == _OWN_CELLS
        }
        lean = [
            kept
            for code in whole
            for kept in (scratch.get(code, [code]) if isinstance(code, str) else [code])
        ]
        if lean == whole:
            return None
        self._history = lean
        execution = self._attempt(step.code, account)
        if execution.stop:
            self._history = whole
            return None
        return execution

    def _definitions(self, step: Step, after: int) -> list[str]:
        """The statements below line `after` that the rest of the notebook may need.

        They are run separately when a cell stops at that line.
        """
        own = self._statements[step]
        if _timeout_group(step) == _OWN_CELLS:
            return [s.text for s in own if s.line > after and s.kind in ("import", "definition")]
        others = [s for each, its in self._statements.items() if each is not step for s in its]
        modules = imported([*own, *others])
        needed = read([*others, *(each for each in own if each.kind == "definition")])
        kept = []
        for each in reversed([each for each in own if each.line > after]):
            if each.kind in ("import", "definition") or needed & (
                each.binds | (each.changes - modules)
            ):
                needed |= each.reads
                kept.append(each.text)
        return kept[::-1]

    def _attempt(self, code: Code, account: str) -> Execution:
        kernel = self.restored_kernel()
        whole = f"the time limit of {self._limits.submission_seconds:g} s for a submission"
        if kernel is None:
            return Execution(
                stop=Status.NOT_RUN, cause=f"was not run, because {whole} had been reached"
            )
        seconds = self._limits.cell_seconds
        limit = f"the time limit of {seconds:g} s for a cell"
        if account in self._overran:
            seconds = min(seconds, max(SHORTEST_SECONDS, seconds * SECOND_CHANCE))
            limit = f"{seconds:g} s, its share once an earlier cell had reached {limit}"
        if account == _OWN_CELLS and max(SHORTEST_SECONDS, self._budget.spare) < seconds:
            seconds, limit = max(SHORTEST_SECONDS, self._budget.spare), f"its share of {whole}"
        if self._budget.left < seconds:
            seconds, limit = self._budget.left, whole
        execution = self._run(kernel, code, seconds)
        if execution.stop == Status.TIMEOUT:
            execution.cause = f"ran for longer than {limit}"
            self._overran.add(account)
        return execution

    def restored_kernel(self) -> Kernel | None:
        """The kernel, or None if time is up.

        After a stop, a new kernel replays the earlier cells.
        """
        while self._kernel is None and self._budget.left > 0:
            kernel = self._kernel = self._new_kernel()
            for position, code in enumerate(self._history):
                if self._run(kernel, code, min(self._limits.cell_seconds, self._budget.left)).stop:
                    del self._history[position]
                    break
        return self._kernel if self._budget.left > 0 else None

    def _run(self, kernel: Kernel, code: Code, seconds: float) -> Execution:
        execution = kernel.run(code, seconds)
        self._budget.used += execution.seconds
        if execution.stop:
            # A restart counts against the time limit, so that endless crashes cannot go on for
            # ever.
            self._budget.used += RESTART_SECONDS
            self.end_kernel()
        return execution


def _timeout_group(step: Step) -> str:
    """The key of the group of cells that `step` belongs to.

    After one cell of a group times out, the others get less time. They are likely to loop for the
    same reason.
    """
    if step.part is None and not step.is_needed:
        return _OWN_CELLS
    if step.part is not None and step.part.role is Role.TEST:
        return f"tests of {step.part.question}"
    return f"cell {id(step)}"
