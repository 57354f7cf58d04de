"""Small tables of results, as HTML in a notebook and as text anywhere else."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from numbers import Integral, Real


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text, of which the first is the header. `table` makes one."""

    rows: list[list[str]]

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in self.rows)

    def _repr_html_(self) -> str:
        def line(tag: str, row: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in row) + "</tr>"

        body = "".join(line("td", row) for row in self.rows[1:])
        return f"<table><thead>{line('th', self.rows[0])}</thead><tbody>{body}</tbody></table>"


def table(header: Sequence[str], rows: Iterable[Sequence[object]], style: str = ".4f") -> Table:
    """Make a small table of results.

    As the last line of a notebook cell, it is shown as HTML. Anywhere else it is shown as text.

    Parameters
    ----------
    header : sequence of str
        The name of each column.
    rows : iterable of sequence
        The rows, each with one value for each column.
    style : str, default ".4f"
        The format of floats. Whole numbers are shown with commas between thousands.

    Returns
    -------
    Table
        The table.

    Examples
    --------
    >>> from variates import plots
    >>> plots.table(["draws", "error"], [(100, 0.1), (10_000, 0.01)], style=".2f")
     draws  error
       100   0.10
    10,000   0.01
    """

    def text(value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, Real):
            return str(value)
        return format(value, "," if isinstance(value, Integral) else style)

    return Table([list(header), *([text(value) for value in row] for row in rows)])
