import os
from typing import TYPE_CHECKING

import click

from variates_teach.commands._options import chosen_limits, running_options, solution_check_option
from variates_teach.course.folder import Course
from variates_teach.execution.bytecode import modules_of_notebook
from variates_teach.execution.launching import open_launcher
from variates_teach.store import records
from variates_teach.store.lock import sole_writer
from variates_teach.support.errors import CourseError
from variates_teach.support.terminal import say, say_list, warn
from variates_teach.support.wording import count, points

if TYPE_CHECKING:
    from variates_teach.grading.autograde import MarkedNotebooks
    from variates_teach.grading.batch import Summary


@click.command()
@click.argument("homework")
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Submissions to run at once. [default: one for each core]",
)
@click.option("--force", is_flag=True, help="Also grade the submissions that have not changed.")
@click.option("--require-isolation", is_flag=True, help="Refuse to grade without full isolation.")
@solution_check_option
@running_options
def command(
    homework: str,
    jobs: int | None,
    force: bool,
    require_isolation: bool,
    skip_solution_check: bool,
    no_isolation: bool,
    **options: float | None,
) -> None:
    """Run the tests on HOMEWORK's submissions, and record the marks.

    It is safe to stop at any moment. The next run grades only what has changed.
    """
    course = Course.find()
    modules = {
        name for path in course.source_notebooks(homework) for name in modules_of_notebook(path)
    }
    chosen_limits(course.settings, options)
    if not records.students(course, homework):
        raise CourseError(
            f"There are no submissions of {homework}. Run `variates collect {homework} ZIP` first."
        )
    with open_launcher(modules, course.private_folders, isolate=not no_isolation) as launcher:
        isolation = launcher.isolation
        if require_isolation and isolation.warning:
            raise CourseError(
                f"Nothing was graded, as --require-isolation asks. Isolation here: "
                f"{isolation.level}, because {isolation.reason}."
            )
        # These imports take seconds. Meanwhile the kernels' parent imports its own libraries.
        from variates_teach.course.due_dates import load_deadline
        from variates_teach.grading.assignment.loading import load_assignment, release_if_new
        from variates_teach.grading.batch import grade_class, grading_version
        from variates_teach.grading.solution_check import check_solution_once

        load_deadline(course, homework)
        if isolation.warning:
            say(f"Warning: {isolation.warning}", err=True)
        with sole_writer(course):
            assignment = load_assignment(course, homework)
            limits = chosen_limits(course.settings, options, assignment.cell_seconds)
            version = grading_version(assignment, launcher, limits)
            if not skip_solution_check:
                warn(check_solution_once(course, assignment, launcher, limits, version))
            if release_if_new(course, assignment):
                say(f"The gradebook did not have this version of {homework}. It is now released.")
            summary = grade_class(
                course,
                assignment,
                launcher,
                limits,
                version=version,
                jobs=jobs or _cores(),
                force=force,
                progress=_show,
            )
    _show_summary(homework, summary, isolation.level)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _show(summary: "Summary", outcome: records.Outcome, marks: "MarkedNotebooks") -> None:
    done = summary.graded + summary.unchanged + len(summary.failed)
    tests = [(marked, cell.question) for marked in marks.values() for cell in marked.cells]
    earned = sum(marked.scores[test] or 0 for marked, test in tests)
    most = sum(marked.max_scores[test] for marked, test in tests)
    result = f"{points(earned)} of {points(most)} from tests" if marks else outcome.status
    total, flagged = str(summary.students), ", flagged" if outcome.flags else ""
    say(f"[{done:{len(total)}}/{total}] {outcome.student}: {result}{flagged}")


def _show_summary(homework: str, summary: "Summary", isolation: str) -> None:
    say(
        f"\n{homework}: {summary.graded} graded, {summary.unchanged} unchanged, "
        f"{len(summary.failed)} could not be graded. Isolation: {isolation}."
    )
    say_list("Could not be graded", sorted(summary.failed))
    reasons = [f"{student}: {why}" for student, flags in summary.flagged.items() for why in flags]
    say_list("Flagged for a person (look in formgrader, then clear the flag there)", reasons)
    if summary.unmarked:
        say(f"\nStill to mark by hand in formgrader: {count(summary.unmarked, 'answer')}.")
    warn(summary.warnings)
