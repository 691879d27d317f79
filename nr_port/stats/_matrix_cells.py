"""The cells of a correlation matrix, on and below its diagonal, row by row."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats import _kendall, _kendall_exact, _spearman, _spearman_exact
from nr_port.stats._arrays import Column
from nr_port.stats._columns import rankable
from nr_port.stats._kernels import kernels
from nr_port.stats._options import AUTO_IS_EXACT_UP_TO, Options
from nr_port.stats._pairs import codes_of
from nr_port.stats._pearson import pearson_of_columns
from nr_port.stats._tails import student_tails
from nr_port.stats._work import as_part, in_threads, thread_count

# By field, one value for each cell.
Cells = dict[str, Array]
FIELDS = ("n", "statistic", "pvalue", "log10_pvalue")

_ROWS_IN_A_PIECE = 1_000_000
_TAILS_IN_A_PIECE = 100_000


def _pieces(columns: Sequence[Column]) -> list[tuple[int, range]]:
    """Runs of cells within one row of the matrix, each short enough to interrupt."""
    length = max(_ROWS_IN_A_PIECE // max(len(columns[0].values), 100), 1)
    return [
        (i, range(start, min(start + length, i + 1)))
        for i in range(len(columns))
        for start in range(0, i + 1, length)
    ]


def _threads(columns: Sequence[Column], options: Options) -> int:
    rows = len(columns[0].values)
    # On short columns the time goes to Python, where threads only get in each other's way.
    return thread_count(options.workers, rows * len(columns) ** 2 / 20 * (rows >= 200))


def _by_field(names: Sequence[str], records: list[Any]) -> Cells:
    return dict(zip(names, np.array(records, float).T.copy(), strict=True))


def pearson_cells(columns: Sequence[Column], options: Options) -> Cells:
    alone = options._replace(workers=1)  # the threads are spent on the cells
    diagonal = alone._replace(method="asymptotic")

    def work(piece: tuple[int, range]) -> list[tuple[Any, ...]]:
        i, others = piece
        results = [
            pearson_of_columns(columns[j], columns[i], alone if j < i else diagonal, True)
            for j in others
        ]
        return [(found.n, found.statistic, found.pvalue, found.log10_pvalue) for found in results]

    # Draws must come in a fixed order. Short sums are mostly Python, and gain nothing either.
    serial = options.method == "permutation" or len(columns[0].values) < 20_000
    threads = 1 if serial else _threads(columns, options)
    pieces = _pieces(columns)
    if options.method == "permutation":
        pieces = [(i, range(j, j + 1)) for i, others in pieces for j in others]
    found = in_threads(work, pieces, threads, reporting=True)
    return _by_field(FIELDS, [record for records in found for record in records])


def rank_cells(
    columns: Sequence[Column], coefficient: str, continuity: bool, options: Options
) -> Cells:
    midranks = coefficient == "spearman"
    threads = _threads(columns, options)

    def rank(column: Column) -> Any:
        ranking = kernels.rank(rankable(column.values), midranks)
        if column.masked is None:
            return ranking
        return kernels.restricted(ranking, (~column.masked).astype(np.uint32))

    rankings = tuple(in_threads(rank, columns, threads))

    def work(piece: tuple[int, range]) -> Any:
        i, others = piece
        if midranks:
            return kernels.spearman(rankings[i], rankings[others.start : others.stop])
        counts = kernels.kendall(rankings[i], rankings[others.start : others.stop])
        return [_kendall.tau_from_counts(c, continuity, options.alternative) for c in counts]

    found = in_threads(
        work, _pieces(columns), threads, reporting=options.method in ("asymptotic", "auto")
    )
    if midranks:
        n, rho, t = np.frombuffer(b"".join(found)).reshape(-1, 3).T.copy()
        t[np.equal(*np.tril_indices(len(columns)))] = np.nan  # the diagonal has no p

        def tails(part: Array) -> tuple[Array, Array]:
            return student_tails(t[part], n[part] - 2, options.alternative)

        parts = np.array_split(np.arange(len(t)), threads + len(t) // _TAILS_IN_A_PIECE)
        p, log_p = np.concatenate(in_threads(tails, parts, threads), axis=1)
        cells = dict(zip(FIELDS, (n, rho, p, log_p), strict=True))
    else:
        cells = _by_field(_kendall.Tau._fields, [tau for taus in found for tau in taus])
    if options.method != "asymptotic":
        _count_tails(cells, rankings, midranks, options)
    return cells


def _count_tails(cells: Cells, rankings: Sequence[Any], midranks: bool, options: Options) -> None:
    """Replace the asymptotic p wherever another is wanted."""
    rows, columns = np.tril_indices(len(rankings))
    wanted = (rows != columns) & ~np.isnan(cells["statistic"])
    if options.method == "auto":
        wanted &= cells["n"] <= AUTO_IS_EXACT_UP_TO
    places = np.flatnonzero(wanted).tolist()

    def shared_rows(place: int) -> tuple[Any, Any, int]:
        x, y = codes_of(rankings[columns[place]]), codes_of(rankings[rows[place]])
        present = (x > 0) & (y > 0)
        first, second = (kernels.rank(v[present].astype(np.int64), midranks) for v in (x, y))
        return first, second, int(present.sum())

    for place in places if options.method == "exact" else []:  # refuse before any long count
        x, y, n = shared_rows(place)
        if midranks:
            _spearman_exact.check_in_reach(n)
        else:
            _kendall_exact.check_in_reach(n, bool(min(codes_of(x).max(), codes_of(y).max()) < n))

    counted_tail: Callable[..., Any] = (_spearman if midranks else _kendall).counted_tail
    for done, place in enumerate(places):
        with as_part(done, len(places)):
            tail = counted_tail(*shared_rows(place), options)
        cells["pvalue"][place], cells["log10_pvalue"][place] = tail
