"""Looks for a table below a preamble too long for the search, to say so in a refusal."""

from collections.abc import Iterable
from itertools import islice

from nr_port.tables._layout.shape import Row
from nr_port.tables._options import Hint, advice

_SHORTEST, _LONGEST = 20, 50_000


def _is_like_data(row: Row) -> bool:
    return row.values > 1 and 3 * row.values > row.filled


def table_further_down(rows: Iterable[Row], taken: int, limit: int, word: str) -> Hint | None:
    """`taken` is where the data were thought to start, and `limit` how many rows are searched."""
    recent: list[Row] = []
    for count, row in enumerate(islice((row for row in rows if row.filled), _LONGEST)):
        above, *run = recent = [*recent[-3:], row]
        if len(run) < 3 or len({each.filled for each in run}) > 1:
            continue
        if not all(map(_is_like_data, run)):
            continue
        # Otherwise the rows above may just be data with gaps.
        is_header = not above.values and above.filled >= max(run[0].filled - 1, 2)
        is_set_off = is_header or len(above.cells) != len(run[0].cells)
        if count < _SHORTEST or taken >= above.line or not is_set_off:
            return None
        remark = f"a table seems to start on {word} {run[0].line}, below a long preamble"
        if count >= limit:
            remark += f" and beyond the search limit of {limit:,} {word}s"
        with_names = advice("to read it", header_row=above.line)
        without = advice("if it has no header", header=False, data_row=run[0].line)
        return Hint(remark, [with_names] if is_header else [without])
    return None
