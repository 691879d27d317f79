"""Measures the coverage of the intervals and the levels of the tests, for docs/levels.md."""

import itertools
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from nr_port import stats
from nr_port.textbook._null_clouds import NullClouds
from tests.stats.families import FAMILIES, coverage, draw, noting_doubts
from tests.support import write_generated

DRAWS = 2000
SIZES = (30, 100, 300)


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def rank_coverage() -> str:
    rows = []
    for family, rho in itertools.product(FAMILIES, (0, 0.6)):
        if family == "lognormal":  # its ranks are the normal's
            continue
        cells = []
        for name, n in itertools.product(("spearman", "kendall"), SIZES):
            default, formula = (
                100 * coverage(name, family, rho, n, ("auto", "formula"), DRAWS)[:, 0]
            )
            cells.append(f"{default:.1f} ({formula:.0f})")
        rows.append([family, str(rho), *cells])
    names = [f"{name}, n = {n}" for name in ("Spearman", "Kendall") for n in SIZES]
    return table(["data", "ρ", *names], rows)


def pearson_coverage() -> str:
    rows = []
    for family, rho in itertools.product(FAMILIES, (0, 0.6)):
        if family == "Cauchy":  # which has no correlation to cover
            continue
        found = [coverage("pearson", family, rho, n, ("auto", "robust"), DRAWS) for n in SIZES]
        robust = [f"{100 * shares[1, 0]:.1f}" for shares in found]
        default = [f"{100 - 100 * shares[0, 1]:.1f} ({100 * shares[0, 0]:.0f})" for shares in found]
        rows.append([family, str(rho), *robust, *default])
    names = [f"{name}, n = {n}" for name in ("robust", "default") for n in SIZES]
    return table(["data", "ρ", *names], rows)


def correlation_levels() -> str:
    rng, rows, draws = np.random.default_rng(0), [], 2 * DRAWS
    cases = [(family, n) for family in FAMILIES if family != "Cauchy" for n in SIZES[:2]]
    for family, n in [*cases, ("ten 1s", 1000)]:
        counts = np.zeros((3, 3))
        for _ in range(draws):
            if family in FAMILIES:
                x, y = draw(family, 0, n, rng)
            else:
                x, y = (rng.permutation(n) < 10 for _ in "xy")
            for count, test in zip(
                counts, (stats.pearson, stats.spearman, stats.kendall), strict=True
            ):
                result, warned = noting_doubts(test, x, y)
                rough = test(x, y, method="asymptotic")
                count += result.pvalue <= 0.01 and not warned, rough.pvalue <= 0.01, warned
        shares = 100 * counts / draws
        cells = [f"{silent:.1f} ({rough:.1f})" for silent, rough, _ in shares]
        rows.append([family, f"{n:,}", *cells, *(f"{share:.1f}" for share in shares[:2, 2])])
    names = ["Pearson", "Spearman", "Kendall", "Pearson warns", "Spearman warns"]
    return table(["data", "n", *names], rows)


def ks2d_levels() -> str:
    rng, rows = np.random.default_rng(0), []
    cases = [NullClouds(n, rho) for rho in (0, 0.8) for n in (50, 200, 500, 2000, 20_000)]
    cases += [NullClouds(n, outliers=0.03) for n in (200, 2000)]
    cases += [NullClouds(n, step=0.1) for n in (200, 2000)]
    for clouds in [*cases, NullClouds(2000, step=0.1, spread=True)]:
        draws = DRAWS if clouds.n <= 2000 else DRAWS // 4
        found = [noting_doubts(clouds.test, rng, workers=1) for _ in range(draws)]
        rejected = [warned for result, warned in found if result.pvalue <= 0.05]
        # With 19 draws, a p of 0.05 is the least there is, and has exactly that level.
        keywords = {"method": "permutation", "n_resamples": 19, "workers": 1}
        shuffled = [noting_doubts(clouds.test, rng, **keywords)[0] for _ in range(DRAWS // 4)]
        shares = [len(rejected) / draws, rejected.count(False) / draws]
        shares.append(np.mean([result.pvalue <= 0.05 for result in shuffled]))
        rows.append([str(clouds), *(f"{100 * share:.1f}" for share in shares)])
    return table(["samples", "asymptotic", "and with no warning", "permutation"], rows)


if __name__ == "__main__":
    for part in (rank_coverage, pearson_coverage, correlation_levels, ks2d_levels):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            write_generated("levels.md", part.__name__.replace("_", " "), part())
