"""Zip files and wheels, written in memory. The same content gives the same bytes."""

import base64
import hashlib
import io
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import ModuleType

import variates
from variates_teach.support.files import read_folder


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    """`files` as a zip. A file that starts with #! is marked executable."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, date_time=(2020, 1, 1, 0, 0, 0))
            entry.create_system = 3
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def package_files(package: ModuleType) -> dict[str, bytes]:
    """The source of an installed package, by its path in a wheel."""
    files = read_folder(Path(package.__path__[0]))
    return {f"{package.__name__}/{name}": content for name, content in files.items()}


def wheel(
    files: Mapping[str, bytes], edition: str, summary: str, requires: Iterable[str]
) -> dict[str, bytes]:
    """Build a `variates` wheel of `files`. Return {file name: content}.

    `edition` is added to the version, as in 1.1.0+student. pip then treats this wheel and the whole
    project as different versions, and replaces one with the other.

    No build backend is used, because an installed copy has no source tree to build from.
    """
    version = f"{variates.__version__}+{edition}"
    stem = f"variates-{version}"
    metadata = [
        "Metadata-Version: 2.1",
        "Name: variates",
        f"Version: {version}",
        f"Summary: {summary}",
        "Requires-Python: >=3.11",
        *(f"Requires-Dist: {requirement}" for requirement in requires),
    ]
    tags = [
        "Wheel-Version: 1.0",
        "Generator: variates",
        "Root-Is-Purelib: true",
        "Tag: py3-none-any",
    ]
    info = f"{stem}.dist-info"
    contents = {**files, f"{info}/METADATA": lines(metadata), f"{info}/WHEEL": lines(tags)}
    record = [f"{name},sha256={_checksum(data)},{len(data)}" for name, data in contents.items()]
    contents[f"{info}/RECORD"] = lines([*record, f"{info}/RECORD,,"])
    return {f"{stem}-py3-none-any.whl": zip_bytes(contents)}


def lines(texts: Iterable[str]) -> bytes:
    return "".join(f"{text}\n" for text in texts).encode()


def _checksum(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
