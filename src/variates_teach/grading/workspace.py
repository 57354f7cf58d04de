"""The files in a kernel's working folder: the instructor's, the student's, and the notebooks."""

import json
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from variates_teach.grading.repair.layout import Step
from variates_teach.support.files import merge_files
from variates_teach.support.wording import short_list


@dataclass
class Files:
    """The files of a working folder. `doubts` become flags if the submission loses points."""

    paths: dict[str, Path]
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def combine(given: Mapping[str, Path], editable: Iterable[str], own: Mapping[str, Path]) -> Files:
    """Merge the instructor's (`given`) and the student's (`own`) files.

    If both have a file, the instructor's is used, unless the file is `editable`.
    """
    fixed = {name: path for name, path in given.items() if name not in set(editable) & own.keys()}
    files = Files(merge_files(own, fixed))
    edited = sorted(name for name in own.keys() & fixed if _text(own[name]) != _text(fixed[name]))
    if edited:
        files.notes.append(
            f"Not as the instructor's copy, and replaced by it: {short_list(edited)}."
        )
    if modules := [name for name in edited if name.endswith(".py")]:
        files.doubts.append(
            f"The student changed {short_list(modules)}, but the instructor's copy was graded. If "
            "students are to edit it, name it in nbgrader's Autograde.exclude_overwriting."
        )
    if absent := sorted(set(editable) & given.keys() - own.keys()):
        files.doubts.append(
            f"{short_list(absent)} was not handed in. The instructor's copy was graded."
        )
    return files


def write_notebook(folder: Path, steps: Iterable[Step], metadata: object) -> Path:
    """Write the steps as a notebook that `%run` can use. Hidden tests are left out."""
    cells = []
    for number, step in enumerate(steps):
        cell = {key: value for key, value in step.cell.items() if key != "attachments"}
        cell["id"] = f"cell-{number}"
        if step.part is not None and step.piece is None:
            cell["source"] = step.part.released
        cells.append(cell)
    with tempfile.NamedTemporaryFile("w", encoding="ascii", dir=folder, delete=False) as stream:
        json.dump(
            {"nbformat": 4, "nbformat_minor": 5, "metadata": metadata, "cells": cells}, stream
        )
    return Path(stream.name)


def _text(path: Path) -> bytes:
    return path.read_bytes().replace(b"\r\n", b"\n").rstrip()
