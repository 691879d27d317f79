"""What the formats share whose columns are named, and say what they hold."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nr_port.tables._column import Column, faulty_column, spread, text_column
from nr_port.tables._options import ReadOptions, TableError, check_matrix, check_width, quoted
from nr_port.tables._table import Origin, Parse, Table
from nr_port.tables._values.dates import in_days_if_whole
from nr_port.tables._values.scales import Scale


def kept_rows(rows: int, numeric: Sequence[bool], options: ReadOptions) -> slice:
    """The rows that the options leave. `numeric` tells each column's type, before any is read."""
    if options.header is False or options.header_row:
        flag = "--header-row" if options.header_row else "--no-header"
        raise TableError(f"{flag} does not apply: this format always names its columns")
    check_width(len(numeric))
    check_matrix(sum(numeric), options.most_numeric)
    start = options.data_row - 1 if options.data_row else options.skip
    kept = range(rows)[start : max(rows - (options.skip_last or 0), 0)]
    return slice(kept.start, max(kept.start, kept.stop))


def stored_table(
    origin: Origin,
    names: Sequence[str] | None,
    numeric: Sequence[bool],
    kept: slice,
    parse: Parse,
    options: ReadOptions,
) -> Table:
    """A column that cannot be read is faulty, and stops only a run that uses it."""
    origin.lines = range(kept.start + 1, kept.stop + 1)
    origin.text_columns = {index for index, is_numeric in enumerate(numeric) if not is_numeric}

    def guarded(index: int, name: str, options: ReadOptions) -> Column:
        try:
            return parse(index, name, options)
        except TableError as error:
            return faulty_column(name, len(origin.lines), f"column {quoted(name)}: {error}")

    return Table(names, len(numeric), guarded, origin, options, [])


def with_scale(column: Column, kind: Any, scale: Scale | None) -> Column:
    """A format that shows numbers as dates or times leaves the numbers as they are stored."""
    if scale is None or column.kind != "number" or not np.isfinite(column.values).all():
        return column
    return replace(column, kind=kind, scale=scale)


def from_series(name: str, series: Any) -> Column:
    from pandas.api.types import infer_dtype

    missing = series.isna().to_numpy(bool, copy=True)
    present = series[~missing]
    if series.dtype.kind in "Mm":
        unit = series.dt.unit
        counts = present.to_numpy(f"{series.dtype.kind}8[{unit}]").astype(np.int64)
        if series.dtype.kind == "m":
            values = spread(counts, missing)
            return Column(name, "time", values, missing, scale=Scale(unit), is_optional=True)
        counts, scale = in_days_if_whole(counts, unit)
        return Column(name, "date", spread(counts, missing), missing, scale=scale)

    held = infer_dtype(present) if len(present) else "floating"
    if held == "decimal" and all(value == int(value) for value in present):
        values = np.array([int(value) for value in present], object)
    elif held in ("floating", "decimal", "mixed-integer-float"):
        values = present.to_numpy(np.float64)
    elif held in ("integer", "boolean"):
        values = present.to_numpy(np.int64 if int(present.max()) < 2**63 else np.uint64)
    else:
        texts = series.astype(object).map(str).astype(object).str.strip()
        missing |= (texts == "").to_numpy(bool)
        problem = f"column {quoted(name)} is stored as text, where numbers are needed"
        return text_column(name, texts[~missing].tolist(), missing, problem)
    stored = series.dtype.type if series.dtype in (np.float32, np.float16) else float
    return Column(name, "number", spread(values, missing), missing, stored=stored)
