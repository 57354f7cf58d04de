"""Computing a notebook's marks from its run. This module does not use the gradebook."""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from variates_teach.execution.client import Execution
from variates_teach.execution.isolation import Isolation
from variates_teach.execution.outputs import error_output
from variates_teach.grading.assignment.master import Master, Role
from variates_teach.grading.repair.layout import Step
from variates_teach.grading.repair.repairing import Repaired
from variates_teach.grading.verdicts.flags import flag_reasons
from variates_teach.grading.verdicts.test_results import Verdict, failure_note, judge_test
from variates_teach.grading.verdicts.unseen_pictures import Pictures, check_pictures
from variates_teach.store.records import CellResult
from variates_teach.support.status import Status
from variates_teach.support.wording import short_list

MOST_NOTES = 30


@dataclass
class Marked:
    """One notebook's marks, notes and flags.

    `notebook` is the autograded notebook, in nbgrader's format. A score of None means that a person
    must mark the cell. `blank` has the ids of untouched answers, and `hidden` those of cells with
    hidden tests.
    """

    notebook: NotebookNode
    notes: list[str]
    flags: list[str]
    cells: list[CellResult] = field(default_factory=list)
    scores: dict[str, float | None] = field(default_factory=dict)
    max_scores: dict[str, float] = field(default_factory=dict)
    blank: set[str] = field(default_factory=set)
    hidden: set[str] = field(default_factory=set)
    warning: str = ""
    pictures: Pictures = field(default_factory=Pictures)

    @property
    def has_lost_points(self) -> bool:
        return any((self.scores[c.question] or 0) < self.max_scores[c.question] for c in self.cells)


def mark(
    master: Master,
    repaired: Repaired,
    executions: Mapping[Step, Execution],
    files: Mapping[str, Path],
    isolation: Isolation,
) -> Marked:
    notebook = NotebookNode(nbformat=4, nbformat_minor=5, metadata=copy.deepcopy(master.metadata))
    notebook.cells = [step.cell for step in repaired.steps]
    marked = Marked(notebook, list(repaired.notes), list(repaired.flags))
    marked.warning = isolation.warning
    troubles: dict[str, str] = {}
    for number, step in enumerate(repaired.steps, 1):
        step.cell.id = f"cell-{number}"
        part, execution = step.part, executions.get(step, Execution(completed=True))
        verdict = None
        if part is not None and part.role is Role.TEST:
            verdict = judge_test(master.name, part, execution, troubles.get(part.question, ""))
            marked.cells.append(verdict.result)
            marked.flags += [verdict.flag] if verdict.flag else []
            if verdict.result.status != Status.PASSED:
                marked.flags += repaired.doubts.get(part.question, [])
        elif sentence := failure_note(step, execution):
            marked.notes.append(sentence)
            troubles[part.question if part else ""] = sentence
        _enter_score(marked, step, verdict)
        if step in executions:
            _write_outputs(step, execution, verdict)
    undone = sorted({name for execution in executions.values() for name in execution.changes})
    # Report only names that occur in the student's code. Libraries also patch each other.
    code = "\n".join(step.cell.source for step in executions if step.piece)
    if undone := [
        name for name in undone if re.search(rf"\b{re.escape(name.split('.')[-1])}\b", code)
    ]:
        marked.notes.insert(0, f"The code replaced {short_list(undone, 4)}. That was undone.")
    if len(marked.notes) > MOST_NOTES:
        marked.notes[MOST_NOTES:] = [f"There are {len(marked.notes) - MOST_NOTES} more such notes."]
    marked.flags += flag_reasons(
        master, executions, marked.cells, earned=any(marked.scores.values())
    )
    marked.pictures = check_pictures(master, repaired.steps, executions, files)
    marked.flags += marked.pictures.flags
    marked.flags = list(dict.fromkeys(marked.flags))
    return marked


def _enter_score(marked: Marked, step: Step, verdict: Verdict | None) -> None:
    part = step.part
    if part is None:
        return
    if part.role in (Role.ANSWER, Role.WRITTEN) and step.piece is None:
        marked.blank.add(part.grade_id)
    if part.has_hidden_tests:
        marked.hidden.add(part.grade_id)
    if part.points is not None:
        by_hand = 0 if part.grade_id in marked.blank else None
        marked.scores[part.grade_id] = verdict.score if verdict else by_hand
        marked.max_scores[part.grade_id] = part.points


def _write_outputs(step: Step, execution: Execution, verdict: Verdict | None) -> None:
    """Store the cell's outputs, in a form from which nbgrader would compute the same score."""
    outputs, error = execution.outputs.kept, execution.error
    if execution.stop:
        outputs.append(error_output("Stopped", f"This cell {execution.cause}."))
    elif error is not None:
        outputs.append(error_output(error.name, error.text, error.frames))
    elif verdict is not None and verdict.result.status != Status.PASSED:
        score = NotebookNode(output_type="execute_result", execution_count=None, metadata={})
        score.data = {"text/plain": repr(float(verdict.score))}
        outputs.append(score)
    step.cell.outputs = outputs
