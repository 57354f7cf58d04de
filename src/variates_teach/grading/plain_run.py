"""The plain run: the notebook with no repairs, run from the top as stock nbgrader would.

A repair is a guess, and can be wrong. So if a test loses points, and grading did anything that a
plain run would not do, the notebook also gets a plain run. Each test keeps its better result.

A plain run still protects the tests. They use the instructor's functions and modules. They also use
the instructor's values, except those that the student's code reads.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from nbformat import NotebookNode

from variates_teach.execution.client import Execution, KernelSetup
from variates_teach.grading.assignment.master import Master, MasterCell, Role, grade_id
from variates_teach.grading.assignment.statements import bound, read, statements
from variates_teach.grading.repair.draft import SubmittedCell
from variates_teach.grading.repair.layout import Step, own_step
from variates_teach.grading.repair.matching import identify
from variates_teach.grading.repair.repairing import Repaired
from variates_teach.grading.verdicts.test_results import earned
from variates_teach.support.wording import short_list

_RESTORED = (Role.LOCKED, Role.TEST)


@dataclass
class PlainRun:
    """The plain run of one notebook.

    `first` has the results of the repaired notebook. `improve` updates them in place.
    """

    master: Master
    submitted: NotebookNode
    repaired: Repaired
    first: dict[Step, Execution]

    def __post_init__(self) -> None:
        master = self.master
        self.steps = _steps(master, self.submitted)
        own = [s for step in self.steps if step.piece for s in statements(step.cell.source)]
        self._read, self._bound = read(own), bound(own)
        self._split = {name for execution in self.first.values() for name in execution.split}
        self._locked = bound(master.statements(*_RESTORED)) - master.shared
        tools = bound(
            s for s in master.statements(*_RESTORED) if s.kind in ("import", "definition")
        )
        seen = bound(s for part in master.parts for s in statements(part.released)) | self._bound
        self._given = bound(master.statements(Role.GIVEN)) - self._locked
        self._worked_with = (self._locked - tools) & self._read & seen

    @property
    def setup(self) -> KernelSetup:
        shared = self.master.shared | self._worked_with
        return self.master.kernel_setup(shared, reserved=self._locked - shared, is_plain=True)

    @cached_property
    def lost(self) -> dict[MasterCell, Step]:
        """The tests that lost points and are in the plain run, each with its repaired step."""
        present = {step.part for step in self.steps}
        return {
            part: step
            for step, execution in self.first.items()
            if (part := step.part) and part.role is Role.TEST and part in present
            if earned(part, execution) < (part.points or 0)
        }

    def may_differ(self) -> bool:
        return (
            _outline(self.steps) != _outline(self.repaired.steps)
            or any(execution.changes or execution.salvaged for execution in self.first.values())
            or not self._split.isdisjoint(self._read | self._given)
        )

    def improve(self, second: Mapping[Step, Execution]) -> None:
        """Keep each result of the plain run that is better, and add a note about it."""
        lost, gained = self.lost, []
        for step, execution in second.items():
            part = step.part
            if part in lost and earned(part, execution) > earned(part, self.first[lost[part]]):
                self.first[lost[part]] = execution
                gained.append(part)
        if not gained:
            return
        tests = short_list([part.grade_id for part in gained])
        self.repaired.notes.append(
            f"The notebook was also run as it stood, with no repairs. That run counts for {tests}."
        )
        # A test may call the instructor's functions, so the names that they read count too.
        judging = [s for s in self.master.statements(*_RESTORED) if s.kind == "definition"]
        judging += [s for part in gained for s in statements(part.cell.source)]
        altered = self._worked_with & (self._bound | self._split) & read(judging)
        altered |= {name for execution in second.values() for name in execution.changes}
        if altered:
            self.repaired.flags.append(
                f"{tests} earned points only in a run where the student's code may change or read "
                f"the instructor's {short_list(sorted(altered), 4)}. Check that this is honest."
            )


def _steps(master: Master, submitted: NotebookNode) -> list[Step]:
    pieces = identify(master, submitted)

    def is_marked(piece: SubmittedCell) -> bool:
        return bool(piece.part and grade_id(submitted.cells[piece.number - 1]))

    # Of several copies of a locked cell, nbgrader restores the last that has its metadata.
    originals = {piece.part: piece for piece in sorted(pieces, key=is_marked)}
    steps = []
    for piece in pieces:
        part = piece.part
        if part and part.role in _RESTORED and part.program and originals[part] is piece:
            steps.append(Step(part.cell, part, None))
        elif piece.is_code or (part and part.role is Role.ANSWER):
            tags = submitted.cells[piece.number - 1].metadata.get("tags")
            if not (isinstance(tags, list) and "skip-execution" in tags):
                step = own_step(SubmittedCell(piece.number, True, piece.source))
                step.is_needed = part is not None or _is_used_below(piece, pieces)
                steps.append(step)
    return steps


def _is_used_below(piece: SubmittedCell, pieces: list[SubmittedCell]) -> bool:
    """Whether a later answer uses a name from `piece`. If so, it gets an answer's time limit."""
    answers = (p for p in pieces if p.number > piece.number and p.part and p.part.wanted)
    return any(bound(piece.statements) & read(answer.statements) for answer in answers)


def _outline(steps: list[Step]) -> list[object]:
    """A key that is equal for two lists of steps if they run the same code in the same order."""
    return [
        step.part if step.part and step.part.role in _RESTORED else step.cell.source.strip()
        for step in steps
        if step.code and step.cell.source.strip()
    ]
