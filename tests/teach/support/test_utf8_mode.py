"""Accents in ids and file names, where the locale is not UTF-8."""

import os
import sys

import pytest

from tests.support import run_variates
from tests.teach.fixtures.lms_class import table

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems fix the encoding")
ASCII = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def test_a_class_is_the_same_under_any_locale(room):
    def run(*arguments):
        return run_variates(room.course.root, *arguments, env=ASCII, encoding="utf-8").stdout

    roster = room.file("élèves.csv", "username,name\nmquïll,Mara Quill\nzoë,Zoë Núñez\n")
    source = room.download({"Mara Quill_31_assignsubmission_file/übung.ipynb": room.work()})
    assert "Zoë Núñez (zoë)" in run("collect", "hw01", source, "--roster", roster)
    assert list(room.submitted()) == ["mquïll"]
    room.collect({"zoë/hw01.ipynb": room.work(body="x")})
    room.mark("mquïll")
    room.mark("zoë", law=0)
    run("export", "hw01", "--output", "résultats.csv")
    rows = table((room.course.root / "résultats.csv").read_text("utf-8"))
    assert [(row[0], row[2]) for row in rows[1:]] == [("mquïll", "10"), ("zoë", "5")]
    assert rows == room.rows("csv")


def test_a_folder_named_in_a_code_page_is_refused(room):
    (room.course.class_folder / "submitted" / os.fsdecode(b"zo\xeb") / "hw01").mkdir(parents=True)
    assert r"class/submitted/zo\xeb is not UTF-8" in room.refusal("grade", "hw01")
