"""Counts the pairings of up to 20 untied ranks, for nr_port/stats/_pvalues/exact/spearman.txt."""

from pathlib import Path

from nr_port.stats._pvalues.exact.spearman import MOST_EXACT_ROWS, count_at_least

FILE = Path(__file__).parents[1] / "nr_port/stats/_pvalues/exact/spearman.txt"
HEADING = """\
# A line for each n from 2: how many of the n! pairings of untied ranks have a sum of squared
# differences of at most 0, 2, 4, ... up to the middle. `make spearman-counts` writes this file.
"""


def line(n: int) -> str:
    last = (n**3 - n) // 6
    thresholds = [n * (last - 2 * k) // 2 for k in range(last // 2 + 1)]
    return " ".join(map(str, count_at_least(range(n), range(n), thresholds)[0]))


if __name__ == "__main__":
    lines = (line(n) + "\n" for n in range(2, MOST_EXACT_ROWS + 1))
    FILE.write_text(HEADING + "".join(lines), encoding="ascii")
