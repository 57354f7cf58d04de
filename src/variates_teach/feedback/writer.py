"""Writing a homework's feedback: the pages, the class report and the zip to upload."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.course.settings import course_title
from variates_teach.feedback.bundle import write_bundle
from variates_teach.feedback.evidence import add_evidence
from variates_teach.feedback.page import student_page
from variates_teach.feedback.rendering import Renderer
from variates_teach.feedback.report import class_report
from variates_teach.feedback.work import Work
from variates_teach.store.ledger import load_ledger
from variates_teach.store.marks import ClassMarks, read_marks
from variates_teach.support.errors import CourseError
from variates_teach.support.files import write_atomically
from variates_teach.support.status import Status


@dataclass
class Written:
    """The result of `write_feedback`. `bundle` is the zip of all the pages."""

    marks: ClassMarks
    pages: list[Path]
    report: Path
    bundle: Path


def write_feedback(course: Course, homework: str, encoding: str | None = None) -> Written:
    marks = read_marks(course, homework, encoding)
    statuses = {student.status for student in marks.students}
    if Status.NOT_GRADED in statuses and all(student.total is None for student in marks.students):
        raise CourseError(f"{homework} has not been graded. Run `variates grade {homework}`.")
    with tempfile.TemporaryDirectory() as scratch:
        return _write(course, marks, Path(scratch))


def _write(course: Course, marks: ClassMarks, scratch: Path) -> Written:
    homework = marks.homework
    renderer = Renderer(course_title(course), homework)
    notebooks = [path.stem for path in course.source_notebooks(homework)]
    # A group's members share one page, which is made once. Pages with photographs are too large
    # to keep in memory for a whole class.
    pages = {work.id: scratch / str(number) for number, work in enumerate(marks.submissions)}
    for work in marks.submissions:
        page = student_page(renderer, marks, work, add_evidence(course, marks, work))
        pages[work.id].write_bytes(page)
    written = []
    for student in marks.students:
        paths = [course.feedback(homework, student.id) / f"{name}.html" for name in notebooks]
        # If an old page exists, replace it even when there is now nothing to show.
        has_nothing = not student.submission or student.status == Status.NOT_GRADED
        if has_nothing and not paths[0].exists():
            continue
        if student.submission in pages:
            page = pages[student.submission].read_bytes()
        else:
            page = student_page(renderer, marks, replace(student, status=Status.MISSING), Work())
        for path in paths:
            write_atomically(path, page)
        written.append(paths[0])
    report = course.class_folder / "reports" / f"{homework}.html"
    write_atomically(report, class_report(renderer, marks))
    bundle = report.with_name(f"{homework}-feedback.zip")
    ready = {
        work.id: pages[work.id] for work in marks.submissions if work.status != Status.NOT_GRADED
    }
    marks.warnings += write_bundle(bundle, ready, marks, load_ledger(course, homework))
    return Written(marks, written, report, bundle)
