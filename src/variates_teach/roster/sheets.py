"""Reading and writing tables, such as rosters and LMS gradebook files, as CSV or .xlsx."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from variates_teach.roster.workbooks import MOST_CELLS, SAVE_AS, Worksheet, read_workbook
from variates_teach.support.errors import CourseError
from variates_teach.support.wording import short_list

LARGEST_BYTES = 20 * 2**20
HEADER_WITHIN_ROWS = 50
DELIMITERS = ",;\t|"
# Byte-order marks. UTF-32's starts with UTF-16's, so it is tested first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# The container of Excel's old format, and also of any workbook that has a password.
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d\d?)?")
# Scores how likely a row is to be the header: 0 if it is not, and higher if it is likelier.
Rater = Callable[[list[str]], int]


@dataclass
class Sheet:
    """A table, with its cells exactly as in the file.

    `rows` maps a line number to that line's cells. A table from a workbook is written back as CSV
    UTF-8. `unknown` describes the workbook's cells that have no value.
    """

    name: str
    header: list[str]
    rows: dict[int, list[str]]
    encoding: str = "utf-8"
    delimiter: str = ","
    newline: str = "\r\n"
    warnings: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)

    def refusal(self, line: int, cause: str) -> CourseError:
        return CourseError(f"{self.name}, line {line}: {cause}")

    def add_row(self, line: int, cells: list[str]) -> None:
        """Fit the row to the header's width. A repeat of the header is left out."""
        cells = (cells + [""] * len(self.header))[: len(self.header)]
        if any(tidy(cell) != tidy(title) for cell, title in zip(cells, self.header, strict=True)):
            self.rows[line] = cells

    def to_bytes(self) -> bytes:
        text = io.StringIO()
        for row in (self.header, *self.rows.values()):
            line = io.StringIO()
            # With this terminator the writer quotes both kinds of line break.
            csv.writer(line, delimiter=self.delimiter, lineterminator="\r\n").writerow(row)
            text.write(line.getvalue().removesuffix("\r\n") + self.newline)
        return text.getvalue().encode(self.encoding, errors="replace")


def new_sheet(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Sheet:
    return Sheet("", list(header), {line: list(row) for line, row in enumerate(rows, 2)})


def read_sheet(path: Path, rate_header: Rater, wanted: str, encoding: str | None = None) -> Sheet:
    """Read the table in `path`. The header is the row that `rate_header` scores highest.

    `wanted` describes the expected header, for error messages.
    """
    data = _contents(path)
    if data.startswith(b"PK\x03\x04"):
        return _from_workbook(path.name, read_workbook(path.name, data), rate_header, wanted)
    text, encoding, warnings = _decode(path.name, data, encoding)
    best, delimiter, position = 0, ",", 0
    for candidate in DELIMITERS:
        rows = _rows(text, candidate, strict=False)
        for index, (_, cells) in enumerate(islice(rows, HEADER_WITHIN_ROWS)):
            if (rating := rate_header(cells)) > best:
                best, delimiter, position = rating, candidate, index
    if not best:
        first = text.strip().splitlines()[0][:60]
        raise CourseError(f"{path.name} has no header row with {wanted}. It starts: {first!r}")
    try:
        (start, header), *body = list(_rows(text, delimiter, strict=True))[position:]
    except csv.Error as error:
        raise CourseError(f"{path.name}, {error}: a quotation mark is out of place.") from None
    newline = "\r\n" if "\r" in text else "\n"
    sheet = Sheet(path.name, header, {}, encoding, delimiter, newline, warnings)
    for line, cells in body:
        if any(map(tidy, cells[len(header) :])):
            cause = f"{len(cells)} cells under a header of {len(header)} (line {start})"
            raise sheet.refusal(line, f"{cause}. Quote any text that holds {delimiter!r}.")
        sheet.add_row(line, cells)
    return sheet


def tidy(cell: str) -> str:
    """A cell's value, without stray spaces or the marks that keep a number as text in Excel."""
    visible = re.sub("[\ufeff\u200b\u200e\u200f]", "", unicodedata.normalize("NFC", cell))
    value = " ".join(visible.split())
    wrapped = re.fullmatch(r"""=?"([^"]*)"|'(\d+|[-+=@].*)""", value)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else value


def number_in(cell: str) -> float | None:
    value = unicodedata.normalize("NFKC", tidy(cell))
    return float(value.replace(",", ".")) if NUMBER.fullmatch(value) else None


def escape_formula(text: str) -> str:
    """`text` in a form that no spreadsheet takes for a formula."""
    starts = unicodedata.normalize("NFKC", text).lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if starts or text.startswith(("\t", "\r", "\n")) else text


def _from_workbook(
    name: str, worksheets: list[Worksheet], rate_header: Rater, wanted: str
) -> Sheet:
    starts, known = {}, {}
    for index, worksheet in enumerate(worksheets):
        top = dict(islice(worksheet.rows.items(), HEADER_WITHIN_ROWS))
        ratings = {line: rate_header(cells) for line, cells in top.items()}
        if any(ratings.values()):
            start = starts[index] = max(ratings, key=ratings.__getitem__)
            headings = sum(bool(rate_header([cell])) for cell in top[start])
            # A cover sheet may have a cell such as "Name", and a blank form has only a header.
            known[index] = (start < max(worksheet.rows), headings > 1)
    if not starts:
        titles = short_list([repr(worksheet.title) for worksheet in worksheets]) or "none"
        raise CourseError(f"{name} has no header row with {wanted}. Its visible sheets: {titles}.")
    chosen, *rivals = (index for index in known if known[index] == max(known.values()))
    if rivals:
        titles = short_list([repr(worksheets[index].title) for index in (chosen, *rivals)])
        raise CourseError(
            f"{name} has a table of students on more than one sheet: {titles}. Put all the "
            "students on one sheet, and hide or delete the others."
        )
    sheet = _under_header(name, worksheets[chosen], starts[chosen], rate_header)
    if unread := [repr(w.title) for i, w in enumerate(worksheets) if i != chosen and w.rows]:
        read = worksheets[chosen].title
        sheet.warnings.append(
            f"Of {name}, the sheet {read!r} was read, and not {short_list(unread)}."
        )
    return sheet


def _under_header(name: str, worksheet: Worksheet, start: int, rate_header: Rater) -> Sheet:
    rows = {line: cells for line, cells in worksheet.rows.items() if line >= start}
    used = sorted({i for cells in rows.values() for i, cell in enumerate(cells) if cell.strip()})
    if len(used) * len(rows) > MOST_CELLS:
        raise CourseError(f"{name} spans over {MOST_CELLS:,} cells, the limit for a workbook.")
    table = {n: [cells[i] if i < len(cells) else "" for i in used] for n, cells in rows.items()}
    sheet = Sheet(name, table.pop(start), {})
    for line, cells in table.items():
        sheet.add_row(line, cells)
    naming = {index for index, title in enumerate(rows[start]) if rate_header([title])}
    for (line, index), cause in worksheet.unknown.items():
        if line == start or (line > start and index in naming):
            raise CourseError(f"{name}: {cause}. Correct that cell.")
        if line > start:
            sheet.unknown.append(cause)
    if sheet.unknown:
        sheet.warnings.append(
            f"{name} has cells that count as empty: {short_list(sheet.unknown, 3)}."
        )
    return sheet


def _rows(text: str, delimiter: str, strict: bool) -> Iterable[tuple[int, list[str]]]:
    # Spaces after a closing quote are harmless, but the strict reader would refuse them.
    after_quote = re.compile(rf'((?:^|{re.escape(delimiter)}) *"[^"\r\n]*") +(?=[,;\t|\r\n]|$)')
    lines = (after_quote.sub(r"\1", line) for line in io.StringIO(text, newline=""))
    padded = f'{delimiter} "' in text
    reader = csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=padded)
    line = 1
    try:
        for cells in reader:
            if any(map(tidy, cells)):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise csv.Error(f"line {line}") from None


def _contents(path: Path) -> bytes:
    if not path.is_file():
        raise CourseError(f"There is no file {path}.")
    if path.stat().st_size > LARGEST_BYTES:
        raise CourseError(f"{path.name} is over {LARGEST_BYTES >> 20} MB, the limit for a table.")
    data = path.read_bytes()
    if data.startswith(COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise CourseError(f"{path.name} is protected by a password. Save a copy without one.")
    if data.startswith(COMPOUND_FILE):
        raise CourseError(f"{path.name} is in Excel's old format (.xls). {SAVE_AS}")
    if data.startswith(b"%PDF"):
        raise CourseError(f"{path.name} is a PDF. {SAVE_AS}")
    return data


def _decode(name: str, data: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    encoding = _marked_encoding(data) or encoding
    warnings = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise CourseError(f"{encoding!r} is not an encoding. Try cp1250 or cp1251.") from None
    except UnicodeError as error:
        if encoding:
            raise CourseError(f"{name} is not valid {encoding} text: {error}") from None
        encoding = "cp1252"
        text, warning = _as_western(name, data)
        warnings.append(warning)
    # A final Ctrl-Z ends the file in old DOS programs.
    text = text.removesuffix("\x1a")
    if "\0" in text:
        raise CourseError(f"{name} is not a text file. {SAVE_AS}")
    if re.match(r"\s*<(\?xml|!doctype|html|table)\b", text, re.IGNORECASE):
        raise CourseError(f"{name} is a web page or XML. Open it in a spreadsheet. {SAVE_AS}")
    if not text.strip():
        raise CourseError(f"{name} is empty.")
    return text, encoding or "utf-8", warnings


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _as_western(name: str, data: bytes) -> tuple[str, str]:
    """Decode `data` as cp1252, and return the text and a warning.

    A file does not state its code page. So this raises `CourseError` if the result looks wrong.
    """
    text = data.decode("cp1252", errors="replace")
    advice = "save it as CSV UTF-8, or name its code page, as in --encoding cp1250"
    # Misread, another alphabet gives runs of accents, and another Latin one gives symbols in words.
    odd = re.search(r"\ufffd|[^\x00-\x7f\xa0]{4}|[^\W\d][‡†ˆ‰‹›¡-¬®-³µ¶¸¹¼-¿][^\W\d]", text)
    if odd:
        line = text.count("\n", 0, odd.start()) + 1
        raise CourseError(
            f"{name}, line {line}: {odd[0]!r} is neither UTF-8 nor Western Windows text. "
            f"Please {advice}."
        )
    sample = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    return text, (
        f"{name} is not UTF-8, and was read as Western Windows text (cp1252). "
        f"If {sample[0] if sample else ''!r} looks wrong, {advice}."
    )
