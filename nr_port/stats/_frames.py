"""Columns from pandas, Polars and Arrow, with their nulls and their ordered categories."""

from typing import Any

import numpy as np

from nr_port.stats._arrays import (
    WIDEST,
    Column,
    NotNumericError,
    from_array,
    from_objects,
)


def _unordered(name: str) -> NotNumericError:
    return NotNumericError(f"{name} holds unordered categories; declare their order to rank them")


def from_pandas(name: str, data: Any) -> Column:
    if isinstance(data.dtype, np.dtype):
        return from_array(name, data.to_numpy())
    array = getattr(data, "array", data)
    if hasattr(data.dtype, "pyarrow_dtype"):
        return from_arrow(name, array.__arrow_array__())
    null = np.asarray(array.isna())
    if data.dtype.name == "category":
        if not array.ordered:
            raise _unordered(name)
        return Column(array.codes.astype(np.int64), null=null, scale=tuple(array.categories))
    kind = data.dtype.kind
    if kind in WIDEST:
        plain = array.to_numpy(WIDEST[kind], na_value=False if kind == "b" else 0)
        return from_array(name, plain)._replace(null=null)
    if kind in "mM":
        return from_array(name, array.to_numpy(f"{kind}8[{array.unit}]"))
    return from_array(name, array.to_numpy(object))


def from_polars(name: str, data: Any) -> Column:
    kind = data.dtype.base_type().__name__
    if kind == "Categorical":
        raise _unordered(name)
    if kind in ("Enum", "Time"):
        levels = tuple(data.dtype.categories) if kind == "Enum" else None
        return from_polars(name, data.to_physical())._replace(scale=levels)
    if data.dtype.is_temporal():
        return from_array(name, data.to_numpy())
    if kind in ("Int128", "UInt128") or not (data.dtype.is_integer() or data.dtype.is_float()):
        return from_objects(name, np.fromiter(data.to_list(), object, len(data)))
    if not data.null_count():
        return from_array(name, data.to_numpy())
    return from_array(name, data.fill_null(0).to_numpy())._replace(null=data.is_null().to_numpy())


def from_arrow(name: str, data: Any) -> Column:
    from pyarrow import types

    if types.is_dictionary(data.type):
        return from_pandas(name, data.to_pandas())
    if types.is_integer(data.type):  # with a null, they would come as floats
        null = data.is_null().to_numpy(zero_copy_only=False)
        return from_array(name, data.fill_null(0).to_numpy(zero_copy_only=False))._replace(
            null=null
        )
    return from_array(name, data.to_numpy(zero_copy_only=False))
