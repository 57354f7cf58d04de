"""Markdown, as Jupyter reads it, to safe HTML. Slides, site, formgrader and feedback all use it.

A formula comes out as its TeX in an element of class "tex", for KaTeX or `mathml.typeset`.
"""

import html
import re

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound

from variates_teach.support.html.sanitising import safe_html

# Lengths are bounded, so that many unclosed delimiters do not take quadratic time.
MATHEMATICS = r"""
      \$\$ (?P<display>.+?) \$\$
    | BACKSLASH\[ (?P<bracketed>.{1,5000}?) BACKSLASH\]
    | (?P<environment> \\begin\{(?P<name>[a-z]+\*?)\} .{0,5000}? \\end\{(?P=name)\} )
    | \$ (?P<inline>(?:\\.|(?!\n\n)[^$\\`])++) \$
    | BACKSLASH\( (?P<parenthesised>.{1,5000}?) BACKSLASH\)
"""
IN_MARKDOWN = re.compile(
    r"""
    (?P<code> ^[ >]*+(?P<fence>```++|~~~++)[^`\n]*\n.*?^[ >]*+(?P=fence)
            | (?<!`)(?P<ticks>`++)(?:(?!\n\n).)+?(?P=ticks) | \\\$ )
    | (?P<picture> !\[[^\[\]\n]*+\] ) \( (?P<target>(?:[^()\n]|\([^()\n]*+\)){1,1000}+) \)
    |"""
    + MATHEMATICS.replace("BACKSLASH", r"\\\\"),
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
IN_TEXT = re.compile(r"\\\$ |" + MATHEMATICS.replace("BACKSLASH", r"\\"), re.DOTALL | re.VERBOSE)
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
# A private-use character, which means nothing to Markdown.
MARK = "\ue000"
MARKED = re.compile(f"{MARK}(\\d+){MARK}")


def code_html(source: str, language: str) -> str:
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = TextLexer()
    coloured = highlight(source, lexer, HtmlFormatter(nowrap=True))
    return f'<pre class="source">{coloured.rstrip()}</pre>'


class Parser(MarkdownIt):
    """A Markdown parser that leaves URLs as typed. `safe_html` decides which are allowed."""

    def validateLink(self, url: str) -> bool:
        return True

    def normalizeLink(self, url: str) -> str:
        return url


PARSER = Parser(
    "commonmark", {"highlight": lambda source, language, _: code_html(source, language)}
).enable(["table", "strikethrough"])


def markdown_html(source: str) -> BeautifulSoup:
    source = source.replace(MARK, "")
    formulas: dict[str, tuple[str, str]] = {}

    # Formulas are taken out first, or Markdown would act on their *, _ and |.
    def set_aside(match: re.Match[str]) -> str:
        if match["code"]:
            return match[0]
        if match["picture"]:
            return f"{match['picture']}({_literal_target(match['target'])})"
        formula = _formula_html(match)
        line = source[source.rfind("\n", 0, match.start()) + 1 : match.start()]
        if line.lstrip().startswith(">"):
            formula = re.sub(r"\n *&gt;", "\n", formula)
        mark = f"{MARK}{len(formulas)}{MARK}"
        formulas[mark] = (html.escape(match[0]), formula)
        return mark

    def put_back(markup: str, *, typeset: bool) -> str:
        return MARKED.sub(lambda mark: formulas.get(mark[0], ("", ""))[typeset], markup)

    text = IN_MARKDOWN.sub(set_aside, source)
    # Without blank lines around it, the text of a folded answer would not count as Markdown.
    text = re.sub(r"(?m)^(<details.*?</summary>|<summary.*?</summary>)", "\\1\n\n", text)
    text = re.sub(r"(?m)</details>$", "\n\n</details>\n", text)
    # Between two dollar signs inside a tag there is no formula.
    page = re.sub(r"<[^<>]*>", lambda tag: put_back(tag[0], typeset=False), PARSER.render(text))
    page = safe_html(put_back(page, typeset=True), keep_as_text=True)
    return BeautifulSoup(page, "html.parser")


def text_html(text: str) -> BeautifulSoup:
    """HTML for plain text with formulas, such as a marker's comment or a LaTeX output."""
    parts, end = [], 0
    for match in IN_TEXT.finditer(text):
        parts += [html.escape(text[end : match.start()])]
        parts += ["$" if match[0] == r"\$" else _formula_html(match)]
        end = match.end()
    return BeautifulSoup("".join(parts) + html.escape(text[end:]), "html.parser")


def _formula_html(match: re.Match[str]) -> str:
    display = match["display"] or match["bracketed"] or match["environment"]
    tex = display or match["inline"] or match["parenthesised"]
    return f'<span class="{"tex display" if display else "tex"}">{html.escape(tex)}</span>'


def _literal_target(target: str) -> str:
    """Rewrite a picture's address so that Markdown accepts its spaces and backslashes."""
    target = target.strip()
    title = re.search(r"""\s("[^"]*"|'[^']*')$""", target)
    address = (target[: title.start()] if title else target).strip().strip("<>\"'")
    address = re.sub(r"\\([ ()])", r"\1", address).replace("\\", "/")
    # Some editors put a size after the address.
    address = re.sub(r" =\d*x\d*$", "", address)
    return (f"<{address}>" if " " in address else address) + (title[0] if title else "")
