"""Reads a Parquet file, a column at a time."""

import base64
import os
from dataclasses import replace
from typing import IO, Any

import numpy as np

from nr_port.tables._column import Column, spread
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.stored import from_series, kept_rows, stored_table
from nr_port.tables._options import ReadOptions, quoted
from nr_port.tables._table import Origin, Table

_KIND = "a Parquet file"


def read_parquet(file: IO[bytes], options: ReadOptions) -> Table:
    with reading(_KIND):
        import pyarrow.parquet
        from pyarrow import types

        # Never a Python file object, which Arrow's threads can outlive. What came through a pipe
        # has no name to open it by.
        is_named = isinstance(file.name, str) and not file.writable()
        path = os.path.abspath(file.name) if is_named else None
        content = None if is_named else file.read()

        def opened() -> Any:
            return pyarrow.OSFile(path) if is_named else pyarrow.BufferReader(content)

        with opened() as source:
            whole = pyarrow.parquet.ParquetFile(source)
            metadata, schema = whole.metadata, whole.schema_arrow
        ordered = _ordered_columns(metadata)
    numeric = [types.is_integer(f.type) or types.is_floating(f.type) for f in schema]
    kept = kept_rows(metadata.num_rows, numeric, options)

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        with reading(_KIND), opened() as source:
            stored = schema.names[index]
            reader = pyarrow.parquet.ParquetFile(source, metadata=metadata)
            # A name may be repeated, and may also be the path into a nested column.
            found = reader.read([stored], use_threads=False)
            place = found.schema.get_all_field_indices(stored)[schema.names[:index].count(stored)]
            values = found.column(place)[kept]
            if types.is_time(values.type):
                ticks = values.cast(f"int{values.type.bit_width}").cast("int64")
                values = ticks.cast(pyarrow.duration(values.type.unit))
            if index in ordered:
                groups = map(metadata.row_group, range(metadata.num_row_groups))
                parts = (group.column(k) for group in groups for k in range(group.num_columns))
                has_levels = all(p.has_dictionary_page for p in parts if p.path_in_schema == stored)
                return _ordered(name, values, has_levels)
            return _plain(name, values)

    names = ["" if name.startswith("__index_level_") else name for name in schema.names]
    return stored_table(Origin("Parquet"), names, numeric, kept, parse, options)


def _ordered_columns(metadata: Any) -> set[int]:
    """The columns that were ordered categories when written, whatever they are read as."""
    import pyarrow.ipc

    written = (metadata.metadata or {}).get(b"ARROW:schema")
    kinds = pyarrow.ipc.read_schema(pyarrow.py_buffer(base64.b64decode(written))) if written else []
    return {i for i, field in enumerate(kinds) if getattr(field.type, "ordered", False)}


def _plain(name: str, values: Any) -> Column:
    return from_series(name, values.to_pandas(integer_object_nulls=True, date_as_object=False))


def _ordered(name: str, values: Any, has_levels: bool) -> Column:
    """The order is kept only in the file's dictionaries, which Arrow gives only for text."""
    levels = [chunk.dictionary for chunk in values.chunks if hasattr(chunk, "dictionary")]
    if has_levels and levels and all(each.equals(levels[0]) for each in levels):
        codes = values.to_pandas().cat.codes.to_numpy(np.int64)
        labels = dict(enumerate(map(str, levels[0].to_pylist())))
        values = spread(codes[codes >= 0], codes < 0)
        return Column(name, "number", values, codes < 0, labels, meaning="ordered")

    column = _plain(name, values.cast(values.type.value_type) if levels else values)
    lost = f"column {quoted(name)} is an ordered category whose order is lost in this file"
    advice = 'list its levels from the lowest with --order "low,mid,high"'
    if not column.is_numeric:
        return replace(column, problem=f"{lost}; {advice}", notes=[lost])
    labels = {value: column.label(value) for value in column.distinct()}
    note = f"{lost}, so it goes by its values; if they are not in order, {advice}"
    return replace(column, labels=labels, notes=[note])
