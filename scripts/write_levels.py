"""Measures the coverage of the intervals and the levels of the tests, for docs/levels.md."""

import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from nr_port import stats
from nr_port.textbook.plots._null_clouds import NullClouds
from tests.stats.families import FAMILIES, covers, noting_doubts, samples
from tests.support import write_generated

DRAWS = 4000
SIZES = (30, 100, 300)


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def percent(flags: Any) -> str:
    return f"{100 * np.mean(flags):.1f}"


def rank_coverage() -> str:
    rows = []
    for family, rho in itertools.product(FAMILIES, (0, 0.6)):
        if family == "lognormal":  # its ranks are the normal's
            continue
        rows.append([family, str(rho)])
        drawn = [samples(family, rho, n, DRAWS) for n in SIZES]
        for name, (x, y) in itertools.product(("spearman", "kendall"), drawn):
            default, formula = (covers(name, family, rho, x, y, m) for m in ("auto", "formula"))
            rows[-1].append(f"{percent(default)} ({100 * formula.mean():.0f})")
    names = [f"{name}, n = {n}" for name in ("Spearman", "Kendall") for n in SIZES]
    return table(["data", "ρ", *names], rows)


def pearson_coverage() -> str:
    rows = []
    for family, rho in itertools.product(FAMILIES, (0, 0.6)):
        if family == "Cauchy":  # which has no correlation to cover
            continue
        robust, default = [], []
        for x, y in (samples(family, rho, n, DRAWS) for n in SIZES):
            robust.append(percent(covers("pearson", family, rho, x, y, "robust")))
            covered = covers("pearson", family, rho, x, y, "auto")
            honest = covered.copy()
            for k in np.flatnonzero(~covered):
                result = stats.pearson(x[k], y[k], method="asymptotic")
                honest[k] = noting_doubts(result.confidence_interval)[1]
            default.append(f"{percent(honest)} ({100 * covered.mean():.0f})")
        rows.append([family, str(rho), *robust, *default])
    names = [f"{name}, n = {n}" for name in ("robust", "default") for n in SIZES]
    return table(["data", "ρ", *names], rows)


def correlation_levels() -> str:
    rng, rows = np.random.default_rng(0), []
    cases = [(family, n) for family in FAMILIES if family != "Cauchy" for n in SIZES[:2]]
    for family, n in [*cases, ("ten 1s", 1000)]:
        if family in FAMILIES:
            x, y = samples(family, 0, n, DRAWS)
        else:
            x, y = rng.permuted(np.tile(np.arange(n) < 10, (2, DRAWS, 1)), axis=2)
        cells, warns = [], []
        for test in (stats.pearson, stats.spearman, stats.kendall):
            rough = test(x, y, axis=1, method="asymptotic").pvalue
            silent = np.zeros(DRAWS, bool)
            for k in np.flatnonzero(rough <= 0.2):  # no other comes near 1% by any method
                result, warned = noting_doubts(test, x[k], y[k])
                silent[k] = result.pvalue <= 0.01 and not warned
            cells.append(f"{percent(silent)} ({percent(rough <= 0.01)})")
        for test in (stats.pearson, stats.spearman):
            warns.append(percent([noting_doubts(test, x[k], y[k])[1] for k in range(DRAWS // 8)]))
        rows.append([family, f"{n:,}", *cells, *warns])
    names = ["Pearson", "Spearman", "Kendall", "Pearson warns", "Spearman warns"]
    return table(["data", "n", *names], rows)


def ks2d_levels() -> str:
    rng, rows = np.random.default_rng(0), []
    cases = [NullClouds(n, rho) for rho in (0, 0.8) for n in (50, 200, 500, 2000, 20_000)]
    cases += [NullClouds(n, outliers=0.03) for n in (200, 2000)]
    cases += [NullClouds(n, step=0.1) for n in (200, 2000)]
    for clouds in [*cases, NullClouds(2000, step=0.1, spread=True)]:
        draws = DRAWS // 2 if clouds.n <= 2000 else DRAWS // 8
        found = [noting_doubts(clouds.test, rng, workers=1) for _ in range(draws)]
        rejected = [warned for result, warned in found if result.pvalue <= 0.05]
        # With 19 draws, a p of 0.05 is the least there is, and has exactly that level.
        keywords = {"method": "permutation", "n_resamples": 19, "workers": 1}
        shuffled = [noting_doubts(clouds.test, rng, **keywords)[0] for _ in range(DRAWS // 8)]
        shares = [len(rejected) / draws, rejected.count(False) / draws]
        shares.append(np.mean([result.pvalue <= 0.05 for result in shuffled]))
        rows.append([str(clouds), *(f"{100 * share:.1f}" for share in shares)])
    return table(["samples", "asymptotic", "and with no warning", "permutation"], rows)


if __name__ == "__main__":
    for part in (rank_coverage, pearson_coverage, correlation_levels, ks2d_levels):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            write_generated("levels.md", part.__name__.replace("_", " "), part())
