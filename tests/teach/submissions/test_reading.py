"""The reader of submitted notebooks, on files that the tests of whole classes do not cover."""

import json

import pytest

from variates_teach.submissions.reading import Unreadable, read_notebook

TEXT = "Zoë’s carrés €"
CELL = {"cell_type": "code", "source": [TEXT], "outputs": [], "execution_count": None}
JSON = json.dumps({"cells": [CELL], "metadata": {"done": True, "at": -1.5e-7}}, ensure_ascii=False)


def status(data):
    with pytest.raises(Unreadable) as refusal:
        read_notebook(data)
    return refusal.value.status


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert read_notebook(JSON.encode(encoding)).cells[0].source == TEXT


def test_a_stray_byte_spoils_only_itself():
    data = JSON.encode().replace(b"carr", b"\xe9carr")
    assert read_notebook(data).cells[0].source == TEXT.replace("carr", "\ufffdcarr")


def test_a_file_cut_anywhere_is_truncated():
    data = JSON.encode()
    assert {status(data[:length]) for length in range(1, len(data))} == {"truncated"}


@pytest.mark.parametrize(
    "text",
    [JSON[:-1] + ",}", '{"cells": [1]}', '{"cells": [{"source": 1}]}', '{"a":' * 10**5],
    ids=len,
)
def test_other_faults_are_damage(text):
    assert status(text.encode()) == "damaged"


def test_a_cell_of_unknown_type_with_outputs_is_code():
    cells = read_notebook(JSON.replace('"code"', '"Code "').encode()).cells
    assert cells[0].cell_type == "code"
