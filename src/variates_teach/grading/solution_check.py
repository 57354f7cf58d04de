"""Checking that the instructor's solution earns full marks, before a class is graded.

A test that the solution fails would fail every right answer too.
"""

import json
import re
from pathlib import PurePosixPath

from variates_teach.course.folder import Course
from variates_teach.execution.launching import open_launcher
from variates_teach.execution.limits import Limits
from variates_teach.execution.processes import Launcher
from variates_teach.grading.assignment.loading import Assignment, load_assignment
from variates_teach.grading.assignment.master import Master, Role
from variates_teach.grading.autograde import mark_submission
from variates_teach.store import records
from variates_teach.submissions.submission import Submission
from variates_teach.support.digests import digest, file_contents
from variates_teach.support.errors import CourseError
from variates_teach.support.wording import points, printable, short_list

MOST_SHOWN = 5


def check_solution_once(
    course: Course, assignment: Assignment, launcher: Launcher, limits: Limits, settings: str
) -> list[str]:
    """Like `check_solution`, but skipped if this solution has passed with these `settings`."""
    solution = assignment.solution
    version = digest([settings, *solution.notebooks.values(), *file_contents(solution.files)])
    if records.checked_solution(course, assignment.name) == version:
        return []
    warnings = check_solution(assignment, launcher, limits)
    records.save_checked_solution(course, assignment.name, version)
    return warnings


def check_solution_alone(course: Course, homework: str) -> list[str]:
    """Like `check_solution`, but loads the homework and opens a launcher. Used for Gradescope."""
    assignment = load_assignment(course, homework)
    limits = Limits.from_settings(course.settings, assignment.cell_seconds)
    with open_launcher(assignment.modules, course.private_folders) as launcher:
        return check_solution(assignment, launcher, limits)


def check_solution(assignment: Assignment, launcher: Launcher, limits: Limits) -> list[str]:
    """Grade the instructor's solution, and return warnings.

    Raises `CourseError`, with the cause, if any test loses points.
    """
    marks = mark_submission(assignment, assignment.solution, launcher, limits)
    faults, warnings = [], []
    for master in assignment.masters:
        marked = marks[master.name]
        found = []
        for cell in marked.cells:
            score, most = marked.scores[cell.question] or 0, marked.max_scores[cell.question]
            if score >= most:
                continue
            test = f"{master.name}.ipynb, {cell.question}"
            if file := _stub_needed(assignment, master, cell.question):
                warnings.append(
                    f"{test} could not be tried on your solution, because students fill in {file}."
                )
            else:
                found.append(f"{test}: {points(score)} of {points(most)}. {cell.message}")
        notes = [note for note in marked.notes if not any(note in fault for fault in found)]
        faults += found[:MOST_SHOWN] + notes[:MOST_SHOWN] if found else []
    if faults:
        lines = "".join(f"\n  {printable(' '.join(fault.split()))[:600]}" for fault in faults)
        raise CourseError(
            f"Your own solution of {assignment.name} does not earn full marks, so right answers "
            f"would lose points too. Nothing was changed.{lines}\nFix this in solutions/"
            f"{assignment.name}/. If it is what you intend, add --skip-solution-check."
        )
    flags = [flag for marked in marks.values() for flag in marked.flags]
    warnings += [f"Your own solution is flagged, so students will be too: {f}" for f in flags]
    return warnings + _free_points(assignment, launcher, limits)


def _free_points(assignment: Assignment, launcher: Launcher, limits: Limits) -> list[str]:
    """A warning if a test gives points to a notebook with no answers in it."""
    marks = mark_submission(assignment, Submission("A blank"), launcher, limits)
    free = [cell.question for m in marks.values() for cell in m.cells if m.scores[cell.question]]
    if not free:
        return []
    return [
        f"A blank notebook earns points in {short_list(free)}. If you did not intend that, look "
        f"in solutions/{assignment.name}/ for a file that your solution wrote."
    ]


def _stub_needed(assignment: Assignment, master: Master, test: str) -> str:
    """The name of a file that students edit and that `test` may use, or "".

    The instructor's copy of such a file is only a stub, so the test may fail on the solution.
    """
    above = master.parts[: [part.grade_id for part in master.parts].index(test) + 1]
    solved = json.loads(assignment.solution.notebooks[master.name])["cells"][: len(above)]
    texts = [part.cell.source for part in above if part.role is not Role.TEXT]
    texts += [cell["source"] for cell in solved if cell["cell_type"] == "code"]
    texts += [assignment.files[name].read_text("utf-8", "replace") for name in master.helpers]
    for name in sorted(assignment.editable):
        path = PurePosixPath(name)
        words = "|".join(map(re.escape, [path.stem, *path.parent.parts]))
        if any(re.search(rf"\b({words})\b", text) for text in texts):
            return name
    return ""
