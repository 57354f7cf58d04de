"""An invented class with groups, helper files and pictures, from download to the LMS's cells."""

import zipfile

import pytest

from tests.teach.fixtures.lms_class import PDF, table, zipped
from tests.teach.fixtures.photographers import picture

CANVAS_GROUPS = """\
name,canvas_user_id,user_id,login_id,sections,group_name,canvas_group_id,group_id
"Quill, Mara",101,004101,mquill,Stat 1,Team 1,11,
"Ferré, José",102,004102,jferre,Stat 1,Team 1,11,
"Voss, Tobin",103,004103,tvoss,Stat 1,Team 2,12,
"Okafor, Nia",104,004104,nokafor,Stat 1,Team 2,12,
"Lind, Uma",105,004105,ulind,Stat 1,Team 3,13,
"Reyes, Ivo",106,004106,ireyes,Stat 1,Team 4,14,
"""
CANVAS_GRADEBOOK = """\
Student,ID,SIS User ID,SIS Login ID,Section,Reading 1 (501),Homework 1 (502)
    Points Possible,,,,,5.00,10.00
"Okafor, Nia",104,004104,nokafor,Stat 1,4.00,
"Quill, Mara",101,004101,mquill,Stat 1,5.00,
"Reyes, Ivo",106,004106,ireyes,Stat 1,1.00,
"Voss, Tobin",103,004103,tvoss,Stat 1,3.00,
"Lind, Uma",105,004105,ulind,Stat 1,2.00,
"Ferré, José",102,004102,jferre,Stat 1,0.50,
"""
# The groups' own numbers in the download, 7 to 9, are also those of participants in other groups.
MOODLE_WORKSHEET = """\
Identifier,Full name,Status,Group,Grade,Maximum grade,Last modified (grade)
Participant 7,Nia Okafor,Submitted for grading,Team 2,,10.00,-
Participant 8,Mara Quill,Submitted for grading,Team 1,,10.00,-
Participant 9,Ivo Reyes,No submission,Team 4,,10.00,-
Participant 10,Tobin Voss,Submitted for grading,Team 2,,10.00,-
Participant 11,Uma Lind,Submitted for grading,Team 3,,10.00,-
Participant 12,José Ferré,Submitted for grading,Team 1,,10.00,-
"""
STARTS = {
    "canvas": ["team1_101_900{}_", "team2_103_910{}_", "team3_105_920{}_"],
    "moodle": [f"Team {n}_{n + 6}_assignsubmission_file/" for n in (1, 2, 3)],
}
# Nia, Mara, Ivo, Tobin, Uma and José. Uma's group handed in only a PDF, and Ivo's nothing.
EXPECTED = ["4", "9.5", "0", "4", "", "9.5"]


def download(room, lms):
    first = {
        "hw01 (2).ipynb": room.work(
            body="__import__('tools').twice(x)", written="Our working: ![](<my scan.png>)"
        ),
        "tools.py": b"def twice(x):\n    return x + x",
        "my scan.png": picture(41),
    }
    inner = {
        "final/answers.ipynb": room.work(
            body="x * int(open('data/k.txt').read()) if x < 9 else 0",
            written='<img src="photos/IMG_1.JPG" width="300">',
        ),
        "final/data/k.txt": b"2",
        "final/photos/IMG_1.JPG": picture(43, "JPEG"),
        "__MACOSX/final/._answers.ipynb": b"\0",
    }
    groups = [first, {"ours.zip": zipped(inner)}, {"hw01.pdf": PDF}]
    return {
        start.format(number) + name: content
        for start, files in zip(STARTS[lms], groups, strict=True)
        for number, (name, content) in enumerate(files.items())
    }


@pytest.mark.parametrize(
    ("lms", "roster", "gradebook", "column"),
    [
        ("canvas", CANVAS_GROUPS, CANVAS_GRADEBOOK, 6),
        ("moodle", MOODLE_WORKSHEET, MOODLE_WORKSHEET, 4),
    ],
    ids=["canvas", "moodle"],
)
def test_every_member_gets_the_groups_mark_and_page(room, lms, roster, gradebook, column):
    room.collect(download(room, lms), "--roster", room.file("roster.csv", roster))
    printed = room.run("grade", "hw01")
    assert "2 graded, 0 unchanged, 1 could not be graded" in printed and "flagged" not in printed
    with room.gradebook() as book:
        rows = sorted(book.assignment_submissions("hw01"), key=lambda row: -row.score)
        for row, score in zip(rows, (3.5, 3), strict=True):
            written = book.find_grade("written", "hw01", "hw01", row.student_id)
            written.manual_score, written.needs_manual_grade = score, False
        book.db.commit()

    after = room.rows(lms, "--gradebook", room.file("lms.csv", gradebook), "--zero-missing")
    before = table(gradebook)
    assert [row[column] for row in after[-6:]] == EXPECTED, room.printed
    assert [row[:column] for row in after] == [row[:column] for row in before]

    room.run("feedback", "hw01")
    pages = [path.read_text("utf-8") for path in room.course.class_folder.glob("feedback/*/*/*")]
    for name in ("Mara", "José", "Tobin", "Nia"):
        assert any(name in page and 'src="data:image/' in page for page in pages), name
    with zipfile.ZipFile(room.course.class_folder / "reports" / "hw01-feedback.zip") as archive:
        assert [name[:6].replace(" ", "").lower()[:5] for name in sorted(archive.namelist())] == [
            "team1",
            "team2",
            "team3",
        ]
