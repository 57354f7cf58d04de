"""Marks go into the right cells of an LMS's gradebook file, or the user is told why not."""

import shutil

import pytest
from nbformat.v4 import new_markdown_cell

from tests.teach.fixtures.lms_class import Classroom, table
from tests.teach.fixtures.small_course import save
from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook

PEOPLE = [("Mara", "Quill"), ("Tobin", "Voss"), ("Nia", "Okafor"), ("Ode", "Lark")]
SUFFIXES = {
    "canvas": "{} (50{})",
    "blackboard": "{} [Total Pts: 10 Score] |60{}",
    "brightspace": "{} Points Grade <Numeric MaxPoints:10>",
}
WORKSHEET = (
    "Identifier,Full name,Grade,Maximum grade,Grade can be changed,Last modified (submission),"
    "Last modified (grade)"
)
FINNISH = (
    "Tunniste,Koko nimi,Arvosana,Korkein arvosana,Arvosanaa voi muuttaa,"
    "Viimeksi muokattu (palautus),Viimeksi muokattu (arvosana)"
)


def graded_class(released_course, folder, path):
    """Mara has 11 out of 10, and Tobin has 8.5. Nia and Ode handed in nothing."""
    shutil.copytree(released_course.root, folder / "course")
    room = Classroom(Course(folder.resolve() / "course"), folder / "scratch")
    source = room.course.solutions / "hw01" / "hw01.ipynb"
    notebook = load_notebook(source)
    notebook.cells.insert(0, new_markdown_cell("# Homework 1: numbers by doubling"))
    save(notebook, source)
    room.collect({path.format(*PEOPLE[i], 31 + i): room.work() for i in range(2)})
    mara, tobin = sorted(room.submitted())
    room.mark(mara, extra=1)
    room.mark(tobin, written=2.5)
    return room


@pytest.fixture(scope="module")
def moodle(released_course, tmp_path_factory):
    path = "{} {}_{}_assignsubmission_file/hw01.ipynb"
    return graded_class(released_course, tmp_path_factory.mktemp("moodle"), path)


@pytest.fixture(scope="module")
def named(released_course, tmp_path_factory):
    """A Brightspace download, which has only names to match by."""
    path = "{2}-500 - {0} {1} - Oct 5, 2026 926 PM/hw01.ipynb"
    return graded_class(released_course, tmp_path_factory.mktemp("named"), path)


def gradebook(lms, titles=("Homework 1",), cells=("", "", "", "")):
    """`cells` are those of the first assignment."""
    if lms == "moodle":
        return worksheet(*(f"{cell},10.00,Yes,-,-" for cell in cells))
    header, row, end = {
        "canvas": ("Student,ID,SIS Login ID,Section", '"{1}, {0}",10{2},u{2},A', ""),
        "blackboard": ("Last Name,First Name,Username", "{1},{0},u{2}", ""),
        "brightspace": ("Username,Last Name,First Name", "#u{2},{1},{0}", ",#"),
    }[lms]
    header += "".join("," + SUFFIXES[lms].format(title, i) for i, title in enumerate(titles))
    rows = [
        f"{row.format(*PEOPLE[i], i)},{cell}{',' * (len(titles) - 1)}{end}"
        for i, cell in enumerate(cells)
    ]
    return "\n".join([header + (end and ",End-of-Line Indicator"), *rows])


def worksheet(*rows, header=WORKSHEET):
    lines = (f"Participant {31 + i},{' '.join(PEOPLE[i])},{row}" for i, row in enumerate(rows))
    return "\n".join([header, *lines])


def filled(room, lms, text, *options, name="theirs.csv"):
    """The cells of the first assignment."""
    content = room.export(lms, "--gradebook", room.file(name, text), *options)
    index = {"canvas": 4, "moodle": 2}.get(lms, 3)
    return [row[index] for row in table(content.decode())[1:]]


def refused(room, lms, text, name="theirs.csv"):
    options = ("--gradebook", room.file(name, text), "--output", "x.csv")
    message = room.refusal("export", "hw01", "--format", lms, *options)
    assert not (room.course.root / "x.csv").exists()
    return message


@pytest.mark.parametrize("lms", SUFFIXES)
def test_a_column_with_the_homeworks_name_is_taken(named, lms):
    for title in ("hw01", "HW1", "Homework #01", "Homework 1: Doubling", "HW 1 (numbers)"):
        text = gradebook(lms, [title, "Reading Assignment 1", "Homework 11", "Lab 1"])
        assert filled(named, lms, text) == ["11", "8.5", "", ""]
        assert "No earlier mark changes." in named.printed


@pytest.mark.parametrize("lms", SUFFIXES)
def test_a_column_that_is_a_guess_must_be_named(named, lms):
    for titles in (
        ["Reading Assignment 1", "Doubling notebook"],
        ["Quiz 1"],
        ["Assignment 1"],
        ["Homework 11"],
        ["Homework 1.1"],
        ["Homework 1b"],
        ["Homework 1 (2)"],
        ["Pre-homework 1"],
        ["Homework 1: corrections"],
        ["Homework 1 [late]"],
        ["Homework 1", "HW 1"],
        ["Homework 1", "Homework 1 corrections"],
    ):
        message = refused(named, lms, gradebook(lms, titles))
        assert "--column" in message and titles[0] in message
    text = gradebook(lms, ["Quiz 1"])
    assert filled(named, lms, text, "--column", "quiz 1") == ["11", "8.5", "", ""]


def test_another_assignments_worksheet_is_not_filled(moodle, named):
    text = gradebook("moodle")
    other_ids = text.replace("Participant 3", "Participant 9")
    assert "file of this assignment?" in refused(moodle, "moodle", other_ids)
    assert "another assignment" in refused(moodle, "moodle", text, "Grades-S-Homework 2--7.csv")
    for name in ("theirs.csv", "Grades-S-Homework 1 - corrections--7.csv"):
        assert "add --column 'Grade'" in refused(named, "moodle", text, name)
    assert filled(named, "moodle", text, name="Grades-S-Homework 1--7.csv")[1] == "8.5"
    assert filled(named, "moodle", text, "--column", "Grade")[1] == "8.5"


@pytest.mark.parametrize("lms", [*SUFFIXES, "moodle"])
def test_zeros_fill_empty_cells_only_and_changes_are_counted(moodle, lms):
    text = gradebook(lms, cells=["7.00", "8.50", "9.00", ""])
    assert filled(moodle, lms, text, "--zero-missing") == ["11", "8.5", "9.00", "0"]
    changes, zeros, kept = moodle.printed.split("\n\n")[1:4]
    assert changes.startswith("1 earlier mark changes:\n  Mara Quill")
    assert changes.endswith("7.00 becomes 11")
    assert "so given 0: Ode Lark" in zeros and "Nia" not in zeros
    assert "not given 0" in kept and "Nia Okafor" in kept and "has 9.00" in kept


def test_work_that_the_lms_has_is_not_given_zero(moodle):
    text = gradebook("blackboard", cells=["Needs Grading", "", "Needs Grading", "Exempt"])
    marks = filled(moodle, "blackboard", text, "--zero-missing")
    assert marks == ["11", "8.5", "Needs Grading", "Exempt"]
    assert "No earlier mark changes" in moodle.printed and "so given 0" not in moodle.printed
    text = worksheet(*[',10.00,Yes,"Monday, 5 October 2026, 9:26 PM",-'] * 3)
    assert filled(moodle, "moodle", text, "--zero-missing") == ["11", "8.5", ""]
    assert "shows work that was not collected: Nia Okafor" in moodle.printed


def test_zeros_with_no_gradebook_file_come_with_a_warning(room):
    roster = room.file("list.csv", "username\nada\nbob\n")
    room.collect({"ada/hw01.ipynb": room.work()}, "--roster", roster)
    room.mark("ada")
    assert room.rows("blackboard", "--zero-missing")[2][2:] == ["bob", "0"]
    assert "given 0: bob. This replaces any mark that they have in Blackboard" in room.printed


@pytest.mark.parametrize("header", [WORKSHEET, FINNISH])
@pytest.mark.parametrize(
    "mara, tobin, cause, who",
    [
        (",10.00,Yes,-,-", ",10.00,Yes,-,-", "skips a mark above the maximum of 10", "Mara"),
        (',"Fail\nPass",Yes,-,-', ',"Fail\nPass",Yes,-,-', "scale (Fail, Pass)", "Mara Tobin"),
        (',"0\n11",Yes,-,-', ',"0\n11",Yes,-,-', "scale (0, 11)", "Tobin"),
        (",20.00,Yes,-,-", ",20.00,No,-,-", "cannot be changed", "Tobin"),
        (",20.00,Ei,-,-", ",20.00,Kyllä,-,-", "cannot be changed", "Mara"),
        (",20.00,Ndiyo,-,-", ",20.00,Hapana,-,-", "rows that say no", "Mara Tobin"),
        (
            '5,20.00,Yes,-,"Monday, 2 November 2026, 3:00 PM"',
            '5,20.00,Yes,-,"maanantai, 2. marraskuuta 2026, 15:00"',
            "Allow updating records",
            "Tobin",
        ),
    ],
)
def test_rows_that_moodle_skips_are_named(moodle, header, mara, tobin, cause, who):
    assert filled(moodle, "moodle", worksheet(mara, tobin, header=header)) == ["11", "8.5"]
    (warning,) = (line for line in moodle.printed.splitlines() if "skips" in line)
    assert cause in warning
    marks = {"Mara": "(11)", "Tobin": "(8.5)"}
    listed = [name for name, mark in marks.items() if mark in warning]
    assert listed == who.split()


def test_the_maximum_is_found_in_a_worksheet_that_was_edited(moodle):
    for first, second in (("n/a", "10.00"), ("1.0E+01", "1.0E+01"), ("１０．００", "１０．００")):
        text = worksheet(f",{first},Yes,-,-", f",{second},Yes,-,-") + "\nTotal,,,20,,,"
        filled(moodle, "moodle", text)
        assert "skips a mark above the maximum of 10," in moodle.printed


def test_what_other_uploads_lose(moodle):
    moodle.export("moodle")
    assert "Moodle skips a mark above the maximum of 10" in moodle.printed
    filled(moodle, "brightspace", gradebook("brightspace"))
    assert '"Can Exceed": Mara Quill (u0) (11)' in moodle.printed
    filled(moodle, "canvas", gradebook("canvas", cells=["", "N/A"]))
    assert "not yet posted: Tobin Voss (u1) (8.5)." in moodle.printed
    filled(moodle, "blackboard", gradebook("blackboard").replace("Score", "Letter"))
    assert "shows this column as Letter" in moodle.printed


def test_an_english_moodle_gets_a_decimal_point(moodle):
    text = gradebook("moodle").replace(",", ";").replace("10.00", "10,00")
    assert b";8.5;" in moodle.export("moodle", "--gradebook", moodle.file("theirs.csv", text))
    assert "Choose that encoding and separator" in moodle.printed


@pytest.mark.parametrize(
    "lms, text, causes",
    [
        (
            "moodle",
            '"First name","Last name","Email address","Assignment: Homework 1 (Real)",'
            '"Last downloaded from this course"\nMara,Quill,mq@example.edu,-,1791200000',
            ["whole Moodle course", 'switch on "Offline grading worksheet"'],
        ),
        (
            "moodle",
            "Vorname,Nachname,Aufgabe: Homework 1 (Punkte)\nMara,Quill,-",
            ['switch on "Offline grading worksheet"'],
        ),
        (
            "brightspace",
            "OrgDefinedId,Username,Homework 1 Points Grade,End-of-Line Indicator\n#1,#mq,,#",
            ["has no names", "Last Name and First Name"],
        ),
        (
            "brightspace",
            "Username,Name,Homework 1 Scheme Symbol,End-of-Line Indicator\n#mq,Mara Quill,,#",
            ["no Points Grade column"],
        ),
        ("brightspace", gradebook("blackboard"), ["looks like Blackboard's"]),
    ],
)
def test_the_wrong_kind_of_export_is_refused_for_its_true_cause(named, lms, text, causes):
    message = refused(named, lms, text)
    assert all(cause in message for cause in causes), message


def test_an_anonymous_download_is_named_as_the_cause(room):
    room.collect({"anon_qX7Zk_9001_hw01.ipynb": room.work()})
    room.mark(*room.submitted())
    assert "The download was anonymous" in refused(room, "canvas", gradebook("canvas"))
