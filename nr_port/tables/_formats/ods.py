"""Reads an OpenDocument spreadsheet.

The libraries lay out the whole rectangle that a sheet spans, which a few bytes can make vast.
They also drop error cells and hidden rows' marks, so the XML is read here.
"""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import IO, Any
from xml.etree.ElementTree import iterparse

from nr_port.tables._formats.libraries import opened_archive, reading
from nr_port.tables._formats.sheets import Marks, read_sheet
from nr_port.tables._options import ReadOptions, check_cells, check_width
from nr_port.tables._table import Table

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


@dataclass
class _Sheet:
    # The rows that hold something, each with the numbers of the rows that repeat it.
    rows: list[tuple[range, list[Any]]] = field(default_factory=list)
    marks: Marks = field(default_factory=Marks)

    def numbered_rows(self) -> Iterator[tuple[int, list[Any]]]:
        return ((number, row) for numbers, row in self.rows for number in numbers)


def read_ods(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an OpenDocument spreadsheet"):
        with opened_archive(file) as archive, archive.open("content.xml") as part:
            sheets = dict(_sheets(part))
        return read_sheet(
            "OpenDocument (.ods)",
            list(sheets),
            lambda name: sheets[name].numbered_rows(),
            lambda name: sheets[name].marks,
            options,
        )


def _sheets(part: IO[bytes]) -> Iterator[tuple[str, _Sheet]]:
    sheet, first, filled = _Sheet(), 1, 0
    for _, element in iterparse(part):
        if element.tag == f"{_TABLE}table":
            yield element.get(f"{_TABLE}name", ""), sheet
            sheet, first, filled = _Sheet(), 1, 0
        elif element.tag == f"{_TABLE}table-row":
            numbers = range(first, first + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            values: list[Any] = []
            for columns, cell in _filled_cells(element):
                check_width(columns.stop - 1)
                check_cells(filled + len(numbers), columns.stop - 1)
                values += [None] * (columns.start - 1 - len(values)) + [_value(cell)] * len(columns)
                down, across = (
                    int(cell.get(f"{_TABLE}number-{axis}-spanned", 1))
                    for axis in ("rows", "columns")
                )
                if down * across > 1:
                    merged = range(first, first + down), range(columns[0], columns[0] + across)
                    sheet.marks.merged.append(merged)
                if _is_uncalculated(cell):
                    for number, column in product(numbers, columns):
                        sheet.marks.uncalculated(number, column)
            if values:
                sheet.rows.append((numbers, values))
                filled += len(numbers)
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    sheet.marks.hidden.update(numbers)
            first = numbers.stop
            element.clear()


def _filled_cells(row: Any) -> Iterator[tuple[range, Any]]:
    first = 1
    for cell in row:
        columns = range(first, first + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        is_merged = any(key.endswith("-spanned") for key in cell.attrib)
        if len(cell) or cell.get(f"{_OFFICE}value-type") or _is_formula(cell) or is_merged:
            yield columns, cell
        first = columns.stop


def _is_formula(cell: Any) -> bool:
    return bool(cell.get(f"{_TABLE}formula"))


def _is_uncalculated(cell: Any) -> bool:
    has_result = len(cell) or any(key.startswith(_OFFICE) for key in cell.attrib)
    return _is_formula(cell) and not has_result


def _value(cell: Any) -> Any:
    shown = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    # Programs other than LibreOffice mark an error only by its text. ### and #1 are numbers.
    kind = cell.get(f"{_CALC}value-type")
    if kind == "error" or (re.match(r"#[^\W\d]|Err:", shown) and (not kind or _is_formula(cell))):
        return shown
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return truth.lower() in ("true", "1")
    if duration := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        length = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        return -length if duration[1] else length
    return cell.get(f"{_OFFICE}date-value") or cell.get(f"{_OFFICE}string-value") or shown


def _text(element: Any) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
