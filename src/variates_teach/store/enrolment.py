"""What `collect` changes in the gradebook."""

import shutil
from collections.abc import Mapping

from nbgrader.api import Gradebook, MissingEntry, Student

from variates_teach.course.folder import Course
from variates_teach.roster.people import Person
from variates_teach.store import records
from variates_teach.store.gradebook import open_gradebook


def enrol(course: Course, people: Mapping[str, Person]) -> None:
    """Add the students to the gradebook in one transaction. Existing details are kept."""
    with open_gradebook(course) as gradebook:
        _enrol(gradebook, people)


def _enrol(gradebook: Gradebook, people: Mapping[str, Person]) -> None:
    present = {student.id: student for student in gradebook.students}
    for name, person in people.items():
        student = present.get(name) or Student(id=name)
        if person.name and not (student.first_name or student.last_name):
            student.first_name, student.last_name = person.first_and_last
        student.email = student.email or person.ids.get("email")
        student.lms_user_id = student.lms_user_id or person.ids.get("canvas")
        gradebook.db.add(student)
    gradebook.db.commit()


def withdraw_marks(course: Course, homework: str, student: str) -> list[str]:
    """Clear the automatic marks and outputs of a replaced notebook. Return warnings."""
    records.forget_outcome(course, homework, student)
    for folder in (course.autograded(homework, student), course.feedback(homework, student)):
        shutil.rmtree(folder, ignore_errors=True)
    with open_gradebook(course) as gradebook:
        try:
            submission = gradebook.find_submission(homework, student)
        except MissingEntry:
            return []
        submission.timestamp = None
        marked_by_hand = False
        for notebook in submission.notebooks:
            for grade in notebook.grades:
                grade.auto_score = None
                grade.needs_manual_grade = True
                if grade.manual_score is not None:
                    notebook.flagged = marked_by_hand = True
        gradebook.db.commit()
    if not marked_by_hand:
        return []
    return [
        f"{student}: the marks given by hand are for an earlier attempt. They are kept, and the "
        "notebook is flagged: after grading, check them in formgrader and clear the flag."
    ]
