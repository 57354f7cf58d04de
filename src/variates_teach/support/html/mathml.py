"""Formulas as MathML, for a page that has no scripts."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import nh3
from bs4 import BeautifulSoup
from math_core import LatexError, LatexToMathML

LONGEST_FORMULA = 5000
MOST_FORMULAS = 1000
STACK_BYTES = 128 * 2**20

# A macro that calls itself can double the formula at every step.
_DEFINITION = re.compile(r"\\([egx]?def|(future)?let|[a-z]*(command|environment))(?![a-z])", re.I)
# What Jupyter's MathJax knows and the converter does not, and what to write instead.
_REWRITES = {
    r"\\[mh]box\b": r"\\text",
    r"\\(begin|end)\{split\}": r"\\\1{aligned}",
    r"\\begin\{eqnarray\*?\}": r"\\begin{darray}{rcl}",
    r"\\end\{eqnarray\*?\}": r"\\end{darray}",
    r"\\(begin|end)\{(align|equation|gather|multline)\}": r"\\\1{\2*}",
    r"\\substack\{((?:[^{}]|\{[^{}]*\})*+)\}": r"\\begin{subarray}{c}\1\\end{subarray}",
    r"\\label\{[^{}]*\}": "",
    r"\\tag\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
}
_TAGS = {
    *("math", "menclose", "mfrac", "mi", "mmultiscripts", "mn", "mo", "mover", "mpadded"),
    *("mphantom", "mprescripts", "mroot", "mrow", "mspace", "msqrt", "mstyle", "msub", "msubsup"),
    *("msup", "mtable", "mtd", "mtext", "mtr", "munder", "munderover"),
}
_ATTRIBUTES = {
    *("accent", "accentunder", "class", "columnspan", "depth", "display", "displaystyle", "form"),
    *("height", "largeop", "linethickness", "lspace", "mathvariant", "maxsize", "minsize"),
    *("movablelimits", "notation", "rspace", "scriptlevel", "stretchy", "style", "symmetric"),
    *("voffset", "width"),
}


def typeset(page: BeautifulSoup) -> BeautifulSoup:
    """Convert the formulas in `page` to MathML, in place. One that fails is shown as source."""
    for number, formula in enumerate(page.select(".tex")):
        tex, display = formula.get_text(), "display" in formula.get_attribute_list("class")
        if number < MOST_FORMULAS and (
            mathml := _converter_thread().submit(_mathml, tex, display).result()
        ):
            formula.string = ""
            formula.append(BeautifulSoup(mathml, "html.parser"))
        else:
            dollars = "$$" if display else "$"
            formula.name, formula.string = "code", f"{dollars}{tex}{dollars}"
    return page


@cache
def _converter_thread() -> ThreadPoolExecutor:
    """A thread with a large stack for the converter.

    The converter recurses in compiled code, where a stack overflow kills the whole process.
    """
    pool = ThreadPoolExecutor(1)
    before = threading.stack_size(STACK_BYTES)
    try:
        pool.submit(int).result()
    finally:
        threading.stack_size(before)
    return pool


def _mathml(tex: str, display: bool) -> str:
    if len(tex) > LONGEST_FORMULA or _DEFINITION.search(tex):
        return ""
    for pattern, replacement in _REWRITES.items():
        tex = re.sub(pattern, replacement, tex)
    # The converter ignores a line break that is in no environment.
    if "\\\\" in tex and "\\begin" not in tex:
        tex = f"\\begin{{gathered}}{tex}\n\\end{{gathered}}"
    converter = LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)
    try:
        mathml = converter.convert_with_local_state(tex, displaystyle=display)
    except (LatexError, UnicodeError):
        return ""
    return nh3.clean(mathml, tags=_TAGS, attributes={"*": _ATTRIBUTES})
