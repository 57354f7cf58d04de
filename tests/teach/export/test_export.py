"""The marks as tables, and as the files that each LMS imports."""

import pytest

from tests.teach.fixtures.lms_class import PDF, table
from variates_teach.store import records

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (7),Homework 1 (8),HW 10 (9),"
    "Homework Current Score\n"
    ",,,,,,Manual Posting,,\n"
    "    Points Possible,,,,,5.00,10.00,10.00,(read only)\n"
    '"Núñez, Zoë",101,00042,zn1,A,4.50,{},,90.00\n'
    '"Byte, Bob",102,00043,bob,A,3.00,2.00,,60.00\n'
    '"Student, Test",199,,abc,A,,,,\n'
)
MOODLE = (
    "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission),"
    "Last modified (grade),Feedback comments\r\n"
    'Participant 31,Zoë Núñez,Submitted,{},10.00,"Monday, 5 October 2026, 9:26 PM",-,- good!\r\n'
    "Participant 32,Bob Byte,No submission,,10.00,-,-,\r\n"
)
GERMAN_MOODLE = (
    "ID;Vollständiger Name;Bewertung;Bestwertung;Zuletzt geändert (Abgabe);"
    "Zuletzt geändert (Bewertung)\r\n"
    "Teilnehmer/in31;Zoë Núñez;{};10,00;Montag, 5. Oktober 2026, 21:26;-\r\n"
)
BLACKBOARD = (
    "Last Name\tFirst Name\tUsername\tStudent ID\tTotal [Total Pts: up to 15 Score] |1\t"
    "hw01 [Total Pts: 10 Score] |664617\r\n"
    "Núñez\tZoë\tzn1\t00042\t4.50\t{}\r\n"
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,HW1 Points Grade <Numeric MaxPoints:10>,"
    "HW1 Scheme Symbol,End-of-Line Indicator\r\n"
    "#00042,#zn1,Núñez,Zoë,{},,#\r\n"
)
PATHS = {
    "canvas": "núñezzoë_101_9001_hw01.ipynb",
    "moodle": "Zoë Núñez_31_assignsubmission_file/hw01.ipynb",
    "blackboard": "hw01_zn1_attempt_2026-10-05-16-00-00_hw01.ipynb",
    "brightspace": "71-500 - Zoë Núñez - Oct 5, 2026 926 PM/hw01.ipynb",
    "folder": "zn1/hw01.ipynb",
}


def zoe_hands_in(room, lms, *options):
    room.collect({PATHS[lms]: room.work()}, *options)
    room.mark(*room.submitted(), written=2.5)


@pytest.fixture
def mixed_class(room):
    handed_in = ("done", "unmarked", "waiting", "flagged", "crashed")
    files = {f"{student}/hw01.ipynb": room.work() for student in handed_in}
    roster = room.file("list.csv", "\n".join(["username", *handed_in, "pdf", "absent"]))
    room.collect(files | {"pdf/hw01.pdf": PDF}, "--roster", roster)
    room.mark("done", law=0, written=3, extra=0.5)
    room.mark("unmarked", written=None)
    room.mark("flagged", "crashed")
    records.save(room.course, "hw01", records.Outcome("crashed", "error", "the run failed"))
    with room.gradebook() as gradebook:
        gradebook.find_submission_notebook("hw01", "hw01", "flagged").flagged = True
        gradebook.db.commit()
    return room


def test_csv_gives_every_student_a_status_and_no_silent_zero(mixed_class):
    marks = mixed_class.marks()
    assert {s: (r["score"], r["status"], r["unmarked_points"]) for s, r in marks.items()} == {
        "done": ("4.5", "graded", "0"),
        "unmarked": ("6", "unmarked", "4"),
        "flagged": ("10", "flagged", "0"),
        "waiting": ("", "not-graded", ""),
        "crashed": ("", "error", ""),
        "pdf": ("", "pdf", ""),
        "absent": ("", "missing", ""),
    }
    for student in marks.keys() - {"done"}:
        assert f"[{marks[student]['status']}] {student}: " in mixed_class.printed


def test_questions_has_a_row_for_each_student_and_cell(mixed_class):
    header, *rows = mixed_class.rows("questions")
    assert header == ["student", "assignment", "question", "score", "max_score", "status"]
    assert len(rows) == 7 * 3
    assert [row[1:] for row in rows if row[0] == "done"] == [
        ["hw01", "double_visible", "1", "1", "passed"],
        ["hw01", "double_law", "0", "5", "failed"],
        ["hw01", "written", "3.5", "4", "marked"],
    ]
    assert ["unmarked", "hw01", "written", "", "4", "unmarked"] in rows
    assert ["crashed", "hw01", "double_law", "", "5", "error"] in rows
    assert "[unmarked] unmarked: Not yet marked in formgrader: written" in mixed_class.printed


def test_an_lms_gets_only_final_marks_unless_told_otherwise(mixed_class):
    def given(*options):
        return {row[2]: row[3] for row in mixed_class.rows("blackboard", *options)[1:] if row[3]}

    assert given() == {"done": "4.5"}
    assert "--provisional" in mixed_class.printed
    assert given("--provisional") == {"done": "4.5", "unmarked": "6", "flagged": "10"}
    assert given("--zero-missing") == {"done": "4.5", "absent": "0"}
    assert given("--out-of", 100) == {"done": "45"}


@pytest.mark.parametrize(
    "download, lms, expected",
    [
        (
            "canvas",
            "canvas",
            "Student,ID,SIS User ID,SIS Login ID,Section,hw01\n"
            "    Points Possible,,,,,10\nnúñezzoë,101,,,,8.5",
        ),
        (
            "moodle",
            "moodle",
            "Identifier,Full name,Grade,Last modified (grade)\nParticipant 31,Zoë Núñez,8.5,-",
        ),
        (
            "blackboard",
            "blackboard",
            "Last Name,First Name,Username,hw01 [Total Pts: 10]\n,,zn1,8.5",
        ),
        ("folder", "brightspace", "Username,hw01 Points Grade,End-of-Line Indicator\nzn1,8.5,#"),
    ],
)
def test_an_import_file_from_the_download_alone(room, download, lms, expected):
    zoe_hands_in(room, download)
    assert room.rows(lms) == table(expected)


def test_brightspace_takes_its_ids_from_a_roster(room):
    zoe_hands_in(room, "brightspace")
    message = room.refusal("export", "hw01", "--format", "brightspace", "--output", "x.csv")
    assert "no OrgDefinedId or username" in message and "--gradebook" in message
    (room.course.class_folder / "roster.csv").write_text(BRIGHTSPACE, "utf-8")
    assert room.rows("brightspace")[1] == ["00042", "zn1", "8.5", "#"]


@pytest.mark.parametrize(
    "download, lms, text, encoding, mark",
    [
        ("canvas", "canvas", CANVAS, "utf-8-sig", "8.5"),
        ("folder", "canvas", CANVAS, "cp1252", "8.5"),
        ("moodle", "moodle", MOODLE, "utf-8", "8.5"),
        ("moodle", "moodle", GERMAN_MOODLE, "utf-8", "8,5"),
        ("blackboard", "blackboard", BLACKBOARD, "utf-16", "8.5"),
        ("brightspace", "brightspace", BRIGHTSPACE, "utf-8", "8.5"),
    ],
)
@pytest.mark.parametrize("as_roster", [False, True])
def test_filling_in_changes_only_the_mark(room, download, lms, text, encoding, mark, as_roster):
    theirs = room.file("theirs.csv", text.format("").encode(encoding))
    zoe_hands_in(room, download, *(("--roster", theirs) if as_roster else ()))
    assert room.export(lms, "--gradebook", theirs) == text.format(mark).encode(encoding)
    assert "out of" not in room.printed and "Test" not in room.printed


def test_filling_in_reports_what_does_not_fit(room):
    files = {PATHS["canvas"]: room.work(), "visitor_500_9002_hw01.ipynb": room.work()}
    room.collect(files)
    room.mark(*room.submitted())
    theirs = room.file("theirs.csv", CANVAS.format("EX").replace("5.00,10.00", "5.00,20.00"))
    assert room.export("canvas", "--gradebook", theirs, "--zero-missing") == theirs.read_bytes()
    for warning in ("visitor_500 (10)", "--out-of 20", "left as they were: Bob Byte", "Excused"):
        assert warning in room.printed


def test_the_column_is_named_or_added(room):
    zoe_hands_in(room, "canvas")
    theirs = room.file("theirs.csv", CANVAS.format(""))
    rows = room.rows("canvas", "--gradebook", theirs, "--column", "quiz 1", "--out-of", 5)
    assert rows[3][5:7] == ["4.25", ""]
    bare = room.file("bare.csv", "Marks\nOrgDefinedId,Name,End-of-Line Indicator\n#1,Zoë Núñez,#\n")
    assert room.rows("brightspace", "--gradebook", bare) == [
        ["OrgDefinedId", "Name", "hw01 Points Grade", "End-of-Line Indicator"],
        ["#1", "Zoë Núñez", "8.5", "#"],
    ]


@pytest.mark.parametrize(
    "lms, text, cause",
    [
        ("canvas", CANVAS.replace("Homework 1", "Essay"), "--column: 'Quiz 1 (7)', "),
        ("canvas", CANVAS.replace("HW 10", "HW 1 resit"), "more than one column"),
        ("blackboard", BLACKBOARD.replace("hw01", "hw02"), "no column for hw01"),
        ("blackboard", BLACKBOARD.replace("hw01", "Essay").format(7), "no column for hw01"),
        ("canvas", MOODLE, "looks like Moodle's"),
        ("moodle", MOODLE.replace("Participant 3", "Participant 9"), "file of this assignment?"),
        ("csv", CANVAS, "are for an LMS"),
    ],
)
def test_a_gradebook_that_would_take_a_guess_is_refused(room, lms, text, cause):
    zoe_hands_in(room, "moodle")
    theirs = room.file("theirs.csv", text)
    options = ("--format", lms, "--gradebook", theirs, "--output", "x.csv")
    assert cause in room.refusal("export", "hw01", *options)
    assert not (room.course.root / "x.csv").exists()


def test_students_text_is_never_a_formula(room):
    names = ["=HYPERLINK(1)", "+1 -2", "@SUM(A1) x"]
    files = {f"{name}_{i}_assignsubmission_file/=1+1.pdf": PDF for i, name in enumerate(names)}
    room.collect(files)
    listed = "".join(f"Participant {i},{name},,-\n" for i, name in enumerate(names))
    theirs = room.file("theirs.csv", f"Identifier,Full name,Grade,Last modified (grade)\n{listed}")
    for options in (["csv"], ["questions"], ["moodle"], ["moodle", "--gradebook", theirs]):
        cells = [cell for row in room.rows(*options) for cell in row if cell != "-"]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
        assert options == ["questions"] or "'=HYPERLINK(1)" in cells


def test_only_an_earlier_export_is_overwritten(room):
    zoe_hands_in(room, "canvas")
    theirs = room.file("theirs.csv", CANVAS)
    export = ("export", "hw01", "--format", "canvas", "--output")
    assert "is an input" in room.refusal(*export, theirs, "--gradebook", theirs, "--force")
    assert "is an input" in room.refusal(*export, "class/gradebook.db", "--force")
    assert "--force" in room.refusal(*export, theirs)
    assert theirs.read_text("utf-8") == CANVAS
    room.run(*export, theirs, "--force")
    room.run(*export, theirs, "--out-of", 20)
    assert table(theirs.read_text("utf-8"))[-1][-1] == "17"


@pytest.mark.parametrize("command", [("feedback",), ("export", "--output", "x.csv")])
def test_before_anything_is_collected(room, command):
    assert "Nothing has been collected" in room.refusal(*command, "hw01")
    assert "no homework 'hw99'" in room.refusal(*command, "hw99")
