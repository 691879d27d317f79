"""Arrow does the bulk work on long files. Nothing here may import pandas, as pyarrow.array does."""

import functools
from collections.abc import Callable, Collection, Iterable
from typing import Any

import numpy as np

from nr_port._support.types import Array

# Joins the cells of a chunk. No text file contains it.
JOINER = "\0"
# Some cells of a column: their texts joined, or an Arrow array of them.
Chunk = Any

_PLAIN_GAPS = JOINER.join(["", ".", "NA", "NaN", "nan", "N/A", "#N/A", "null", "NULL"])


def as_cells(chunk: Chunk, joiner: str = JOINER) -> Any:
    import pyarrow
    import pyarrow.compute

    if not isinstance(chunk, str):
        return chunk
    data = chunk.encode(errors="replace")
    buffers = [None, pyarrow.py_buffer(np.array([0, len(data)], np.int64)), pyarrow.py_buffer(data)]
    whole = pyarrow.Array.from_buffers(pyarrow.large_string(), 1, buffers)
    return pyarrow.compute.split_pattern(whole, joiner).flatten()


def as_text(chunk: Chunk) -> str:
    if isinstance(chunk, str):
        return chunk
    import pyarrow
    import pyarrow.compute

    ends = pyarrow.py_buffer(np.array([0, len(chunk)], np.int32))
    whole = pyarrow.Array.from_buffers(pyarrow.list_(chunk.type), 1, [None, ends], children=[chunk])
    return str(pyarrow.compute.binary_join(whole, as_cells(JOINER, "\n")[0])[0].as_py())


def as_doubles(cells: Any) -> Array:
    """Arrow rounds correctly, as Python does, and is several times faster."""
    doubles = cells.cast("float64")
    return np.frombuffer(doubles.buffers()[1], np.float64, len(doubles), 8 * doubles.offset)


def split(
    data: bytes, rows: int, separator: str, width: int, in_use: Collection[int]
) -> Callable[[int], Chunk] | None:
    """A function that gives each column, unless some line is not one full row.

    Only the columns in use are taken apart, until another is asked for.
    """
    import pyarrow
    import pyarrow.csv

    # A quote that is never closed swallows this last row, and so gives itself away.
    data += separator.join("0" * width).encode()

    def parsed(indices: Iterable[int]) -> Any:
        names = list(map(str, indices))
        return pyarrow.csv.read_csv(
            pyarrow.BufferReader(data),
            pyarrow.csv.ReadOptions(
                column_names=list(map(str, range(width))), use_threads=False, block_size=len(data)
            ),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pyarrow.large_string()),
                include_columns=names,
                check_utf8=False,
            ),
        )

    whole = functools.cache(lambda: parsed(range(width)))
    try:
        table = parsed(in_use) if in_use else whole()
    except pyarrow.ArrowInvalid:  # a row of another width
        return None
    if table.num_rows != rows + 1 or (_has_empty_row(table) and _has_empty_row(whole())):
        return None
    if not in_use:
        data = b""  # it is not needed again

    def chunk(index: int) -> Chunk:
        column = (table if index in in_use else whole()).column(str(index))
        return (column.chunk(0) if column.num_chunks == 1 else column.combine_chunks())[:rows]

    return chunk


def _has_empty_row(table: Any) -> bool:
    import pyarrow.compute

    is_empty: Any = True
    for column in table:
        lengths = pyarrow.compute.binary_length(pyarrow.compute.utf8_trim_whitespace(column))
        is_empty = is_empty & (np.from_dlpack(lengths.combine_chunks()) == 0)
        if not is_empty.any():
            return False
    return True


def plain_numbers(chunk: Chunk) -> tuple[Array, Array, bytes] | None:
    """For cells as a program writes them: their values, where they are missing, and any of .eE."""
    import pyarrow
    import pyarrow.compute

    cells = as_cells(chunk)
    missing = np.zeros(len(cells), bool)
    for is_tidied in (False, True):
        if is_tidied:
            cells = pyarrow.compute.ascii_trim_whitespace(cells)
            gaps = pyarrow.compute.is_in(cells, as_cells(_PLAIN_GAPS))
            missing = np.from_dlpack(gaps.cast("uint8")).astype(bool)
            cells = cells.filter(pyarrow.compute.invert(gaps))
        if not len(cells):
            return np.zeros(0), missing, b""
        _, offsets, data = cells.buffers()
        start, end = np.frombuffer(offsets, np.int64)[[cells.offset, cells.offset + len(cells)]]
        marks = bytes(memoryview(data or b"")[start:end]).translate(None, b"0123456789+-")
        try:
            if not marks.translate(None, b".eE"):
                return as_doubles(cells), missing, bytes(m for m in b".eE" if m in marks)
        except pyarrow.ArrowInvalid:
            pass
    return None
