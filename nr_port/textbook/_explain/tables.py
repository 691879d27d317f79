"""Association in a table of counts, worked through with the oracle's exact values."""

from fractions import Fraction
from typing import Any

from mpmath import mp

from nr_port import oracle
from nr_port._support.text import counted
from nr_port.textbook._explain.blackboard import Blackboard, Hypothesis, figure, verdict


def _totals(board: Blackboard, table: list[list[Any]]) -> tuple[list[Fraction], list[Fraction]]:
    cells = [list(map(Fraction, row)) for row in table]
    rows = [Fraction(sum(row)) for row in cells]
    columns = [Fraction(sum(column)) for column in zip(*cells, strict=True)]
    board.say("Here x is the row and y the column. Add up each row (R), each column (C) and all.")
    board.tabulate(
        ["row", *(f"column {j + 1}" for j in range(len(columns))), "R"],
        len(rows) + 1,
        lambda i: [i + 1, *cells[i], rows[i]] if i < len(rows) else ["C", *columns, sum(rows)],
    )
    board.equate("N", "", sum(rows))
    if not any(rows):
        board.conclude("The table is empty, so nothing is defined.")
    return rows, columns


def cntab1(board: Blackboard, table: list[list[Any]]) -> None:
    rows, columns = _totals(board, table)
    if not (total := sum(rows)):
        return
    chisq, df, prob, cramrv, ccc = oracle.cntab1(table)
    used = [(i, j) for i, r in enumerate(rows) if r for j, c in enumerate(columns) if c]
    expected = [rows[i] * columns[j] / total for i, j in used]

    def row(index: int) -> list[Any]:
        (i, j), e = used[index], expected[index]
        count = Fraction(table[i][j])
        return [f"{i + 1}, {j + 1}", count, e, (count - e) ** 2 / e]

    board.say("If x and y were independent, a cell would be expected to hold E = R·C/N.")
    board.tabulate(["cell", "count n", "E", "(n − E)²/E"], len(used), row)
    board.equate("chisq", "Σ(n − E)²/E", chisq)
    p, q = sum(map(bool, rows)), sum(map(bool, columns))
    board.say(f"Counts lie in p = {counted(p, 'row')} and q = {counted(q, 'column')}.")
    board.equate("df", "(p − 1)·(q − 1)", df)
    if df == 0:
        board.conclude("x or y does not vary, so there is no association to test.")
        board.caution("The book's routine pauses here, and its prob and cramrv mean nothing.")
        return
    board.equate("prob", "gammq(df/2, chisq/2)", prob)
    board.say("chisq grows with N. Two measures of strength do not, and are 0 for no association.")
    board.equate("cramrv", "√(chisq/(N·min(p − 1, q − 1)))", cramrv)
    board.equate("ccc", "√(chisq/(chisq + N))", ccc)
    meaning = verdict(
        prob,
        Hypothesis("x and y were independent", "they are related"),
        "a chisq at least this large",
    )
    board.conclude(f"Cramér's V is {figure(cramrv, 3)}, on a scale from 0 to 1. {meaning}")
    if small := sum(e < 5 for e in expected):
        board.caution(
            f"E is under 5 in {small} of {len(used)} cells, so that p is rough. "
            "scipy.stats.chi2_contingency can find it by permutation."
        )
    if max(p, q) > 2:
        board.caution("This test ignores the order of rows and columns. kendl2 uses it.")


def cntab2(board: Blackboard, table: list[list[Any]]) -> None:
    if not any(_totals(board, table)[0]):
        return
    found = oracle.cntab2(table)
    board.say("An entropy is −Σ s·ln s over the shares s = count/N. It measures what is unknown.")
    board.equate("hx", "the entropy of the row totals", found.hx)
    board.equate("hy", "the entropy of the column totals", found.hy)
    board.equate("h", "the entropy of the cells", found.h)
    board.say("What is still unknown of y, given x, and of x, given y:")
    board.equate("hygx", "h − hx", found.hygx)
    board.equate("hxgy", "h − hy", found.hxgy)
    board.say(
        "An uncertainty coefficient is the part of an entropy that the other variable removes."
    )
    board.equate("uygx", "(hy − hygx)/hy", found.uygx, "14.4.15")
    board.equate("uxgy", "(hx − hxgy)/hx", found.uxgy, "14.4.16")
    board.equate("uxy", "2·(hx + hy − h)/(hx + hy)", found.uxy, "14.4.17")
    if mp.isnan(found.uygx) or mp.isnan(found.uxgy):
        board.conclude("x or y does not vary, so its coefficient is undefined.")
        board.caution("The book's routine returns a number here all the same. It means nothing.")
        return
    board.conclude(
        f"In this sample, knowing the row removes {figure(100 * found.uygx, 3)}% of the column's "
        f"entropy, and knowing the column {figure(100 * found.uxgy, 3)}% of the row's."
    )
    board.caution("These measure strength, and chance alone lifts them above 0. cntab1 gives a p.")
