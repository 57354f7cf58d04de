import io
import json
import zipfile
from functools import partial

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.support import run_variates
from tests.teach.fixtures import lms_class
from tests.teach.fixtures.gradescope_layout import hand_in, run_autograder, unpack
from tests.teach.fixtures.small_course import hidden_test, homework, save, small_course
from variates_teach.course.notebooks import notebook_bytes, parse_notebook
from variates_teach.course.specimens import fill_in
from variates_teach.gradescope import container
from variates_teach.gradescope.packing import autograder_zip
from variates_teach.release import student_files


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = small_course(tmp_path_factory.mktemp("course"))
    notebook = homework()
    mixed = hidden_test("double_mixed", "assert double(-7) == -14", 4)
    mixed.source = f"assert double(0) == 0\n{mixed.source}"
    notebook.cells.insert(4, mixed)
    save(notebook, course.solutions / "hw01" / "hw01.ipynb")
    save(lms_class.homework("twice"), course.solutions / "hw02" / "hw02.ipynb")
    lecture = [new_markdown_cell("# Doubling and halving"), new_code_cell("2 * 21")]
    save(new_notebook(cells=lecture), course.lectures / "01-doubling.ipynb")
    run_variates(course.root, "gradescope", "hw01")
    return course


@pytest.fixture
def root(course, tmp_path):
    return unpack(course.root / "build" / "hw01-gradescope.zip", tmp_path / "autograder")


def answered(course, code):
    blank = parse_notebook(student_files(course, "hw01")["hw01.ipynb"], "hw01")
    return notebook_bytes(fill_in(blank, {"double": code}))


def scores(results):
    return {
        test["name"]: (test["score"], test["max_score"], test["visibility"])
        for test in results["tests"]
    }


def seen_at_once(results):
    visible = [test for test in results["tests"] if test["visibility"] == "visible"]
    return json.dumps([results["output"], visible])


def others(course):
    lecture = (course.lectures / "01-doubling.ipynb").read_bytes()
    return {"hw02.ipynb": student_files(course, "hw02")["hw02.ipynb"], "notes.ipynb": lecture}


def test_run_autograder_marks_a_renamed_notebook_among_others(course, root):
    work = answered(course, "def double(x):\n    return abs(x + x)")
    hand_in(root, {"HW01 (1).ipynb": work, **others(course)})
    results = run_autograder(root)
    assert scores(results) == {
        "double_visible": (1, 1, "visible"),
        "double_law": (2, 2, "after_published"),
        "double_mixed (visible part)": (0, 0, "visible"),
        "double_mixed": (0, 4, "after_published"),
    }
    assert "failed" not in seen_at_once(results)
    assert "SECRET" not in json.dumps(results) and results["stdout_visibility"] == "hidden"


def test_hidden_parameters_cannot_be_quoted_in_a_visible_failure(course, root):
    code = (
        "seen = []\n"
        "def double(x):\n"
        "    seen.append(x)\n"
        "    assert x, f'called with {seen}'\n"
        "    return 2 * x"
    )
    hand_in(root, {"hw01.ipynb": answered(course, code)})
    results = container.grade_submission(root)
    assert "called with [1, 0]" in seen_at_once(results)
    assert scores(results)["double_law"] == (2, 2, "after_published")


@pytest.mark.parametrize("isolate", [True, False])
def test_student_code_cannot_read_the_source_or_earlier_results(
    course, root, monkeypatch, capsys, isolate
):
    monkeypatch.setattr(
        container, "open_launcher", partial(container.open_launcher, isolate=isolate)
    )
    (root / "submission_metadata.json").write_text('{"previous_submissions": "SECRET"}')
    code = (
        "from pathlib import Path\n"
        "def double(x):\n"
        f"    files = [p for p in Path({str(root)!r}).rglob('*') if p.is_file()]\n"
        "    word = 'secret'.upper().encode()\n"
        "    assert not any(word in p.read_bytes() for p in files)\n"
        "    return 2 * x"
    )
    hand_in(root, {"hw01.ipynb": answered(course, code)})
    results = container.grade_submission(root)
    assert scores(results)["double_visible"] == (1, 1, "visible")
    assert "SECRET" in (root / "source/course/solutions/hw01/hw01.ipynb").read_text()
    assert isolate or "no isolation" in capsys.readouterr().out
    assert "isolation" not in json.dumps(results)
    assert {test["visibility"] for test in results["tests"]} == {"visible", "after_published"}


@pytest.mark.parametrize(
    "files, cause", [({"hw01.pdf": b"%PDF-1.7"}, "hw01.pdf is a PDF"), ({}, "holds no file")]
)
def test_what_cannot_be_graded_is_explained(root, files, cause):
    hand_in(root, files)
    results = container.grade_submission(root)
    assert results["score"] == 0 and cause in results["output"]


def test_another_notebook_under_the_homeworks_name_is_refused_as_by_collect(course, root):
    for content, owner in zip(
        others(course).values(), ["hw02", "lecture 01-doubling"], strict=True
    ):
        hand_in(root, {"hw01.ipynb": content})
        output = container.grade_submission(root)["output"]
        assert f"hw01.ipynb is the notebook of {owner}, not hw01" in output


def test_the_zip_fits_the_container_and_has_no_other_solutions(course):
    archive = zipfile.ZipFile(io.BytesIO(autograder_zip(course, "hw01", 768, 10)))
    for name in ("setup.sh", "run_autograder"):
        assert archive.getinfo(name).external_attr >> 16 & 0o111 == 0o111
    limits = json.loads(archive.read("limits.json"))
    assert limits["memory_mb"] < 768 / 2 and limits["submission_seconds"] < 600
    outlines = [archive.read(name) for name in archive.namelist() if "hw02" in name]
    assert len(outlines) == 1 and b"def twice" in outlines[0]
    assert b"SECRET" not in outlines[0] and b"2 * x" not in outlines[0]
    (wheel,) = (name for name in archive.namelist() if name.endswith(".whl"))
    packed = zipfile.ZipFile(io.BytesIO(archive.read(wheel))).namelist()
    assert not [name for name in packed if name.endswith(".ipynb") or "variates_answers" in name]
