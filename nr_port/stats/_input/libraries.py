"""The containers of pandas, Polars and Arrow, with their nulls and ordered categories."""

from typing import Any

import numpy as np

from nr_port._support.carried import is_a
from nr_port.stats._input.numbers import from_array, from_objects
from nr_port.stats._input.variable import WIDEST, NotNumericError, Variable, is_readable


def from_series(name: str, data: Any) -> Variable | None:
    """None if it is not one of these libraries' columns."""
    if is_a(data, "pandas", "Series", "Index") or is_a(
        data, "pandas.api.extensions", "ExtensionArray"
    ):
        return _from_pandas(name, data)
    if is_a(data, "polars", "Series"):
        return _from_polars(name, data)
    if is_a(data, "pyarrow", "Array", "ChunkedArray"):
        return _from_arrow(name, data)
    return None


def series_of_frame(data: Any) -> list[tuple[Any, Any]] | None:
    """Its columns with their labels. None if it is not one of these libraries' tables."""
    if is_a(data, "pandas", "DataFrame"):
        return list(data.items())
    if is_a(data, "polars", "DataFrame"):
        return [(series.name, series) for series in data.get_columns()]
    if is_a(data, "pyarrow", "Table", "RecordBatch"):
        return list(zip(data.column_names, data.columns, strict=True))
    if is_a(data, "astropy.table", "Table"):
        return list(data.columns.items())
    return None


def is_table_of_records(data: Any) -> bool:
    """Whether it has columns, though NumPy would give it one dimension."""
    return is_a(data, "astropy.table", "Table")


def level_names(data: Any) -> list[Any] | None:
    """The names of the levels of a frame's columns, if they are a MultiIndex."""
    is_nested = is_a(data, "pandas", "DataFrame") and is_a(data.columns, "pandas", "MultiIndex")
    return list(data.columns.names) if is_nested else None


def as_index(labels: list[Any], levels: list[Any] | None) -> Any:
    import pandas

    return pandas.MultiIndex.from_tuples(labels, names=levels) if levels else labels


def is_wide_numeric_frame(data: Any) -> bool:
    """Whether it is better taken as one array, which may copy it, than column by column."""
    if not is_a(data, "pandas", "DataFrame") or len(data) > 2 * data.shape[1]:
        return False
    dtypes = set(data.dtypes.tolist())
    return len(dtypes) == 1 and all(isinstance(d, np.dtype) and is_readable(d) for d in dtypes)


def _unordered(name: str) -> NotNumericError:
    return NotNumericError(
        f"{name} holds unordered categories; declare their order to rank them, as with "
        "pandas.Categorical(values, categories, ordered=True) or polars.Enum"
    )


def _from_pandas(name: str, data: Any) -> Variable:
    if isinstance(data.dtype, np.dtype):
        return from_array(name, data.to_numpy())
    array = getattr(data, "array", data)
    if hasattr(data.dtype, "pyarrow_dtype"):
        return _from_arrow(name, array.__arrow_array__())
    null = np.asarray(array.isna())
    if data.dtype.name == "category":
        if not array.ordered:
            raise _unordered(name)
        return Variable(array.codes.astype(np.int64), null=null, scale=tuple(array.categories))
    kind = data.dtype.kind
    if kind in WIDEST:
        plain = array.to_numpy(WIDEST[kind], na_value=False if kind == "b" else 0)
        return from_array(name, plain)._replace(null=null)
    if kind in "mM":
        return from_array(name, array.to_numpy(f"{kind}8[{array.unit}]"))
    return from_array(name, array.to_numpy(object))


def _from_polars(name: str, data: Any) -> Variable:
    kind = data.dtype.base_type().__name__
    if kind == "Categorical":
        raise _unordered(name)
    if kind in ("Enum", "Time"):
        levels = tuple(data.dtype.categories) if kind == "Enum" else None
        return _from_polars(name, data.to_physical())._replace(scale=levels)
    if data.dtype.is_temporal():
        return from_array(name, data.to_numpy())
    if kind in ("Int128", "UInt128") or not (data.dtype.is_integer() or data.dtype.is_float()):
        return from_objects(name, np.fromiter(data.to_list(), object, len(data)))
    if not data.null_count():
        return from_array(name, data.to_numpy())
    return from_array(name, data.fill_null(0).to_numpy())._replace(null=data.is_null().to_numpy())


def _from_arrow(name: str, data: Any) -> Variable:
    from pyarrow import types

    if types.is_dictionary(data.type):
        return _from_pandas(name, data.to_pandas())
    if types.is_integer(data.type):  # with a null, they would come as floats
        null = data.is_null().to_numpy(zero_copy_only=False)
        return from_array(name, data.fill_null(0).to_numpy(zero_copy_only=False))._replace(
            null=null
        )
    return from_array(name, data.to_numpy(zero_copy_only=False))
