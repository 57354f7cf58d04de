"""Copying definitions up, when they are below the code that needs them.

Students run cells in any order. So a helper or an import below its use may have worked for them.
"""

import builtins
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from variates_teach.grading.assignment.master import Role
from variates_teach.grading.assignment.statements import (
    Statement,
    bound,
    defining_statements,
    joined,
    read,
    statements,
)
from variates_teach.grading.repair.code_answers import is_placeholder
from variates_teach.grading.repair.draft import Draft, SubmittedCell, cell_numbers
from variates_teach.grading.repair.layout import Step, own_step

_ALIAS = re.compile(r"\w+ *= *\w+ *(#.*)?")


@dataclass(frozen=True)
class _Source:
    """A cell's statements. Spare cells have a `position` past the end."""

    position: int
    step: Step
    statements: tuple[Statement, ...]

    @property
    def number(self) -> int:
        return self.step.piece.number if self.step.piece else 0


def hoist_definitions(draft: Draft, steps: list[Step]) -> tuple[list[Step], dict[str, list[str]]]:
    """Insert steps that define names before their use.

    Returns the new steps, and by question the messages about conflicting definitions.
    """
    supplier = _Hoister(draft, steps)
    return [each for source in supplier.sources for each in supplier.visit(source)], supplier.doubts


class _Hoister:
    def __init__(self, draft: Draft, steps: list[Step]) -> None:
        self.draft = draft
        self.sources = [_source(position, step) for position, step in enumerate(steps)]
        self.doubts: dict[str, list[str]] = defaultdict(list)
        self.wanted = {name for part in draft.master.parts for name in part.wanted}
        self.wanted_once = draft.master.wanted_once()
        self.functions = self.wanted_once & {
            name
            for part, piece in draft.filled.items()
            for each in piece.statements
            for name in each.binds & part.wanted
            if each.kind == "definition" and not each.is_stub
        }
        self.asked: set[str] = set()
        self.has_star_import = False
        # Where each name got its present value, and the names that this value uses.
        self.known: dict[str, tuple[_Source, set[str]]] = {}
        self.providers: dict[str, list[_Source]] = defaultdict(list)
        spare = [_source(len(steps), own_step(piece)) for piece in draft.spare]
        for source in [*self.sources, *spare]:
            real = [each for each in source.statements if not is_placeholder(each, draft.master)]
            if source.step.piece is None:
                real = [each for each in real if each.kind in ("import", "definition")]
            for name in bound(real):
                self.providers[name].append(source)

    def visit(self, source: _Source) -> list[Step]:
        step, part = source.step, source.step.part
        brought: list[tuple[_Source, Statement]] = []
        if part is not None:
            self.asked |= part.wanted
        if part is not None and part.role in (Role.TEST, Role.LOCKED):
            used = self._follow(read(statements(part.cell.source)) & self.asked, source, brought)
            for name in sorted(used & self.known.keys()):
                self.known[name][0].step.is_needed = True
                self._doubt(name, part.question)
        for each in source.statements:
            if step.piece is not None and each.kind != "expression":
                self._follow(each.reads_now - each.binds, source, brought)
            self._learn(each, source)
        return [self._step_of(brought), step] if brought else [step]

    def _learn(self, statement: Statement, source: _Source) -> None:
        is_star = statement.kind == "import" and "*" in statement.text
        self.has_star_import |= is_star
        is_test = source.step.part is not None and source.step.part.role is Role.TEST
        hidden = self._answers_hidden_by(statement, is_star) if source.step.part is None else set()
        for name in statement.binds | hidden:
            if name in hidden or (
                name in self.wanted
                and is_placeholder(statement, self.draft.master)
                and not _is_worked_on(name, statement, source)
            ):
                self.known.pop(name, None)
            elif not (is_test and name in self.known):
                self.known[name] = (source, set(statement.reads))
        for name in statement.changes & self.known.keys():
            if self.known[name][0] is source:
                self.known[name][1].update(statement.reads)

    def _answers_hidden_by(self, statement: Statement, is_star: bool) -> set[str]:
        """The answer functions that `statement` shadows by accident.

        For example, `from scipy.stats import pareto` in a scratch cell is not a new version of the
        answer `pareto`.
        """
        if statement.kind == "definition" or _ALIAS.fullmatch(statement.text):
            return set()
        return set(self.functions if is_star else self.functions & statement.binds)

    def _follow(
        self, names: Iterable[str], here: _Source, brought: list[tuple[_Source, Statement]]
    ) -> set[str]:
        """Every name that `names` depend on.

        Definitions of undefined ones are added to `brought`.
        """
        seen: set[str] = set()
        waiting = sorted(names)
        while waiting:
            name = waiting.pop()
            if name in seen:
                continue
            seen.add(name)
            if name not in self.known and (provider := self._provider(name, here)):
                for each in defining_statements({name}, provider.statements):
                    if not is_placeholder(each, self.draft.master):
                        brought.append((provider, each))
                        self._learn(each, provider)
            if name in self.known:
                waiting += sorted(self.known[name][1])
        return seen

    def _provider(self, name: str, here: _Source) -> _Source | None:
        if name not in self.wanted_once and (name in self.wanted or name in vars(builtins)):
            return None
        sources = [source for source in self.providers[name] if source is not here]
        if self.has_star_import:
            # The star import may have defined the name. Do not replace it by a scratch variable.
            sources = [
                s
                for s in sources
                if defining_statements({name}, s.statements)[0].kind == "definition"
            ]
        answers = [s for s in sources if s.step.part and name in s.step.part.wanted]
        later = [source for source in sources if source.position > here.position]
        return next(iter(answers or later or sources[-1:]), None)

    def _step_of(self, brought: list[tuple[_Source, Statement]]) -> Step:
        names = bound(each for _, each in brought)

        def order(item: tuple[_Source, Statement]) -> tuple[bool, int, int]:
            source, each = item
            waits = each.kind not in ("import", "definition") or bool(each.reads_now & names)
            return waits, source.position, each.line

        ordered = dict.fromkeys(each for _, each in sorted(brought, key=order))
        for source, each in brought:
            if source.number and each.binds:
                name, where = min(each.binds), cell_numbers([source.number])
                self.draft.notes.append(f"{name} was taken from {where} to where it is needed.")
        text = f"# Copied here in grading, to where it is needed.\n{joined(ordered)}"
        step = own_step(SubmittedCell(max(source.number for source, _ in brought), True, text))
        step.is_needed = True
        return step

    def _doubt(self, name: str, question: str) -> None:
        if name not in self.wanted_once:
            return
        versions = {
            tuple(each.shape for each in found): source.number
            for source in self.providers[name]
            if (found := defining_statements({name}, source.statements))
            and source.step.piece
            and (source.step.part or source.step.piece.part or found[0].kind == "definition")
        }
        if len(versions) > 1:
            doubt = (
                f"{name} is defined differently in {cell_numbers(versions.values())}. "
                f"The version in {cell_numbers([self.known[name][0].number])} was graded."
            )
            self.doubts[question].append(doubt)
            self.draft.notes.append(doubt)


def _is_worked_on(name: str, given: Statement, source: _Source) -> bool:
    """Whether the student's cell goes on to use a value given in the stub.

    If so, a line such as `nums = [3, 1, 2]` is a real definition and not a placeholder.
    """
    below = [each for each in source.statements if each.line > given.line]
    return given.kind != "definition" and source.step.piece is not None and name in read(below)


def _source(position: int, step: Step) -> _Source:
    """The statements that may be copied from `step`.

    Hidden tests are left out, because copied code appears in the feedback.
    """
    text = step.part.released if step.part and step.piece is None else step.cell.source
    return _Source(position, step, statements(text) if step.cell.cell_type == "code" else ())
