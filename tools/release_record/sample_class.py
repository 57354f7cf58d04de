"""A small course with invented students, processed by the release's own commands.

hw01 comes from Blackboard, and has an example of everything that a class folder stores. hw02 comes
from Canvas and hw03 from Moodle, because the records hold other facts for those downloads.
"""

import json
import shutil
import sqlite3
import subprocess
import sysconfig
from contextlib import closing
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook

SETTINGS = """\
[course]
title = "A sample course"

[deadlines]
timezone = "Europe/Amsterdam"
penalty_per_day = "10%"

[deadlines.hw01]
due = 2026-10-05 17:00:00
grace_minutes = 5

[deadlines.hw01.extensions]
eve = 2

[deadlines.hw02]
due = 2026-10-12
penalty_per_day = 2
days_if_marked_late = 1

[deadlines.hw03]
due = 2026-10-19

[deadlines.hw03.handed_in]
ada = 2026-10-21 09:30:00
"""
ROSTER = "username,first name,last name,email\n" + "".join(
    f"{name.lower()},{name},Example,{name.lower()}@example.edu\n"
    for name in ("Ada", "Ben", "Cat", "Dev", "Eve", "Fay")
)
RIGHT = "-math.log(1 - rng.random()) / rate"
RATE_FOR_MEAN = "-math.log(1 - rng.random()) * rate"
WRITTEN = "Because U and 1 - U have the same distribution."
EXPORTS = {
    "hw01": ("csv", "questions", "blackboard", "brightspace"),
    "hw02": ("csv", "questions", "canvas"),
    "hw03": ("csv", "questions", "moodle"),
}


def write_sample_class(record: Path, scratch: Path) -> None:
    """Fills `record` with course/, downloads/ and exports/."""
    course, downloads = record / "course", record / "downloads"
    _write_course(course, scratch / "template")

    def work(homework: str, formula: str = RIGHT, written: str = WRITTEN) -> str:
        return _filled_in(course, homework, formula, written)

    def hand_in(download: str, files: dict[str, str]) -> None:
        homework = download.partition("-")[0]
        for name, text in files.items():
            _write(downloads / download / name, text)
        _variates(course, "collect", homework, f"../downloads/{download}")
        _variates(course, "grade", homework, "--jobs", "1")

    name = "HW 1_{}_attempt_2026-10-{:02}-12-00-00_hw01.{}".format
    first = {
        name("ada", 5, "ipynb"): work("hw01"),
        name("ben", 6, "ipynb"): work("hw01", RATE_FOR_MEAN),
        name("cat", 4, "ipynb"): work("hw01", RATE_FOR_MEAN),
        name("dev", 5, "pdf"): "%PDF-1.7 an export in place of the notebook\n",
        name("eve", 7, "ipynb"): work("hw01"),
    }
    hand_in("hw01-1-blackboard", first)
    _mark(course, "hw01", "ada", "written", 3.5, "Clear, but say why log(0) cannot occur.", extra=1)
    _mark(course, "hw01", "ben", "written", 4)
    _mark(course, "hw01", "ben", "hw01_wait_law", 1)
    _mark(course, "hw01", "cat", "written", 2, "Très bien, but too short.")
    # A new attempt after marking flags the submission.
    hand_in("hw01-2-blackboard", {name("cat", 5, "ipynb"): work("hw01")})

    canvas = {
        "exampleada_101_9001_hw02.ipynb": work("hw02"),
        "exampleben_LATE_102_9002_hw02.ipynb": work("hw02", written=""),
    }
    hand_in("hw02-1-canvas", canvas)
    _mark(course, "hw02", "ada", "written", 3)
    hand_in("hw03-1-moodle", {"Ada Example_31_assignsubmission_file/hw03.ipynb": work("hw03")})
    _mark(course, "hw03", "ada", "written", 4)

    (record / "exports").mkdir()
    for homework, kinds in EXPORTS.items():
        _variates(course, "feedback", homework)
        for kind in kinds:
            output = f"../exports/{homework}-{kind}.csv"
            _variates(course, "export", homework, "--format", kind, "--output", output)
    _make_reviewable(course)


def _variates(folder: Path, *arguments: str) -> None:
    program = Path(sysconfig.get_path("scripts"), "variates")
    subprocess.run([program, *arguments], cwd=folder, check=True)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


def _write_course(course: Path, template: Path) -> None:
    """Write a course with the configuration of `variates init` and three short homeworks."""
    _variates(template.parent, "init", template.name)
    unwanted = shutil.ignore_patterns("specimens")
    shutil.copytree(template / "autograder", course / "autograder", ignore=unwanted)
    shutil.copy(template / "nbgrader_config.py", course)
    _write(course / "variates.toml", SETTINGS)
    _write(course / "class" / "roster.csv", ROSTER)
    for homework in EXPORTS:
        _write(course / "solutions" / homework / f"{homework}.ipynb", _homework(homework))
    _variates(course, "release")
    shutil.rmtree(course / "build")


def _homework(name: str) -> str:
    function = f"{name}_wait"

    def test(check: str, rate: float) -> str:
        target = "lambda rate: scipy.stats.expon(scale=1 / rate)"
        call = f"variates.check.{check}({function}, {target}, rate={rate})"
        return f"import scipy.stats\nimport variates.check\n\n{call}"

    hidden = "### BEGIN HIDDEN TESTS\n{}\n### END HIDDEN TESTS".format
    solution = f"    ### BEGIN SOLUTION\n    return {RIGHT}\n    ### END SOLUTION"
    cells = [
        _cell("setup", "import math"),
        _cell(function, f"def {function}(rng, rate):\n{solution}", solution=True),
        _cell(f"{function}_visible", test("support", 2), points=1),
        _cell(f"{function}_law", hidden(test("law", 4)), points=3),
        _cell(f"{function}_method", hidden(test("by_inversion", 0.5)), points=2),
        _cell("written", "The model answer.", points=4, solution=True, kind="markdown"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = {"metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps({"cells": cells, **notebook}, indent=1)


def _cell(
    name: str, source: str, points: int | None = None, solution: bool = False, kind: str = "code"
) -> dict[str, Any]:
    marks = {"grade_id": name, "grade": points is not None, "solution": solution}
    marks |= {"locked": not solution, "task": False, "schema_version": 3}
    marks |= {} if points is None else {"points": points}
    cell = {"id": name, "cell_type": kind, "metadata": {"nbgrader": marks}, "source": source}
    return {**cell, "execution_count": None, "outputs": []} if kind == "code" else cell


def _filled_in(course: Path, homework: str, formula: str, written: str) -> str:
    path = course / "notebooks" / "homework" / homework / f"{homework}.ipynb"
    notebook = json.loads(path.read_bytes())
    cells = {cell["id"]: cell for cell in notebook["cells"]}
    cells[f"{homework}_wait"]["source"] = f"def {homework}_wait(rng, rate):\n    return {formula}"
    if written:
        cells["written"]["source"] = written
    return json.dumps(notebook, indent=1)


def _mark(
    course: Path,
    homework: str,
    student: str,
    question: str,
    score: float,
    comment: str | None = None,
    extra: float | None = None,
) -> None:
    """Enter a manual mark and comment in the gradebook, as formgrader does."""
    with Gradebook(f"sqlite:///{course / 'class' / 'gradebook.db'}", "variates") as gradebook:
        grade = gradebook.find_grade(question, homework, homework, student)
        grade.manual_score, grade.extra_credit, grade.needs_manual_grade = score, extra, False
        if comment:
            gradebook.find_comment(question, homework, homework, student).manual_comment = comment
        gradebook.db.commit()


def _make_reviewable(course: Path) -> None:
    """Dump the gradebook as SQL text, and delete the feedback pages, which no command reads."""
    folder = course / "class"
    with closing(sqlite3.connect(folder / "gradebook.db")) as database:
        _write(folder / "gradebook.sql", "\n".join(database.iterdump()) + "\n")
    (folder / "gradebook.db").unlink()
    for made in (folder / "feedback", folder / "reports", *course.rglob("__pycache__")):
        shutil.rmtree(made)
