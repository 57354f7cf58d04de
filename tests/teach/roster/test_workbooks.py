"""Excel workbooks as rosters, as gradebook files and as exports."""

import io
import struct
import zipfile
from datetime import datetime

from openpyxl import Workbook, load_workbook

from tests.teach.fixtures.lms_class import table, zipped

ADA = [["id", "name"], ["ada", "Ada Lovelace"]]
SHEET = "xl/worksheets/sheet1.xml"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)


def workbook(hidden=(), **sheets):
    """A cell may be a pair of a value and its number format."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                value, form = value if isinstance(value, tuple) else (value, None)
                cell = sheet.cell(line, column, value)
                cell.number_format = form or cell.number_format
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def edited(content, old, new):
    """The workbook with a change to the XML of its first sheet."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old, new)})


def understated(content):
    """The zip with its first sheet's size given as 100 bytes."""
    start = content.rindex(SHEET.encode()) - 46
    return content[: start + 24] + struct.pack("<I", 100) + content[start + 28 :]


def test_a_roster_is_read_as_it_is_shown(room):
    rows = [
        ["Simulation 101"],
        [],
        [None, "id", "name", "average"],
        [None, (7, "000"), "Zoë Núñez", "#DIV/0!"],
        [None, 123456789012.0, "Bob Byte"],
        [None, (42, '"s"0000'), "Cy Pher"],
        [None, (12345, r"000\-0000"), "Di Git"],
        [None, "0099", "Eve Text"],
        [None, "=50+5", "Fo Mula"],
    ]
    content = workbook(["Old"], Class=rows, Cover=[["Name", "Stat 1"], ["Term", "Fall"]], Old=ADA)
    content = edited(content, b"<f>50+5</f><v />", b"<f>50+5</f><v>55</v>")
    content = edited(content, b'<dimension ref="A1:D9"', b'<dimension ref="A1:A1"')
    roster = room.course.class_folder / "roster.xlsx"
    roster.write_bytes(content)
    output = room.collect({"007/hw01.ipynb": room.work()})
    assert "'Class' was read, and not 'Cover'" in output and "D4 holds the error #DIV/0!" in output
    assert {student: row["name"] for student, row in room.marks().items()} == {
        "007": "Zoë Núñez",
        "123456789012": "Bob Byte",
        "s0042": "Cy Pher",
        "001-2345": "Di Git",
        "0099": "Eve Text",
        "55": "Fo Mula",
    }
    assert "is an input" in room.refusal("export", "hw01", "--output", roster, "--force")
    roster.with_suffix(".csv").write_text("id,name\n007,Zoe Nunez\n")
    assert list(room.marks()) == ["007"]
    assert "class/roster.csv was read, and not roster.xlsx" in room.printed


def test_a_worksheet_gives_its_dates_and_is_filled_in_as_csv(room):
    header = ["Identifier", "Full name", "Grade", "Maximum grade", "Last modified (submission)"]
    header += ["Last modified (grade)", "Online text"]
    when = (datetime(2026, 11, 5, 21, 26), "mm/dd/yy")
    rows = [
        header,
        ["Participant 31", "Zoë Núñez", None, (10, "0.00"), when, "-", "@SUM(A1)"],
        ["Participant 32", "Bob Byte", (7.125, "0"), 10, "-", "-"],
    ]
    theirs = room.file("theirs.xlsx", workbook(Grades=rows))
    room.configure('[deadlines]\ntimezone = "UTC"')
    room.collect({"Zoë Núñez_31_assignsubmission_file/hw01.ipynb": room.work()}, "--roster", theirs)
    (student,) = room.submitted()
    stamp = (room.course.submitted("hw01", student) / "timestamp.txt").read_text()
    assert stamp.startswith("2026-11-05 21:26:00")
    room.mark(student, written=2.5)
    assert table(room.export("moodle", "--gradebook", theirs).decode("utf-8")) == [
        header,
        ["Participant 31", "Zoë Núñez", "8.5", "10", "2026-11-05 21:26:00", "-", "'@SUM(A1)"],
        ["Participant 32", "Bob Byte", "7.125", "10", "-", "-", ""],
    ]
    export = ("export", "hw01", "--format", "moodle", "--gradebook", theirs, "--output")
    assert "Use --output up.csv" in room.refusal(*export, "up.XLSX")
    rows[2][2] = "=3+4"
    theirs.write_bytes(workbook(Grades=rows))
    assert "C3 holds a formula that was never calculated" in room.refusal(*export, "up.csv")


def test_a_table_is_written_as_a_real_workbook(room):
    roster = room.file("list.csv", "id,name\n007,=HYPERLINK(1)\n008,#REF!\n")
    room.collect({"007/hw01.ipynb": room.work()}, "--roster", roster)
    room.mark("007", written=2.5)
    for _ in range(2):
        room.run("export", "hw01", "--output", "marks.xlsx")
    _, first, second = load_workbook(room.course.root / "marks.xlsx").active.rows
    assert [cell.value for cell in first[:6]] == ["007", "hw01", 8.5, 10, "graded", "=HYPERLINK(1)"]
    assert (first[5].data_type, second[5].data_type, second[2].value) == ("s", "s", None)
    for name in ("marks.xls", "marks.ods"):
        assert "End --output with .csv or .xlsx" in room.refusal("export", "hw01", "--output", name)


def test_blackboards_text_file_keeps_its_name(room):
    theirs = room.file("gc.xls", "Username\thw01 [Total Pts: 10] |6\nada\t\n".encode("utf-16"))
    room.collect({"ada/hw01.ipynb": room.work()})
    room.mark("ada")
    room.run("export", "hw01", "--format", "blackboard", "--gradebook", theirs, "--output", "a.xls")
    assert (room.course.root / "a.xls").read_text("utf-16").endswith("ada\t10\n")


def test_a_workbook_that_cannot_be_read_is_refused_by_name(room):
    plain = workbook(Class=ADA)
    bomb = edited(plain, b"<sheetData>", b"<sheetData>" + b" " * 21 * 2**20)
    wide = b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (n, n) for n in range(3, 200))
    entity = b'<!DOCTYPE worksheet [<!ENTITY a "aaaa">]><worksheet'
    source = room.download({"ada/hw01.ipynb": room.work()})
    for content, cause in [
        (workbook(A=ADA, B=ADA), "more than one sheet: 'A', 'B'"),
        (workbook(Notes=[["nothing here"]]), "no header row"),
        (workbook(Class=[*ADA, ["#REF!", "Bob"]]), "cell A3 holds the error #REF!"),
        (workbook(Class=[*ADA, ["=A2", "Bob"]]), "cell A3 holds a formula"),
        (workbook(Class=[*ADA, [12345678901234567, "Bob"]]), "rounded an id"),
        (plain[:-40], "damaged"),
        (edited(plain, b"</sheetData>", b""), "damaged"),
        (edited(plain, b"<worksheet", entity), "damaged"),
        (bomb, "unpacks to over 20 MB"),
        (understated(bomb), "damaged"),
        (edited(plain, b"</sheetData>", wide + b"</sheetData>"), "2,000,000 cells"),
        (COMPOUND_FILE, "old format (.xls)"),
        (COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"mimetype": "", "content.xml": ""}), "OpenDocument file (.ods)"),
        (b"<html><table><tr><td>id</td></tr></table>", "web page"),
    ]:
        roster = room.file("list.xlsx", content)
        message = room.refusal("collect", "hw01", source, "--roster", roster)
        assert "list.xlsx" in message and cause in message
    (room.course.class_folder / "roster.xls").write_bytes(COMPOUND_FILE)
    assert "roster.xls is in Excel's old format" in room.refusal("collect", "hw01", source)
    assert room.submitted() == {}
