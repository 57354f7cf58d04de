"""Hand-in times as learning management systems write them, in any language."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime

from variates_teach.roster.date_words import (
    WIDELY_USED,
    Vocabulary,
    Words,
    languages_with,
    plain,
    split_words,
    vocabulary,
)

LONGEST = 100
# Later years are those of another calendar: 2026 is 2569 in Thailand.
YEAR = r"(?:19[7-9]|2[01]\d)\d"
IN_NUMBERS = re.compile(
    rf"({YEAR})[-/]?(\d\d)[-/]?(\d\d)[-_ t](\d\d)[-:_]?(\d\d)(?:[-:_]?(\d\d))?",
)
CLOCKS = (
    re.compile(r"(?<![\d:])(\d\d?)(?:[:._]| ?[h時时시] ?)(\d\d)(?:[:.](\d\d)|[分분])?(?!\d)"),
    # A file name cannot hold a colon, so Brightspace writes 926 for 9:26.
    re.compile(r"(?<=\D)(\d\d?)(\d\d)()(?=\D*$)"),
)
Fields = dict[str, int]


def written_time(text: str) -> datetime | None:
    """Parse `text` as a local time. Return None if it is ambiguous, as 01/02/2026 is.

    All the words must be from one language, and any weekday must fit the date. If two languages
    give different times, the result is None: "listopada" is November in Polish, but October in
    Croatian.
    """
    if len(text) > LONGEST:
        return None
    text = " ".join(plain(text).split())
    if match := IN_NUMBERS.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
        with suppress(ValueError):
            return datetime(year, month, day, hour, minute, second)
        return None
    clock = next(filter(None, (form.search(text) for form in CLOCKS)), None)
    if clock is None:
        return None
    words = split_words(f"{text[: clock.start()]} {text[clock.end() :]}")
    if all(word.isdecimal() for word in words) or not re.search(YEAR, text):
        return None
    # Try English first. Its month names are never ambiguous, and loading the rest takes a second.
    moments = _moments(words, clock, ["en"]) or _moments(words, clock, languages_with(words))
    return moments.pop() if len(moments) == 1 else None


def _moments(words: Words, clock: re.Match[str], languages: Iterable[str]) -> set[datetime]:
    hour, minute, second = (int(part or 0) for part in clock.groups())
    moments = set()
    for language in languages:
        needed = {"year", "month", "day"}
        if language.partition("_")[0] not in WIDELY_USED.split():
            needed.add("weekday")
        for fields in _readings(words, vocabulary(language), {}):
            half = fields.get("half")
            if not needed <= fields.keys() or (half == 0 and hour > 12):
                continue
            hours = hour if half is None or hour > 12 else hour % 12 + half
            with suppress(ValueError):
                year, month, day = fields["year"], fields["month"], fields["day"]
                moment = datetime(year, month, day, hours, minute, second)
                if fields.get("weekday", moment.weekday()) == moment.weekday():
                    moments.add(moment)
    return moments


def _readings(words: Words, known: Vocabulary, fields: Fields) -> Iterator[Fields]:
    """Each way to give every word a meaning, with no field given twice."""
    if not words:
        yield fields
        return
    # Take the longest match: "a. m." is one name, although Spanish also has the word "a".
    length = next((n for n in range(len(words), 0, -1) if words[:n] in known), 0)
    meanings: list[tuple[str, int]] = list(known[words[:length]]) if length else []
    if not length and re.fullmatch(rf"{YEAR}|\d\d?", words[0]):
        meanings = [("year" if len(words[0]) == 4 else "day", int(words[0]))]
    for field, value in meanings:
        if field == "filler" or field not in fields:
            yield from _readings(words[length or 1 :], known, fields | {field: value})
