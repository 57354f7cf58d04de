"""The latest attempt counts, and the earlier ones are kept."""

import pytest

from tests.teach.fixtures.lms_class import PDF

NAMES = {
    "ada": "HW 1_ada_attempt_2026-10-{:02}-16-00-00_hw01.ipynb",
    "Ada_7": "7-5 - Ada - Oct {}, 2026 926 PM/hw01.ipynb",
    "ada_101": "ada_101_{}_hw01.ipynb",
}


@pytest.mark.parametrize("student", NAMES)
@pytest.mark.parametrize("downloads", [[(9, 10)], [(9,), (10,)], [(10,), (9,)], [(10,), (9, 10)]])
def test_the_latest_counts_in_whatever_order_they_are_collected(room, student, downloads):
    for days in downloads:
        room.collect({NAMES[student].format(day): room.work(day) for day in days})
    assert room.submitted() == {student: room.work(10)}
    assert room.kept(student) == {room.work(9), room.work(10)}


def test_without_times_new_work_counts_and_an_old_download_does_not_undo_it(room):
    for version in (1, 2):
        room.collect({"ada/hw01.ipynb": room.work(version)})
    assert "older than attempt 2" in room.collect({"ada/hw01.ipynb": room.work(1)})
    assert room.submitted() == {"ada": room.work(2)}
    assert room.kept("ada") == {room.work(1), room.work(2)}


def test_collecting_again_changes_nothing(room):
    def snapshot():
        paths = room.course.class_folder.rglob("*")
        return {path: path.read_bytes() for path in paths if path.is_file()}

    files = {NAMES["ada"].format(day): room.work(day) for day in (1, 2)}
    room.collect(files)
    room.mark("ada")
    before = snapshot()
    room.collect(files)
    assert snapshot() == before


def test_two_files_of_one_canvas_submission_are_not_two_attempts(room):
    room.collect({"ada_101_1_draft.ipynb": room.work(1), "ada_101_2_final.ipynb": room.work(2)})
    assert room.intake("ada_101").status == "ambiguous"


def test_a_new_attempt_does_not_inherit_the_old_marks(room):
    room.collect({"ada/hw01.ipynb": room.work(1), "bob/hw01.ipynb": room.work(1)})
    room.mark("ada", "bob")
    assert "given by hand are for an earlier" in room.collect({"ada/hw01.ipynb": room.work(2)})
    marks = room.marks()
    assert (marks["ada"]["status"], marks["ada"]["score"]) == ("not-graded", "")
    assert (marks["bob"]["status"], marks["bob"]["score"]) == ("graded", "10")
    with room.gradebook() as gradebook:
        assert gradebook.find_grade("written", "hw01", "hw01", "ada").manual_score == 4
    room.mark("ada")
    assert room.marks()["ada"]["status"] == "flagged"


def test_an_ungradable_latest_attempt_waits_for_a_person(room):
    room.collect({NAMES["ada"].format(1): room.work()})
    room.mark("ada", written=None)
    output = room.collect({NAMES["ada"].format(2): PDF})
    assert "class/attempts/ada/hw01/1" in output
    assert room.submitted() == {}
    assert room.marks()["ada"]["status"] == "pdf"

    earlier = room.course.class_folder / "attempts/ada/hw01/1/hw01.ipynb"
    room.run("collect", "hw01", earlier, "--student", "ada")
    assert room.submitted() == {"ada": room.work()}
    stamp = (room.course.submitted("hw01", "ada") / "timestamp.txt").read_text("utf-8")
    assert stamp.startswith("2026-10-01")


def test_a_choice_by_hand_survives_the_next_collect(room):
    files = {"ada_101_1_a.ipynb": room.work("a"), "ada_101_2_b.ipynb": room.work("b")}
    room.collect(files)
    room.run("collect", "hw01", room.file("a.ipynb", room.work("a")), "--student", "101")
    assert "Warning" not in room.collect(files)
    assert room.submitted() == {"ada_101": room.work("a")}
    room.collect({"ada_101_3_c.ipynb": room.work("c")})
    assert room.submitted() == {"ada_101": room.work("c")}


def test_a_notebook_mended_in_place_is_never_lost(room):
    room.collect({"ada/hw01.ipynb": room.work(1)})
    (room.course.submitted("hw01", "ada") / "hw01.ipynb").write_bytes(room.work("mended"))
    room.collect({"ada/hw01.ipynb": room.work(1)})
    assert room.submitted() == {"ada": room.work("mended")}
    room.collect({"ada/hw01.ipynb": room.work(2)})
    assert room.submitted() == {"ada": room.work(2)}
    assert room.work("mended") in room.kept("ada")


def test_a_collect_that_was_killed_is_finished_by_the_next(room, monkeypatch):
    room.collect({"ada/hw01.ipynb": room.work(1)})
    with monkeypatch.context() as patch:
        patch.setattr("variates_teach.collect.submitted_folder.withdraw_marks", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            room.collect({"ada/hw01.ipynb": room.work(2)})
    room.collect({"ada/hw01.ipynb": room.work(2)})
    assert room.submitted() == {"ada": room.work(2)}
