"""The library reference: a Sphinx page for each module that `variates` offers."""

import importlib
import pkgutil
import re
from typing import Any

from sphinx.application import Sphinx

import variates
from variates_teach.web.site_pages import escaped

# An example runs from its first prompt to the next empty line.
CODE_OR_MARKUP = re.compile(r"(^ *>>> .*(?:\n.+)*|`.*?`)|([|*])", re.MULTILINE)
# Napoleon has the default priority, 500. It writes markup of its own, which must stay.
BEFORE_NAPOLEON = 400


def setup(app: Sphinx) -> None:
    """Sphinx calls this. In our docstrings, |x| and a*b are formulas and not markup."""

    def escape_formulas(*arguments: Any) -> None:
        lines = arguments[-1]
        text = CODE_OR_MARKUP.sub(lambda m: m[1] or f"\\{m[2]}", "\n".join(lines))
        lines[:] = text.split("\n")

    app.connect("autodoc-process-docstring", escape_formulas, priority=BEFORE_NAPOLEON)
    app.connect("autodoc-skip-member", _skip_tuple_field)


def _skip_tuple_field(app: Sphinx, kind: str, name: str, member: object, *_: object) -> bool | None:
    """A named tuple's docstring describes its fields. None leaves the choice to Sphinx."""
    return str(member.__doc__).startswith("Alias for field number") or None


def reference_pages() -> dict[str, str]:
    """In lecture order, after the page `library` that lists them."""
    figures = [f"plots.{module.name}" for module in pkgutil.iter_modules(variates.plots.__path__)]
    modules = {name: [name] for name in (*variates.MODULES, "datasets", "check")}
    modules["plots"] = ["plots", *figures]
    pages = {f"library-{name}.rst": _page(*parts) for name, parts in modules.items()}
    listing = [_heading("Library reference", "="), ".. automodule:: variates\n"]
    listing.append(".. list-table::\n")
    for name in modules:
        summary = (importlib.import_module(f"variates.{name}").__doc__ or "").partition("\n")[0]
        listing.append(f"   * - :doc:`{name} <library-{name}>`\n     - {summary}")
    listing.append("\n.. toctree::\n   :hidden:\n")
    listing += [f"   {name} <library-{name}>" for name in modules]
    return {"library.rst": "\n".join(listing) + "\n", **pages}


def _page(first: str, *others: str) -> str:
    if not others:
        return _heading(f"variates.{first}", "=") + _members(first)
    sections = [_heading(f"variates.{name}", "-") + _members(name) for name in others]
    top = f"{_heading(f'variates.{first}', '=')}.. automodule:: variates.{first}\n\n"
    return top + "".join(sections)


def _heading(text: str, underline: str) -> str:
    return f"{escaped(text)}\n{underline * len(escaped(text))}\n\n"


def _members(name: str) -> str:
    return f".. automodule:: variates.{name}\n   :members:\n\n"
