"""Due dates, extensions and late penalties."""

import re
from datetime import datetime, timedelta

import pytest

from tests.support import ROOT

POLICY = '[deadlines]\ntimezone = "America/New_York"\npenalty_per_day = "10%"\n'
DUE = POLICY + "[deadlines.hw01]\ndue = 2026-10-30 17:00:00\n"


def hand_in(room, **times):
    room.collect({f"HW1_{s}_attempt_2026-{t}_hw01.ipynb": room.work() for s, t in times.items()})
    room.mark(*times)


def scores(room):
    return {student: row["score"] for student, row in room.marks().items()}


def test_each_day_begun_costs_its_penalty_down_to_zero(room):
    hand_in(
        room,
        on_time="10-30-17-00-00",
        second="10-30-17-00-01",
        day="10-31-17-00-00",
        two="10-31-17-00-01",
        month="11-30-17-00-00",
    )
    room.configure(DUE)
    assert scores(room) == {"on_time": "10", "second": "9", "day": "9", "two": "8", "month": "0"}
    with room.gradebook() as gradebook:
        submission = gradebook.find_submission("hw01", "two")
        assert submission.duedate == datetime(2026, 10, 30, 21)
        assert (submission.total_seconds_late, submission.late_submission_penalty) == (86401, 2)


def test_a_changed_setting_takes_effect_without_grading(room):
    hand_in(room, ada="10-30-17-04-00")
    for settings, score in [
        (DUE, "9"),
        (DUE + "penalty_per_day = 2.5", "7.5"),
        (DUE + "grace_minutes = 5", "10"),
        (DUE.replace(" 17:00:00", ""), "10"),
        (DUE.replace("2026-10-30 17:00:00", '"2026-10-28 17:00"'), "7"),
        (DUE.replace("17:00:00", "17:00:00-07:00"), "10"),
        (DUE + "extensions.ada = 1", "10"),
        (DUE + "handed_in.ada = 2026-11-01 12:00:00", "8"),
        (DUE, "9"),
        (POLICY, "10"),
    ]:
        room.configure(settings)
        assert scores(room) == {"ada": score}, settings


def test_extensions(room):
    # New York's clocks go back on 1 November, so two days are 49 hours.
    hand_in(room, **{"a.b": "11-01-17-00-00", "cy": "11-01-17-00-01", "dee": "11-03-23-59-00"})
    room.configure(DUE + "[deadlines.hw01.extensions]\na.b = 2\nCY = 2\ndee = 2026-11-03\neve = 1")
    assert scores(room) == {"a.b": "10", "cy": "9", "dee": "10"}
    assert "gives an extension to 'eve'" in room.printed


def test_what_was_entered_in_nbgrader_counts_too(room):
    hand_in(room, ada="10-31-12-00-00", bob="10-31-12-00-00")
    with room.gradebook() as gradebook:
        gradebook.find_submission("hw01", "ada").extension = timedelta(days=1)
        gradebook.find_submission("hw01", "bob").notebooks[0].late_submission_penalty = 3
        gradebook.db.commit()
    assert scores(room) == {"ada": "10", "bob": "7"}
    room.configure(DUE)
    assert scores(room) == scores(room) == {"ada": "10", "bob": "9"}


def test_canvas_late_is_never_guessed(room):
    room.collect({"ada_LATE_101_1_hw01.ipynb": room.work(), "bob_102_2_hw01.ipynb": room.work()})
    room.mark("ada_101", "bob_102")

    def exported(settings):
        room.configure(settings)
        return [row[-1] for row in room.rows("canvas")[2:]]

    assert exported(DUE) == ["", "10"]
    assert "Marked LATE by Canvas" in room.printed and "bob_102" not in room.printed
    assert exported(DUE + "days_if_marked_late = 2") == ["8", "10"]
    assert exported(DUE + "days_if_marked_late = 2\nextensions.101 = 1") == ["", "10"]
    assert exported(DUE + "handed_in.101 = 2026-10-31 09:00:00") == ["9", "10"]
    assert exported(DUE) == ["", "10"]
    assert exported("") == ["10", "10"]
    assert room.marks()["ada_101"]["days_late"] == ""


def test_a_folder_has_a_time_only_in_timestamp_txt(room):
    room.configure(DUE)
    files = {f"{student}/hw01/hw01.ipynb": room.work() for student in ("ada", "bob")}
    room.collect(files | {"ada/hw01/timestamp.txt": "2026-10-30 21:30:00.000000 UTC"})
    room.mark("ada", "bob")
    assert scores(room) == {"ada": "9", "bob": "10"}
    assert (
        "No hand-in time is known for 1 submission, so no late penalty applies: bob" in room.printed
    )


def test_moodles_worksheet_gives_the_time_and_a_students_file_does_not(room):
    room.configure(DUE)
    folder = "Ada Lovelace_31_assignsubmission_file"
    files = {f"{folder}/hw01.ipynb": room.work(), f"{folder}/timestamp.txt": "2026-01-01 10:00"}
    worksheet = room.file(
        "grades.csv",
        "Identifier,Full name,Last modified (submission),Last modified (grade)\n"
        'Participant 31,Ada Lovelace,"Saturday, 31 October 2026, 9:26 PM",-\n',
    )
    room.collect(files)
    room.mark("Ada_Lovelace")
    room.collect(files, "--roster", worksheet)
    assert scores(room) == {"Ada_Lovelace": "8"}


@pytest.mark.parametrize("given_to", ["collect", "export"])
def test_an_extension_in_moodles_worksheet_counts(room, given_to):
    room.configure(DUE)
    usual, late = '"Friday, 30 October 2026, 5:00 PM"', '"Sunday, 1 November 2026, 9:00 AM"'
    granted = '"Submitted for grading - Extension granted until: {}"'
    rows = {
        "Ada": (granted.format("Monday, 2 November 2026, 5:00 PM"), usual, ""),
        "Bo": (granted.format("Saturday, 31 October 2026, 5:00 PM"), usual, ""),
        "Cy": ("Submitted", '"Monday, 2 November 2026, 5:00 PM"', ""),
        "Di": (granted.format("02/11/2026"), usual, ""),
        "Ed": ("Submitted", usual, granted.format("Monday, 2 November 2026, 5:00 PM")),
    }

    def worksheet(rows):
        header = "Identifier,Full name,Status,Due date,Grade,Last modified (submission),"
        lines = [f"{header}Online text,Last modified (grade)"] + [
            f"Participant {number},{name} Lee,{status},{due},,{late},{text},-"
            for number, (name, (status, due, text)) in enumerate(rows.items(), 1)
        ]
        return room.file("Grades-hw01.csv", "\n".join(lines))

    files = {
        f"{name} Lee_{number}_assignsubmission_file/hw01.ipynb": room.work()
        for number, name in enumerate(rows, 1)
    }
    first = rows if given_to == "collect" else dict.fromkeys(rows, ("Submitted", usual, ""))
    room.collect(files, "--roster", worksheet(first))
    room.mark(*room.submitted())
    options = ["--gradebook", worksheet(rows)] if given_to == "export" else []
    room.export("moodle", *options)
    assert list(scores(room).values()) == ["10", "9", "10", "10", "8"]
    assert [row["status"] for row in room.marks().values()].index("late-undecided") == 3


@pytest.mark.parametrize(
    "settings, cause",
    [
        (DUE.replace("New_York", "New York"), "such as 'America/New_York'"),
        (DUE.replace('"America/New_York"', "5"), "timezone is 5"),
        (DUE.replace('timezone = "America/New_York"', ""), "has no time zone"),
        (DUE.replace("penalty_per_day", "penalty_a_day"), "Did you mean 'penalty_per_day'?"),
        (DUE.replace("[deadlines]", "[deadline]"), "Did you mean 'deadlines'?"),
        (DUE.replace("[deadlines]", "[course]"), "unknown key 'timezone' in [course]"),
        (DUE.replace("hw01", "hw1"), "unknown key 'hw1'"),
        (DUE + "extension.ada = 1", "Did you mean 'extensions'?"),
        (DUE + "extensions = 1", "must be a table"),
        (DUE + "extensions.ada = 2026-10-01", "after the due date"),
        (DUE + "extensions.ada = 1e99", "from 0 to"),
        (DUE + "penalty_per_day = -1", "number of points"),
        (DUE + "penalty_per_day = nan", "number of points"),
        (POLICY + '[deadlines.hw02]\ndue = "10/11/2026"', "must be a date"),
        (POLICY + "[deadlines.hw01]", "needs a line such as due"),
        ("[collect]\nfile_mb = 0", "above 0"),
    ],
)
def test_a_mistake_in_the_settings_is_an_error(room, settings, cause):
    room.configure(settings)
    assert cause in room.refusal("collect", "hw01", room.download({"a/a.ipynb": room.work()}))


def test_the_commented_examples_work(room):
    text = (ROOT / "variates.toml").read_text("utf-8").replace("hw04", "hw01")
    room.configure(re.sub(r"^# (?=\[|\w+ = )", "", text, flags=re.MULTILINE))
    hand_in(room, alovelace="10-07-17-00-00", ghopper="10-01-12-00-00")
    assert scores(room) == {"alovelace": "10", "ghopper": "9"}
