"""The instructor's notebook as grading sees it: each cell's role, and no solutions."""

import ast
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from nbformat import NotebookNode

from variates_teach.execution.bytecode import (
    attributes_set,
    compile_cell,
    modules_imported,
    names_used,
    parse_cell,
)
from variates_teach.execution.client import KernelSetup
from variates_teach.grading.assignment.statements import (
    Statement,
    bound,
    imported,
    joined,
    read,
    statements,
)
from variates_teach.support.errors import CourseError


class Role(Enum):
    TEXT = auto()
    GIVEN = auto()  # code that the student may edit
    LOCKED = auto()
    ANSWER = auto()
    WRITTEN = auto()
    TEST = auto()


@dataclass(eq=False)
class MasterCell:
    """One cell of the instructor's notebook.

    `cell` has stubs in place of solutions, and includes the hidden tests. `released` is the text
    that students got. `question` is the grade id of the answer that the cell holds or tests.
    `wanted` are the names that an answer must define. `program` is the compiled cell. `replay` is
    the code that rebuilds its effects after a kernel restart.
    """

    cell: NotebookNode
    released: str
    role: Role
    grade_id: str
    points: float | None
    question: str = ""
    wanted: set[str] = field(default_factory=set)
    program: dict[str, Any] = field(default_factory=dict)
    replay: dict[str, Any] = field(default_factory=dict)

    @property
    def has_hidden_tests(self) -> bool:
        return self.role is Role.TEST and self.cell.source != self.released


@dataclass
class Master:
    """One of the instructor's notebooks, analysed for grading.

    Tests use the student's value of each `shared` name. For other names they prefer the
    instructor's value. `modules` are those that the instructor's cells import. `helpers` are the
    Python files beside the notebook. `patches` are the attributes that the solution sets, which a
    student may therefore set too.
    """

    name: str
    metadata: NotebookNode
    parts: list[MasterCell]
    shared: set[str] = field(default_factory=set)
    modules: set[str] = field(default_factory=set)
    helpers: list[str] = field(default_factory=list)
    used_by_tests: set[str] = field(default_factory=set)
    patches: set[str] = field(default_factory=set)
    ignored_stderr: str = ""

    def with_role(self, *roles: Role) -> list[MasterCell]:
        return [part for part in self.parts if part.role in roles]

    def tests_of(self, answer: MasterCell) -> list[MasterCell]:
        return [test for test in self.with_role(Role.TEST) if test.question == answer.grade_id]

    def wanted_once(self) -> set[str]:
        """The names that exactly one answer must define. They identify that answer in any cell."""
        uses = Counter(name for part in self.parts for name in part.wanted)
        return {name for name, number in uses.items() if number == 1}

    def allow_in_own_cells(self, patches: Collection[str]) -> None:
        """Let each of the instructor's cells assign to these attributes of modules and classes."""
        for program in (
            each for part in self.parts for each in (part.program, part.replay) if each
        ):
            program["patches"] = sorted({*program["patches"], *patches})

    def kernel_setup(
        self, shared: Collection[str], *, reserved: Collection[str] = (), is_plain: bool = False
    ) -> KernelSetup:
        return KernelSetup(
            modules=sorted(self.modules),
            helpers=self.helpers,
            used_by_tests=sorted(self.used_by_tests),
            patches=sorted(self.patches),
            shared=sorted(shared),
            reserved=sorted(reserved),
            is_plain=is_plain,
        )

    def statements(self, *roles: Role) -> list[Statement]:
        return [each for part in self.with_role(*roles) for each in statements(part.cell.source)]


def grade_id(cell: NotebookNode) -> str:
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", ""))


def role_of(cell: NotebookNode) -> Role:
    marks = cell.metadata.get("nbgrader", {})
    if marks.get("solution"):
        return Role.ANSWER if cell.cell_type == "code" else Role.WRITTEN
    if cell.cell_type != "code":
        return Role.TEXT
    if marks.get("grade"):
        return Role.TEST
    return Role.LOCKED if marks.get("locked") else Role.GIVEN


def build_master(
    name: str, stubbed: NotebookNode, released: NotebookNode, solutions: Mapping[str, str]
) -> Master:
    """Analyse and compile the instructor's notebook.

    `solutions` maps each answer's grade id to its code. The master keeps only the names from that
    code, never the code itself.
    """
    parts = [
        MasterCell(cell, shown.source, role_of(cell), grade_id(cell), _points(cell))
        for cell, shown in zip(stubbed.cells, released.cells, strict=True)
    ]
    master = Master(name, stubbed.metadata, parts)
    _assign_questions(master)
    _note_names(master, solutions)
    for number, part in enumerate(parts, 1):
        if part.role in (Role.GIVEN, Role.LOCKED, Role.TEST):
            try:
                _compile(master, part)
            except SyntaxError as error:
                if part.role is Role.TEST:
                    raise CourseError(
                        f"{name}.ipynb: the test {part.grade_id or number} is not valid Python "
                        f"(line {error.lineno}: {error.msg})."
                    ) from None
    # One cell may start a patch, and another stop it.
    master.allow_in_own_cells([name for part in parts for name in part.program.get("patches", ())])
    for answer in master.with_role(Role.ANSWER):
        with suppress(SyntaxError, ValueError):
            master.patches |= attributes_set(parse_cell(solutions.get(answer.grade_id, "")))
    return master


def _points(cell: NotebookNode) -> float | None:
    marks = cell.metadata.get("nbgrader", {})
    if not (marks.get("grade") or marks.get("task")):
        return None
    return float(marks["points"]) if isinstance(marks.get("points"), int | float) else 0.0


def _assign_questions(master: Master) -> None:
    """Set each part's `question`.

    A test belongs to the answer whose id is a prefix of its own, or else to the answer above it.
    """
    answers = [part.grade_id for part in master.with_role(Role.ANSWER)]
    above = ""
    for part in master.parts:
        if part.role in (Role.ANSWER, Role.WRITTEN):
            part.question = part.grade_id
            above = part.grade_id if part.role is Role.ANSWER else above
        elif part.role is Role.TEST:
            named = [answer for answer in answers if part.grade_id.startswith(f"{answer}_")]
            part.question = max(named, key=len, default=above or part.grade_id)


def _note_names(master: Master, solutions: Mapping[str, str]) -> None:
    instructors = master.statements(Role.GIVEN, Role.LOCKED, Role.TEST)
    data = bound(each for each in instructors if each.kind not in ("import", "definition"))
    for answer in master.with_role(Role.ANSWER):
        solution = [*statements(solutions.get(answer.grade_id, "")), *statements(answer.released)]
        made = bound(solution, imports=False)
        tested = read(s for test in master.tests_of(answer) for s in statements(test.cell.source))
        functions = bound(each for each in solution if each.kind == "definition")
        answer.wanted = made & tested or made & read(instructors) or functions
        master.shared |= made | (read(solution) & data)
    master.shared -= imported(instructors)


def _compile(master: Master, part: MasterCell) -> None:
    tree = parse_cell(part.cell.source)
    master.modules |= modules_imported(tree)
    master.shared |= {n for s in ast.walk(tree) if isinstance(s, ast.Global) for n in s.names}
    is_test = part.role is Role.TEST
    public = bound(statements(part.released))
    part.program = part.replay = compile_cell(part.cell.source, public=public, is_test=is_test)
    part.program["shown"] = part.released
    if is_test:
        master.used_by_tests |= names_used(tree)
        found = statements(part.cell.source)
        modules = imported(master.statements(Role.GIVEN, Role.LOCKED, Role.TEST))
        if all(s.kind in ("import", "expression") and s.changes <= modules for s in found):
            imports = joined(each for each in found if each.kind == "import")
            part.replay = compile_cell(imports, public=public, is_test=True)
