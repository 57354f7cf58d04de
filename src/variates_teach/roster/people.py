"""Matching the same student across downloads, rosters and LMS gradebook files."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from variates_teach.roster.names import contradict, words

# The kinds of id that a user may type for a student, in order of preference as a folder name.
HANDLES = ("folder", "id", "username", "number", "email", "typed")
# Ids that hold for one assignment only.
PER_HOMEWORK = ("moodle", "anonymous")
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
LONGEST_ID_BYTES = 100
# Keys that two people may share by chance: numbers of different kinds, or of different assignments.
CHANCE_KEY = re.compile(r"(moodle )?\d+")


@dataclass
class Person:
    """A student's name and ids, as far as one source gives them.

    `ids` has keys from HANDLES and PER_HOMEWORK, "canvas" and "brightspace".
    `name` may be in either order, "Last, First" or "First Last". Canvas's downloads give only
    `squashed`, the name in lower case with no spaces.
    """

    name: str = ""
    ids: dict[str, str] = field(default_factory=dict)
    squashed: str = ""

    @classmethod
    def called(cls, text: str) -> "Person":
        """A person from text that a user typed, which may be an id or a name."""
        return cls(text, {"typed": text})

    @property
    def first_and_last(self) -> tuple[str, str]:
        last, comma, first = self.name.partition(",")
        if not comma:
            first, _, last = self.name.rpartition(" ")
        return first.strip(), last.strip()

    @property
    def full_name(self) -> str:
        return " ".join(self.first_and_last).strip()

    @property
    def label(self) -> str:
        """What a download calls the author of a file, who may also be a group."""
        return self.squashed or self.ids.get("folder") or self.name or self.ids.get("username", "")

    def __str__(self) -> str:
        handle = next((self.ids[kind] for kind in HANDLES if kind in self.ids), "")
        handle = handle or next(iter(self.ids.values()), "")
        return f"{self.full_name} ({handle})" if self.name and handle else self.name or handle

    def updated(self, newer: "Person") -> "Person":
        return Person(
            newer.name or self.name, self.ids | newer.ids, newer.squashed or self.squashed
        )

    def without(self, kinds: Sequence[str]) -> "Person":
        ids = {kind: value for kind, value in self.ids.items() if kind not in kinds}
        return Person(self.name, ids, self.squashed)

    def suggested_id(self) -> str:
        for kind in HANDLES:
            if kind in self.ids:
                return safe_id(self.ids[kind])
        if "anonymous" in self.ids:
            return safe_id(f"anon_{self.ids['anonymous']}")
        number = self.ids.get("canvas") or self.ids.get("brightspace") or ""
        if not self.name and "moodle" in self.ids:
            return safe_id(f"participant_{self.ids['moodle']}")
        return safe_id("_".join(f"{self.squashed or self.full_name} {number}".split()))


def safe_id(text: str) -> str:
    """`text` as a folder name that is valid on any system, and safe in globs and spreadsheets."""
    kept = "".join(
        c if unicodedata.category(c)[0] in "LMN" or c in " .-@" else "_"
        for c in unicodedata.normalize("NFC", text)
    )
    kept = re.sub(r"\.{2,}", ".", kept).strip(" .-@_")
    if not kept or WINDOWS_DEVICE.match(kept):
        kept = f"student_{kept}".rstrip("_")
    if len(kept.encode()) > LONGEST_ID_BYTES:
        start = kept.encode()[: LONGEST_ID_BYTES - 9].decode(errors="ignore")
        kept = f"{start}_{hashlib.sha256(kept.encode()).hexdigest()[:8]}"
    return kept


def match_people(left: Sequence[Person], right: Sequence[Person]) -> dict[int, int]:
    """Match people in `left` to people in `right`. Return a map from index to index.

    The most reliable keys are tried first. A key matches only if it picks out one person on each
    side, so two people with the same name stay unmatched. An id does not match if the names
    contradict it.
    """
    pairs: dict[int, int] = {}
    for keys, agreeing in _KEYS:
        links = _links(left, right, pairs, keys, agreeing)
        claims: dict[int, int] = defaultdict(int)
        for others in links.values():
            for j in others:
                claims[j] += 1
        for i, (j, *more) in links.items():
            if not more and claims[j] == 1:
                pairs[i] = j
    return pairs


def clashes(
    left: Sequence[Person], right: Sequence[Person], pairs: dict[int, int]
) -> dict[int, int]:
    """Map each unmatched person in `left` to one in `right` with the same id but another name."""
    rest = [i for i in range(len(left)) if i not in pairs]
    found = match_people(
        [Person(ids=left[i].ids) for i in rest], [Person(ids=p.ids) for p in right]
    )
    return {rest[i]: j for i, j in found.items() if _contradict(left[rest[i]], right[j], True)}


Keys = Callable[[Person], set[str]]


def _links(
    left: Sequence[Person],
    right: Sequence[Person],
    pairs: dict[int, int],
    keys: Keys,
    agreeing: Sequence[str],
) -> dict[int, set[int]]:
    taken = set(pairs.values())
    holders = defaultdict(set)
    for j, person in enumerate(right):
        if j not in taken:
            for key in keys(person):
                holders[key].add(j)
    links = {}
    for i, person in enumerate(left):
        if i not in pairs:
            fitting = {
                j
                for key in keys(person)
                for j in holders[key]
                if not _differ(person, right[j], agreeing)
                and not _contradict(person, right[j], strictly=bool(CHANCE_KEY.fullmatch(key)))
            }
            if fitting:
                links[i] = fitting
    return links


def _differ(a: Person, b: Person, agreeing: Sequence[str]) -> bool:
    for kind in ("canvas", "brightspace", *PER_HOMEWORK, *agreeing):
        plain = str.casefold if kind == "folder" else _loose
        if kind in a.ids and kind in b.ids and plain(a.ids[kind]) != plain(b.ids[kind]):
            return True
    return False


def _contradict(a: Person, b: Person, strictly: bool) -> bool:
    # What a user typed may be an id, and says nothing of the name.
    return "typed" not in a.ids | b.ids and contradict(a, b, strictly)


def _loose(value: str) -> str:
    """An id in lower case, and without leading zeros if it is a number: spreadsheets drop them."""
    return value.casefold().lstrip("0") if value.isdecimal() else value.casefold()


def _lms_ids(person: Person) -> set[str]:
    return {f"{kind} {value}" for kind, value in person.ids.items() if kind not in HANDLES}


def _same_kind_handles(person: Person) -> set[str]:
    return {f"{kind} {person.ids[kind]}" for kind in HANDLES if kind in person.ids}


def _handles(person: Person) -> set[str]:
    return {person.ids[kind].casefold() for kind in HANDLES if kind in person.ids}


def _loose_handles(person: Person) -> set[str]:
    return {_loose(handle.partition("@")[0] or handle) for handle in _handles(person)}


def _canvas_as_handle(person: Person) -> set[str]:
    return {person.ids[kind] for kind in ("canvas", "id", "typed") if kind in person.ids}


def _exact_name(person: Person) -> set[str]:
    return {person.full_name.casefold()} - {""}


def _any_name(person: Person) -> set[str]:
    first, last = map(words, person.first_and_last)
    forms = {"".join(first + last), "".join(last + first), " ".join(sorted(first + last))}
    for spelling in (person.squashed, person.ids.get("folder", "")):
        forms |= {"".join(words(spelling)), " ".join(sorted(words(spelling)))}
    return forms - {""}


# The keys to match by, most reliable first. Each has the kinds of id that must not differ.
_KEYS: tuple[tuple[Keys, Sequence[str]], ...] = (
    (_lms_ids, ()),
    (_same_kind_handles, ()),
    (_handles, ()),
    (_loose_handles, ("folder", "email")),
    (_exact_name, HANDLES),
    (_any_name, HANDLES),
    (_canvas_as_handle, ("id",)),
)


def for_this_homework(roster: Sequence[Person], people: Sequence[Person]) -> list[Person]:
    """`roster` without its participant ids, if it is another assignment's Moodle worksheet."""
    numbered = [person for person in people if "moodle" in person.ids]
    if numbered and not any(
        "moodle" in roster[j].ids for j in match_people(numbered, roster).values()
    ):
        return [person.without(PER_HOMEWORK) for person in roster]
    return list(roster)
