"""Looks for a table that starts beyond the rows that were searched, to say so in a refusal."""

from collections.abc import Iterable
from itertools import islice

from nr_port.tables._layout.shape import Row
from nr_port.tables._options import Hint, advice

_MOST_ROWS = 200_000


def is_like_data(row: Row) -> bool:
    return row.values > 1 and 3 * row.values > row.filled


def table_beyond(searched: list[Row], later: Iterable[Row], limit: str) -> Hint | None:
    """`limit` says how far the search goes."""
    if any(map(is_like_data, searched[-20:])):
        return None
    recent = searched[-1:]
    for row in islice(later, _MOST_ROWS):
        recent = [*recent[-3:], row]
        above, *run = recent
        is_block = len({each.filled for each in run}) == 1 and all(map(is_like_data, run))
        if len(run) == 3 and is_block and not is_like_data(above):
            ways = [
                advice("to read the table there", header_row=above.line),
                advice("if it has no header", header=False, data_row=run[0].line),
            ]
            return Hint(f"the table seems to start beyond the search limit of {limit}", ways)
    return None
