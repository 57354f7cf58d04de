"""Finding the notebook to grade among the files of one attempt."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from nbformat import NotebookNode

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook
from variates_teach.submissions.download import (
    Member,
    Refused,
    SizeLimits,
    inner_members,
    over_limit,
)
from variates_teach.submissions.own_files import OwnFile, beside_notebooks
from variates_teach.submissions.reading import Unreadable, read_notebook
from variates_teach.support.files import MB
from variates_teach.support.status import Status
from variates_teach.support.wording import short_list

DEEPEST_ZIP = 3
NOT_ARCHIVES = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".npz", ".whl", ".pages")


@dataclass(frozen=True)
class File:
    """A submitted file, or why it cannot be read. `number` is Canvas's upload number."""

    name: str
    content: bytes | Refused
    number: int | None = None


@dataclass(frozen=True)
class Candidate:
    name: str
    content: bytes
    number: int | None
    cells: tuple[str, ...]


@dataclass
class Choice:
    """The notebooks to grade, keyed by the instructor's file name, and their supporting files."""

    notebooks: dict[str, Candidate] = field(default_factory=dict)
    files: dict[str, OwnFile] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class Chooser:
    def __init__(self, course: Course, homework: str, limits: SizeLimits) -> None:
        self.homework, self.limits = homework, limits
        self.notebooks = [path.name for path in course.source_notebooks(homework)]
        self.traits: dict[tuple[str, str], set[str]] = {}
        self.blanks: set[tuple[str, ...]] = set()
        for name in course.homeworks():
            for path in course.source_notebooks(name):
                # Another homework may be half written; that is no reason to stop.
                source = load_notebook(path) if name == homework else _read(path.read_bytes())
                self.traits[name, path.name] = _traits(source) if source else set()
        own = (trait for name in self.notebooks for trait in self.traits[homework, name])
        self.functions = {trait for trait in own if trait.startswith("def ")}
        # Traits that all homeworks share, such as the set-up cell, identify none of them.
        self.common = set.intersection(*self.traits.values()) if len(self.traits) > 1 else set()
        for path in course.lectures.glob("*.ipynb"):
            if lecture := _read(path.read_bytes()):
                # Students may copy a lecture's functions, so only its text identifies it.
                self.traits[f"lecture {path.stem}", path.name] = _prose(lecture)
        for path in (course.released / homework).glob("*.ipynb"):
            if blank := _read(path.read_bytes()):
                self.blanks.add(_cells(blank))

    def choose(self, files: Sequence[File]) -> Choice:
        """Choose the notebooks to grade. Raises `Refused` if there are none or it is ambiguous."""
        found: dict[str, list[Candidate]] = {name: [] for name in self.notebooks}
        strays: list[Candidate] = []
        refusals: list[Refused] = []
        plain, zips = _unzipped(files, self.limits)
        for file in plain:
            try:
                target, candidate = self._recognise(file)
                (found[target] if target else strays).append(candidate)
            except Refused as refusal:
                refusals.append(Refused(refusal.status, refusal.cause, file.name))
        refusals.sort(key=_refusal_priority)
        # A notebook that resembles no homework is left for grading to judge.
        if len(found) == 1 and not any(found.values()):
            found, strays = {self.notebooks[0]: strays}, []
        if not any(found.values()):
            names = short_list([stray.name for stray in strays])
            unknown = Refused(Status.WRONG_HOMEWORK, f"is no notebook of {self.homework}", names)
            nothing = Refused(Status.EMPTY, "holds no files", "the submission")
            raise unknown if strays else next(iter(refusals), nothing)

        choice = Choice()
        for target, candidates in found.items():
            if candidates:
                choice.notebooks[target] = self._pick(target, candidates, choice.notes)
            else:
                choice.notes.append(f"Nothing was handed in for {target}.")
        lost = [refusal for refusal in refusals if ".ipynb" in refusal.file.casefold()]
        if lost and all(chosen.cells in self.blanks for chosen in choice.notebooks.values()):
            # The work is probably in the file that cannot be read, and the blank would earn zero.
            raise lost[0]
        versions = {candidate.name for candidates in found.values() for candidate in candidates}
        choice.files = self._own_files(choice, [f for f in plain if f.name not in versions], zips)
        placed = {file.origin for file in choice.files.values()}
        others = [stray.name for stray in strays] + [refusal.file for refusal in refusals]
        choice.notes += [f"{r.file} {r.cause}." for r in lost[:3] if r.file not in placed]
        if unused := [name for name in others if name not in placed]:
            choice.notes.append(f"Kept, but not graded: {short_list(unused)}.")
        if choice.files:
            choice.notes.append(f"Handed in with the notebook: {short_list(sorted(choice.files))}.")
        return choice

    def _own_files(
        self, choice: Choice, others: list[File], zips: list[File]
    ) -> dict[str, OwnFile]:
        notebooks = list(choice.notebooks.values())
        # A zip that holds no notebook may be data that the code opens as a zip.
        data = [z for z in zips if not any(n.name.startswith(f"{z.name}/") for n in notebooks)]
        files = [
            OwnFile(file.name, file.content, file.number)
            for file in [*others, *data]
            if isinstance(file.content, bytes)
        ]
        text = "\n".join(cell for notebook in notebooks for cell in notebook.cells)
        placed = beside_notebooks(
            [n.name for n in notebooks], text, files, {file.name for file in zips}
        )
        graded = {name.casefold() for name in self.notebooks}
        return {n: f for n, f in placed.items() if n.casefold().partition("/")[0] not in graded}

    def _recognise(self, file: File) -> tuple[str | None, Candidate]:
        if isinstance(file.content, Refused):
            raise file.content
        try:
            notebook = read_notebook(file.content)
        except Unreadable as error:
            raise Refused(error.status, error.message) from None
        traits = _traits(notebook)
        name = PurePosixPath(file.name).name.casefold()

        def likeness(key: tuple[str, str]) -> tuple[int, bool, bool]:
            return (
                len(traits & self.traits[key]),
                key[0] == self.homework,
                key[1].casefold() == name,
            )

        homework, target = best = max(self.traits, key=likeness)
        telling = (traits & self.traits[best]) - self.common
        # Answers that were typed into another notebook are still answers.
        answered = self.functions and self.functions <= traits
        if homework != self.homework and telling and not answered:
            raise Refused(
                Status.WRONG_HOMEWORK, f"is the notebook of {homework}, not {self.homework}"
            )
        candidate = Candidate(file.name, file.content, file.number, _cells(notebook))
        known = homework == self.homework and (telling or target.casefold() == name)
        return target if known else None, candidate

    def _pick(self, target: str, candidates: list[Candidate], notes: list[str]) -> Candidate:
        ordered = sorted(candidates, key=lambda c: (c.name != target, len(c.name), c.name))
        distinct = list({c.cells: c for c in reversed(ordered)}.values())[::-1]
        worked = [c for c in distinct if c.cells not in self.blanks] or distinct
        if len(worked) < len(distinct):
            notes.append(f"An untouched copy of {target} was set aside.")
        saved = [c for c in worked if not c.name.endswith("-checkpoint.ipynb")]
        if 0 < len(saved) < len(worked):
            notes.append("A checkpoint was set aside.")
            worked = saved
        chosen = worked[0]
        if len(worked) > 1:
            # Canvas renames a second upload of hw04.ipynb to hw04-1.ipynb.
            stems = {re.sub(r"-\d+(?=\.)", "", c.name) for c in worked}
            if len(stems) > 1 or len({c.number for c in worked} - {None}) < len(worked):
                names = " and ".join(sorted(c.name for c in worked)[:8])
                raise Refused(Status.AMBIGUOUS, "differ, and nothing says which one counts", names)
            chosen = max(worked, key=lambda c: c.number or 0)
            notes.append(f"Of {len(worked)} uploads, the last counts: {chosen.name}.")
        if len(distinct) < len(candidates):
            notes.append("The same notebook was handed in more than once; one copy counts.")
        if PurePosixPath(chosen.name).name != target:
            notes.append(f"{chosen.name} was taken as {target}.")
        return chosen


def read_files(named: Sequence[tuple[str, Member, int | None]], limits: SizeLimits) -> list[File]:
    """Read each (name, member, number). If together they exceed a limit, return one refusal."""
    total = sum(member.size for _, member, _ in named if member.size <= limits.file_mb * MB)
    for amount, key, most in (
        (len(named), "student_files", limits.student_files),
        (total, "student_mb", limits.student_mb * MB),
    ):
        if amount > most:
            names = short_list([name for name, _, _ in named], 3)
            refusal = Refused(Status.TOO_LARGE, over_limit(amount, limits, key))
            return [File(f"the submission ({names})", refusal)]
    return [File(name, _content(member, limits), number) for name, member, number in named]


def _content(member: Member, limits: SizeLimits) -> bytes | Refused:
    try:
        return member.read(limits)
    except Refused as refusal:
        return refusal


def _unzipped(files: Sequence[File], limits: SizeLimits) -> tuple[list[File], list[File]]:
    """Unpack the zips among `files`. Return all the plain files, and the zips themselves.

    The size limits apply to all the zips together.
    """
    plain: list[File] = []
    zips: list[File] = []
    waiting = [(file, 1) for file in files]
    size = number = 0
    while waiting:
        file, depth = waiting.pop(0)
        content = file.content
        zipped = isinstance(content, bytes) and content.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        if isinstance(content, Refused) or not zipped or file.name.endswith(NOT_ARCHIVES):
            plain.append(file)
            continue
        try:
            if depth > DEEPEST_ZIP:
                raise Refused(Status.TOO_LARGE, f"is a zip nested more than {DEEPEST_ZIP} deep")
            members = inner_members(content, limits)
            if not members:
                raise Refused(Status.EMPTY, "is a zip with no files in it")
            if (number := number + len(members)) > limits.student_files:
                raise Refused(Status.TOO_LARGE, over_limit(number, limits, "student_files"))
            size += sum(member.size for member in members if member.size <= limits.file_mb * MB)
            if size > limits.student_mb * MB:
                raise Refused(Status.TOO_LARGE, over_limit(size, limits, "student_mb"))
        except Refused as refusal:
            plain.append(File(file.name, refusal))
            continue
        zips.append(file)
        waiting += [
            (File(f"{file.name}/{member.path}", _content(member, limits), file.number), depth + 1)
            for member in members
        ]
    return plain, zips


def _refusal_priority(refusal: Refused) -> tuple[bool, bool]:
    """Orders refusals so that the one about the intended notebook comes first."""
    return ".ipynb" not in refusal.file.casefold(), refusal.status == Status.NOT_A_NOTEBOOK


def _read(content: bytes) -> NotebookNode | None:
    try:
        return read_notebook(content)
    except Unreadable:
        return None


def _cells(notebook: NotebookNode) -> tuple[str, ...]:
    return tuple(cell.source.strip() for cell in notebook.cells if cell.source.strip())


def _traits(notebook: NotebookNode) -> set[str]:
    """Features that identify a notebook after edits: grade ids, function names and text cells."""
    traits = _prose(notebook)
    for cell in notebook.cells:
        traits.add(f"id {cell.metadata.get('nbgrader', {}).get('grade_id', '')}")
        traits.update(re.findall(r"^def \w+", cell.source, re.MULTILINE))
    return traits - {"id "}


def _prose(notebook: NotebookNode) -> set[str]:
    texts = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return {" ".join(text.split()) for text in texts} - {""}
