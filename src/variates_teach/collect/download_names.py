"""Finding whose file is whose, from the file names in each kind of download."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from variates_teach.collect import canvas_names
from variates_teach.roster.groups import GROUP, GroupIndex, is_numbered_group
from variates_teach.roster.people import Person
from variates_teach.roster.times import written_time
from variates_teach.submissions.download import Member
from variates_teach.support.errors import CourseError

# Canvas is last, because a file name from any other LMS may also fit its pattern.
PATTERNS = {
    "Moodle": r"(?P<name>[^/]*?)(?:_(?P<moodle>\d+))?_assignsubmission_[a-z]+(?:_?/|_)"
    r"(?P<file>.+)",
    "Blackboard": r"(?P<prefix>[^/]+?_[^/]+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})"
    r"(?:_(?P<file>.+)|(?P<receipt>\.txt))",
    "Brightspace": r"(?P<brightspace>\d+)-\d+ - "
    r"(?:(?P<number>[A-Za-z]{0,3}\d{4,}[A-Za-z]?)(?: - |_))?"
    r"(?P<name>[^/]+?)(?: ?- |(?P<joined>_))(?P<time>(?=[^-/_]*(?<!\d)2\d{3}(?!\d))[^/]{8,40}?)"
    r"(?:/|(?(joined)_| ?- ))(?P<file>.+)",
    "Canvas": canvas_names.ASSIGNMENT,
}
# These LMSs accept feedback files that are named as in the download.
RETURNABLE = ("Canvas", "Moodle", "Brightspace")
ID_GROUPS = ("username", "number", "moodle", "brightspace", "canvas", "anonymous")
WRAPPER = re.compile(
    r"submi[st]|download|hand.?ins?$|^(homework|assignment|hw ?\d|class$|export$|inbox$)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Upload:
    """One file of one student.

    `name` is what the student called it, and `prefix` what the LMS put before that.
    A receipt or an empty folder has no name.
    """

    member: Member
    person: Person
    name: str
    time: datetime | None = None
    unread_time: str = ""
    late: bool | None = None
    number: int | None = None
    prefix: str = ""


@dataclass
class ParsedDownload:
    layout: str
    uploads: list[Upload] = field(default_factory=list)
    unmatched: list[Member] = field(default_factory=list)


def by_pattern(members: Sequence[Member], pattern: str) -> ParsedDownload:
    files = [member for member in members if not member.is_folder]
    return _by_names("your pattern", _matches(files, _compile(pattern)), files)


def by_layout(
    members: Sequence[Member],
    homework: str,
    homeworks: Collection[str],
    known: Collection[str],
    groups: GroupIndex,
) -> ParsedDownload:
    """Detect the kind of download, and assign each file to a student.

    `known` holds the students' ids. They distinguish a student's folder from a folder that wraps
    the whole download.
    """
    files = [member for member in members if not member.is_folder]
    found = {lms: _matches(files, re.compile(pattern)) for lms, pattern in PATTERNS.items()}
    canvas = canvas_names.without_own_names(found["Canvas"], homeworks, groups)
    found["Canvas"] = {
        index: canvas_names.reread(match, known, groups) for index, match in canvas.items()
    }
    found["Canvas"] |= _matches(files, canvas_names.QUIZ)
    for lms in sorted(found, key=lambda lms: -len(found[lms])):
        if _is_download_of(lms, found[lms], files):
            return _by_names(lms, found[lms], files, homework)
    named = {
        name
        for m in files
        for depth, name in enumerate(m.parts[:-1])
        if name not in homeworks
        # In ada/lab2/, lab2 is Ada's subfolder, although it looks like a group's name.
        if groups.named(name)
        or (is_numbered_group(name) and all(map(WRAPPER.search, m.parts[:depth])))
    }
    return _by_folders(members, homework, homeworks, {*known, *named})


Matches = dict[int, re.Match[str]]


def _matches(members: Sequence[Member], pattern: re.Pattern[str]) -> Matches:
    """Match `pattern` to each member's path, skipping outer folders. Keyed by member index."""
    matches = {}
    for index, member in enumerate(members):
        tails = ("/".join(member.parts[depth:]) for depth in range(min(8, len(member.parts))))
        match = next(filter(None, (pattern.fullmatch(t) for t in tails if len(t) < 1000)), None)
        if match and not member.escapes:
            matches[index] = match
    return matches


def _is_download_of(lms: str, matches: Matches, members: Sequence[Member]) -> bool:
    """Whether the download comes from `lms`.

    It could also be a set of student folders in which a few names fit the pattern by chance.
    """
    wrappers = {members[index].path.removesuffix(match[0]) for index, match in matches.items()}
    in_other_folders = {
        member.parts[:-1]
        for index, member in enumerate(members)
        if index not in matches
        and not member.escapes
        and member.path.removesuffix(member.parts[-1]) not in {"", *wrappers}
    }
    if lms == "Canvas" and len(wrappers) > 1:
        students = {match["canvas"] or match["anonymous"] for match in matches.values()}
        if len(students) <= len(wrappers):
            return False
    return len(matches) > len(in_other_folders)


def _by_names(
    layout: str, matches: Matches, members: Sequence[Member], homework: str = ""
) -> ParsedDownload:
    result = ParsedDownload(layout)
    usernames = _blackboard_usernames(matches, members, homework) if layout == "Blackboard" else {}
    for index, member in enumerate(members):
        if index not in matches:
            if (layout, member.parts[-1]) != ("Brightspace", "index.html"):
                result.unmatched.append(member)
            continue
        parts = {key: value for key, value in matches[index].groupdict().items() if value}
        if "prefix" in parts:
            parts["name"], parts["username"] = usernames[parts["prefix"]]
        ids = {kind: parts[kind] for kind in ID_GROUPS if kind in parts}
        if "student" in parts:
            ids["folder"] = parts["student"]
        name = " ".join(parts.get("name", "").replace("_", " ").split())
        if not (ids or name):
            result.unmatched.append(member)
            continue
        time = written_time(parts.get("time", ""))
        marks_late = "late" in matches[index].re.groupindex
        upload = Upload(
            member,
            # Under blind marking Moodle calls everyone Participant.
            Person("" if name == "Participant" else name, ids, parts.get("squashed", "")),
            "" if "receipt" in parts else parts.get("file", member.parts[-1]),
            time=time,
            unread_time="" if time else parts.get("time", ""),
            late=bool({"late", "late_anon"} & parts.keys()) if marks_late else None,
            number=int(parts["upload"]) if parts.get("upload", "").isdecimal() else None,
            prefix=_prefix(layout, matches[index]),
        )
        result.uploads.append(upload)
    return result


def _prefix(layout: str, match: re.Match[str]) -> str:
    if layout == "Canvas":
        return canvas_names.return_prefix(match)
    return match[0].removesuffix(match["file"]) if layout in RETURNABLE else ""


def _blackboard_usernames(
    matches: Matches, members: Sequence[Member], homework: str
) -> dict[str, tuple[str, str]]:
    """Map each "{assignment}_{username}" prefix to the student's name and username.

    Both parts of the prefix may contain underscores.
    """
    prefixes = {match["prefix"] for match in matches.values()}
    people = {}
    for index, match in matches.items():
        if match["receipt"] and (named := _receipt(members[index], match["prefix"])):
            people[match["prefix"]] = named
    if people:
        prefix, (_, username) = next(iter(people.items()))
        title = prefix[: -len(username) - 1]
    else:
        title = _shared_title(prefixes, homework)
    for prefix in prefixes - people.keys():
        rest = prefix[len(title) + 1 :] if prefix.startswith(f"{title}_") else ""
        people[prefix] = ("", rest or prefix.rpartition("_")[2])
    return people


def _shared_title(prefixes: Collection[str], homework: str) -> str:
    shared = []
    for pieces in zip(*(prefix.split("_")[:-1] for prefix in prefixes), strict=False):
        if len(set(pieces)) > 1:
            break
        shared.append(pieces[0])
    # With one student there is nothing to compare, so end the title at the homework's number.
    if len(prefixes) == 1:
        digits = re.sub(r"\D", "", homework).lstrip("0")
        ends = [i for i, piece in enumerate(shared) if digits and piece.endswith(digits)]
        shared = shared[: ends[0] + 1] if ends else shared
    # In HW4_Team_1 and HW4_Team_2, "Team" belongs to the groups' names.
    short = all(len(prefix.rpartition("_")[2]) <= 2 for prefix in prefixes)
    if short and shared[1:] and re.fullmatch(GROUP, shared[-1].casefold()):
        shared.pop()
    return "_".join(shared)


def _receipt(member: Member, prefix: str) -> tuple[str, str] | None:
    """The name and username in a Blackboard receipt, or None.

    A receipt starts like "Name: Ada Lovelace (alovelace)".
    """
    text = member.start(1000).decode("utf-8-sig", errors="replace")
    match = re.match(r"[^:\n]*: *(.*?) *\(([^()\n]+)\)\s*$", text, re.MULTILINE)
    return (match[1], match[2]) if match and prefix.endswith(f"_{match[2]}") else None


def _by_folders(
    members: Sequence[Member], homework: str, homeworks: Collection[str], known: Collection[str]
) -> ParsedDownload:
    result = ParsedDownload("student folders")
    files = [member for member in members if not member.is_folder]
    depth = _wrapping_depth([member for member in files if not member.escapes], homeworks, known)
    filled = {member.parts[: depth + 1] for member in files}
    for member in members:
        empty = len(member.parts) > depth and member.parts[: depth + 1] not in filled
        if empty and not member.escapes:
            result.uploads.append(Upload(member, Person(ids={"folder": member.parts[depth]}), ""))
    for member in files:
        if member.escapes or len(member.parts) < depth + 2:
            result.unmatched.append(member)
            continue
        student, *rest = member.parts[depth:]
        # nbgrader's own layout holds every homework, as STUDENT/HOMEWORK/FILE.
        if len(rest) == 1 or rest[0] == homework or rest[0] not in homeworks:
            result.uploads.append(Upload(member, Person(ids={"folder": student}), "/".join(rest)))
        else:
            result.unmatched.append(member)
    return result


def _wrapping_depth(
    members: Sequence[Member], homeworks: Collection[str], known: Collection[str]
) -> int:
    chain: list[str] = []
    while True:
        depth = len(chain)
        folders = {member.parts[depth] for member in members if len(member.parts) > depth + 1}
        if len(folders) != 1:
            break
        if (folder := folders.pop()) in known:
            return depth
        chain.append(folder)
    notebooks = [member.parts[depth:] for member in members if member.path.endswith(".ipynb")]
    if any(len(parts) == 1 for parts in notebooks):
        # A folder next to a notebook may hold data or figures. Count only those with notebooks.
        folders = {parts[0] for parts in notebooks if len(parts) > 1}
    if len(folders - {*homeworks}) > 1:
        return depth
    # The download holds one student's work. Their folder is the first that is no wrapper.
    plain = (
        i for i, name in enumerate(chain) if not WRAPPER.search(name) and name not in homeworks
    )
    return next(plain, depth)


def _compile(pattern: str) -> re.Pattern[str]:
    fields = {"student": "[^/]+?", "name": "[^/]+?", "time": "[^/]+?", "file": ".+"}

    def translate(piece: str) -> str:
        if piece == "*":
            return "[^/]*"
        if not re.fullmatch(r"\{\w*\}", piece):
            return re.escape(piece)
        if (key := piece[1:-1]) not in fields:
            known = ", ".join(f"{{{name}}}" for name in fields)
            raise CourseError(f"--pattern has no field {piece}. Known: {known}.")
        return f"(?P<{key}>{fields[key]})"

    pieces = re.split(r"(\{\w*\}|\*)", pattern)
    try:
        compiled = re.compile(pattern if "(?P<" in pattern else "".join(map(translate, pieces)))
    except re.error as error:
        raise CourseError(f"--pattern {pattern!r} is not valid: {error.msg}.") from None
    if unknown := compiled.groupindex.keys() - fields.keys():
        raise CourseError(f"--pattern has no field {min(unknown)}. Known: {', '.join(fields)}.")
    if not {"student", "name"} & compiled.groupindex.keys():
        raise CourseError("--pattern must hold {student} or {name}, as in '{student}_{file}'.")
    return compiled
