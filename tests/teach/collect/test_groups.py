"""A group's work is graded once, and every member gets the mark and the page."""

import zipfile

import pytest

ROSTER = (
    "username,name,Team\nmquill,Mara Quill,{a}\nnokafor,Nia Okafor,{a}\n"
    "tvoss,Tobin Voss,{b}\njferre,José Ferré,{c}\n"
)
TEAMS = ROSTER.format(a="Team A", b="Team B", c="Team C")
NO_GROUPS = "username,name\nmquill,Mara Quill\nnokafor,Nia Okafor\ntvoss,Tobin Voss\n"
# Each group's id is the participant id of a student in the other group.
MOODLE = ("Team A_7_assignsubmission_file/", "Team B_8_assignsubmission_file/")
WORKSHEET = (
    "Identifier,Full name,Email address,Group,Grade,Maximum grade,Last modified (submission),"
    "Last modified (grade)\n"
    'Participant 7,Tobin Voss,tvoss@example.edu,Team B,,10.00,"6 October 2026, 4:00 PM",-\n'
    'Participant 8,Mara Quill,mquill@example.edu,Team A,,10.00,"5 October 2026, 3:00 PM",-\n'
    'Participant 9,Nia Okafor,nokafor@example.edu,Team A,,10.00,"5 October 2026, 3:00 PM",-\n'
)
CANVAS_GROUPS = (
    "name,canvas_user_id,user_id,login_id,sections,group_name,canvas_group_id,group_id\n"
    '"Quill, Mara",101,4101,mquill,Stat 1,{a},103,\n'
    '"Okafor, Nia",104,4104,nokafor,Stat 1,{a},103,\n'
    '"Voss, Tobin",103,4103,tvoss,Stat 1,{b},101,\n'
    '"Ferré, José",102,4102,jferre,Stat 1,,,\n'
)
CANVAS_GRADEBOOK = (
    "Student,ID,SIS User ID,SIS Login ID,Section,hw01 (502)\n    Points Possible,,,,,10.00\n"
    '"Quill, Mara",101,4101,mquill,Stat 1,\n"Okafor, Nia",104,4104,nokafor,Stat 1,\n'
    '"Voss, Tobin",103,4103,tvoss,Stat 1,\n"Ferré, José",102,4102,jferre,Stat 1,\n'
)
DUE = (
    '[deadlines]\ntimezone = "UTC"\npenalty_per_day = 1\n'
    "[deadlines.hw01]\ndue = 2026-10-05 17:00:00\n"
)
RIGHT = {"mquill": "10", "nokafor": "10", "tvoss": "7", "jferre": "missing"}


def hand_in(room, starts, *options, homework="hw01"):
    """The first submission earns 10, the second 7 and the third 6."""
    works = [room.work(start, homework) for start in starts]
    files = {f"{start}{homework}.ipynb": work for start, work in zip(starts, works, strict=True)}
    output = room.collect(files, *options, homework=homework)
    ids = {work: name for name, work in room.submitted(homework).items()}
    for work, written in zip(works, (4, 1, 0), strict=False):
        room.mark(ids[work], written=written, homework=homework)
    return output


def roster(room, text):
    return "--roster", room.file("list.csv", text)


def outcomes(room, homework="hw01"):
    """Each student's final mark, or else their status."""
    rows = room.rows("csv", homework=homework)[1:]
    return {row[0]: row[2] if row[4] == "graded" else row[4] for row in rows}


def bundle(room, name="hw01-feedback.zip"):
    with zipfile.ZipFile(room.course.class_folder / "reports" / name) as archive:
        return {n.removesuffix("hw01-feedback.html"): archive.read(n) for n in archive.namelist()}


@pytest.mark.parametrize(
    "starts, a, b",
    [
        (("pair1_101_9001_", "pair2_103_9003_"), "Pair 1", "Pair 2"),
        (
            ("homeworkgroup1_101_9001_", "homeworkgroup2_103_9003_"),
            "Homework Group 1",
            "Homework Group 2",
        ),
        (("team_1_104_9001_", "team_2_LATE_103_9003_"), "Team_1", "Team_2"),
        (("samplers_101_9001_", "tobinvoss_103_9003_"), "Samplers!", "Tobin Voss"),
        (("team_01/", "g2/"), "1", "2"),
        (("niaokafor_104_9001_", "dice_103_9003_"), "Nia Okafor", "Dice"),
        (("C++_7_assignsubmission_file/", "C#_8_assignsubmission_file/"), "C++", "C#"),
        (("Default group_assignsubmission_file/", MOODLE[1]), "Default group", "Team B"),
        ([f"HW1_Team_{n}_attempt_2026-10-05-16-00-00_" for n in "12"], "Team_1", "Team_2"),
        (
            ("7-5 - Red - Nia Okafor - Oct 5, 2026 926 PM/", "8-5 - Blue - Oct 5, 2026 926 PM/"),
            "Red",
            "Blue",
        ),
    ],
)
def test_every_member_gets_the_mark(room, starts, a, b):
    output = hand_in(room, starts, *roster(room, CANVAS_GROUPS.format(a=a, b=b)))
    assert f"{a}: Mara Quill & Nia Okafor\n" in output
    assert "Handed in nothing:\n  José Ferré (jferre)\n\n" in output
    assert "In no group on the roster, and with no work of their own: José" in output
    assert len(room.submitted()) == 2
    assert outcomes(room) == RIGHT


def test_moodle_from_the_download_to_the_upload(room):
    room.configure(DUE)
    worksheet = room.file("worksheet.csv", WORKSHEET)
    works = [room.work(), room.work(body="x * x")]
    files = {f"{start}hw01.ipynb": work for start, work in zip(MOODLE, works, strict=True)}
    room.collect(files, "--roster", worksheet)
    assert "2 graded" in room.run("grade", "hw01")
    with room.gradebook() as gradebook:
        for team in ("Team_A", "Team_B"):
            gradebook.find_grade("written", "hw01", "hw01", team).manual_score = 4
        gradebook.db.commit()

    # Team B fails the hidden test, and is a day late.
    right = {"Participant 7": "4", "Participant 8": "10", "Participant 9": "10"}
    assert {row[0]: row[2] for row in room.rows("moodle")[1:]} == right
    assert {row[0]: row[4] for row in room.rows("moodle", "--gradebook", worksheet)[1:]} == right

    assert "confirmation page" in room.run("feedback", "hw01")
    a, b = (room.page(f"{student}@example.edu") for student in ("nokafor", "tvoss"))
    assert room.page("mquill@example.edu") == a
    assert "Team A: Mara Quill &amp; Nia Okafor" in a and "Mara" not in b and "Late penalty" in b
    assert bundle(room) == {MOODLE[0]: a.encode(), MOODLE[1]: b.encode()}
    assert bundle(room, "hw01-feedback-by-participant.zip") == {
        "Mara Quill_8_assignsubmission_file/": a.encode(),
        "Nia Okafor_9_assignsubmission_file/": a.encode(),
        "Tobin Voss_7_assignsubmission_file/": b.encode(),
    }

    for name in ("Team_B", '"team b"', '"Tobin Voss"'):
        room.configure(f"{DUE}extensions.{name} = 1")
        assert outcomes(room)["tvoss@example.edu"] == "5"
    assert "It counts for the whole group: Team_B" in room.printed


def test_pages_are_named_so_that_canvas_reads_the_right_user_or_go_to_each_member(room):
    groups = CANVAS_GROUPS.format(a="Team_1", b="Team_2")
    hand_in(room, ["team_1_104_9001_"], *roster(room, groups))
    hand_in(room, ["Team_2/"])
    room.run("feedback", "hw01")
    assert bundle(room).keys() == {"team1_104_9001_", "tvoss/"}


@pytest.mark.parametrize(
    "starts, text, lms",
    [
        (MOODLE, None, "moodle"),
        (
            ("Samplers_7_assignsubmission_file/", "Dice_8_assignsubmission_file/"),
            NO_GROUPS,
            "moodle",
        ),
        (("homeworkgroup1_101_9001_", "team_2_103_9003_"), None, "canvas"),
        (("samplers_101_9001_", "dice_103_9003_"), CANVAS_GRADEBOOK, "canvas"),
        (("Group 1/", "Group 2/"), NO_GROUPS, "blackboard"),
    ],
)
def test_without_a_group_column_nobody_gets_a_mark_or_a_zero(room, starts, text, lms):
    output = hand_in(room, starts, *(roster(room, text) if text else ()))
    assert "no roster has a group column" in output and "Handed in nothing" not in output
    statuses = list(outcomes(room).values())
    assert statuses.count("members-unknown") == 2 and {*statuses} <= {
        "members-unknown",
        "unmatched",
    }
    options = ("--format", lms, "--zero-missing", "--provisional", "--output", "x.csv")
    assert "has a column Group" in room.refusal("export", "hw01", *options)


def test_a_roster_that_comes_later_keeps_the_marks_given_by_hand(room):
    starts = ("samplers_101_9001_", "dice_103_9003_")
    hand_in(room, starts)
    files = {f"{start}hw01.ipynb": room.work(start) for start in starts}
    room.collect(files, *roster(room, CANVAS_GROUPS.format(a="Samplers", b="Dice")))
    assert outcomes(room) == RIGHT
    rows = room.rows("canvas", "--gradebook", room.file("theirs.csv", CANVAS_GRADEBOOK))
    assert [row[-1] for row in rows[2:]] == ["10", "10", "7", ""]


def test_groups_that_change_between_homeworks(room):
    path = room.course.class_folder / "roster.csv"
    path.write_text(TEAMS, "utf-8")
    hand_in(room, ("Team A/", "Team B/"))
    path.write_text(TEAMS.replace("Okafor,Team A", "Okafor,Team B"), "utf-8")
    hand_in(room, ("Team A/", "Team B/"), homework="hw02")
    assert outcomes(room, "hw02") == RIGHT | {"nokafor": "7"}
    hand_in(room, ("Team A/", "Team B/"))
    assert outcomes(room) == RIGHT
    assert "has other members for Team A, Team B" in room.printed
    hand_in(room, ("Team A/", "Team B/"), "--roster", path)
    assert outcomes(room) == RIGHT | {"nokafor": "7"}


def test_several_group_columns(room):
    text = "username,{},{}\nmquill,1,1\nnokafor,2,1\ntvoss,1,2\njferre,2,N/A\n"
    starts = ("Group 1/", "Group 2/")
    hand_in(room, starts, *roster(room, text.format("Group hw2", "Group hw1")))
    assert outcomes(room) == RIGHT
    options = roster(room, text.format("Tutorial group", "Lab group"))
    assert "--group-column" in hand_in(room, starts, *options)
    assert "10" not in outcomes(room).values()
    hand_in(room, starts, *options, "--group-column", "lab group")
    assert outcomes(room) == RIGHT


def test_work_in_a_students_own_name_is_shared_only_on_request(room):
    starts = ("quillmara_101_9001_", "vosstobin_103_9003_")
    hand_in(room, starts, *roster(room, TEAMS))
    assert outcomes(room) == RIGHT | {"nokafor": "missing"}
    hand_in(room, starts, "--groups")
    assert outcomes(room) == RIGHT
    room.run("feedback", "hw01")
    assert bundle(room).keys() == {*starts, "nokafor/"}
    hand_in(room, starts, "--no-groups")
    assert outcomes(room) == RIGHT | {"nokafor": "missing"}


def test_a_student_whose_name_looks_like_a_groups(room):
    start = "Ada Team_31_assignsubmission_file/"
    hand_in(room, [start])
    assert outcomes(room) == {"Ada_Team": "members-unknown"}
    hand_in(room, [start], "--no-groups")
    assert outcomes(room) == {"Ada_Team": "10"}


def test_numbers_that_are_both_students_and_groups(room):
    options = roster(room, "id,Group\n1,２\n2,2.0\n3,01\n4,1\n5,#DIV/0!\n")
    assert "add --groups" in hand_in(room, ("1/", "2/"), *options)
    assert {*outcomes(room).values()} == {"members-unknown", "unmatched"}
    hand_in(room, ("1/", "2/"), "--groups")
    assert outcomes(room) == {"1": "7", "2": "7", "3": "10", "4": "10", "5": "missing"}


def test_export_warns_of_what_it_cannot_tell(room):
    hand_in(room, ["The Samplers_7_assignsubmission_file/"])
    room.rows("moodle")
    assert "If the work was handed in by groups" in room.printed
    hand_in(room, ("tvoss/", "samplers/"), *roster(room, NO_GROUPS), homework="hw02")
    room.rows("blackboard", "--zero-missing", homework="hw02")
    assert "Matched to nobody on the roster: samplers" in room.printed


def test_two_members_upload_for_one_group(room):
    options = roster(room, CANVAS_GROUPS.format(a="Pair 1", b="Pair 2"))
    room.collect({"pair1_104_9002_hw01.ipynb": room.work("new")}, *options)
    room.collect({"pair1_101_9001_hw01.ipynb": room.work("old")})
    assert room.submitted() == {"Pair_1": room.work("new")}
    output = room.collect({"pair2_101_9003_hw01.ipynb": room.work()})
    assert "user 101 handed it in, and is not in that group" in output


def test_a_student_with_a_part_in_two_submissions_waits_for_a_person(room):
    options = roster(room, TEAMS + "tvoss,Tobin Voss,Team A\n")
    output = hand_in(room, ("Team A/", "Team B/", "nokafor/"), *options)
    assert "Tobin Voss (tvoss) has a part in several submissions: Team_A, Team_B" in output
    held = dict.fromkeys(("nokafor", "tvoss"), "several-submissions")
    assert outcomes(room) == RIGHT | held
    assert {row[2]: row[3] for row in room.rows("blackboard", "--provisional")[1:] if row[3]} == {
        "mquill": "10"
    }
    for name in ("nokafor", "Team_B"):
        notebook = room.course.submitted("hw01", name) / "hw01.ipynb"
        room.run("collect", "hw01", notebook, "--student", name)
    assert outcomes(room) == RIGHT | {"nokafor": "6"}


def test_an_older_moodle_names_the_group_and_a_member(room):
    starts = [f"Team {s}_assignsubmission_file_/" for s in ("A-Mara Quill_8", "B-Tobin Voss_7")]
    hand_in(room, starts, *roster(room, WORKSHEET))
    marks = {row[0]: row[2] for row in room.rows("moodle")[1:]}
    assert marks == {"Participant 7": "7", "Participant 8": "10", "Participant 9": "10"}
