"""Excel workbooks: reading their cells as text, and writing a table as one."""

import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any

from variates_teach.support.errors import CourseError

LARGEST_UNPACKED_BYTES = 20 * 2**20
MOST_PARTS = 1000
MOST_CELLS = 2_000_000
SAVE_AS = "Save the table as CSV UTF-8 or as .xlsx."
# Other kinds of zip, by a file that they hold.
OTHER_ZIPS = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "an Apple Numbers file",
}
# Excel keeps 15 digits of a number, and replaces the rest by zeros.
EXACT_BELOW = 10**15


@dataclass
class Worksheet:
    """One sheet of a workbook, as text.

    `rows` has the rows that are not empty, by their number in Excel. `unknown` has the cells with
    no usable value, by (row number, column index). Its values say what is wrong, as in "cell B4
    holds the error #REF!".
    """

    title: str
    rows: dict[int, list[str]] = field(default_factory=dict)
    unknown: dict[tuple[int, int], str] = field(default_factory=dict)


def read_workbook(name: str, data: bytes) -> list[Worksheet]:
    """The worksheets that are not hidden. A formula gives the value that was saved with it."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of every feature that it would lose on saving.
            warnings.simplefilter("ignore")
            return _worksheets(name, _unpacked(name, data))
    except CourseError:
        raise
    except Exception as error:
        # A damaged part makes openpyxl raise almost any kind of error.
        cause = " ".join(str(error.__cause__ or error).split())[:100] or type(error).__name__
        raise CourseError(f"{name} is a damaged workbook or zip ({cause}). {SAVE_AS}") from None


def workbook_bytes(rows: Iterable[Sequence[str]], numeric: Collection[int]) -> bytes:
    """`rows` as an .xlsx file. The `numeric` columns are numbers, and all others plain text."""
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.active
    sheet.title, sheet.freeze_panes = "Marks", "A2"
    for line, row in enumerate(rows, 1):
        for index, text in enumerate(row):
            if text and line > 1 and index in numeric:
                sheet.cell(line, index + 1, float(text))
            elif text:
                # XML cannot hold these two characters.
                cell = sheet.cell(line, index + 1, re.sub("[\ufffe\uffff]", "?", text))
                cell.data_type, cell.quotePrefix = "s", True
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def _unpacked(name: str, data: bytes) -> bytes:
    """The workbook as an uncompressed zip, within the size limits. This stops zip bombs."""
    too_large = CourseError(
        f"{name} unpacks to over {LARGEST_UNPACKED_BYTES >> 20} MB or {MOST_PARTS} parts, the "
        "limit for a workbook. Save the one table as CSV UTF-8."
    )
    if data.count(b"PK\x01\x02") > MOST_PARTS:
        raise too_large
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(buffer, "w") as plain:
        names = archive.namelist()
        kind = next((kind for part, kind in OTHER_ZIPS.items() if part in names), None)
        if kind or "[Content_Types].xml" not in names:
            raise CourseError(f"{name} is {kind or 'a zip, and not a workbook'}. {SAVE_AS}")
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED_BYTES:
            raise too_large
        for part in parts:
            # Python does not limit the memory that other compression methods use.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("it is compressed in an unusual way")
            with archive.open(part) as stream:
                plain.writestr(part.filename, stream.read(part.file_size))
    return buffer.getvalue()


def _worksheets(name: str, data: bytes) -> list[Worksheet]:
    from openpyxl import load_workbook

    # openpyxl gives either a cell's value or its formula, so the file is read for each.
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    worksheets, cells, characters = [], 0, 0
    for source, twin in zip(values.worksheets, formulas.worksheets, strict=True):
        if source.sheet_state != "visible":
            continue
        # Some programs state a wrong size, which would cut the table short.
        source.reset_dimensions()
        twin.reset_dimensions()
        worksheet = Worksheet(source.title)
        for line, (row, written) in enumerate(zip(source.rows, twin.rows, strict=True), 1):
            texts = [_text(cell) for cell in row]
            cells += len(row) or 1
            characters += sum(map(len, texts))
            if cells > MOST_CELLS or characters > LARGEST_UNPACKED_BYTES:
                raise CourseError(
                    f"{name} spans over {MOST_CELLS:,} cells or {LARGEST_UNPACKED_BYTES >> 20} MB "
                    "of text, the limit for a workbook. Save the one table as CSV UTF-8."
                )
            for index, (cell, formula) in enumerate(zip(row, written, strict=True)):
                if cause := _without_value(cell, formula):
                    worksheet.unknown[line, index] = f"cell {cell.coordinate} holds {cause}"
                    texts[index] = ""
            if any(text.strip() for text in texts):
                worksheet.rows[line] = texts
        worksheets.append(worksheet)
    return worksheets


def _without_value(cell: Any, formula: Any) -> str:
    if cell.data_type == "e":
        return f"the error {cell.value}"
    # The type "str" marks a formula that was calculated, and gave empty text.
    if formula.data_type == "f" and cell.value is None and cell.data_type != "str":
        return "a formula that was never calculated (open the file in Excel, and save it)"
    return ""


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, cell.number_format)
    if isinstance(value, datetime):
        # Excel stores a time as a fraction of a day, which may fall just short of the second.
        value = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        day_only = value.time() == time() and "h" not in cell.number_format.lower()
        return str(value.date() if day_only else value)
    if isinstance(value, date | time | timedelta):
        return str(value)
    # How Excel writes the carriage return in a line break.
    return str(value).replace("_x000D_", "")


def _number(value: float, number_format: str) -> str:
    """A number as text, with every stored digit.

    The leading zeros and letters that its format adds are kept, since they may be part of an id.
    """
    if abs(value) >= EXACT_BELOW:
        return f"{value:.5E}"
    pieces = re.findall(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', number_format.split(";")[0])
    if "%" in pieces:
        return f"{100 * value:.15g}%"
    if value < 0 or value != int(value) or pieces.count("0") < 2 or {".", ",", "E"} & {*pieces}:
        return f"{value:.15g}"
    digits = list(str(int(value)))
    places = [index for index, piece in enumerate(pieces) if piece in ("0", "#")]
    shown = ["" if p[0] in "[_*" else p.removeprefix("\\").strip('"') for p in pieces]
    for index in reversed(places):
        shown[index] = digits.pop() if digits else pieces[index].replace("#", "")
    shown[places[0]] = "".join(digits) + shown[places[0]]
    return "".join(shown)
