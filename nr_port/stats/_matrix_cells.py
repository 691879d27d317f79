"""The cells of a correlation matrix, on and below its diagonal, row by row."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats import _kendall
from nr_port.stats._arrays import Column
from nr_port.stats._columns import rankable
from nr_port.stats._fitness import is_too_short, is_unfit
from nr_port.stats._kept import Codes, HighMoments
from nr_port.stats._kernels import kernels
from nr_port.stats._options import AUTO_IS_EXACT_UP_TO, Options
from nr_port.stats._pairs import codes_of
from nr_port.stats._pearson import pearson_of_columns
from nr_port.stats._permutation import shuffled_ranks_tail
from nr_port.stats._rank_tests import choose, exact_tail
from nr_port.stats._tails import student_tails
from nr_port.stats._work import as_part, in_threads, thread_count

# By field, one value for each cell. "unfit" flags a p that is asymptotic and should not be, and
# "exact" one that is exact.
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


def pearson_cells(columns: Sequence[Column], options: Options) -> tuple[Cells, HighMoments]:
    alone = options._replace(workers=1)  # the threads are spent on the cells
    diagonal = alone._replace(method="asymptotic")

    def work(piece: tuple[int, range]) -> list[tuple[Any, ...]]:
        i, others = piece
        results = [
            pearson_of_columns(columns[j], columns[i], alone if j < i else diagonal, True)
            for j in others
        ]
        unknown = [np.nan] * len(HighMoments._fields)
        return [(r.n, *r, r.log10_pvalue, *(r._kept or unknown)) for r in results]

    # Draws must come in a fixed order. Short sums are mostly Python, and gain nothing either.
    serial = options.method == "permutation" or len(columns[0].values) < 20_000
    threads = 1 if serial else _threads(columns, options)
    pieces = _pieces(columns)
    if options.method == "permutation":
        pieces = [(i, range(j, j + 1)) for i, others in pieces for j in others]
    found = in_threads(work, pieces, threads, reporting=True)
    records = [record for records in found for record in records]
    cells = _by_field(FIELDS + HighMoments._fields, records)
    moments = HighMoments(*map(cells.pop, HighMoments._fields))
    cells["unfit"] = _unfit(cells, moments[:4], False, options)
    return cells, moments


def _unfit(cells: Cells, shapes: Sequence[Array], ranked: bool, options: Options) -> Array:
    unfit = is_unfit(cells["n"], *shapes) | is_too_short(cells["n"], cells["statistic"], ranked)
    return np.array(unfit & (options.method != "permutation"))


def rank_cells(
    columns: Sequence[Column], coefficient: str, continuity: bool, options: Options
) -> tuple[Cells, list[Array]]:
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
    shapes = _rank_shapes(rankings, any(column.masked is not None for column in columns))
    cells["unfit"] = _unfit(cells, list(shapes.T), True, options)
    codes = [codes_of(ranking) for ranking in rankings]
    if options.method != "asymptotic":
        _count_tails(cells, codes, shapes, coefficient, options)
    return cells, codes


def _rank_shapes(rankings: Sequence[Any], has_gaps: bool) -> Array:
    """By cell, the skewness and kurtosis of its two columns on the rows that they share."""
    i, j = np.tril_indices(len(rankings))
    if has_gaps:
        pairs = zip(i.tolist(), j.tolist(), strict=True)
        return np.array([kernels.rank_shapes(rankings[b], rankings[a]) for a, b in pairs])
    own = np.array([kernels.rank_shapes(ranking, ranking)[:2] for ranking in rankings])
    return np.hstack([own[j], own[i]])


def _count_tails(
    cells: Cells, codes: Sequence[Array], shapes: Array, coefficient: str, options: Options
) -> None:
    """Replace the asymptotic p wherever another is wanted."""
    rows, columns = np.tril_indices(len(codes))
    wanted = (rows != columns) & ~np.isnan(cells["statistic"])
    if options.method == "auto":
        wanted &= cells["unfit"] | (cells["n"] <= AUTO_IS_EXACT_UP_TO)
    # The exact test of each place, or None to shuffle. A refusal comes before any long count.
    tests: dict[int, Any] = dict.fromkeys(np.flatnonzero(wanted).tolist())
    for place in list(tests) if options.method != "permutation" else []:
        pair, n = Codes(codes[columns[place]], codes[rows[place]]), int(cells["n"][place])
        must_be_exact = options.rank_method(n) == "exact"
        tests[place] = choose(coefficient, must_be_exact, n, shapes[place], pair.margins).exact
        if tests[place] is None:
            del tests[place]

    cells["exact"] = np.zeros(len(rows), bool)
    for done, (place, test) in enumerate(tests.items()):
        pair = Codes(codes[columns[place]], codes[rows[place]])
        present = (pair.x > 0) & (pair.y > 0)
        midranks = coefficient == "spearman"
        x, y = (kernels.rank(v[present].astype(np.int64), midranks) for v in pair[:2])
        with as_part(done, len(tests)):
            if test:
                tail = exact_tail(test, x, y, options.alternative)
            else:
                tail = shuffled_ranks_tail(x, y, options)
        cells["pvalue"][place], cells["log10_pvalue"][place] = tail
        cells["unfit"][place], cells["exact"][place] = False, bool(test)
