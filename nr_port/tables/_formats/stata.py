"""Reads a Stata file with pandas: labelled values as their codes, and dates as they are stored."""

import io
import re
import struct
from dataclasses import replace
from typing import IO, Any

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.stored import from_series, kept_rows, stored_table, with_scale
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._table import Origin, Table
from nr_port.tables._values.kinds import MISSING_VALUES
from nr_port.tables._values.scales import STATA_SCALES


def read_stata(file: IO[bytes], options: ReadOptions) -> Table:
    from pandas import read_stata

    content = file.read()

    def opened() -> Any:
        plain = {"convert_categoricals": False, "convert_dates": False}
        return read_stata(io.BytesIO(content), iterator=True, **plain)

    if content.startswith(b"<") and b"</stata_dta>" not in content[-4096:]:
        raise TableError("the Stata file lacks its closing tag, </stata_dta>")
    with reading("a Stata file"), opened() as reader:
        descriptions = reader.variable_labels()
        rows, formats, set_names = _header(content, len(descriptions))
        numeric = [not shown.endswith("s") for shown in formats]
        kept = kept_rows(rows, numeric, options)
        frame = reader.read()
        label_sets = reader.value_labels()
    if len(frame) != rows:
        raise TableError(f"the Stata file is cut short: it has {len(frame):,} of {rows:,} rows")

    def missing_codes(name: str) -> Array:
        with reading("a Stata file"), opened() as reader:
            values = reader.read(columns=[name], convert_missing=True)[name].iloc[kept]
        codes = {text: code for code, text in enumerate(MISSING_VALUES, 1)}
        return np.array([codes.get(str(value), 1) for value in values])

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        column = from_series(name, frame.iloc[kept, index])
        column.description = descriptions.get(name, "")
        if column.kind != "number":
            return column
        column.missing_codes = lambda: missing_codes(name)
        # %d is the old spelling of %td.
        if shown := re.match(r"%-?(?:t([cdwmqhy])|d)", formats[index]):
            return with_scale(column, "date", STATA_SCALES[shown[1] or "d"])
        return replace(column, labels=label_sets.get(set_names[index], {}))

    origin = Origin("Stata", label_sets=label_sets)
    return stored_table(origin, list(frame.columns), numeric, kept, parse, options)


def _header(content: bytes, width: int) -> tuple[int, list[str], list[str]]:
    """The promised rows, and each column's format and set of labels, which pandas keeps private."""
    version = int(content[28:31]) if content.startswith(b"<") else content[0]
    order = ">" if b"<byteorder>MSF" in content[:60] or content[1] == 1 else "<"
    name_size = 129 if version > 117 else 33 if version > 108 else 9
    format_size = 57 if version > 117 else 49 if version > 113 else 12 if version > 104 else 7
    if version > 116:
        count = content.index(b"</K><N>") + len("</K><N>")
        places = struct.unpack_from(f"{order}7Q", content, content.index(b"</header><map>") + 14)
        formats, sets = places[5] + len("<formats>"), places[6] + len("<value_label_names>")
    else:
        count, types = 6, {102: 40, 103: 42, 104: 42, 105: 60}.get(version, 109)
        formats = types + width * (1 + name_size) + 2 * (width + 1)  # after the sort order
        sets = formats + width * format_size
    count_type = "Q" if version > 117 else "I" if version > 102 else "H"
    (rows,) = struct.unpack_from(order + count_type, content, count)

    def texts(start: int, size: int) -> list[str]:
        fields = struct.unpack_from(f"{size}s" * width, content, start)
        encoding = "utf-8" if version > 117 else "latin-1"
        return [field.partition(b"\0")[0].decode(encoding, "replace") for field in fields]

    return rows, texts(formats, format_size), texts(sets, name_size)
