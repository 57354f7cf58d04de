"""Finding the code that answers each question, wherever the student put it."""

import difflib
import re

from variates_teach.grading.assignment.master import Master, MasterCell, Role
from variates_teach.grading.assignment.statements import (
    Statement,
    bound,
    compiles,
    defining_statements,
    joined,
    read,
    statements,
)
from variates_teach.grading.repair.draft import Draft, SubmittedCell, cell_numbers, single_spaced
from variates_teach.grading.repair.matching import defines

_FENCE = re.compile(r"^ *```.*\n?", re.MULTILINE)


def choose_answers(draft: Draft) -> None:
    answers = draft.master.with_role(Role.ANSWER)
    for answer in answers:
        _take_answer_cell(draft, answer)
    for answer in answers:
        if answer not in draft.filled:
            _take_other_cell(draft, answer)
    for answer in answers:
        _flag_misnamed(draft, answer)


def is_placeholder(statement: Statement, master: Master) -> bool:
    """Whether `statement` defines a name that an answer must define, but only as a stub."""
    for answer in master.with_role(Role.ANSWER):
        if statement.binds & answer.wanted:
            stub = defining_statements(answer.wanted & statement.binds, statements(answer.released))
            asks_for_function = any(each.kind == "definition" for each in stub)
            if statement.shape in {each.shape for each in stub} or (
                asks_for_function and statement.kind == "literal"
            ):
                return True
            return statement.is_stub and (asks_for_function or statement.kind == "definition")
    return False


def _answering(piece: SubmittedCell, answer: MasterCell, master: Master) -> list[Statement]:
    found = [each for each in piece.statements if each.binds & answer.wanted]
    return [each for each in found if not is_placeholder(each, master)]


def _is_blank(piece: SubmittedCell, answer: MasterCell) -> bool:
    if single_spaced(piece.source) == single_spaced(answer.released):
        return True
    # In code that a person marks, a comment may be the answer.
    if answer.points is not None and piece.source.strip():
        return False
    given = {each.shape for each in statements(answer.released)}
    return compiles(piece.source) and all(
        each.shape in given or (each.is_stub and each.binds <= answer.wanted)
        for each in piece.statements
    )


def _take_answer_cell(draft: Draft, answer: MasterCell) -> None:
    """Choose the answer among the copies of its cell.

    Other copies with work in them stay in place, as the student's own cells.
    """
    copies = draft.copies_of(answer)
    blanks = [piece for piece in copies if _is_blank(piece, answer)]
    worked = [piece for piece in copies if piece.is_code and piece not in blanks]
    if len(copies) > 1:
        draft.notes.append(f"The answer cell of {answer.grade_id} occurs {len(copies)} times.")
    if worked:
        defining = [piece for piece in worked if _answering(piece, answer, draft.master)]
        draft.fill(answer, _tested_version(draft, answer, defining or worked[:1]))
    elif blanks:
        draft.holders[answer] = blanks[0]
    draft.spare += blanks
    draft.pieces = [p for p in draft.pieces if p not in blanks or p is draft.holders.get(answer)]


def _take_other_cell(draft: Draft, answer: MasterCell) -> None:
    master, own = draft.master, draft.own()
    anywhere = bool(answer.wanted) and answer.wanted <= master.wanted_once()
    start, end = _surroundings(master, answer)
    near = [piece for piece, above in own.items() if start <= above < end]
    pool = list(own) if anywhere else near
    code = [piece for piece in pool if piece.is_code]
    text = [piece for piece in own if not piece.is_code and (piece.part is answer or piece in pool)]
    for candidates in (
        [piece for piece in code if _answering(piece, answer, master)],
        [piece for piece in text if piece.part is answer or _is_code_for(piece, answer, master)],
        [piece for piece in code if not piece.statements and defines(piece, answer.wanted)],
        [piece for piece in near if piece.is_code and not answer.wanted][:1],
    ):
        if candidates:
            chosen = _tested_version(draft, answer, candidates)
            where = cell_numbers([chosen.number])
            if not chosen.is_code:
                chosen.is_code, chosen.source = True, _FENCE.sub("", chosen.source)
                where += ", which was not a code cell"
            draft.fill(answer, chosen)
            draft.notes.append(f"The answer to {answer.grade_id} was taken from {where}.")
            return
    for other in list(draft.filled.values()) if anywhere else []:
        found = _answering(other, answer, master)
        if found and all(each.kind == "definition" for each in found):
            draft.filled[answer] = SubmittedCell(other.number, True, joined(found))
            where = cell_numbers([other.number])
            draft.notes.append(f"The answer to {answer.grade_id} was taken from {where}.")
            return


def _is_code_for(piece: SubmittedCell, answer: MasterCell, master: Master) -> bool:
    return bool(_answering(SubmittedCell(0, True, _FENCE.sub("", piece.source)), answer, master))


def _surroundings(master: Master, answer: MasterCell) -> tuple[int, int]:
    """Positions of the last graded cell above the answer, and of the first one below it."""
    position = master.parts.index(answer)
    graded = [i for i, p in enumerate(master.parts) if p.role in (Role.ANSWER, Role.TEST)]
    start = max((i for i in graded if i < position), default=-1)
    return start, min((i for i in graded if i > position), default=len(master.parts))


def _tested_version(
    draft: Draft, answer: MasterCell, candidates: list[SubmittedCell]
) -> SubmittedCell:
    """The candidate that a run from the top would test.

    That is the last one above the question's first test, or else the last of all.
    """
    tests = [draft.holders[t].number for t in draft.master.tests_of(answer) if t in draft.holders]
    above = [piece for piece in candidates if tests and piece.number <= min(tests)]
    return (above or candidates)[-1]


def _flag_misnamed(draft: Draft, answer: MasterCell) -> None:
    code = [piece for piece in draft.pieces if piece.is_code]
    # Consider only names that the instructor's cells use. A model answer may define others.
    asked = answer.wanted & read(draft.master.statements(Role.GIVEN, Role.LOCKED, Role.TEST))
    if not asked or any(_answering(piece, answer, draft.master) for piece in code):
        return
    wanted = {name for part in draft.master.parts for name in part.wanted}
    definitions = [each for piece in code for each in piece.statements if each.kind == "definition"]
    unused = bound(each for each in definitions if not each.is_stub) - read(definitions) - wanted
    unused -= bound(s for part in draft.master.parts for s in statements(part.released))
    in_its_cell = bound(draft.filled[answer].statements) if answer in draft.filled else set()
    for name in sorted(asked - in_its_cell):
        guesses = sorted(unused & in_its_cell) or difflib.get_close_matches(name, sorted(unused), 1)
        if guesses:
            draft.flags.append(f"Nothing defines {name}, but {guesses[0]} may be it, misnamed.")
