"""The JSON files in class/records/: old ones open whole, and a damaged one gives one line."""

import json

import pytest

from variates_teach import records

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
        "roster": [{"name": "Bob Byte", "ids": {"username": "bob"}, "squashed": ""}],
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
    def refusal(name, text):
        (folder / name).write_text(text)
        message = room.refusal("export", "hw01", "--output", room.scratch / "marks.csv")
        (folder / name).write_text(json.dumps(FORMAT_1[name]))
        return message.removeprefix(f"Error: {folder / name} ")

    for name, content in FORMAT_1.items():
        for text in damaged(content):
            assert refusal(name, text).startswith("is damaged ("), text[:100]
        assert "newer Variates" in refusal(name, json.dumps(content | {"format": 99}))
    ledger = json.dumps(FORMAT_1["ledger.json"])
    for old, new, cause in [
        ('"31"', "31", "entries.ada.person.ids.moodle is not text"),
        ('"placed": 1', '"placed": true', "entries.ada.placed is not a whole number"),
        ("2026-10-05T16", "yesterday", "yesterday"),
        ("2026-10-05T16", "0001-01-01T00", "is no hand-in time"),
    ]:
        assert cause in refusal("ledger.json", ledger.replace(old, new))
