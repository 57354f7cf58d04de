import hashlib
import json

import pytest

from variates_teach.support import generated_files
from variates_teach.support.errors import CourseError
from variates_teach.support.files import read_folder
from variates_teach.support.generated_files import write_generated


def test_a_rebuild_replaces_its_own_files_and_no_others(tmp_path):
    (tmp_path / "mine.txt").write_bytes(b"mine")
    write_generated(tmp_path, "site", {"a": b"1", "old/b": b"1", "edited": b"1"})
    (tmp_path / "edited").write_bytes(b"mine")
    write_generated(tmp_path, "site", {"a": b"2"})
    assert read_folder(tmp_path) == {"a": b"2", "edited": b"mine", "mine.txt": b"mine"}


@pytest.mark.parametrize("mine", ["index.html", "assets", "edited.html", "index.html/notes"])
def test_a_file_in_the_way_stops_the_build_before_it_writes(tmp_path, mine):
    write_generated(tmp_path, "site", {"edited.html": b"1"})
    (tmp_path / mine).parent.mkdir(exist_ok=True)
    (tmp_path / mine).write_bytes(b"mine")
    before = read_folder(tmp_path)
    files = dict.fromkeys(["first", "index.html", "assets/a", "edited.html"], b"2")
    with pytest.raises(CourseError, match=f"{mine.split('/')[0]} is in the way"):
        write_generated(tmp_path, "site", files)
    assert read_folder(tmp_path) == before


def test_an_interrupted_build_can_be_repeated(tmp_path, monkeypatch):
    write_generated(tmp_path, "site", {"a": b"1", "b": b"1"})
    write = generated_files.write_atomically

    def write_until_b(path, content):
        if path.name == "b":
            raise KeyboardInterrupt
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(generated_files, "write_atomically", write_until_b)
        write_generated(tmp_path, "site", {"a": b"2", "b": b"2"})
    write_generated(tmp_path, "site", {"a": b"3", "b": b"3"})
    assert read_folder(tmp_path) == {"a": b"3", "b": b"3"}


def test_a_ledger_cannot_remove_a_file_outside_the_folder(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "mine").write_bytes(b"mine")
    ledger = {"../mine": [hashlib.sha256(b"mine").hexdigest()]}
    (tmp_path / "out" / ".variates-site.json").write_text(json.dumps(ledger))
    write_generated(tmp_path / "out", "site", {})
    assert (tmp_path / "mine").exists()
