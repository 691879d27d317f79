"""Reads a Stata file with pandas: labelled values as their codes, and dates as they are stored."""

import io
import re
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
    from pandas.io.stata import StataReader

    content = file.read()

    def opened() -> Any:
        return StataReader(io.BytesIO(content), convert_categoricals=False, convert_dates=False)

    if content.startswith(b"<") and not content.rstrip().endswith(b"</stata_dta>"):
        raise TableError("the Stata file is cut short")
    with reading("a Stata file"), opened() as reader:
        descriptions = reader.variable_labels()
        # pandas has no public way to the types, formats and label sets, or the promised rows.
        numeric = [isinstance(kind, str) and kind != "Q" for kind in reader._typlist]
        formats, set_names, rows = reader._fmtlist, reader._lbllist, reader._nobs
        kept = kept_rows(rows, numeric, options)
        frame = reader.read()
        label_sets = reader.value_labels()
    if len(frame) != rows:
        raise TableError("the Stata file is cut short")

    def missing_codes(name: str) -> Array:
        with reading("a Stata file"), opened() as reader:
            values = reader.read(columns=[name], convert_missing=True)[name].iloc[kept]
        codes = {text: code for code, text in enumerate(MISSING_VALUES, 1)}
        return np.array([codes.get(getattr(value, "string", "."), 1) for value in values])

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
