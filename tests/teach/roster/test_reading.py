"""Rosters as people save them."""

import pytest

from tests.teach.fixtures.lms_class import zipped
from variates_teach.roster.reading import read_roster

PLAIN = "id,First name,Last name\n007,Zoë,Núñez\nada,Ada,Lovelace\n"
SAVED = {
    "plain": PLAIN.encode(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "Excel's Unicode text": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": PLAIN.encode("utf-16-be"),
    "Windows code page": PLAIN.encode("cp1252"),
    "semicolons": ("sep=;\n" + PLAIN.replace(",", ";")).encode(),
    "old Mac line ends": PLAIN.replace("\n", "\r").encode(),
    "case and spaces": ' ID , "FIRST_NAME" ,Surname\n007 , "Zoë", Núñez\nADA,Ada,Lovelace'.encode(),
    "title and blank rows": f"Name,Simulation 101,\n\n,,\n{PLAIN},,\n\n".encode(),
    "ids kept as text": PLAIN.replace("007", '"=""007"""').encode(),
    "a row twice": (PLAIN + "007,Zoë,Núñez\n").encode(),
    "pasted with a code fence": f"```csv\n{PLAIN}```\n".encode(),
    "German": "Matrikelnummer;Name;Vorname\n007;Núñez;Zoë\nada;Lovelace;Ada\n".encode("cp1252"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_roster_reads_the_same_however_it_was_saved(room, form):
    (room.course.class_folder / "roster.csv").write_bytes(SAVED[form])
    output = room.collect({"ada/hw01.ipynb": room.work(), "visitor/hw01.ipynb": room.work()})
    assert "Handed in nothing:\n  Zoë Núñez (007)\n" in output
    assert "on the roster, but collected:\n  visitor\n\n" in output
    assert {student: (row["name"], row["status"]) for student, row in room.marks().items()} == {
        "ada": ("Ada Lovelace", "not-graded"),
        "visitor": ("", "not-graded"),
        "007": ("Zoë Núñez", "missing"),
    }


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "is empty"),
        (b"id,name\n", "no students"),
        (b"ada,Ada Lovelace\n", "no header row"),
        (zipped({"xl/workbook.xml": ""}), "Save the table as CSV"),
        (b"id,name\n1,Ada\n1,Bob\n", "line 3: '1' is also the id of a different student on line 2"),
        (b"id,name\n1,Lovelace, Ada\n", "line 2: 3 cells under a header of 2"),
        (b'id,name\n1,"Ada\n2,Bob\n', "line 2: a quotation mark"),
        (b"id,name\n1.23457E+11,Ada\n", "rounded an id"),
        (b"id,name,id\n1,Ada,2\n", "two different columns 'id'"),
        ("id,name\n1,Софья\n".encode("cp1251"), "--encoding"),
        ("id,name\n1,Stanisław\n".encode("cp1250"), "--encoding"),
    ],
)
def test_a_roster_that_would_take_a_guess_is_refused(room, content, cause):
    source = room.download({"ada/hw01.ipynb": room.work()})
    roster = room.file("list.csv", content)
    message = room.refusal("collect", "hw01", source, "--roster", roster)
    assert "list.csv" in message and cause in message
    assert room.submitted() == {}


def test_a_named_code_page(room):
    roster = room.file("list.csv", "id,name\n1,Софья\n".encode("cp1251"))
    files = {"ada/hw01.ipynb": room.work()}
    assert "Софья (1)" in room.collect(files, "--roster", roster, "--encoding", "cp1251")


@pytest.mark.parametrize(
    "path",
    [
        "nunezzoe_101_9001_hw01.ipynb",
        "Zoe\u0308 Núñez_31_assignsubmission_file/hw01.ipynb",
        "71-500 - Núñez, Zoë - Oct 5, 2026 926 PM/hw01.ipynb",
        "HW1_ZN1_attempt_2026-10-05-16-00-00_hw01.ipynb",
    ],
)
def test_the_roster_gives_the_id_for_any_lms(room, path):
    roster = room.file("list.csv", "username,name\nzn1,Zoë Núñez\nada,Ada Lovelace\n")
    output = room.collect({path: room.work()}, "--roster", roster)
    assert [student.lower() for student in room.submitted()] == ["zn1"]
    assert "Handed in nothing:\n  Ada Lovelace (ada)\n\n" in output


def test_namesakes_are_not_guessed(room):
    roster = room.file("list.csv", "username,name\nsl1,Sam Lee\nsl2,Sam Lee\n")
    files = {"Sam Lee_31_assignsubmission_file/hw01.ipynb": room.work()}
    assert "but collected:\n  Sam_Lee\n" in room.collect(files, "--roster", roster)
    assert list(room.submitted()) == ["Sam_Lee"]


def test_leading_zeros_tell_students_apart_and_may_be_lost_by_a_spreadsheet(room):
    roster = room.file("list.csv", "id,name\n7,Seven\n007,Bond\n42,Adams\n")
    room.collect({"007/a.ipynb": room.work(), "0042/a.ipynb": room.work()}, "--roster", roster)
    names = {student: row["name"] for student, row in room.marks().items()}
    assert names == {"007": "Bond", "0042": "Adams", "7": "Seven"}


def test_a_roster_that_comes_later_renames_nobody(room):
    files = {"lovelaceada_101_9001_hw01.ipynb": room.work()}
    room.collect(files)
    room.collect(files, "--roster", room.file("list.csv", "username,name\nada,Ada Lovelace\n"))
    assert {s: row["name"] for s, row in room.marks().items()} == {
        "lovelaceada_101": "Ada Lovelace"
    }


def test_another_assignments_worksheet_serves_by_name_alone(room):
    worksheet = (
        "Identifier,Full name,Email address,Last modified (submission),Last modified (grade)\n"
        'Participant 1,Ada Lovelace,ada@example.edu,"Monday, 5 October 2026, 9:26 PM",-\n'
        'Participant 2,Bob Byte,bob@example.edu,"Monday, 5 October 2026, 9:26 PM",-\n'
    )
    (room.course.class_folder / "roster.csv").write_text(worksheet, "utf-8")
    room.collect({"Ada Lovelace_2_assignsubmission_file/hw01.ipynb": room.work()})
    assert list(room.submitted()) == ["ada@example.edu"]
    assert not (room.course.submitted("hw01", "ada@example.edu") / "timestamp.txt").exists()
    room.mark("ada@example.edu")
    assert room.rows("moodle")[1:] == [["Participant 2", "Ada Lovelace", "10", "-"]]


def test_a_canvas_id_that_is_somebody_elses_student_number(room):
    roster = room.file("list.csv", "id,name\n101,Bob Byte\n102,Ada Lovelace\n")
    room.collect({"lovelaceada_101_9001_hw01.ipynb": room.work()}, "--roster", roster)
    assert list(room.submitted()) == ["102"]


@pytest.mark.parametrize("order", [1, -1])
def test_moodles_hand_in_time_is_found_in_either_order_of_columns(tmp_path, order):
    dates = ["Last modified (submission)", "Last modified (grade)"][::order]
    times = ['"5 October 2026, 9:26 PM"', '"9 October 2026, 8:00 AM"'][::order]
    rows = [["Identifier", "Full name", "Grade", *dates], ["Participant 1", "Ada", "", *times]]
    (tmp_path / "sheet.csv").write_text("\n".join(map(",".join, rows)), "utf-8")
    (moment,) = read_roster(tmp_path / "sheet.csv").handed_in.values()
    assert (moment.day, moment.hour) == (5, 21)


MARA = ("Quill, Mara", "4101")


@pytest.mark.parametrize(
    "text, students",
    [
        ("username,first name,last name\n4101,Mara,Quill\nTotal,3,\n", [MARA]),
        ('id,name\n4101,"Quill, Mara"\n,Class average\n,Max\n1 student,\nTotal: 1,\n', [MARA]),
        ("id,first,last,hw1\n4101,Mara,Quill,9\nMean,,,9.0\nPrinted on 5/10/2026,,,\n", [MARA]),
        ("Matrikelnr.;Nachname;Vorname\n4101;Quill;Mara\nGesamt;1;\n", [MARA]),
        ("username\nmax\nmin\nna\n", [("", "max"), ("", "min"), ("", "na")]),
        ("id,name\n0,Max\n1,Total Ada\n", [("Max", "0"), ("Total Ada", "1")]),
        ("First Name,Last Name,SID\nMara,Quill,4101\nMara,Quill,A2\n", [MARA, (MARA[0], "A2")]),
        ("First,Last,Campus ID\nMara,Quill,4101\nMara,Quill,A2\n", [MARA, (MARA[0], "A2")]),
        ("Nombre,Apellido(s),Número de ID\nMara,Quill,4101\n", [MARA]),
        ("Nombre,Primer apellido,Segundo apellido\nMara,Quill,Sol\n", [("Quill Sol, Mara",)]),
        ("Cognome,Nome,Matricola\nQuill,Mara,4101\n", [MARA]),
        ("Etunimi,Sukunimi,Opiskelijanumero\nMara,Quill,4101\n", [MARA]),
        ('学号,姓名\n4101,"Quill, Mara"\n', [MARA]),
        *[
            (f"username,name,student id\na,Ada,{no}\nb,Bob,{no}\n", [("Ada", "a"), ("Bob", "b")])
            for no in ("N/A", "#N/A", "n.a.", "TBD", "none", "0", "?")
        ],
    ],
)
def test_a_roster_is_read_as_a_person_would(tmp_path, text, students):
    (tmp_path / "list.csv").write_text(text, "utf-8")
    found = read_roster(tmp_path / "list.csv").students()
    assert [(person.name, *person.ids.values()) for person in found] == students


def test_summary_rows_placeholders_and_spanish_headers_in_collect_and_export(room):
    text = (
        "Nombre,Apellido(s),SID,Correo\nMara,Quill,N/A,m@e.edu\nTobin,Voss,N/A,t@e.edu\nTotal,2,,"
    )
    files = {"quillmara_101_9001_hw01.ipynb": room.work()}
    output = room.collect(files, "--roster", room.file("list.csv", text))
    assert "not taken for a student: 'Total' on line 4" in output
    assert {student: row["name"] for student, row in room.marks().items()} == {
        "m@e.edu": "Mara Quill",
        "t@e.edu": "Tobin Voss",
    }


@pytest.mark.parametrize(
    "path, student, header, stranger",
    [
        ("quillmarajane_101_9001_", "quillmarajane_101", "id", "Nia Okafor"),
        ("quillmarajane_101_9001_", "quillmarajane_101", "id", "Mara Okafor"),
        ("7-5 - 0101 - Mara J. Quill - Oct 5, 2026 926 PM/", "0101", "username", "Nia Okafor"),
    ],
)
def test_an_id_that_the_name_contradicts_is_listed_not_taken(room, path, student, header, stranger):
    roster = room.file("list.csv", f"{header},name\n100,Mara Quill\n101,{stranger}\n")
    output = room.collect({f"{path}hw01.ipynb": room.work()}, "--roster", roster)
    assert f"{student} has the id of {stranger} (101) but another name" in output
    assert "Handed in nothing" not in output
    room.mark(student)
    assert {name: row["score"] for name, row in room.marks().items()} == {
        student: "10",
        "100": "",
        "101": "",
    }
    assert "0" not in [row[-1] for row in room.rows("canvas", "--zero-missing")]


def test_export_does_not_take_an_id_that_the_name_contradicts(room):
    roster = room.file("list.csv", "id,name\n101,Mara Quill\n102,Tobin Voss\n")
    room.collect({f"{n}/hw01.ipynb": room.work() for n in (101, 102)}, "--roster", roster)
    room.mark("101", "102")
    text = "Last Name,First Name,Username,Student ID,hw01\nOkafor,Nia,no,101,\nVoss,Tobin,tv,102,\n"
    rows = room.rows("blackboard", "--gradebook", room.file("theirs.csv", text))
    assert [row[-1] for row in rows[1:]] == ["", "10"]
    assert "enter by hand: 101 (10)" in room.printed


def test_a_roster_with_a_wrong_name_can_be_corrected(room):
    for name in ("Bob Byte", "Ada Lovelace"):
        roster = room.file("list.csv", f"username,name\nada,{name}\n")
        room.collect({"ada/hw01.ipynb": room.work()}, "--roster", roster)
    assert {student: row["name"] for student, row in room.marks().items()} == {"ada": name}


def test_a_time_in_the_worksheet_that_cannot_be_read_is_reported(room):
    worksheet = room.file(
        "sheet.csv",
        "Identifier,Full name,Last modified (submission),Last modified (grade)\n"
        "Participant 1,Ada Lovelace,01/02/2026 10:00,-\nParticipant 2,Bob Byte,-,-\n",
    )
    files = {"Ada Lovelace_1_assignsubmission_file/hw01.ipynb": room.work()}
    assert "count as unknown: '01/02/2026 10:00'.\n" in room.collect(files, "--roster", worksheet)
