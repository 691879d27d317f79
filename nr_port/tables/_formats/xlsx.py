"""Reads an Excel workbook with openpyxl. pandas makes #DIV/0! an empty cell."""

import datetime
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import fromstring, iterparse
from zipfile import ZipFile

from nr_port.tables._formats.libraries import opened_archive, reading
from nr_port.tables._formats.sheets import Marks, cell_name, is_duration, read_sheet
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._table import Table


def read_xlsx(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an Excel workbook"), opened_archive(file) as archive:
        main = _main_part(archive)
        if main.endswith(".bin"):
            raise TableError("the file is a binary Excel workbook (.xlsb); save it as .xlsx or CSV")
        import openpyxl
        from openpyxl.utils.datetime import to_excel

        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        # Programs that cannot calculate ask for it to be done on opening.
        is_pending = bool(re.search(rb'fullCalcOnLoad="(1|true)', archive.read(main)))

        def value(cell: Any) -> Any:
            if not isinstance(cell.value, datetime.datetime):
                return cell.value
            days = to_excel(cell.value, book.epoch)
            return datetime.timedelta(days) if is_duration(days, cell.number_format) else cell.value

        def rows(name: str) -> Iterator[tuple[int, Iterator[Any]]]:
            book[name].reset_dimensions()  # some programs record a wrong size
            return enumerate((map(value, row) for row in book[name].iter_rows()), 1)

        def marks(name: str) -> Marks:
            with archive.open(_part_of(name, archive, main)) as part:
                return _marks(part, is_pending)

        names = [sheet.title for sheet in book.worksheets]
        return read_sheet("Excel (.xlsx)", names, rows, marks, options)


def _main_part(archive: ZipFile) -> str:
    """The workbook's own part may have any name, which the list of content types gives."""
    for entry in fromstring(archive.read("[Content_Types].xml")):
        is_workbook = re.search(r"(spreadsheetml|ms-excel)\..*\.main", entry.get("ContentType", ""))
        if is_workbook and (name := entry.get("PartName")):
            return name.lstrip("/")
    for name in {"xl/workbook.xml", "xl/workbook.bin"}.intersection(archive.namelist()):
        return name
    raise TableError("the file is an Office document, but no workbook; save the table as CSV")


def _part_of(sheet: str, archive: ZipFile, main: str) -> str:
    """The workbook gives each sheet an id, and its list of relations gives each id a part."""
    folder, name = posixpath.split(main)
    entries = fromstring(archive.read(main)).iterfind("{*}sheets/*")
    entry = next(entry for entry in entries if entry.get("name") == sheet)
    key = next(value for attribute, value in entry.items() if attribute.endswith("}id"))
    relations = fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    target = next(each.get("Target", "") for each in relations if each.get("Id") == key)
    return posixpath.normpath(posixpath.join(folder, target)).lstrip("/")


def _marks(part: IO[bytes], is_pending: bool) -> Marks:
    """openpyxl's quick mode does not tell of hidden rows, merged cells or formulas."""
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    marks = Marks()
    zeros: dict[int, list[int]] = defaultdict(list)
    calculated = set()
    number = 0
    for _, row in iterparse(part):
        if row.tag.endswith("}mergeCell"):
            left, top, right, bottom = range_boundaries(row.get("ref"))
            if left and top:
                marks.merged.append((range(top, bottom + 1), range(left, right + 1)))
        if not row.tag.endswith("}row"):
            continue
        number, column = int(float(row.get("r", number + 1))), 0
        if row.get("hidden") in ("1", "true"):
            marks.hidden.add(number)
        space = row.tag.removesuffix("row")
        for cell in row if row.find(f"*/{space}f") is not None else ():
            column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
            if (formula := cell.find(f"{space}f")) is None:
                continue
            saved = cell.findtext(f"{space}v")
            # An array formula fills a range from its first cell.
            is_array = formula.get("t") == "array" and formula.get("ref")
            last = range_boundaries(formula.get("ref"))[2] if is_array else column
            for place in range(column, (last or column) + 1):
                if not saved and cell.get("t", "n") == "n":
                    marks.uncalculated(number, place)
                elif saved == "0" and is_pending:
                    zeros[place].append(number)
                else:
                    calculated.add(place)
        row.clear()

    # XlsxWriter saves 0 for a formula, unless it was handed the result.
    for column, numbers in zeros.items():
        if column in calculated:
            marks.notes.append(
                f"the formula in {cell_name(numbers[0], column)} is saved as 0, and may never "
                "have been calculated; to be sure, recalculate the workbook and save it"
            )
        for number in numbers if column not in calculated else ():
            marks.uncalculated(number, column)
    return marks
