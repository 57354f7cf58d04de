"""The JSON files in class/records/: old ones open whole, and a damaged one gives one line."""

import json

import pytest

from variates_teach.store import records
from variates_teach.store.ledger import LEDGERS
from variates_teach.store.penalties import APPLIED
from variates_teach.support.errors import CourseError

DUE = (
    '[deadlines]\ntimezone = "UTC"\npenalty_per_day = 1\n'
    "[deadlines.hw01]\ndue = 2026-10-04 17:00:00\n"
)
ATTEMPT = {
    "number": 1,
    "digest": "d",
    "time": "2026-10-05T16:00:00",
    "late": None,
    "upload": None,
    "by_hand": False,
}
CELL = {
    "notebook": "hw01",
    "question": "double_law",
    "status": "failed",
    "message": "Too large.",
    "diagnosis": "mean",
    "title": "The mean is wrong",
    "plot": None,
}
# As the first release wrote them. Never edit these: add a migration instead.
FORMAT_1 = {
    "ledger.json": {
        "format": 1,
        "entries": {
            "ada": {
                "person": {"name": "Ada Lovelace", "ids": {"moodle": "31"}, "squashed": ""},
                "attempts": [ATTEMPT],
                "placed": 1,
                "prefix": "Ada Lovelace_31_assignsubmission_file/",
            }
        },
        "roster": [
            {"name": "Ada Lovelace", "ids": {"username": "ada"}, "squashed": ""},
            {"name": "Bob Byte", "ids": {"username": "bob"}, "squashed": ""},
        ],
    },
    "intake/ada.json": {
        "format": 1,
        "student": "ada",
        "status": "collected",
        "file": "hw01.ipynb",
        "message": "",
        "notes": ["A note of collect."],
    },
    "outcome/ada.json": {
        "format": 1,
        "student": "ada",
        "status": "graded",
        "message": "",
        "fingerprint": "f",
        "notes": ["A note of grade."],
        "flags": [],
        "cells": [CELL],
        "work": "w",
    },
    "deadline-applied.json": {"extensions": [], "handed_in": []},
}


@pytest.fixture
def folder(room):
    room.configure(DUE)
    room.collect({"ada/hw01.ipynb": room.work()})
    room.mark("ada", law=0)
    folder = room.course.class_folder / "records" / "hw01"
    (folder / "outcome").mkdir()
    for name, content in FORMAT_1.items():
        (folder / name).write_text(json.dumps(content))
    return folder


def test_the_first_format_opens_whole(room, folder):
    assert room.rows("moodle")[1:] == [["Participant 31", "Ada Lovelace", "4", "-"]]
    assert room.marks()["bob"]["status"] == "missing"
    room.run("feedback", "hw01")
    for text in ("A note of collect.", "A note of grade.", "The mean is wrong"):
        assert text in room.page("ada")
    assert records.load_outcome(room.course, "hw01", "ada").work == "w"


def damaged(content):
    """Text that is no JSON, JSON of other shapes, and each field absent or of another type."""
    yield from ("", "\0\0", json.dumps(content)[:-9], "[" * 100_000, "[]", "null", "{}")
    yield json.dumps(content | {"format": "1"})
    yield json.dumps(content | {"format": 0})
    yield json.dumps(content | {"a\nb": 1})
    for key in content.keys() - {"format"}:
        yield json.dumps(content | {key: 7})
    yield json.dumps(dict(list(content.items())[:-1]))


def test_a_damaged_file_gives_one_line(room, folder):
    for name, content in FORMAT_1.items():
        (folder / name).write_text("[]")
        message = room.refusal("export", "hw01", "--output", room.scratch / "marks.csv")
        assert f"{folder / name} is damaged (its content is not an object)" in message
        (folder / name).write_text(json.dumps(content))


def test_every_kind_of_damage_is_named(tmp_path):
    def refusal(store, text):
        (tmp_path / "record.json").write_text(text)
        with pytest.raises(CourseError) as error:
            store.load(tmp_path / "record.json")
        assert "\n" not in str(error.value)
        return str(error.value)

    stores = (LEDGERS, records.INTAKES, records.OUTCOMES, APPLIED)
    for store, content in zip(stores, FORMAT_1.values(), strict=True):
        for text in damaged(content):
            assert "is damaged (" in refusal(store, text), text[:100]
        assert "newer Variates" in refusal(store, json.dumps(content | {"format": 99}))
    ledger = json.dumps(FORMAT_1["ledger.json"])
    for old, new, cause in [
        ('"31"', "31", "entries.ada.person.ids.moodle is not text"),
        ('"placed": 1', '"placed": true', "entries.ada.placed is not a whole number"),
        ("2026-10-05T16", "yesterday", "yesterday"),
        ("2026-10-05T16", "0001-01-01T00", "is no hand-in time"),
    ]:
        assert cause in refusal(LEDGERS, ledger.replace(old, new))


def test_a_group_that_the_first_format_took_for_a_participant(room, folder):
    ledger = json.dumps(FORMAT_1["ledger.json"]).replace("Ada Lovelace", "Team A", 1)
    (folder / "ledger.json").write_text(ledger)
    text = "Identifier,Full name,Group,Grade\nParticipant 31,Bob Byte,Team B,\n"
    text += "Participant 8,Ada Lovelace,Team A,"
    rows = room.rows("moodle", "--gradebook", room.file("worksheet.csv", text))
    assert [row[-1] for row in rows[1:]] == ["", "4"]
    assert json.loads((folder / "ledger.json").read_bytes())["format"] == 2
