"""Restoring the instructor's text, locked and test cells, and keeping what students added."""

from variates_teach.grading.assignment.master import MasterCell, Role
from variates_teach.grading.assignment.statements import bound, imported, joined, statements
from variates_teach.grading.repair.draft import Draft, SubmittedCell, single_spaced
from variates_teach.grading.repair.matching import RETIRED
from variates_teach.support.wording import short_list

# A text cell that grew by fewer characters than this was probably reworded by the instructor.
SHORTEST_ADDITION = 40


def restore_instructors_cells(draft: Draft) -> None:
    kept: list[SubmittedCell] = []
    edited, repeated = [], []
    for piece in draft.pieces:
        part = piece.part
        if part is None or part.role in (Role.ANSWER, Role.WRITTEN):
            kept.append(piece)
            continue
        same = single_spaced(piece.source) == single_spaced(part.released)
        is_first = part is not RETIRED and draft.holders.setdefault(part, piece) is piece
        holder = [piece] if is_first else []
        if part.role is Role.GIVEN and not same:
            kept.append(piece)
            if is_first and piece.is_code:
                draft.filled[part] = piece
        elif part.role is Role.TEXT:
            kept += holder + _added_text(part, piece)
        else:
            added = [] if same else _added_code(part, piece)
            kept += added + holder if part.role is Role.TEST else holder + added
            if part is not RETIRED and not is_first:
                repeated.append(part)
            elif part is not RETIRED and not (same and piece.is_code):
                edited.append(part)
    draft.pieces = kept
    fixed = draft.master.with_role(Role.GIVEN, Role.LOCKED, Role.TEST)
    missing = [part for part in fixed if part not in draft.holders and part.released.strip()]
    for parts, what in [
        (missing, "Missing, and put back"),
        (edited, "Not as in the instructor's copy, and replaced by it"),
        (repeated, "Found more than once, and run once"),
    ]:
        if parts:
            names = dict.fromkeys(part.grade_id or "a cell of given code" for part in parts)
            draft.notes.append(f"{what}: {short_list(list(names))}.")


def _added_text(part: MasterCell, piece: SubmittedCell) -> list[SubmittedCell]:
    given = part.released.strip()
    if piece.source.strip() == given:
        return []
    if given in piece.source:
        added = piece.source.replace(given, "", 1).strip()
    elif len(piece.source) > len(given) + SHORTEST_ADDITION or piece.source.strip() and not given:
        lines = set(map(single_spaced, given.splitlines()))
        added = "\n".join(x for x in piece.source.splitlines() if single_spaced(x) not in lines)
    else:
        return []
    return [SubmittedCell(piece.number, piece.is_code, added, None, piece.attachments)]


def _added_code(part: MasterCell, piece: SubmittedCell) -> list[SubmittedCell]:
    """The imports and helpers that the student added to a locked or test cell.

    Edited checks, and new values for the instructor's names, are left out.
    """
    given = statements(part.released)
    shapes, theirs = {each.shape for each in given}, bound(given)
    new = [each for each in piece.statements if each.shape not in shapes]
    new = [each for each in new if each.kind == "import" or not each.binds & theirs]
    if part.role is Role.TEST:
        made = bound(new) - imported(new)
        new = [each for each in new if each.binds or each.changes & made]
    return [SubmittedCell(piece.number, True, joined(new))] if new else []
