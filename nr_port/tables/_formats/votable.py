"""Reads a VOTable with Astropy, and puts back the values that Astropy changes."""

import io
import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import IO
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
    if (part.nrows or 0) > len(table):
        raise TableError(f"the VOTable is cut short: it has {len(table):,} of {part.nrows:,} rows")

    @cache
    def cells() -> tuple[list[str], list[list[str]]]:
        with reading("a VOTable"):
            return _written_cells(content, place)

    def checked(index: int, column: Column, kept: slice) -> Column:
        """Astropy clips a number to its declared type, and masks one that it cannot parse."""
        kind = table.columns[index].dtype
        if column.kind != "number" or kind.kind not in "iuf":
            return column
        is_doubtful = column.missing | np.isinf(column.values)
        if kind.kind != "f":
            is_doubtful |= np.isin(column.values, [np.iinfo(kind).min, np.iinfo(kind).max])
        is_doubtful |= (column.values == 0) & (kind == np.float32)
        if not is_doubtful.any() or len(cells()[1]) != len(table):  # binary data have no text
            return column
        nulls, rows = cells()
        texts = {k: rows[kept.start + k][index] for k in np.flatnonzero(is_doubtful).tolist()}
        null = nulls[index] if index < len(nulls) else ""
        return _as_written(column, texts, null, part.fields[index].datatype, kept.start + 1)

    return astropy_table(Origin("VOTable", sheet=name), table, options, checked)


def _written_cells(content: bytes, place: int) -> tuple[list[str], list[list[str]]]:
    """The text of each column's null value, and of each row's cells."""
    nulls: list[str] = []
    rows: list[list[str]] = []
    for _, element in iterparse(io.BytesIO(content)):
        tag = element.tag.rpartition("}")[2]
        if tag == "FIELD":
            nulls.append("".join(part.get("null", "") for part in element).strip())
        elif tag == "TR":
            rows.append(["" if td.get("encoding") else (td.text or "").strip() for td in element])
            element.clear()
        elif tag == "TABLE":
            if place == 0:
                break
            nulls, rows, place = [], [], place - 1
    return nulls, rows


def _number(text: str) -> float | None:
    with suppress(ValueError):
        if re.fullmatch(r"[-+]?\d{1,300}|0[xX][\da-fA-F]+", text):
            return int(text, 16 if "x" in text.lower() else 10)
        value = float(re.sub("[dD]", "e", text))
        return value if math.isfinite(value) or "inf" in text.lower() else None
    return None


def _as_written(
    column: Column, texts: dict[int, str], null: str, datatype: str, first_row: int
) -> Column:
    changed, missing = {}, column.missing.copy()
    for row, text in texts.items():
        value = _number(text)
        is_null = text == null or (value is not None and value == _number(null))
        # Archives write a dash or a word for no value, and it holds no number to lose.
        if is_null or not re.search(r"(?i)\d|inf", text):
            missing[row] |= bool(text)
            continue
        if value is None:
            where = f"row {first_row + row}, column {quoted(column.name)}"
            problem = f"{where}: {quoted(text)} is not a number that a double can hold"
            return faulty_column(column.name, len(column.values), problem)
        if missing[row] or column.values[row].item() != value:
            changed[row], missing[row] = value, False
    values = np.where(missing, 0, column.values)
    if not changed:
        return replace(column, values=values, missing=missing)
    values = values.astype(object)
    values[list(changed)] = list(changed.values())
    is_exact = column.values.dtype.kind != "f" and max(map(abs, values)) >= 2**53
    first = min(changed)
    note = (
        f"row {first_row + first}, column {quoted(column.name)}: {quoted(texts[first])} does not "
        f"fit the declared type, {datatype}; such values are read as they are written"
    )
    values = values if is_exact else values.astype(float)
    return replace(column, values=values, missing=missing, notes=[note], stored=float)
