"""Reads NumPy's arrays: from a .npy file, or as the columns of another library's table."""

from dataclasses import replace
from typing import IO, Any

import numpy as np

from nr_port.tables._column import Column, faulty_column
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.stored import from_series, kept_rows, stored_table
from nr_port.tables._options import ReadOptions, TableError, quoted
from nr_port.tables._table import Origin, Table


def read_npy(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("a NumPy array (.npy)"):
        try:
            array = np.load(file, allow_pickle=False)
        except ValueError as error:
            if "Object arrays" not in str(error):
                raise
            raise TableError(
                "the NumPy array holds pickled Python objects, which are never loaded, as they "
                "can run code; save it as numbers, with array.astype(float)"
            ) from None
    names = array.dtype.names
    if array.ndim not in ((1,) if names else (1, 2)):
        raise TableError(f"the NumPy array has the shape {array.shape}, and not rows and columns")
    columns = [array[name] for name in names] if names else np.atleast_2d(array.T)
    numeric = list(map(is_numeric, columns))
    kept = kept_rows(len(array), numeric, options if names else replace(options, header=None))

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        return from_array(name, columns[index][kept])

    return stored_table(Origin("NumPy (.npy)"), names, numeric, kept, parse, options)


def is_numeric(array: Any) -> bool:
    return bool(array.dtype.kind in "iuf" and array.ndim == 1)


def from_array(name: str, array: Any) -> Column:
    """Masked values are missing."""
    import pandas

    values, masked = np.asarray(array), np.ma.getmaskarray(array)
    if values.size != len(values) or values.dtype.kind in "cV":
        problem = f"column {quoted(name)} holds more than one number in each row"
        return replace(faulty_column(name, len(values), problem), kind="text")
    with reading("a table that can be read"):
        values = values.ravel().astype(values.dtype.newbyteorder("="))
        series = pandas.Series(values.astype(str) if values.dtype.kind == "S" else values)
        column = from_series(name, series)
    missing = column.missing | masked.ravel()
    return replace(column, values=np.where(missing, 0, column.values), missing=missing)
