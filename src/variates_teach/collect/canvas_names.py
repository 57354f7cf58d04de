"""Parsing the file names in Canvas's downloads.

Underscores separate the fields, but a person's or group's name may also contain digits and
underscores.
"""

import re
from collections.abc import Collection

from variates_teach.roster.groups import GroupIndex, is_numbered_group, looks_like_group

Matches = dict[int, re.Match[str]]

ASSIGNMENT = (
    r"(?:(?P<late_anon>LATE_)?anon_(?P<anonymous>[A-Za-z0-9]+)"
    r"|(?P<squashed>[^/]*?)(?P<late>_(?:LATE|late))?_(?P<canvas>\d+))"
    r"_(?:(?P<upload>\d{1,18})_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
# The answers to a quiz's file upload question.
QUIZ = re.compile(
    r"(?P<squashed>[^/]*?)(?P<canvas>\d+)_question_\d+_(?P<upload>\d{1,18})_(?P<file>.+)"
)
# A name that ends in a number, such as the group Team_1.
NUMBERED = re.compile(ASSIGNMENT.replace("[^/]*?)", r"[^/]*?_\d+)"))


def without_own_names(matches: Matches, homeworks: Collection[str], groups: GroupIndex) -> Matches:
    """Drop the matches that are a student's own file name and only look like Canvas's.

    For example, hw04_2026_10_final.ipynb is dropped. The files of a group named "Homework 4 2" are
    kept.
    """
    own = tuple(name.casefold() for name in (*homeworks, "homework"))
    doubtful = {
        index: match
        for index, match in matches.items()
        if (name := (match["squashed"] or "").casefold()).startswith(own)
        and not (is_numbered_group(name) or groups.named(name))
    }
    # Groups that Canvas named differ in both name and id, since each has one member's id.
    names, ids = ({match[key] for match in doubtful.values()} for key in ("squashed", "canvas"))
    if len(names) == len(ids) > 1 and not names & {*own}:
        return matches
    return {index: match for index, match in matches.items() if index not in doubtful}


def reread(match: re.Match[str], known: Collection[str], groups: GroupIndex) -> re.Match[str]:
    """Choose between the two readings of a file name that has an extra number.

    In team_1_106_9006_FILE, the 1 is part of the group's name. In ada_106_9006_1_FILE, it is part
    of the student's file name. The user id is 106 in both.
    """
    other = NUMBERED.fullmatch(match[0])
    if not other or not match["canvas"] or other["canvas"] != match["upload"]:
        return match
    if groups.named(other["squashed"]):
        return other
    if groups.named(match["squashed"]) or len(match["canvas"]) > 2:
        return match
    if looks_like_group(other["squashed"]):
        return other
    if match["canvas"] in known:
        return match
    # Canvas's ids are longer than a group's number, and a student's file may start with a year.
    upload = other["upload"] or ""
    long = 2 < len(other["canvas"]) <= len(upload) and not re.fullmatch(r"20\d\d", upload)
    return other if long or other["canvas"] in known else match


def return_prefix(match: re.Match[str]) -> str:
    """The prefix that a feedback file needs for Canvas to return it. Empty for a quiz.

    Canvas takes the first number between underscores as the user id. So team_1 becomes team1.
    """
    if match.re is QUIZ:
        return ""
    prefix = match[0].removesuffix(match["file"])
    name = match.groupdict().get("squashed") or ""
    return re.sub(r"_(?=\d+$)", "", name) + prefix.removeprefix(name)
