"""The table of critical values, for `critical` and `spearman --critical`."""

import math

from nr_port._support.text import aligned
from nr_port.cli._output import emit, emit_json

_LEVELS = [0.05, 0.025, 0.01, 0.005]
_SIZES = [*range(4, 31), 35, 40, 45, *range(50, 101, 10)]
_TITLES = {
    "pearson": "Pearson's r, for normal data",
    "spearman": "Spearman's rho, without ties",
    "kendall": "Kendall's tau, without ties",
}


def print_critical_values(
    command: str,
    coefficient: str,
    sizes: list[int] | None,
    levels: list[float] | None,
    digits: int,
    as_json: bool,
) -> None:
    from nr_port.stats.internal import EXACT_CRITICAL_UP_TO, critical_values

    sizes, levels = sizes or _SIZES, levels or _LEVELS
    table = [critical_values(coefficient, n, levels) for n in sizes]
    exact = [n <= EXACT_CRITICAL_UP_TO[coefficient] for n in sizes]
    if as_json:
        document = {"alpha": levels, "n": sizes, "exact": exact, "critical": table}
        emit_json(command, {"coefficient": coefficient} | document)
        return
    rows = [
        ["one-sided", *(f"{level:g}" for level in levels)],
        ["two-sided", *(f"{2 * level:g}" if level < 0.5 else "" for level in levels)],
        ["n"],
    ]
    for n, values, is_exact in zip(sizes, table, exact, strict=True):
        cells = ["-" if math.isnan(value) else f"{value:.{digits}f}" for value in values]
        rows.append([str(n), *cells, "exact" if is_exact else "approximate"])
    title = f"Critical values of {_TITLES[coefficient]}. Reject at or above the value."
    lines = [title, "", *aligned(rows, left=(len(levels) + 1,))]
    if any("-" in row for row in rows):
        lines += ["", "- means that no value is that rare."]
    emit(lines)
