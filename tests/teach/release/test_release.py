import json
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from nbgrader.api import Gradebook

from tests.support import ROOT, run_variates
from tests.teach.fixtures.small_course import graded, hidden_test, homework, save, small_course
from variates_teach.course.folder import Course
from variates_teach.course.scaffold import create_course
from variates_teach.release import release_homework, student_files
from variates_teach.store.gradebook import open_gradebook
from variates_teach.support.errors import CourseError
from variates_teach.support.files import visible_files


def source(course):
    return course.solutions / "hw01" / "hw01.ipynb"


def released(course):
    return course.released / "hw01" / "hw01.ipynb"


def test_committed_student_copies_are_fresh(tmp_path):
    copy, checkout = create_course(tmp_path), Course(ROOT)
    committed = {
        path.relative_to(checkout.released).as_posix(): path.read_bytes().replace(b"\r\n", b"\n")
        for path in visible_files(checkout.released)
    }
    fresh = {
        f"{name}/{file}": content
        for name in copy.homeworks()
        for file, content in student_files(copy, name).items()
    }
    assert fresh
    stale = sorted(name for name in committed | fresh if committed.get(name) != fresh.get(name))
    assert not stale, "Run `variates release --notebooks-only`."


def test_nothing_secret_survives(course):
    notebook = homework()
    notebook.metadata.widgets = {"state": "SECRET"}
    notebook.cells[1].metadata.execution = {"iopub.status.busy": "SECRET"}
    notebook.cells[4].source += "\n![plot](attachment:answer.png)"
    notebook.cells[4].attachments = {"answer.png": {"image/png": "SECRET"}}
    notebook.cells[0].source += "\n![plot](attachment:the%20problem.png)"
    notebook.cells[0].attachments = {"the problem.png": {"image/png": "AAAA"}}
    save(notebook, source(course))
    (source(course).parent / "data.csv").write_text("1,2")
    save(notebook, source(course).parent / ".ipynb_checkpoints" / "hw01-checkpoint.ipynb")
    release_homework(course, "hw01")

    assert [path.name for path in visible_files(course.released)] == ["data.csv", "hw01.ipynb"]
    assert "SECRET" not in released(course).read_text()
    cells = nbformat.read(released(course), 4).cells
    assert "raise NotImplementedError" in cells[1].source
    assert list(cells[0].attachments) == ["the problem.png"]
    with open_gradebook(course) as gradebook:
        assert gradebook.find_assignment("hw01").max_score == 6
        assert "double(21)" in gradebook.find_source_cell("double_law", "hw01", "hw01").source


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_same_source_gives_the_same_bytes(course, tmp_path, encoding):
    elsewhere = small_course(tmp_path / "stats [2] é")
    without_ids = homework()
    for cell in without_ids.cells:
        del cell["id"]
    source(course).write_text(json.dumps(without_ids), "utf-8")
    source(elsewhere).write_text(json.dumps(without_ids), encoding)
    assert student_files(course, "hw01") == student_files(elsewhere, "hw01")


@pytest.mark.parametrize(
    "text, cause",
    [
        ("### BEGIN HIDDEN TEST\nSECRET\n### END HIDDEN TEST", "would not know"),
        ("# begin hidden tests\nSECRET\n# end hidden tests", "would not know"),
        ("SECRET\n### END HIDDEN TESTS", "no BEGIN HIDDEN TESTS above"),
        ("### BEGIN HIDDEN TESTS\nSECRET", "no END HIDDEN TESTS below"),
        ("### BEGIN SOLUTION\nSECRET\n### END SOLUTION", "non-solution cell"),
    ],
)
def test_a_faulty_region_is_refused_and_the_last_release_stays(course, text, cause):
    release_homework(course, "hw01")
    before = released(course).read_bytes()
    notebook = homework()
    notebook.cells[3].source = text
    save(notebook, source(course))
    with pytest.raises(CourseError, match=f"hw01.ipynb: .*{cause}"):
        release_homework(course, "hw01")
    assert released(course).read_bytes() == before


def test_a_copied_cell_is_named(course):
    notebook = homework()
    notebook.cells.append(graded(new_code_cell("pass"), "double_law", points=1))
    notebook.cells[-1].id = "copy"
    save(notebook, source(course))
    with pytest.raises(CourseError, match="Duplicate grade id: double_law"):
        release_homework(course, "hw01")


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "JSON is broken at line 1"),
        (b'{"nbformat":\n4', "JSON is broken at line 2"),
        (b'{"title": "Caf\xe9"}', "not UTF-8"),
        (b"[]", "format version"),
        (
            b'{"nbformat": "4", "nbformat_minor": 4.0, "cells": [], "metadata": {}}',
            "format version",
        ),
        (b'{"nbformat": 4, "nbformat_minor": 4, "cells": [{}], "metadata": {}}', "cell 1 has"),
    ],
)
def test_a_damaged_source_is_named(course, content, cause):
    source(course).write_bytes(content)
    with pytest.raises(CourseError, match=f"hw01.ipynb is not a valid notebook: .*{cause}"):
        release_homework(course, "hw01")


def test_a_text_copy_of_the_solutions_is_not_handed_out(course):
    source(course).with_suffix(".py").write_text(homework().cells[1].source)
    with pytest.raises(CourseError, match="hw01.py holds BEGIN SOLUTION"):
        release_homework(course, "hw01")


def test_the_instructors_nbgrader_settings_apply(course):
    with (course.root / "autograder" / "nbgrader_config.py").open("a") as config:
        config.write("c.ClearSolutions.text_stub = 'Antwort'\n")
    assert b"Antwort" in student_files(course, "hw01")["hw01.ipynb"]


def test_answers_typed_into_the_student_copy_are_kept(course):
    release_homework(course, "hw01")
    worked = nbformat.read(released(course), 4)
    worked.cells[1].source = "my own work"
    save(worked, released(course))
    release_homework(course, "hw01")
    assert "my own work" not in released(course).read_text()
    (kept,) = (course.class_folder / "replaced").iterdir()
    assert "my own work" in kept.read_text()


@pytest.fixture
def marked(course):
    release_homework(course, "hw01")
    with open_gradebook(course) as gradebook:
        gradebook.add_student("ada")
        gradebook.add_submission("hw01", "ada")
        gradebook.find_grade("double_law", "hw01", "hw01", "ada").auto_score = 2
        gradebook.find_grade("written", "hw01", "hw01", "ada").manual_score = 2.5
        gradebook.find_comment("written", "hw01", "hw01", "ada").manual_comment = "Good"
        gradebook.db.commit()
    return course


def test_manual_marks_survive_mended_added_and_removed_tests(marked):
    notebook = homework()
    notebook.cells[2] = graded(new_code_cell("assert double(2) == 4"), "double_visible", points=0)
    notebook.cells[3] = hidden_test("double_sign", "assert double(-1) == -2", 4)
    save(notebook, source(marked))
    release_homework(marked, "hw01")
    with open_gradebook(marked) as gradebook:
        submission = gradebook.find_submission("hw01", "ada")
        grades = {grade.name: grade.score for grade in submission.notebooks[0].grades}
        assert grades == {"double_visible": 0, "double_sign": 0, "written": 2.5}
        assert (submission.score, submission.max_score) == (2.5, 7)
        assert gradebook.find_comment("written", "hw01", "hw01", "ada").comment == "Good"
        assert "double(2)" in gradebook.find_source_cell("double_visible", "hw01", "hw01").source
    assert not list(marked.class_folder.glob("gradebook-*"))


def test_removing_a_marked_question_keeps_a_copy_of_the_gradebook(marked):
    notebook = homework()
    del notebook.cells[4]
    save(notebook, source(marked))
    result = run_variates(marked.root, "release", "hw01")
    (backup,) = marked.class_folder.glob("gradebook-*.db")
    assert backup.name in result.stderr
    with Gradebook(f"sqlite:///{backup}", "variates") as gradebook:
        assert gradebook.find_grade("written", "hw01", "hw01", "ada").manual_score == 2.5


def test_renaming_a_marked_notebook_is_refused(marked):
    shutil.move(source(marked), source(marked).with_name("other.ipynb"))
    with pytest.raises(CourseError, match="has marks for the notebooks hw01"):
        release_homework(marked, "hw01")


def test_an_unknown_homework_and_a_missing_course_get_one_line(course, tmp_path):
    unknown = run_variates(course.root, "release", "hw99", expect=1).stderr
    outside = run_variates(tmp_path, "release", expect=1).stderr
    assert "no homework 'hw99'" in unknown and unknown.count("\n") == 1
    assert "not in a course folder" in outside and outside.count("\n") == 1
