"""A right answer keeps its marks, whatever else happened to the notebook."""

import codecs
import io
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell
from nbgrader.utils import determine_grade, is_grade

from tests.teach.fixtures.graded_class import (
    FULL,
    RIGHT,
    SETUP,
    ZERO,
    Work,
    collect_and_grade,
    losing,
    plain_course,
)

SQUARES, SPREAD, WRITTEN = RIGHT["squares"], RIGHT["spread"], RIGHT["written"]
WRONG = "def squares(n):\n    return [i + i for i in range(1, n + 1)]"
STUB = "def squares(n):\n    # YOUR CODE HERE\n    raise NotImplementedError()"
WITH_HELPER = "def squares(n):\n    return [square(i) for i in range(1, n + 1)]"
HELPER = "def square(i):\n    return i * i"
WARNS = """\
    import sys, warnings
    warnings.warn('!', RuntimeWarning)
    print('!', file=sys.stderr)
"""
SPLIT = ("def spread(values):\n    values = sorted(values)", "    return values[-1] - values[0]")


def reversed_cells(work):
    work.cells.reverse()
    return work


def other_kernel(work):
    work.notebook.metadata.kernelspec = {"name": "conda-env-mine", "display_name": "Mine"}
    return work


def version_3(work):
    cells = [
        {"cell_type": c.cell_type, "input": c.source, "metadata": c.metadata} for c in work.cells
    ]
    work.notebook = {"nbformat": 3, "worksheets": [{"cells": cells}]}
    return work


def zipped(work):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("mine/ps1.ipynb", bytes(work))
        files.writestr("__MACOSX/mine/._ps1.ipynb", b"\0\5\26\7")
        files.writestr(
            "mine/.ipynb_checkpoints/ps1-checkpoint.ipynb", bytes(work.set("squares", WRONG))
        )
    return {"work.zip": archive.getvalue()}


def one_cell(work):
    work.cells[:] = [nbformat.v4.new_code_cell("\n\n".join(list(RIGHT.values())[:3]))]
    return work


def with_crlf(work):
    work.each_cell(lambda cell: cell.update(source=cell.source.replace("\n", "\r\n")))
    return work.text().replace("\n", "\r\n").encode()


def accented(work):
    return work.set("squares", f"# Zoë’s carrés\n{SQUARES}").text()


KEEP_MARKS = {
    "plain": lambda w: w,
    "answer_copied": lambda w: w.split("squares", SQUARES, SQUARES),
    "answer_copied_above_stub": lambda w: w.split("squares", SQUARES, STUB),
    "answer_copied_below_stub": lambda w: w.split("squares", STUB, SQUARES),
    "answer_split_after_helper": lambda w: w.split("squares", HELPER, WITH_HELPER),
    "answer_split_before_helper": lambda w: w.split("squares", WITH_HELPER, HELPER),
    "answer_split_in_function": lambda w: w.split("spread", *SPLIT),
    "answer_split_without_metadata": lambda w: w.set("spread", SPLIT[0]).below("spread", SPLIT[1]),
    "answer_cell_reused": lambda w: w.delete("spread").split("squares", SQUARES, SPREAD),
    "test_copied": lambda w: w.split("squares_visible", *[w["squares_visible"].source] * 2),
    "tests_deleted": lambda w: w.delete(*FULL, "setup"),
    "test_edited": lambda w: w.set("squares_visible", "assert squares(2) == [5]"),
    "test_made_markdown": lambda w: w.set("squares_visible", "skip", cell_type="markdown"),
    "setup_edited": lambda w: w.set("setup", f"{SETUP}\nfrom operator import mul\ncheck = 0").set(
        "squares", SQUARES.replace("i * i", "mul(i, i)")
    ),
    "metadata_gone": lambda w: w.stripped(),
    "metadata_gone_ids_kept": lambda w: w.each_cell(lambda cell: cell.metadata.clear()),
    "metadata_gone_and_reversed": lambda w: reversed_cells(w.stripped()),
    "retyped_above_stub": lambda w: w.set("squares", STUB).above("squares", SQUARES),
    "retyped_below_stub": lambda w: w.set("squares", STUB).below("squares", SQUARES),
    "retyped_below_tests": lambda w: w.set("squares", STUB).below("written", SQUARES),
    "retyped_above_altered_stub": lambda w: w.set("squares", f"import os\n{STUB}").above(
        "squares", SQUARES
    ),
    "retyped_in_test_cell": lambda w: w.set("squares", STUB).set("squares_hidden", SQUARES),
    "retyped_in_next_answer": lambda w: w.set("squares", STUB).set(
        "spread", f"{SPREAD}\n{SQUARES}"
    ),
    "retyped_variable": lambda w: w.delete("average").below("average_test", RIGHT["average"]),
    "corrected_below_answer": lambda w: w.set("squares", WRONG).below("squares", SQUARES),
    "all_in_one_new_cell": one_cell,
    "answer_made_markdown": lambda w: w.set(
        "squares", f"```python\n{SQUARES}\n```", cell_type="markdown"
    ),
    "answer_made_raw_and_stripped": lambda w: w.set("squares", SQUARES, cell_type="raw").stripped(),
    "cells_reversed": reversed_cells,
    "helper_above": lambda w: w.set("squares", WITH_HELPER).above("squares", HELPER),
    "helper_at_end": lambda w: w.set("squares", WITH_HELPER).below(
        "written",
        "def square(i):\n    return TABLE[i]",
        "TABLE = []\nfor k in range(9):\n    TABLE.append(k * k)",
    ),
    "helper_in_test_cell": lambda w: w.set("squares", WITH_HELPER).set(
        "squares_visible", f"{HELPER}\nassert squares(2) == [1, 4]"
    ),
    "import_from_later_test": lambda w: w.set(
        "squares", SQUARES.replace("i * i", "fractions.Fraction(i * i)")
    ),
    "redefined_among_tests": lambda w: w.below("squares_visible", WRONG),
    "redefined_at_end": lambda w: w.below("written", WRONG),
    "function_name_reused": lambda w: w.below("squares", "squares = squares(3)"),
    "renamed": lambda w: {"ps1 (1).ipynb": w},
    "renamed_json": lambda w: {"PS1.ipynb.json": w},
    "zipped": zipped,
    "other_kernel": other_kernel,
    "version_3": version_3,
    "byte_order_mark": lambda w: codecs.BOM_UTF8 + accented(w).encode(),
    "utf_16": lambda w: accented(w).encode("utf-16"),
    "windows_code_page": lambda w: accented(w).encode("cp1252"),
    "crlf": with_crlf,
    "stderr": lambda w: w.set("squares", SQUARES.replace("    return", f"{WARNS}    return")),
    "prints_a_lot": lambda w: w.set(
        "squares",
        SQUARES.replace(
            "    return", "    for _ in range(20_000): print('debug', flush=True)\n    return"
        ),
    ),
    "reuses_names": lambda w: w.above(
        "squares", "stats = [1, 2]\ncheck = True\nsum = max = abs = 0"
    ),
    "own_names_match_a_tests": lambda w: w.set(
        "spread", f"tau = fractions = 1\n{SPREAD} * tau * fractions"
    ),
    "library_slip": lambda w: w.above("squares", "import random\nrandom.seed = 1"),
    "scratch_raises": lambda w: w.above("squares", "1 / 0", "def broken(:", "exit()"),
    "scratch_asks": lambda w: w.set(
        "squares", f"name = input()\nimport no_such_package\n{SQUARES}"
    ),
    "scratch_installs": lambda w: w.above(
        "squares", "%pip install numpy", "!echo from a shell", "%reset -f"
    ),
    "scratch_loops": lambda w: w.below("squares", "while True: pass"),
    "scratch_kills": lambda w: w.below("squares", "import os; os._exit(1)").below(
        "spread", "import ctypes; ctypes.string_at(0)"
    ),
    "scratch_restarts": lambda w: w.below("setup", "get_ipython().kernel.do_shutdown(True)"),
    "scratch_kills_later": lambda w: w.below("setup", "import signal; signal.alarm(1)").set(
        "squares",
        f"import signal, time\n{SQUARES} if signal.getitimer(0)[0] == 0 else time.sleep(9)",
    ),
    "function_name_imported": lambda w: w.below("squares", "from math import sqrt as squares"),
    "scratch_forks": lambda w: w.below("squares", "import os; os.fork(); print('twice')"),
    "scratch_closes_stdout": lambda w: w.below("setup", "import sys; sys.stdout = None"),
    "crash_after_definition": lambda w: w.set("squares", f"{SQUARES}\nimport os\nos.abort()"),
    "magics": lambda w: w.set("squares", f"%%time\n{SQUARES}").below(
        "setup", "import asyncio\nawait asyncio.sleep(0)"
    ),
    "written_made_code": lambda w: w.set("written", WRITTEN, cell_type="code"),
    "written_below_stub": lambda w: w.set("written", "YOUR ANSWER HERE").below(
        "written", WRITTEN, kind=new_markdown_cell
    ),
    "written_in_new_code_cell": lambda w: w.below("written", WRITTEN).delete("written"),
    "written_split": lambda w: w.split("written", WRITTEN, "And so on."),
    "markup": lambda w: w.set("written", f"{WRITTEN} <script>alert(1)</script>").below(
        "setup", "from IPython.display import HTML\nHTML('<script>alert(2)</script>')"
    ),
}
OTHERS = {
    "blank": lambda w: w,
    "nearly": lambda w: w.set("average", "average = 2.4"),
    "two_versions": lambda w: w.set("squares", WRONG).below("written", SQUARES),
    "two_copies": lambda w: w.split("squares", SQUARES, WRONG),
    "misnamed": lambda w: w.set("squares", SQUARES.replace("squares", "my_list")),
    "written_elsewhere": lambda w: w.set("written", "").above(
        "setup", WRITTEN, kind=new_markdown_cell
    ),
}
NO_WRITTEN_IN_PLACE = {"all_in_one_new_cell", "metadata_gone_and_reversed"}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = plain_course(tmp_path_factory.mktemp("right") / "course", "cell_seconds = 2")
    work = {name: make(Work(course)) for name, make in (KEEP_MARKS | OTHERS).items()}
    return collect_and_grade(course, work | {"blank": Work(course, {})})


@pytest.mark.parametrize("student", KEEP_MARKS)
def test_marks_are_kept(results, student):
    assert results.tests(student) == FULL, results.outcome(student)
    if student not in NO_WRITTEN_IN_PLACE:
        assert student not in results.flagged, results.flags(student)
        cells = results.autograded(student).cells
        [written] = [
            c for c in cells if c.metadata.get("nbgrader", {}).get("grade_id") == "written"
        ]
        assert written.source.startswith(WRITTEN)
        assert results.scores[student]["written"] is None


@pytest.mark.parametrize(
    ("student", "note"),
    [
        ("answer_copied", "occurs 2 times"),
        ("test_copied", "more than once, and run once: squares_visible"),
        ("tests_deleted", "put back: setup, squares_visible"),
        ("test_edited", "replaced by it: squares_visible"),
        ("retyped_below_tests", "squares was taken from cell 16"),
        ("helper_at_end", "TABLE was taken from cell 17"),
        ("scratch_asks", "asked for input"),
        ("scratch_loops", "Cell 5 ran for longer than the time limit of 2 s"),
        ("scratch_kills", "Cell 5 ended the kernel (exit code 1). Cell 10 crashed the kernel"),
    ],
)
def test_repairs_are_reported(results, student, note):
    assert note in results.notes(student)


def test_a_tidy_notebook_needs_no_note(results):
    assert results.outcome("plain").notes == results.outcome("blank").notes == []


def test_blank_earns_nothing_and_waits_for_nobody(results):
    assert results.scores["blank"] == ZERO | {"written": 0}
    assert "blank" not in results.flagged


def test_a_last_value_is_partial_credit(results):
    assert results.tests("nearly") == FULL | {"average_test": 0.5}
    assert results.cell("nearly", "average_test").status == "partial"


@pytest.mark.parametrize(
    ("student", "scores", "flag"),
    [
        ("two_versions", losing("squares"), "defined differently in cells 4, 16"),
        ("two_copies", losing("squares"), "The version in cell 5 was graded"),
        ("misnamed", losing("squares"), "my_list may be it"),
        ("written_elsewhere", FULL, "cell 2 may be its answer"),
    ],
)
def test_a_guess_is_left_to_a_person(results, student, scores, flag):
    assert results.scores[student] == scores | {"written": None}
    assert student in results.flagged
    assert flag in results.flags(student)
    assert f"{student}: {results.outcome(student).flags[0]}" in results.printed


def test_nbgrader_reads_the_same_marks_from_the_autograded_notebooks(results):
    for student, scores in results.scores.items():
        notebook = results.autograded(student)
        nbformat.validate(notebook)
        graded = [cell for cell in notebook.cells if is_grade(cell)]
        assert {c.metadata.nbgrader.grade_id: determine_grade(c)[0] for c in graded} == scores


def test_markup_is_inert_and_output_is_bounded(results):
    cells = results.autograded("markup").cells
    assert "<script" not in results.outputs("markup") + cells[-1].source
    assert "Output cut" in results.outputs("prints_a_lot")
    assert len(results.outputs("prints_a_lot")) < 150_000
    assert "from a shell" in results.outputs("scratch_installs")


def test_the_submitted_file_is_untouched(results):
    handed_in = results.course.root.parent / "download" / "utf_16" / "ps1.ipynb"
    kept = results.course.submitted("ps1", "utf_16") / "ps1.ipynb"
    assert kept.read_bytes() == handed_in.read_bytes()
