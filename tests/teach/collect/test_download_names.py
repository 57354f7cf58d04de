"""Whose file is whose, in each kind of download."""

import unicodedata
import zipfile

import pytest

from tests.teach.fixtures.lms_class import PDF, zipped

DOWNLOADS = {
    "student folders": {
        "ada": "ada/hw01.ipynb",
        "mary_ann-li": "mary_ann-li/my work (1).ipynb",
        "Zoë Núñez": "Zoë Núñez/hw01/hw01.ipynb",
        "007": "007/bond_2026_10_final.ipynb",
    },
    "Canvas": {
        "lovelaceada_101": "lovelaceada_101_9001_hw01.ipynb",
        "li_mary-ann_102": "li_mary-ann_LATE_102_9002_hw_01_2026_10_final.ipynb",
        "núñezzoë_103": "núñezzoë_103_9003_HW01.ipynb.json",
        "lovelaceada_104": "lovelaceada_104_9004_hw01-1.ipynb",
        "vosstobin_105": "vosstobin_105_9006_4101_hw01.ipynb",
        "anon_qX7Zk": "LATE_anon_qX7Zk_9005_hw01.ipynb",
    },
    "Moodle": {
        "Ada_Lovelace": "Ada Lovelace_31_assignsubmission_file/hw01.ipynb",
        "Mary-Ann_Li": "Mary-Ann Li_32_assignsubmission_file_/a_1_2_b.ipynb",
        "Zoë_Núñez": "Zoë Núñez_33_assignsubmission_file_hw01.ipynb",
        "Sam_Lee_34": "Sam Lee_34_assignsubmission_file/hw01.ipynb",
        "Sam_Lee_35": "Sam Lee_35_assignsubmission_file/hw01.ipynb",
        "participant_36": "Participant_36_assignsubmission_file/hw01.ipynb",
    },
    "Blackboard": {
        "ada": "Set_A HW 1_ada_attempt_2026-10-05-16-00-00_hw01.ipynb",
        "mary_ann-li": "Set_A HW 1_mary_ann-li_attempt_2026-10-05-16-00-00_my_attempt_2.ipynb",
        "007": "Set_A HW 1_007_attempt_2026-10-05-16-00-00_a_1_2_b.ipynb",
    },
    "Brightspace": {
        "Ada_Lovelace_71": "71-500 - Ada Lovelace - Oct 5, 2026 926 PM/hw01.ipynb",
        "Ada_Lovelace_72": "72-500 - Ada Lovelace - Oct 5, 2026 1201 AM/hw01.ipynb",
        "Mary_-_Ann_Li_73": "73-500 - Mary - Ann Li - Sept 5, 2026 1226 PM - hw01 - copy.ipynb",
        "Mara_Quill_74": "74-500 - Mara Quill- Oct 5, 2026 926 PM - hw01.ipynb",
        "N0123457": "75-500 - N0123457 - Tobin Voss- Oct 5, 2026 927 PM - hw01.ipynb",
        "A00123456": "76-500 - A00123456_Nia_Okafor_Oct 5, 2026 2126_hw01.ipynb",
    },
}


@pytest.mark.parametrize(
    ("path", "student"), [("orla/lab1/hw01.ipynb", "orla"), ("inbox/lab1/hw01.ipynb", "lab1")]
)
def test_a_lone_students_own_folder_is_not_taken_for_a_group(room, path, student):
    room.collect({path: room.work()})
    assert list(room.submitted()) == [student]


@pytest.mark.parametrize("layout", DOWNLOADS)
@pytest.mark.parametrize("wrapper, as_zip", [("", True), ("autumn/week 4/", True), ("x/", False)])
def test_each_download_is_recognised(room, layout, wrapper, as_zip):
    paths = DOWNLOADS[layout]
    files = {wrapper + path: room.work(student) for student, path in paths.items()}
    clutter = {f"__MACOSX/{wrapper}._hw01.ipynb": b"\0", f"{wrapper}.DS_Store": b"\0"}
    output = room.collect(files | clutter, as_zip=as_zip)
    assert f"{len(paths)} of {len(paths)} submissions for hw01 ({layout})" in output
    assert room.submitted() == {student: room.work(student) for student in paths}
    with room.gradebook() as gradebook:
        assert {student.id for student in gradebook.students} == set(paths)


@pytest.mark.parametrize(
    "path",
    [
        "ada/hw01.ipynb",
        "ada/hw01/hw01.ipynb",
        "ada/final/hw01.ipynb",
        "ada/hw01_2026_10_final.ipynb",
        "submissions/ada/hw01.ipynb",
        "hw01/ada/hw01.ipynb",
        "ada\\hw01.ipynb",
        "Homework_1_ada_attempt_2026-10-05-16-00-00_hw01.ipynb",
    ],
)
def test_a_class_of_one(room, path):
    room.collect({path: room.work()})
    assert room.submitted() == {"ada": room.work()}


def test_brightspaces_other_namings_give_the_name_and_the_time(room):
    paths = list(DOWNLOADS["Brightspace"].values())[-3:]
    roster = room.file("list.csv", "username,name\nmq,Mara Quill\ntv,Tobin Voss\nno,Nia Okafor\n")
    room.collect(dict.fromkeys(paths, room.work()), "--roster", roster)
    stamps = {s: room.course.submitted("hw01", s) / "timestamp.txt" for s in room.submitted()}
    times = {student: path.read_text("utf-8")[11:16] for student, path in stamps.items()}
    assert times == {"mq": "21:26", "tv": "21:27", "no": "21:26"}


def test_the_files_of_a_canvas_quiz(room):
    names = ("quill_mara101", "voss_tobin103", "ferr_jos104")
    files = {f"{n}_question_555_900{i}_hw01.ipynb": room.work(n) for i, n in enumerate(names)}
    room.collect(files)
    ids = ("quill_mara_101", "voss_tobin_103", "ferr_jos_104")
    assert room.submitted() == dict(zip(ids, files.values(), strict=True))
    room.mark(*ids)
    theirs = room.file(
        "theirs.csv",
        'Student,ID,Section,hw01\n"Quill, Mara",101,A,\n"Voss, Tobin",103,A,\n"Ferré, José",104,A,',
    )
    assert [row[-1] for row in room.rows("canvas", "--gradebook", theirs)[1:]] == ["10"] * 3
    # Named as in the download, the pages would all go to the user with the question's id.
    room.run("feedback", "hw01")
    with zipfile.ZipFile(room.course.class_folder / "reports" / "hw01-feedback.zip") as bundle:
        assert {name.partition("/")[0] for name in bundle.namelist()} == {*ids}


def test_a_blackboard_receipt_gives_the_name_and_the_username(room):
    start = "Week_four_ada_lovelace_attempt_2026-10-05-16-00-00"
    receipt = "Name: Ada Lovelace (ada_lovelace)\nAssignment: Week_four\n"
    output = room.collect({f"{start}.txt": receipt, f"{start}_hw01.ipynb": room.work()})
    assert "Unmatched" not in output
    with room.gradebook() as gradebook:
        assert gradebook.find_student("ada_lovelace").last_name == "Lovelace"


@pytest.mark.parametrize(
    "name, stamp",
    [
        ("Oct 5, 2026 926 PM", "2026-10-05 19:26"),
        ("Oct 5, 2026 1201 AM", "2026-10-04 22:01"),
        ("Dec 5, 2026 1226\u202fPM", "2026-12-05 11:26"),
        ("5 October, 2026 2126", "2026-10-05 19:26"),
    ],
)
def test_the_time_in_a_name_is_on_the_courses_clock(room, name, stamp):
    room.configure('[deadlines]\ntimezone = "Europe/Amsterdam"')
    output = room.collect({f"7-5 - Ada - {name}/hw01.ipynb": room.work(), "index.html": "<html>"})
    assert "Unmatched" not in output
    written = (room.course.submitted("hw01", "Ada_7") / "timestamp.txt").read_text("utf-8")
    assert written == f"{stamp}:00.000000 UTC"


def test_a_time_that_cannot_be_read_is_reported_and_gives_no_order(room):
    files = {f"7-5 - Ada - {day} listopada 2026 2126/hw01.ipynb": room.work(day) for day in (4, 5)}
    assert "'4 listopada 2026 2126'" in room.collect(files)
    assert room.intake("Ada_7").status == "ambiguous"


@pytest.mark.parametrize(
    "pattern", ["*-{student}-{time}.ipynb", r"\w+-(?P<student>[a-z]+)-(?P<time>.+)\.ipynb"]
)
def test_a_pattern_of_ones_own(room, pattern):
    files = {
        "box/a-ada-20261005T1200.ipynb": room.work("new"),
        "box/b-ada-20261004T1200.ipynb": room.work("old"),
        "box/notes.pdf": PDF,
    }
    assert "box/notes.pdf" in room.collect(files, "--pattern", pattern)
    assert room.submitted() == {"ada": room.work("new")}


@pytest.mark.parametrize(
    "options, cause",
    [
        ((), "--pattern '{student}.ipynb'"),
        (("--pattern", "{who}.ipynb"), "no field {who}"),
        (("--pattern", "{file}"), "must hold {student}"),
        (("--pattern", "(?P<student>"), "is not valid"),
        (("--pattern", "{student}.txt"), "No file in"),
    ],
)
def test_a_download_in_which_nobody_is_found(room, options, cause):
    source = room.download({"ada.ipynb": room.work()})
    assert cause in room.refusal("collect", "hw01", source, *options)
    assert room.submitted() == {}


def test_a_stray_file_is_listed_and_kept(room):
    files = {"lovelaceada_101_9001_hw01.ipynb": room.work(), "by email.ipynb": room.work("stray")}
    assert "Unmatched files, kept in class/unmatched/hw01/:\n  by email.ipynb" in room.collect(
        files
    )
    kept = room.course.class_folder / "unmatched" / "hw01" / "by email.ipynb"
    assert kept.read_bytes() == room.work("stray")


def test_ids_are_safe_and_distinct_and_stay_the_same(room):
    names = ["=1+1", "a*b", "a[b", "a_b", "CON", "Ada", "ada", ".hidden", "<b>", "é" * 120, "\x1b["]
    files = {f"{name}/hw01.ipynb": room.work(name) for name in names}
    output = room.collect(files)
    first = room.submitted()
    assert "\x1b" not in output
    assert sorted(first.values()) == sorted(files.values())
    assert first["a_b"] == room.work("a_b")
    assert {"1_1", "a_b_2", "a_b_3", "student_CON", "Ada", "ada_2", "hidden", "b"} < first.keys()
    room.collect(dict(reversed(files.items())))
    assert room.submitted() == first


def test_names_as_macos_zips_them(room):
    name = unicodedata.normalize("NFD", "Zoë").encode()
    unmarked = zipped({"x" * len(name) + "/hw01.ipynb": room.work()}).replace(
        b"xxxxx/", name + b"/"
    )
    room.run("collect", "hw01", room.file("mac.zip", unmarked))
    assert list(room.submitted()) == ["Zoë"]


def test_moodles_participant_id_belongs_to_the_homework(room):
    for homework, ada, bob in (("hw01", 1, 2), ("hw02", 2, 1)):
        files = {
            f"{name}_{number}_assignsubmission_file/a.ipynb": room.work(name, homework)
            for name, number in (("Ada Lovelace", ada), ("Bob Byte", bob))
        }
        room.collect(files, homework=homework)
        assert room.submitted(homework)["Ada_Lovelace"] == room.work("Ada Lovelace", homework)
        room.mark("Ada_Lovelace", homework=homework)
    for homework, number in (("hw01", 1), ("hw02", 2)):
        row = room.rows("moodle", homework=homework)[1]
        assert row[:3] == [f"Participant {number}", "Ada Lovelace", "10"]


def test_a_namesake_in_a_later_download_is_another_student(room):
    room.collect({"Sam Lee_1_assignsubmission_file/hw01.ipynb": room.work(1)})
    room.collect({"Sam Lee_2_assignsubmission_file/hw01.ipynb": room.work(2)})
    assert room.submitted() == {"Sam_Lee": room.work(1), "Sam_Lee_2": room.work(2)}


def test_a_canvas_student_keeps_their_id_through_a_change_of_name(room):
    room.collect({"byronada_101_9001_hw01.ipynb": room.work()})
    room.collect({"lovelaceada_101_9002_hw02.ipynb": room.work("", "hw02")}, homework="hw02")
    assert list(room.submitted("hw02")) == ["byronada_101"]


@pytest.mark.parametrize("as_zip", [True, False])
def test_an_empty_folder_is_reported_and_replaces_nothing(room, as_zip):
    room.collect({"cy/hw01.ipynb": room.work()})
    files = {"ada/hw01.ipynb": room.work(), "dee/a/.ipynb_checkpoints/a.ipynb": room.work()}
    source = room.download(files | ({"bob/": "", "cy/": ""} if as_zip else {}), as_zip)
    for student in () if as_zip else ("bob", "cy"):
        (source / student).mkdir()
    assert "[empty] bob: " in room.run("collect", "hw01", source)
    assert room.intake("dee").status == "empty"
    assert room.submitted().keys() == {"ada", "cy"}


def test_ids_that_merely_look_alike_are_different_students(room):
    for name in ("7", "007", "sam@a.example", "sam@b.example"):
        room.collect({f"{name}/hw01.ipynb": room.work(name)})
    assert room.submitted() == {name: room.work(name) for name in room.submitted()}
    assert len(room.submitted()) == 4


@pytest.mark.parametrize(
    "paths, students",
    [
        (["w/ada/a.ipynb", "w/bob/a.ipynb", "w/stray.ipynb"], {"ada", "bob"}),
        (["ada/a.ipynb", "ada/data/a.csv", "ada/figures/a.png"], {"ada"}),
        (
            [f"{s}/sim_2026_10_a.{e}" for s in ("ada", "bob") for e in ("ipynb", "x")],
            {"ada", "bob"},
        ),
        (
            ["monday/a_1_1_x.ipynb", "monday/b_2_2_x.ipynb", "friday/c_3_3_x.ipynb"],
            {"a_1", "b_2", "c_3"},
        ),
    ],
)
def test_wrapping_folders_are_told_from_students_folders(room, paths, students):
    room.collect(dict.fromkeys(paths, room.work()))
    assert room.submitted().keys() == students
