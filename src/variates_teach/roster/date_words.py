"""The words that each language uses in a date, from the Unicode CLDR by way of Babel."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain, groupby
from typing import Any, Literal

# A month is 1 to 12, a weekday 0 to 6 from Monday, and a half of the day starts at hour 0 or 12.
Meaning = tuple[Literal["month", "weekday", "half", "filler"], int]
Words = tuple[str, ...]
Vocabulary = dict[Words, set[Meaning]]

# Regions whose names differ from those of their language.
REGIONS = "ar_DZ ar_IQ ar_MA ar_MR ar_SY de_AT es_MX es_PE es_UY fa_AF fr_CA nl_BE pt_PT"
# Words between the date and the time, as in "5 novembre 2026 à 21:26". Babel has few of them.
FILLERS = {
    "ca": "a les",
    "cs": "v",
    "da": "kl den",
    "de": "um uhr",
    "en": "at st nd rd th",
    "es": "a la las de",
    "fi": "klo",
    "fr": "à er",
    "it": "alle ore",
    "nb": "kl",
    "nl": "om uur",
    "nn": "kl",
    "pl": "o godz r",
    "pt": "às de",
    "ru": "в",
    "sv": "kl den",
}
# A month name with no weekday to confirm it is accepted only in these languages. Among hundreds of
# languages, abbreviations collide: "mai" is August in Taroko.
WIDELY_USED = (
    "ar bg ca cs cy da de el en es et eu fa fi fr gl he hi hr hu id is it ja ko lt lv ms nb nl nn "
    "no pl pt ro ru sk sl sr sv th tr uk vi zh"
)
HOUR = 3600


@lru_cache(maxsize=1000)
def split_words(text: str) -> Words:
    """Numbers and words in lower case. Chinese, Japanese and Korean are split by character."""

    def kind(character: str) -> str:
        category = unicodedata.category(character)
        return "number" if category == "Nd" else "word" if category[0] in "LM" else ""

    spaced = re.sub("[\u3040-\u9fff\uac00-\ud7af]", r" \g<0> ", plain(text))
    runs = ((key, "".join(run)) for key, run in groupby(spaced, kind) if key)
    return tuple(str(int(run)) if key == "number" else run for key, run in runs)


def plain(text: str) -> str:
    """`text` in lower case, with ASCII digits and no invisible characters."""
    return "".join(
        str(unicodedata.decimal(character, character))
        for character in unicodedata.normalize("NFKC", text).casefold()
        if unicodedata.category(character) != "Cf"
    )


def languages_with(words: Words) -> set[str]:
    """The languages whose dates use all of `words`, numbers apart."""
    users = _languages_by_word()
    found = [users.get(word, set()) for word in words if not word.isdecimal()]
    return set.intersection(*found) if found else set()


@cache
def _languages_by_word() -> dict[str, set[str]]:
    from babel.localedata import locale_identifiers

    general = (name for name in locale_identifiers() if re.fullmatch(r"[a-z]+(_\w{4})?", name))
    users = defaultdict(set)
    for language in {*general, *REGIONS.split()} - {"root"}:
        for word in chain.from_iterable(vocabulary(language)):
            users[word].add(language)
    return users


@cache
def vocabulary(language: str) -> Vocabulary:
    from babel import Locale

    locale = Locale.parse(language)
    found: Vocabulary = defaultdict(set)
    for name, meaning in _names(locale):
        words = split_words(name)
        if not all(word.isdecimal() for word in words):
            found[words].add(meaning)
    halves = {words for words, meanings in found.items() if "half" in dict(meanings)}
    patterns = [form.pattern for form in locale.date_formats.values()]
    # In a pattern, Latin letters stand for fields unless they are quoted.
    texts = [re.sub(r"'([^']*)'|[A-Za-z]", lambda m: f" {m[1] or ''} ", p) for p in patterns]
    for word in split_words(" ".join([*texts, FILLERS.get(locale.language, "")])):
        if (word,) not in halves:
            found[(word,)].add(("filler", 0))
    return dict(found)


def _names(locale: Any) -> Iterator[tuple[str, Meaning]]:
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            for month, name in locale.months[context][width].items():
                yield name, ("month", month)
            for weekday, name in locale.days[context][width].items():
                yield name, ("weekday", weekday)
            for period, name in locale.day_periods[context][width].items():
                if (half := _half(locale, period)) is not None:
                    yield name, ("half", half)
                    yield name.replace(".", ""), ("half", half)
    # Moodle falls back on English for these.
    for half, letter in ((0, "a"), (12, "p")):
        yield from ((f"{letter}{space}m", ("half", half)) for space in ("", " "))
    if locale.language == "zh":
        yield from ((name, ("weekday", n)) for n, name in locale.days["format"]["narrow"].items())
    if locale.language == "en":
        yield "Sept", ("month", 9)


def _half(locale: Any, period: str) -> int | None:
    """The hour, 0 or 12, at which the half of the day that contains `period` starts.

    None if the period spans both halves, as the night does.
    """
    if period in ("am", "pm"):
        return 12 * (period == "pm")
    for rule in locale.day_period_rules.get(None, {}).get(period, []):
        if "from" in rule and rule["from"] < rule["before"]:
            first, last = rule["from"] // HOUR // 12, (rule["before"] - 1) // HOUR // 12
            return 12 * first if first == last else None
    return None
