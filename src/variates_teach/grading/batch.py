"""Grading a class: submissions run in parallel, and only the main thread records marks."""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict, dataclass, field
from functools import cache

from variates_teach.course.folder import Course
from variates_teach.execution.limits import Limits
from variates_teach.execution.processes import Launcher
from variates_teach.grading.assignment.loading import Assignment
from variates_teach.grading.autograde import MarkedNotebooks, mark_submission
from variates_teach.grading.recording import Recorder
from variates_teach.grading.submitted_files import load_submission
from variates_teach.store import records
from variates_teach.store.records import Outcome
from variates_teach.store.scores import open_scores
from variates_teach.submissions.choosing import Chooser
from variates_teach.submissions.download import SizeLimits
from variates_teach.submissions.reading import Unreadable
from variates_teach.submissions.submission import Submission
from variates_teach.support.digests import digest
from variates_teach.support.errors import CourseError
from variates_teach.support.status import Status


@dataclass
class Summary:
    """The totals of one grading run. `failed` and `flagged` have one line for each reason."""

    students: int
    graded: int = 0
    unchanged: int = 0
    unmarked: int = 0
    failed: list[str] = field(default_factory=list)
    flagged: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


# Called with the summary so far, an outcome just recorded, and its marks if it has any.
Progress = Callable[[Summary, Outcome, MarkedNotebooks], None]


def grading_version(assignment: Assignment, launcher: Launcher, limits: Limits) -> str:
    """A digest of everything that a mark depends on, except the submission."""
    values = [float(value) for value in asdict(limits).values()]
    return digest([assignment.version(), json.dumps(values), launcher.isolation.level])


def grade_class(
    course: Course,
    assignment: Assignment,
    launcher: Launcher,
    limits: Limits,
    *,
    version: str,
    jobs: int,
    force: bool,
    progress: Progress,
) -> Summary:
    homework = assignment.name
    with open_scores(course, homework) as scores, ThreadPoolExecutor(jobs) as pool:
        recorder = Recorder(course, assignment, scores)
        students = sorted({*records.students(course, homework), *scores.students()})
        batch = _Batch(course, assignment, recorder, Summary(len(students)), progress)
        try:
            for submission in batch.submissions(students):
                inputs = digest([version, submission.digest()])
                if not force and recorder.is_current(submission.student, inputs):
                    batch.summary.unchanged += 1
                    continue
                future = pool.submit(mark_submission, assignment, submission, launcher, limits)
                batch.running[future] = (submission, inputs)
                # A short queue keeps the workers busy, and memory use does not grow with the class.
                batch.record_until(2 * jobs)
            batch.record_until(0)
        finally:
            launcher.cancelled = True
            pool.shutdown(cancel_futures=True)
        summary = batch.summary
        summary.warnings = scores.apply_deadlines()
        summary.unmarked = recorder.unmarked()
        for student in sorted(scores.flagged()):
            outcome = records.load_outcome(course, homework, student)
            summary.flagged[student] = (outcome and outcome.flags) or ["Flagged in the gradebook."]
    return summary


class _Batch:
    def __init__(
        self,
        course: Course,
        assignment: Assignment,
        recorder: Recorder,
        summary: Summary,
        progress: Progress,
    ) -> None:
        self._course, self._assignment = course, assignment
        self._recorder, self._progress = recorder, progress
        self.summary = summary
        self.running: dict[Future[MarkedNotebooks], tuple[Submission, str]] = {}

    def submissions(self, students: list[str]) -> Iterator[Submission]:
        course, homework = self._course, self._assignment.name
        names = [master.name for master in self._assignment.masters]
        chooser = cache(lambda: Chooser(course, homework, SizeLimits.of(course)))
        for student in students:
            try:
                yield load_submission(course, homework, student, names, chooser)
            except Unreadable as error:
                self._fail(student, error.status, error.message)
            except OSError as error:
                self._fail(student, Status.ERROR, f"{student}: a file cannot be read: {error}.")

    def record_until(self, still_running: int) -> None:
        while self.running:
            patience = None if len(self.running) > still_running else 0
            done = wait(self.running, patience, FIRST_COMPLETED).done
            if not done:
                return
            for future in [future for future in self.running if future in done]:
                self._record(future, *self.running.pop(future))

    def _record(self, future: Future[MarkedNotebooks], submission: Submission, inputs: str) -> None:
        student = submission.student
        try:
            marks = future.result()
        except Unreadable as error:
            self._fail(student, error.status, error.message)
        except CourseError:
            raise
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            self._fail(student, Status.ERROR, f"{student}: grading itself failed with {cause}.")
        else:
            outcome = self._recorder.record(submission, inputs, marks)
            self.summary.graded += 1
            self._progress(self.summary, outcome, marks)

    def _fail(self, student: str, status: Status, message: str) -> None:
        outcome = self._recorder.record_failure(student, status, message)
        self.summary.failed.append(f"{message} [{status}]")
        self._progress(self.summary, outcome, {})
