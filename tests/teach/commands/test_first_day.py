"""A new user's first commands, from an empty folder to marks."""

import csv
import re

import nbformat
import pytest

from tests.support import run_variates
from variates_teach.course.specimens import fill_in

WITH_U = {
    "waiting_time": "def waiting_time(rng, rate):\n    return -math.log(rng.random()) / rate",
    "pareto": "def pareto(rng, shape, minimum):\n    return minimum / rng.random() ** (1 / shape)",
}
RATE_FOR_MEAN = {
    "waiting_time": "def waiting_time(rng, rate):\n    return -rate * math.log(1 - rng.random())"
}


def test_from_init_to_marks(tmp_path):
    course = tmp_path / "my course"
    run_variates(tmp_path, "init", course)
    run_variates(course, "release", "hw04")
    blank = nbformat.read(course / "notebooks/homework/hw04/hw04.ipynb", as_version=4)
    for student, answers in {"right": WITH_U, "blank": {}, "muddled": RATE_FOR_MEAN}.items():
        (tmp_path / "inbox" / student).mkdir(parents=True)
        nbformat.write(fill_in(blank, answers), tmp_path / "inbox" / student / "mine.ipynb")
    run_variates(course, "collect", "hw04", tmp_path / "inbox")
    run_variates(course, "grade", "hw04")
    run_variates(course, "feedback", "hw04")
    run_variates(course, "export", "hw04", "--format", "questions", "--output", "marks.csv")

    rows = list(csv.DictReader((course / "marks.csv").read_text("utf-8-sig").splitlines()))

    def marks(student, *prefixes):
        chosen = [r for r in rows if r["student"] == student and r["question"].startswith(prefixes)]
        return sum(float(r["score"]) for r in chosen), sum(float(r["max_score"]) for r in chosen)

    assert marks("right", *WITH_U) == (8, 8)
    assert marks("blank", "") == (0, 20)
    assert marks("muddled", "waiting_time_law") == (0, 2)
    page = (course / "class/feedback/muddled/hw04/hw04.html").read_text("utf-8")
    assert "The rate was taken for the mean" in page


def test_the_demo_grades_its_class(tmp_path):
    printed = run_variates(tmp_path, "demo", "--output", "demo").stdout
    marks = {
        name: float(m) for name, m in re.findall(r"^  (\w+)-example +([\d.]+) ", printed, re.M)
    }
    assert marks["ada"] == marks["ben"] == marks["gus"] == 16
    assert all(0 < marks[name] < 16 for name in ("cat", "dev", "eve"))
    assert marks["fay"] == 0
    assert str(tmp_path / "demo/class/feedback") in printed
    assert len(list(tmp_path.glob("demo/class/feedback/*/hw04/hw04.html"))) == 7
    assert "not empty" in run_variates(tmp_path, "demo", "--output", "demo", expect=1).stderr


@pytest.mark.parametrize(
    ("inside", "arguments", "cause"),
    [
        (False, ["grade", "hw04"], "not in a course folder"),
        (True, ["release", "hw99"], "no homework 'hw99'"),
        (True, ["collect", "hw04", "nowhere"], "no zip or folder nowhere"),
        (True, ["check", "nothing.ipynb"], "nothing.ipynb"),
    ],
)
def test_a_slip_gets_one_line(tmp_path, inside, arguments, cause):
    if inside:
        run_variates(tmp_path, "init", ".")
    result = run_variates(tmp_path, *arguments, expect=None)
    assert result.returncode != 0
    assert cause in result.stderr and len(result.stderr.splitlines()) == 1
