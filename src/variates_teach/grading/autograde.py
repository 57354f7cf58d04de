"""From one submission to its marks: repair each notebook, run them in order, and judge."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from nbformat import NotebookNode

from variates_teach.execution.client import Execution, KernelSetup
from variates_teach.execution.limits import Limits
from variates_teach.execution.processes import Launcher
from variates_teach.execution.received_files import ReceivedFiles
from variates_teach.grading.assignment.loading import Assignment
from variates_teach.grading.assignment.master import Master
from variates_teach.grading.plain_run import PlainRun
from variates_teach.grading.repair.layout import Step
from variates_teach.grading.repair.repairing import Repaired, repair
from variates_teach.grading.running import Budget, run_steps
from variates_teach.grading.saved_figures import attach_saved_figures, may_show_saved_figures
from variates_teach.grading.verdicts.marking import Marked, mark
from variates_teach.grading.verdicts.unplaced_work import show_loose_work
from variates_teach.grading.workspace import combine, write_notebook
from variates_teach.submissions.reading import Unreadable, read_notebook
from variates_teach.submissions.submission import Submission
from variates_teach.support.files import merge_files

MarkedNotebooks = dict[str, Marked]


def mark_submission(
    assignment: Assignment, submission: Submission, launcher: Launcher, limits: Limits
) -> MarkedNotebooks:
    """Repair, run and mark one submission. Return the marks by notebook name.

    Raises `Unreadable` if a notebook cannot be graded. Its message is a whole sentence.
    """
    masters = assignment.masters
    notebooks, repairs = zip(*(_repaired(master, submission) for master in masters), strict=True)
    files = combine(assignment.files, assignment.editable, submission.files)
    with tempfile.TemporaryDirectory(dir=launcher.scratch) as scratch:
        runner = _Runner(masters, files.paths, launcher, Budget(limits), Path(scratch))
        setups = [master.kernel_setup(master.shared) for master in masters]
        results = list(runner.run([repaired.steps for repaired in repairs], setups))
        _try_plain_run(runner, list(map(PlainRun, masters, notebooks, repairs, results)))
    marks = {
        master.name: mark(master, repaired, executions, files.paths, launcher.isolation)
        for master, repaired, executions in zip(masters, repairs, results, strict=True)
    }
    show_loose_work(marks, {n: p for n, p in submission.files.items() if n not in assignment.files})
    marks[masters[0].name].notes += files.notes
    if losing := [marked for marked in marks.values() if marked.has_lost_points]:
        losing[0].flags += files.doubts
    return marks


class _Runner:
    """Runs an assignment's notebooks in order. Each sees the files that the earlier ones left."""

    def __init__(
        self,
        masters: Sequence[Master],
        files: Mapping[str, Path],
        launcher: Launcher,
        budget: Budget,
        scratch: Path,
    ) -> None:
        self._masters, self._files, self._scratch = masters, files, scratch
        self._launcher, self._budget = launcher, budget

    def run(
        self,
        notebooks: Sequence[list[Step]],
        setups: Sequence[KernelSetup],
        last: Step | None = None,
    ) -> Iterator[dict[Step, Execution]]:
        """Run the notebooks, and yield each one's results. Stop after the step `last`, if given."""
        written = {
            f"{master.name}.ipynb": write_notebook(self._scratch, steps, master.metadata)
            for master, steps in zip(self._masters, notebooks, strict=True)
        }
        files = merge_files(self._files, written)
        for steps, setup in zip(notebooks, setups, strict=True):
            is_last = last in steps or steps is notebooks[-1]
            steps = steps[: steps.index(last) + 1] if last in steps else steps
            is_wanted = not is_last or (last is None and may_show_saved_figures(steps))
            received = ReceivedFiles(self._scratch) if is_wanted else None
            executions = run_steps(steps, setup, files, self._launcher, self._budget, received)
            if received is not None and last is None:
                attach_saved_figures(steps, received.paths)
            yield executions
            if is_last or received is None:
                return
            unchanged = {name: path for name, path in files.items() if name not in received.paths}
            files = merge_files(unchanged, {n: path for n, path in received.paths.items() if path})
            helpers = {name: self._files[name] for each in setups for name in each.helpers}
            files = merge_files(files, helpers)


def _try_plain_run(runner: _Runner, plain: list[PlainRun]) -> None:
    lost = [(i, step) for i, run in enumerate(plain) for step in run.steps if step.part in run.lost]
    if lost and any(run.may_differ() for run in plain[: lost[-1][0] + 1]):
        results = runner.run(
            [run.steps for run in plain], [run.setup for run in plain], lost[-1][1]
        )
        for run, executions in zip(plain, results, strict=False):
            run.improve(executions)


def _repaired(master: Master, submission: Submission) -> tuple[NotebookNode, Repaired]:
    if master.name not in submission.notebooks:
        cells = [NotebookNode(part.cell, source=part.released) for part in master.parts]
        blank = NotebookNode(cells=cells)
        repaired = repair(master, blank)
        repaired.flags.append("This notebook was not handed in, and was marked as a blank.")
        return blank, repaired
    try:
        notebook = read_notebook(submission.notebooks[master.name])
        return notebook, repair(master, notebook)
    except Unreadable as error:
        message = f"{submission.name_of(master.name)} {error.message}."
        raise Unreadable(error.status, message) from None
