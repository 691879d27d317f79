"""Reads a VOTable with Astropy, and puts back the values that Astropy changes."""

import io
import math
import re
from dataclasses import replace
from functools import cache
from typing import IO, Any
from xml.etree.ElementTree import iterparse

import numpy as np

from nr_port.tables._column import Column, faulty_column
from nr_port.tables._formats.astronomy import astropy_table, chosen_table
from nr_port.tables._formats.libraries import reading
from nr_port.tables._options import ReadOptions, TableError, quoted
from nr_port.tables._table import Origin, Table


def read_votable(file: IO[bytes], options: ReadOptions) -> Table:
    content = file.read()
    with reading("a VOTable"):
        from astropy.io import votable

        if re.search(rb"<(\w+:)?STREAM\s[^>]*href", content):
            raise TableError("the VOTable only points to its data, which are not fetched")
        parts = list(votable.parse(io.BytesIO(content), verify="ignore").iter_tables())
        name, place = chosen_table([part.name or "" for part in parts], options)
        part = parts[place]
        table = part.to_table(use_names_over_ids=True)
    if part.format.startswith("binary") and (part.nrows or 0) > len(table):
        raise TableError(f"the VOTable is cut short: it has {len(table):,} of {part.nrows:,} rows")

    @cache
    def cells() -> list[list[str]]:
        with reading("a VOTable"):
            return _written_cells(content, place)

    def checked(index: int, column: Column, kept: slice) -> Column:
        """Astropy clips a number to its declared type, and masks one that it cannot parse."""
        kind = table.columns[index].dtype
        if part.format != "tabledata" or column.kind != "number" or kind.kind not in "iuf":
            return column
        ends = [-math.inf, math.inf]
        if kind.kind != "f":
            ends = [np.iinfo(kind).min, np.iinfo(kind).max]
        is_doubtful = column.missing | np.isin(column.values, ends)
        is_doubtful |= (column.values == 0) & (kind == np.float32)
        rows = np.flatnonzero(is_doubtful).tolist()
        texts = {row: cells()[kept.start + row][index].strip() for row in rows}
        return _as_written(column, texts, part.fields[index], kept.start + 1)

    return astropy_table(Origin("VOTable", sheet=name), table, options, checked)


def _written_cells(content: bytes, place: int) -> list[list[str]]:
    rows: list[list[str]] = []
    for _, element in iterparse(io.BytesIO(content)):
        tag = element.tag.rpartition("}")[2]
        if tag == "TR":
            rows.append(["" if cell.get("encoding") else cell.text or "" for cell in element])
            element.clear()
        elif tag == "TABLE":
            if place == 0:
                break
            rows, place = [], place - 1
    return rows


def _as_written(column: Column, texts: dict[int, str], field: Any, first_row: int) -> Column:
    changed = {}
    for row, text in texts.items():
        if text.lower() in ("", "nan", "null", "na", "n/a"):
            continue
        try:
            is_whole = re.fullmatch(r"[-+]?\d{1,300}|0[xX][\da-fA-F]+", text)
            base = 16 if "x" in text.lower() else 10
            value = int(text, base) if is_whole else float(re.sub("[dD]", "e", text))
            if math.isinf(value) and "inf" not in text.lower():
                raise OverflowError
        except (ValueError, OverflowError):
            where = f"row {first_row + row}, column {quoted(column.name)}"
            problem = f"{where}: {quoted(text)} is not a number that a double can hold"
            return faulty_column(column.name, len(column.values), problem)
        with np.errstate(over="ignore"):
            is_null = field.values.null in (value, column.stored(value))
        if not is_null and (column.missing[row] or column.values[row] != value):
            changed[row] = value
    if not changed:
        return column
    values, missing = column.values.astype(object), column.missing.copy()
    values[list(changed)], missing[list(changed)] = list(changed.values()), False
    is_exact = column.values.dtype.kind != "f" and max(map(abs, values)) >= 2**53
    first = min(changed)
    note = (
        f"row {first_row + first}, column {quoted(column.name)}: {quoted(texts[first])} does not "
        f"fit the declared type, {field.datatype}; such values are read as they are written"
    )
    values = values if is_exact else values.astype(float)
    return replace(column, values=values, missing=missing, notes=[note])
