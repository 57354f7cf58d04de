"""Recognising the instructor's cells in a submission: by metadata, else by id, else by text."""

import re

from nbformat import NotebookNode

from variates_teach.grading.assignment.master import Master, MasterCell, Role, grade_id, role_of
from variates_teach.grading.assignment.statements import compiles
from variates_teach.grading.repair.draft import SubmittedCell, single_spaced
from variates_teach.submissions.reading import Unreadable
from variates_teach.support.files import MB
from variates_teach.support.status import Status
from variates_teach.support.wording import short_list

MOST_CODE_MB = 2
# A cell is an edited copy of another if they share at least this fraction of their words.
ALIKE = 0.6
# A notebook is this homework if it has at least this fraction of the instructor's cells.
RECOGNISED = 0.4

_ANSWERS = (Role.ANSWER, Role.WRITTEN)
# Stands for a test that the instructor has since removed.
RETIRED = MasterCell(NotebookNode(source=""), "", Role.TEST, "", None)


def identify(master: Master, notebook: NotebookNode) -> list[SubmittedCell]:
    if sum(len(cell.source) for cell in notebook.cells if cell.cell_type == "code") > (
        MOST_CODE_MB * MB
    ):
        raise Unreadable(
            Status.TOO_LARGE, f"holds more than the limit of {MOST_CODE_MB} MB of code"
        )
    pieces = [
        SubmittedCell(
            number, cell.cell_type == "code", cell.source, None, cell.get("attachments", {})
        )
        for number, cell in enumerate(notebook.cells, 1)
    ]
    _match_by_metadata(master, notebook, pieces)
    _match_by_text(master, pieces)
    _match_edited(master, pieces)
    _refuse_another_homework(master, notebook, pieces)
    return _rejoined([piece for piece in pieces if piece.part or piece.source.strip()])


def defines(piece: SubmittedCell, names: set[str]) -> bool:
    """Whether `piece` has a `def` or `class` of one of `names`, even with a syntax error."""
    return not names.isdisjoint(re.findall(r"^(?:def|class) +(\w+)", piece.source, re.MULTILINE))


def _match_by_metadata(master: Master, notebook: NotebookNode, pieces: list[SubmittedCell]) -> None:
    by_grade_id = {part.grade_id: part for part in master.parts if part.grade_id}
    # Tools that strip metadata may number the cells. Such ids do not identify a cell.
    by_id = {
        part.cell.id: part
        for part in master.with_role(*_ANSWERS)
        if not re.fullmatch(r"(cell-)?\d{0,4}", part.cell.get("id", ""))
    }
    for piece, cell in zip(pieces, notebook.cells, strict=True):
        piece.part = by_grade_id.get(grade_id(cell)) or by_id.get(cell.get("id"))
        if piece.part is None and grade_id(cell) and role_of(cell) is Role.TEST:
            piece.part = RETIRED


def _match_by_text(master: Master, pieces: list[SubmittedCell]) -> None:
    """Match cells by their text. If several have the same text, take the next one in order."""
    by_text: dict[str, list[MasterCell]] = {}
    for part in master.parts:
        by_text.setdefault(single_spaced(part.released), []).append(part)
    position = {part: index for index, part in enumerate(master.parts)}
    taken = {piece.part for piece in pieces}
    last = -1
    for piece in pieces:
        if piece.part is None and piece.source.strip():
            same = by_text.get(single_spaced(piece.source), [])
            free = [part for part in same if part not in taken]
            piece.part = next(iter([p for p in free if position[p] > last] or free or same), None)
            taken.add(piece.part)
        if piece.part in position:
            last = position[piece.part]


def _match_edited(master: Master, pieces: list[SubmittedCell]) -> None:
    taken = {piece.part for piece in pieces}
    unknown = {piece: _words(piece.source) for piece in pieces if piece.part is None}
    for part in master.parts:
        words = _words(part.released)
        if part in taken or part.role in _ANSWERS or not words:
            continue
        text = single_spaced(part.released)
        likeness = {
            piece: 1
            if single_spaced(piece.source).startswith(text)
            else len(its & words) / len(its | words)
            for piece, its in unknown.items()
            if piece.is_code == (part.role is not Role.TEXT)
        }
        best = max(likeness, key=likeness.__getitem__, default=None)
        if best is not None and likeness[best] >= ALIKE:
            best.part = part
            del unknown[best]


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def _refuse_another_homework(
    master: Master, notebook: NotebookNode, pieces: list[SubmittedCell]
) -> None:
    texts = {single_spaced(part.released) for part in master.parts} - {""}
    found = texts & {single_spaced(piece.source) for piece in pieces}
    answers = {grade_id(cell) for cell in notebook.cells if role_of(cell) is Role.ANSWER}
    ours = {part.grade_id for part in master.with_role(Role.ANSWER)}
    foreign = sorted(answers - ours)
    wanted = {name for part in master.parts for name in part.wanted}
    if len(found) >= RECOGNISED * len(texts) or len(answers & ours) > len(foreign):
        return
    if foreign:
        cause = f"its questions are {short_list(foreign, 4)[:200]}"
    elif any(defines(p, wanted) or (p.part and p.part.role is Role.ANSWER) for p in pieces):
        return
    else:
        cause = "it has none of its questions"
    raise Unreadable(Status.WRONG_HOMEWORK, f"is not the notebook of {master.name}: {cause}")


def _rejoined(pieces: list[SubmittedCell]) -> list[SubmittedCell]:
    """Join cells that the student split in the middle of a function."""
    runs: list[list[SubmittedCell]] = []
    for piece in pieces:
        first = runs[-1][0] if runs else None
        if first and _may_continue(first, piece):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    result = []
    for run in runs:
        while len(run) > 1 and (length := _split_length(run)):
            run[0].source = "\n".join(piece.source for piece in run[:length])
            run[0].part = next((piece.part for piece in run[:length] if piece.part), None)
            del run[1:length]
        result += run
    return result


def _may_continue(first: SubmittedCell, piece: SubmittedCell) -> bool:
    parts = {first.part, piece.part} - {None}
    return (
        first.is_code
        and piece.is_code
        and len(parts) <= 1
        and all(part and part.role is Role.ANSWER for part in parts)
        and re.match(r"(?:[ \t]*\n|#.*\n)*+[ \t]+\S", piece.source) is not None
    )


def _split_length(run: list[SubmittedCell], most: int = 10) -> int:
    """How many cells at the start of `run` compile only when joined, or 0."""
    for length in range(min(len(run), most), 1, -1):
        sources = [piece.source for piece in run[:length]]
        if not all(map(compiles, sources)) and compiles("\n".join(sources)):
            return length
    return 0
