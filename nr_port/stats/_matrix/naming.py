"""Words for a matrix's pairs and columns, in its warnings."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._support.text import counted, first_few
from nr_port._support.types import Array
from nr_port.stats._warnings import warn, why_undefined

_MOST_NAMED = 12


def pairs_named(names: Sequence[Any], against: Sequence[Any] | None, flags: Array) -> str:
    """Words for the pairs that the flags mark. Without `against`, one triangle is enough."""
    flags = flags | flags.T if against is None else flags
    columns = [repr(names[k]) for k in np.flatnonzero(flags.any(axis=1)).tolist()]
    if against is not None:
        columns += [repr(against[k]) for k in np.flatnonzero(flags.any(axis=0)).tolist()]
    if len(columns) == 2:
        return " with ".join(columns)
    count = int(np.count_nonzero(flags))
    pairs = counted(count // 2 if against is None else count, "pair")
    return f"{pairs} among {first_few(columns, _MOST_NAMED)}"


def warn_undefined_cells(
    names: Sequence[Any],
    against: Sequence[Any] | None,
    undefined: Array,
    coefficient: str,
    left_out: Sequence[int],
    rows: int,
) -> None:
    """`left_out` counts each column's missing rows, if casewise deletion has left only `rows`."""
    every = [*names, *(against or ())]
    if rows < 2 and any(left_out):
        worst = int(np.argmax(left_out))
        warn(
            f"the correlations are undefined: fewer than 2 rows are complete, as column "
            f"{every[worst]!r} is missing in {counted(left_out[worst], 'row')}; leave that "
            "column out, or treat missing values pairwise"
        )
        return
    first = np.array(divmod(undefined.argmax(), undefined.shape[1]))
    if against is None:
        alone = np.flatnonzero(undefined.diagonal())
    else:  # a column is blamed only if it fails with all the others, and there are several
        sides = [undefined.all(axis=k) & (undefined.shape[k] > 1) for k in (1, 0)]
        alone = np.flatnonzero(np.concatenate(sides))
        first[1] += len(names)
    first = alone[:1] if len(alone) else first
    named = " with ".join(repr(every[k]) for k in first)
    subject = named if len(first) == 1 else f"in the rows used for {named}, one of the two"
    among = f" in the {counted(rows, 'complete row')}" if any(left_out) else ""
    warn(f"some correlations are undefined: {subject} {why_undefined(coefficient)}{among}")
