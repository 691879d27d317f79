"""Reads an OpenDocument spreadsheet, with calamine."""

from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import iterparse

from nr_port.tables._formats.libraries import opened_archive, reading
from nr_port.tables._formats.sheets import Marks, read_sheet
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._table import Table

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
# calamine lays out the whole rectangle in memory, and a few bytes can describe a vast one.
_MOST_CELLS = 10**8


def read_ods(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an OpenDocument spreadsheet"):
        import python_calamine

        with opened_archive(file) as archive, archive.open("content.xml") as part:
            marks = dict(_marks(part))
        file.seek(0)
        book = python_calamine.CalamineWorkbook.from_filelike(file)

        def rows(name: str) -> Any:
            return book.get_sheet_by_name(name).to_python(skip_empty_area=False)

        return read_sheet("OpenDocument (.ods)", book.sheet_names, rows, marks.__getitem__, options)


def _marks(part: IO[bytes]) -> Iterator[tuple[str, Marks]]:
    """calamine gives errors and uncalculated formulas as empty cells, and hides no row."""
    marks, first, width = Marks(), 1, 0
    for _, element in iterparse(part):
        if element.tag == f"{_TABLE}table":
            yield element.get(f"{_TABLE}name", ""), marks
            marks, first, width = Marks(), 1, 0
        elif element.tag == f"{_TABLE}table-row":
            rows = range(first, first + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            for columns, cell in _filled_cells(element):
                width = max(width, columns.stop - 1)
                if (rows.stop - 1) * width > _MOST_CELLS:
                    raise TableError(f"a sheet spans more than {_MOST_CELLS:,} cells")
                _mark(marks, cell, rows, columns)
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                marks.hidden.update(rows[: 2**20])
            first = rows.stop
            element.clear()


def _filled_cells(row: Any) -> Iterator[tuple[range, Any]]:
    first = 1
    for cell in row:
        columns = range(first, first + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            yield columns, cell
        first = columns.stop


def _mark(marks: Marks, cell: Any, rows: range, columns: range) -> None:
    if not cell.get(f"{_TABLE}formula") and cell.get(f"{_CALC}value-type") != "error":
        return
    shown = "".join(cell.itertext()).strip()
    for row in rows:
        for column in columns:
            if shown.startswith(("#", "Err:")):
                marks.put(row, column, shown)
            elif not len(cell) and not any(key.startswith(_OFFICE) for key in cell.attrib):
                marks.uncalculated(row, column)
