"""Finding the text that answers each written question."""

import re

from variates_teach.grading.assignment.master import MasterCell, Role
from variates_teach.grading.assignment.statements import compiles
from variates_teach.grading.repair.attachments import keep_names_apart
from variates_teach.grading.repair.draft import Draft, SubmittedCell, cell_numbers, single_spaced

# Text elsewhere in the notebook may be an answer if it has at least this many words.
FEWEST_WORDS = 8


def choose_written_answers(draft: Draft) -> None:
    questions = draft.master.with_role(Role.WRITTEN)
    for question in questions:
        _take_answer_cells(draft, question)
    for question in questions:
        if question not in draft.filled:
            _take_cells_in_its_place(draft, question)
    stray = [
        p.number for p in draft.own() if _is_prose(p) and len(p.source.split()) >= FEWEST_WORDS
    ]
    for question in questions:
        if stray and question not in draft.filled:
            # With its stub in place, the question would get zero and never be shown to a marker.
            pointer = "*Nothing was written here. The answer may be in another cell.*"
            draft.filled[question] = SubmittedCell(0, False, pointer)
            draft.flags.append(
                f"The cell for {question.grade_id} is blank or missing, but the text in "
                f"{cell_numbers(stray)} may be its answer."
            )


def _take_answer_cells(draft: Draft, question: MasterCell) -> None:
    copies = draft.copies_of(question)
    blank = ("", single_spaced(question.released))
    written = [piece for piece in copies if single_spaced(piece.source) not in blank]
    for piece in copies:
        # The student reused this copy of the cell for code, so it is not part of the answer.
        if piece.is_code and len(written) > 1 and not _is_prose(piece) and piece in written:
            written.remove(piece)
        elif piece not in written and draft.holders.setdefault(question, piece) is not piece:
            draft.pieces.remove(piece)
    if written:
        _merge(draft, question, written)
    if len(written) > 1 or any(piece.is_code for piece in written):
        where = cell_numbers(piece.number for piece in written)
        draft.notes.append(f"The answer to {question.grade_id} was taken from {where}.")


def _take_cells_in_its_place(draft: Draft, question: MasterCell) -> None:
    position = draft.master.parts.index(question)
    own = draft.own().items()
    found = [
        piece for piece, above in own if position - 1 <= above <= position and _is_prose(piece)
    ]
    if found:
        _merge(draft, question, found)
        where = cell_numbers(piece.number for piece in found)
        draft.notes.append(f"The answer to {question.grade_id} was taken from {where}.")


def _merge(draft: Draft, question: MasterCell, pieces: list[SubmittedCell]) -> None:
    first = pieces[0]
    keep_names_apart(pieces)
    first.source = "\n\n".join(dict.fromkeys(piece.source for piece in pieces))
    first.attachments = {name: a for piece in pieces for name, a in piece.attachments.items()}
    draft.pieces = [piece for piece in draft.pieces if piece not in pieces[1:]]
    draft.fill(question, first)


def _is_prose(piece: SubmittedCell) -> bool:
    """Whether `piece` is prose. Sentences and comments typed into a code cell count too."""
    if not piece.is_code:
        return True
    if piece.statements and not re.fullmatch(r"\s*('''|\"\"\").*\1\s*", piece.source, re.DOTALL):
        return False
    words = piece.source.split()
    plain = [word for word in words if word.strip("#'\",.;:()").isalpha()]
    is_broken_code = not compiles(piece.source) and re.search(r"^def ", piece.source, re.MULTILINE)
    return len(plain) >= max(4, len(words) / 2) and not is_broken_code
