"""Which of the submitted files a student means by an address such as C:\\Users\\me\\Scan.JPG."""

import re
import unicodedata
from collections.abc import Collection
from pathlib import PurePosixPath
from urllib.parse import unquote

# The file types in which students hand in scans and documents.
WORK_SUFFIXES = (
    *(".png", ".jpg", ".jpeg", ".jfif", ".gif", ".webp", ".bmp", ".svg", ".heic", ".heif"),
    *(".avif", ".tif", ".tiff", ".dng", ".pdf", ".doc", ".docx", ".odt", ".pages"),
)


def is_work_file(name: str) -> bool:
    return name.lower().endswith(WORK_SUFFIXES)


def is_web_address(address: str) -> bool:
    return re.match(r"https?:|//", address, re.IGNORECASE) is not None


def files_meant(address: str, names: Collection[str]) -> list[str]:
    """The `names` that best match `address`. There are several if it is ambiguous."""
    spellings = [address, unquote(address), unquote(re.split(r"[?#]", address)[0])]
    for spelling in spellings:
        if (exact := PurePosixPath(spelling.replace("\\", "/")).as_posix()) in names:
            return [exact]
    # An absolute or ../ path does not say where the file is relative to the notebook.
    is_outside = re.match(r"[/\\~]|\.\.|[a-z]:|file:", address, re.IGNORECASE)
    folded = {name: _folded(name) for name in names}
    for wanted in map(_folded, spellings):
        fits = {}
        for name, parts in folded.items():
            shared = _shared_ending(wanted, parts)
            # One path must end with the other: q1/scan.png must not find q2/scan.png.
            if shared and (is_outside or shared == min(len(wanted), len(parts))):
                fits[name] = (shared, shared == len(parts))
        if fits:
            best = max(fits.values())
            return sorted(name for name, fit in fits.items() if fit == best)
    return []


def _folded(path: str) -> list[str]:
    """The parts of `path`, normalised for case, spaces and accents, which uploads may change."""
    text = re.sub(r"[\s_+]", " ", unicodedata.normalize("NFKC", path).casefold())
    return [part for part in re.split(r"[/\\]", text) if part not in ("", ".", "..")]


def _shared_ending(first: list[str], second: list[str]) -> int:
    pairs = list(zip(reversed(first), reversed(second), strict=False))
    return next((number for number, (a, b) in enumerate(pairs) if a != b), len(pairs))
