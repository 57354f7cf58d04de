"""Which of a student's files is graded, and why none can be."""

import json
import os
import stat
import zipfile

import pytest

from tests.support import ROOT
from tests.teach.fixtures.lms_class import PDF, zipped
from variates_teach.course.folder import Course
from variates_teach.submissions.choosing import Chooser, File
from variates_teach.submissions.download import SizeLimits


def test_the_notebook_is_found_in_a_mess(room):
    work = room.work()
    resaved = json.dumps(json.loads(work)).encode("utf-16")
    archive = zipped(
        {
            "hw/HW01.ipynb.json": work,
            "hw/.ipynb_checkpoints/hw01-checkpoint.ipynb": room.work("old"),
            "__MACOSX/hw/._HW01.ipynb.json": b"\0\5",
        }
    )
    lecture = (room.course.lectures / "01-doubling.ipynb").read_bytes()
    messes = {
        "nested": {"work.zip": zipped({"inner.zip": archive})},
        "copies": {"hw01.ipynb": work, "hw01 (1).ipynb": work, "resaved.ipynb": resaved},
        "blank_too": {"hw01.ipynb": room.blank(), "mine.ipynb": work},
        "export_too": {"hw01.pdf": PDF, "hw01.html": "<html>", "hw01.txt": work},
        "other_too": {"a.ipynb": room.work("", "hw02"), "b.ipynb": work},
        "scratch_too": {"a.ipynb": '{"cells": [{"source": "1"}]}', "b.ipynb": work},
        "lecture_too": {"a.ipynb": lecture, "b.ipynb": work},
        "checkpoint_too": {"hw01-checkpoint.ipynb": room.work("old"), "hw01.ipynb": work},
        "broken_too": {"hw01.ipynb": work[:99], "hw01 (1).ipynb": work},
    }
    room.collect({f"{s}/{name}": data for s in messes for name, data in messes[s].items()})
    assert room.submitted() == dict.fromkeys(messes, work)
    assert room.intake("blank_too").notes == [
        "An untouched copy of hw01.ipynb was set aside.",
        "mine.ipynb was taken as hw01.ipynb.",
    ]
    assert PDF in room.kept("export_too")


def test_a_notebook_without_metadata_or_retyped_is_still_this_homework(room):
    retyped = json.dumps({"cells": [{"cell_type": "code", "source": "def double(x): return 2*x"}]})
    other = retyped.replace("double", "twice")
    room.collect({"ada/a.ipynb": retyped, "ada/b.ipynb": other, "bob/hw01.ipynb": other})
    assert room.submitted() == {"ada": retyped.encode()}
    assert room.intake("bob").status == "wrong-homework"


def test_each_ungradable_kind_has_its_status_and_costs_nobody_else(room):
    work = room.work()
    room.configure("[collect]\nfile_mb = 1\nstudent_mb = 2\nstudent_files = 5")
    lecture = (room.course.lectures / "01-doubling.ipynb").read_bytes()
    deep = work
    for _ in range(5):
        deep = zipped({"a.zip": deep})
    kinds = [
        ("empty", {"hw01.ipynb": b""}, "is empty"),
        ("empty", {"hw01.zip": zipped({})}, "no files"),
        ("truncated", {"hw01.ipynb": work[:500]}, "truncated"),
        ("truncated", {"mine.ipynb": work[:500], "hw01.ipynb": room.blank()}, "truncated"),
        ("pdf", {"hw01.pdf": PDF, "a.txt": "hello"}, "PDF"),
        ("pdf", {"hw01.ipynb": PDF}, "PDF"),
        ("html", {"hw01.html": "<!DOCTYPE html>"}, "HTML"),
        ("not-a-notebook", {"hw01.py": "print(1)"}, "not a notebook"),
        ("not-a-notebook", {"hw01.docx": zipped({"word.xml": "<a/>"})}, "Office"),
        ("damaged", {"hw01.zip": zipped({"hw01.ipynb": work})[:200]}, "cut short"),
        ("wrong-homework", {"hw01.ipynb": room.work("", "hw02")}, "notebook of hw02"),
        ("wrong-homework", {"hw01.ipynb": lecture}, "notebook of lecture 01-doubling"),
        ("ambiguous", {"hw01.ipynb": work, "hw01 (1).ipynb": room.work(2)}, "differ"),
        ("too-large", {"hw01.ipynb": work + b" " * 2**20}, "limit of 1 MB (file_mb"),
        ("too-large", {"a.zip": zipped({"hw01.ipynb": b" " * 2**24})}, "16.0 MB unpacked"),
        ("too-large", {"a.zip": zipped(dict.fromkeys("abc", b" " * 2**20))}, "student_mb"),
        ("too-large", {"a.zip": zipped(dict.fromkeys("abcdef", ""))}, "student_files"),
        ("too-large", dict.fromkeys("abcdef", ""), "student_files"),
        ("too-large", {"a.zip": deep}, "nested"),
    ]
    files = {f"s{i}/{name}": data for i, kind in enumerate(kinds) for name, data in kind[1].items()}
    output = room.collect(files | {"ada/hw01.ipynb": work})
    assert room.submitted() == {"ada": work}
    room.mark("ada")
    marks = room.marks()
    for i, (status, own, cause) in enumerate(kinds):
        intake = room.intake(f"s{i}")
        assert intake.status == status, intake
        assert intake.message.startswith(f"s{i}: ") and intake.message in output
        assert next(iter(own)) in intake.message and cause in intake.message
        assert (marks[f"s{i}"]["status"], marks[f"s{i}"]["score"]) == (status, "")


def test_a_zip_that_understates_its_size_is_not_unpacked_past_it(room):
    path = room.file("lie.zip", b"")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("ada/hw01.ipynb", b" " * 2**24)
        archive.filelist[0].file_size = 10
    room.run("collect", "hw01", path)
    assert room.intake("ada").status == "damaged"


@pytest.mark.parametrize("setting", ["download_mb = 0.001", "download_files = 1"])
def test_a_download_over_the_limit_is_refused_whole(room, setting):
    room.configure(f"[collect]\n{setting}")
    source = room.download({"ada/hw01.ipynb": room.work(), "bob/hw01.ipynb": room.work()})
    assert setting.split()[0] in room.refusal("collect", "hw01", source)
    assert room.submitted() == {}


def test_members_never_land_outside_class(room, tmp_path):
    names = ["../up.ipynb", "../../../up.ipynb", f"{tmp_path}/root.ipynb", "bob/../../x.ipynb"]
    strays = {name: room.work(name) for name in [*names, "..\\back.ipynb"]}
    source = room.download(
        {**strays, "ada/a.zip": zipped({"../../../../../../in.ipynb": room.work()})}
    )
    before = set(tmp_path.rglob("*"))
    output = room.run("collect", "hw01", source)
    added = set(tmp_path.rglob("*")) - before
    assert all(path.is_relative_to(room.course.class_folder) for path in added)
    assert room.submitted() == {"ada": room.work()}
    assert all(name in output for name in names)
    assert len(list(room.course.class_folder.glob("unmatched/hw01/*"))) == len(strays)


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and pipes")
def test_links_are_not_followed(room):
    solution = room.course.solutions / "hw01" / "hw01.ipynb"
    folder = room.download({"ada/hw01.ipynb": room.work()}, as_zip=False)
    for student in ("bob", "cy"):
        (folder / student).mkdir()
    (folder / "bob" / "hw01.ipynb").symlink_to(solution)
    os.mkfifo(folder / "cy" / "hw01.ipynb")
    (folder / "dee").symlink_to(solution.parent)
    assert "\n  dee" in room.run("collect", "hw01", folder)
    link = zipfile.ZipInfo("eve/hw01.ipynb")
    link.external_attr = stat.S_IFLNK << 16
    room.collect({link: str(solution)})
    assert room.submitted() == {"ada": room.work()}
    assert [room.intake(student).status for student in ("bob", "cy", "eve")] == ["link"] * 3


def test_a_homework_of_two_notebooks(room):
    folder = room.course.solutions
    (folder / "hw02" / "hw02.ipynb").rename(folder / "hw01" / "second.ipynb")
    first, second = room.work(), room.work("", "hw02")
    room.collect({"ada/b.ipynb": first, "ada/a.ipynb": second, "bob/x.ipynb": first})
    assert (room.course.submitted("hw01", "ada") / "second.ipynb").read_bytes() == second
    assert room.submitted() == {"ada": first, "bob": first}
    assert "Nothing was handed in for second.ipynb." in room.intake("bob").notes


def test_mistakes_on_the_command_line_get_one_line(room):
    good = room.download({"ada/hw01.ipynb": room.work()})
    cut = room.file("cut.zip", good.read_bytes()[:100])
    (room.scratch / "empty").mkdir()
    for arguments, cause in [
        (("hw99", good), "no homework 'hw99'"),
        (("hw01", "nowhere"), "no zip or folder nowhere"),
        (("hw01", cut), "not a folder or a whole zip"),
        (("hw01", room.scratch / "empty"), "holds no files"),
        (("hw01", "."), "overlaps class/submitted"),
        (("hw01", good, "--roster", "none.csv"), "no file none.csv"),
        (("hw01", room.scratch, "--student", "ada"), "takes one file"),
        (("hw01", room.file("a.pdf", PDF), "--student", "ada"), "a.pdf is a PDF"),
    ]:
        assert cause in room.refusal("collect", *arguments)
    assert room.submitted() == {}


def test_the_courses_own_notebooks_are_told_apart():
    course = Course(ROOT)
    released = sorted(course.released.glob("*/*.ipynb"))
    worked = {path.stem: path.read_bytes().replace(b"YOUR CODE", b"MY CODE") for path in released}
    files = {homework: File("a.ipynb", content) for homework, content in worked.items()}
    lectures = [File("b.ipynb", path.read_bytes()) for path in course.lectures.glob("*.ipynb")]
    for homework in (released[0].stem, "hw04", released[-1].stem):
        chooser = Chooser(course, homework, SizeLimits())
        (chosen,) = chooser.choose([*lectures, *files.values()]).notebooks.values()
        assert chosen.content == files[homework].content
