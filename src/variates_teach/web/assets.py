"""The scripts, styles, fonts and templates that pages are made with."""

from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from variates_teach.support.files import read_folder

HERE = Path(__file__).parent
SHARED = ("vendor/katex/", "vendor/fonts/", "static/cells.css", "static/mathematics.js")

templates = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def assets(*extra: str) -> dict[str, bytes]:
    """What every page needs, and the files whose names begin with one of `extra`."""
    return {
        name: content
        for name, content in read_folder(HERE).items()
        if name.startswith((*SHARED, *extra))
    }


def asset_text(name: str) -> str:
    return (HERE / name).read_text("utf-8")
