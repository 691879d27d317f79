"""Reads Stata and Parquet files, whose columns say what they hold."""

import io
from dataclasses import replace
from typing import IO, Any

import numpy as np

from nr_port.tables._cells import without_na_numbers
from nr_port.tables._dates import in_days_if_whole
from nr_port.tables._grid import check_width
from nr_port.tables._libraries import reading
from nr_port.tables._options import ReadOptions, TableError, quoted
from nr_port.tables._table import Column, Table, spread, text_column


def read_stata(file: IO[bytes], options: ReadOptions) -> Table:
    from pandas.io.stata import StataReader

    with reading("a Stata file"):
        content = file.read()
        if content.startswith(b"<") and not content.rstrip().endswith(b"</stata_dta>"):
            raise TableError("the Stata file is cut short")
        # Labelled values stay as their codes, which carry the order.
        with StataReader(io.BytesIO(content), convert_categoricals=False) as reader:
            frame = reader.read()
            label_sets = reader.value_labels()
            # pandas has no public way to tell a variable's label set, or the promised rows.
            labels = [label_sets.get(name, {}) for name in reader._lbllist]
            if len(frame) != reader._nobs:
                raise TableError("the Stata file is cut short")

    frame = frame.iloc[_kept_rows(len(frame), options)]

    def parse(index: int, name: str) -> Column:
        column = _from_series(name, frame.iloc[:, index], options)
        return replace(column, labels=labels[index]) if column.kind == "number" else column

    return Table(list(frame.columns), frame.shape[1], len(frame), parse, [])


def read_parquet(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("a Parquet file"):
        import pyarrow.parquet

        # From memory: Arrow's threads can outlive a Python file object.
        table = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(file.read())).read()
    check_width(table.num_columns)
    kept = _kept_rows(table.num_rows, options)
    table = table.slice(kept.start, len(kept))

    def parse(index: int, name: str) -> Column:
        with reading("a Parquet file"):
            series = table.column(index).to_pandas(integer_object_nulls=True, date_as_object=False)
        return _from_series(name, series, options)

    names = ["" if name.startswith("__index_level_") else name for name in table.column_names]
    return Table(names, len(names), table.num_rows, parse, [])


def _from_series(name: str, series: Any, options: ReadOptions) -> Column:
    from pandas.api.types import infer_dtype

    missing = series.isna().to_numpy(bool, copy=True)
    present = series[~missing]
    if series.dtype == "category" and series.cat.ordered:
        codes = spread(present.cat.codes.to_numpy(np.int64), missing)
        labels = dict(enumerate(map(str, series.cat.categories)))
        return Column(name, "number", codes, missing, labels)
    if series.dtype.kind == "M":
        unit = series.dt.unit
        counts = present.to_numpy(f"datetime64[{unit}]").astype(np.int64)
        counts, unit = in_days_if_whole(counts, unit)
        return Column(name, "date", spread(counts, missing), missing, unit=unit)

    held = infer_dtype(present) if len(present) else "floating"
    if held == "decimal" and all(value == int(value) for value in present):
        values = np.array([int(value) for value in present], object)
    elif held in ("floating", "decimal"):
        values = present.to_numpy(np.float64)
    elif held in ("integer", "boolean"):
        values = present.to_numpy(np.int64 if int(present.max()) < 2**63 else np.uint64)
    else:
        texts = series.map(str).astype(object).str.strip()
        missing |= texts.isin(["", *options.na]).to_numpy(bool)
        problem = f"column {quoted(name)} is stored as text, where numbers are needed"
        return text_column(name, texts[~missing].tolist(), missing, problem)
    stored = np.float32 if series.dtype == np.float32 else float
    column = Column(name, "number", spread(values, missing), missing)
    return without_na_numbers(column, options, stored)


def _kept_rows(rows: int, options: ReadOptions) -> range:
    if options.header is False:
        raise TableError("--no-header does not apply: this format always names its columns")
    return range(rows)[options.skip : max(rows - (options.skip_last or 0), 0)]
