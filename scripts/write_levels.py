"""Measures the coverage of the intervals and the levels of the tests, for docs/levels.md."""

import contextlib
import itertools
import sys
import warnings
from bisect import bisect_left
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtr

sys.path.insert(0, str(Path(__file__).parents[1]))

from nr_port import stats
from nr_port.stats._input.points import as_samples
from nr_port.stats._ks2d.calibration import calibrated
from nr_port.stats._ks2d.plane import pooled_plane
from nr_port.stats._ks2d.two_samples import total_gaps
from nr_port.stats._options import Options
from nr_port.stats._pvalues.draws import scores_of_blocks, shuffles
from nr_port.textbook.plots._null_clouds import NullClouds
from tests.stats.families import CLOUDS, FAMILIES, TIED_CLOUDS, covers, draw, noting_doubts, samples
from tests.support import write_generated

DRAWS = 4000
SIZES = (30, 100, 300)
TIED_SIZES = (40, 200), (30, 1000)
TESTS = stats.pearson, stats.spearman, stats.kendall
NAMES = "Pearson", "Spearman", "Kendall"


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def percent(flags: Any) -> str:
    return f"{100 * np.mean(flags):.1f}"


def rank_coverage() -> str:
    rows = []
    for family, rho in itertools.product(FAMILIES, (0, 0.6)):
        if family in ("lognormal", "exponential"):  # their ranks are the normal's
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


def hidden_coverage() -> str:
    rows = []
    cases = [("two raters", 0.99, n) for n in (8, 20, 60)]
    for family, rho, n in cases + [("5% unrelated rows", 0.95, n) for n in (20, 60, 300)]:
        x, y = samples(family, rho, n, DRAWS)
        covered = covers("pearson", family, rho, x, y, "auto")
        for k in np.flatnonzero(~covered):
            covered[k] = noting_doubts(
                stats.pearson(x[k], y[k], method="asymptotic").confidence_interval
            )[1]
        others = [("pearson", "robust"), ("spearman", "auto"), ("kendall", "auto")]
        shares = [covered, *(covers(name, family, rho, x, y, method) for name, method in others)]
        rows.append([family, str(rho), str(n), *map(percent, shares)])
    return table(
        ["data", "ρ", "n", "Pearson: covers or warns", "Pearson, robust", "Spearman", "Kendall"],
        rows,
    )


def many_samples(family: str, rho: float, n: int, count: int, seed: int = 0) -> Any:
    return draw(family, rho, n * count, np.random.default_rng([seed, n])).reshape(2, count, n)


def small_p() -> str:
    rows, count = [], 200_000
    for family, n in itertools.product(FAMILIES, (15, 30, 100)):
        if family in ("Cauchy", "binary, 5%"):
            continue
        x, y = many_samples(family, 0, n, count)
        # About 3.5 standard errors from 0, where small p-values are.
        real = many_samples(family, min(np.tanh(3.5 / np.sqrt(n - 3)), 0.9), n, 200)
        errors, warns = [], []
        for test in TESTS:
            rough = noting_doubts(test, x, y, axis=1, method="asymptotic")[0].pvalue
            found = [noting_doubts(test, x[k], y[k]) for k in np.flatnonzero(rough <= 0.001)[:600]]
            silent = np.mean(
                [result.pvalue <= 0.001 and not warned for result, warned in found] or [0]
            )
            too_often = 1000 * np.mean(rough <= 0.001)
            errors.append(f"{too_often * silent:.1f} ({too_often:.1f})")
            warned = [noting_doubts(test, *pair)[1] for pair in zip(*real, strict=True)]
            warns.append(f"{100 * np.mean(warned):.0f}")
        rows.append([family, str(n), *errors, *warns])
    return table(["data", "n", *NAMES, *(f"{name} warns" for name in NAMES)], rows)


def family_wise() -> str:
    rows, count = [], 400
    cases = [("normal", 8, 20), ("normal", 30, 60), ("normal", 200, 100), ("binary, 5%", 1000, 100)]
    cases += [("five-point, skewed", 100, 50), ("exponential", 20, 30), ("exponential", 100, 50)]
    for family, n, columns in cases:
        found = np.zeros((count, len(NAMES), 2), bool)
        for seed, (k, name) in itertools.product(range(count), enumerate(NAMES)):
            data = many_samples(family, 0, n, columns, seed)[0].T
            result, warned = noting_doubts(stats.matrix, data, name.lower(), adjust="bonferroni")
            found[seed, k] = np.nanmin(result.pvalue) <= 0.05, warned
        rejected, warned = found.T
        errors = [
            f"{percent(r & ~w)} ({percent(r)})" for r, w in zip(rejected, warned, strict=True)
        ]
        rows.append([family, f"{n:,} × {columns}", *errors, *map(percent, warned)])
    return table(["data", "rows × columns", *NAMES, *(f"{name} warns" for name in NAMES)], rows)


def _cut_at_random(normal: Any, rng: Any, most_values: int) -> Any:
    shares = rng.dirichlet(np.full(rng.integers(2, most_values + 1), rng.choice([0.3, 1, 4])))
    return np.searchsorted(shares.cumsum(), ndtr(normal))


def _with_rare_ends(normal: Any, rng: Any, _: int) -> Any:
    places, (lowest, highest) = normal.argsort().argsort(), rng.integers(1, 5, 2)
    return (places >= lowest) * 1 + (places >= len(normal) - highest)


def _silent_ratios(cut_y: Any, sizes: list[int], rng: Any) -> list[tuple[float, float]]:
    """For one table, each silent asymptotic p's exact value, and how many times larger that is."""
    n, (u, v) = rng.choice(sizes), rng.standard_normal((2, max(sizes)))
    rho, most_values = np.tanh(rng.uniform(1.5, 5) / n**0.5), 5 if n <= 40 else 3
    x = _cut_at_random(u[:n], rng, most_values)
    y = cut_y((rho * u + (1 - rho**2) ** 0.5 * v)[:n], rng, most_values)
    alternative, found = rng.choice(["two-sided", "greater"]), []
    for test in TESTS[1:] if np.ptp(x) and np.ptp(y) else ():
        result, warned = noting_doubts(test, x, y, alternative=alternative)
        if result.method == "asymptotic" and result.pvalue <= 0.2 and not warned:
            with contextlib.suppress(ValueError):  # a few are out of reach
                true = test(x, y, alternative=alternative, method="exact").pvalue
                found.append((true, true / result.pvalue))
    return found


def silent_errors() -> str:
    rng, rows = np.random.default_rng(0), []
    kinds = {"shares at random": _cut_at_random, "y has rare ends": _with_rare_ends}
    for kind, sizes in itertools.product(kinds, ([13, 16, 20, 25, 30, 40], [60, 100, 200])):
        found = [each for _ in range(DRAWS) for each in _silent_ratios(kinds[kind], sizes, rng)]
        true, ratios = np.transpose(found)
        usual, deep = ratios[true > 1e-4], ratios[(true > 1e-8) & (true <= 1e-4)]
        worst = [f"{each.max():.1f}" if len(each) else "none" for each in (usual, deep)]
        rows.append([kind, f"{sizes[0]} to {sizes[-1]}", f"{len(usual):,}", percent(usual > 2)])
        rows[-1] += worst
    names = ["p-values", "over 2 times too small", "largest factor", "the same, under 1e-4"]
    return table(["tables", "n", *names], rows)


def relabelled(shape: str, n1: int, n2: int, draws: int, seed: int) -> tuple[Any, Any]:
    """One cloud's calibrated p as a function of D, and the D of many relabellings, ascending."""
    cloud = (CLOUDS | TIED_CLOUDS)[shape](n1 + n2, np.random.default_rng([seed, n1]))
    a, b = np.split(cloud, [n1])
    plane = pooled_plane(as_samples("omit", a=a, b=b), "lower", 1)
    options, at_once = Options(n_resamples=draws, rng=seed + 1), 16 if n1 + n2 <= 20_000 else 1
    gaps = scores_of_blocks(
        shuffles(plane.labels), partial(total_gaps, plane), n1 + n2, options, at_once
    )
    return calibrated(plane, None), np.sort(np.concatenate(gaps)) / (8 * n1 * n2)


def calibrated_levels() -> str:
    # The sizes, the clouds, and the relabellings of each.
    plans = [(20, 20, 20, 5000), (50, 50, 20, 5000), (30, 1000, 10, 4000), (500, 500, 10, 4000)]
    plans += [(1000, 19_000, 4, 2000), (200_000, 200_000, 4, 400)]
    rows = []
    for shape in CLOUDS:
        rows.append([shape])
        for n1, n2, clouds, draws in plans:
            rejected = np.zeros(2)
            for seed in range(clouds):
                tail_of, d = relabelled(shape, n1, n2, draws, seed)
                for k, level in enumerate((0.05, 0.01)):
                    rejected[k] += draws - bisect_left(
                        d, True, key=lambda each: tail_of(each)[0] <= level
                    )
            rows[-1].append("{:.1f}, {:.2f}".format(*(100 * rejected / (clouds * draws))))
    return table(["cloud", *(f"{n1:,} + {n2:,}" for n1, n2, *_ in plans)], rows)


def calibrated_tail() -> str:
    rows, draws, levels = [], 2_000_000, (1e-2, 1e-3, 1e-4, 1e-5)
    for shape in CLOUDS:
        rows.append([shape])
        for sizes in ((25, 30), (300, 250)):
            tail_of, d = relabelled(shape, *sizes, draws, 0)
            ratios = [
                tail_of(at)[0] / np.mean(d >= at) for at in d[[-round(p * draws) for p in levels]]
            ]
            rows[-1].append(", ".join(f"{ratio:.1f}" for ratio in ratios))
    return table(["cloud", "25 + 30", "300 + 250"], rows)


def _shifted(cloud: Any, n: int, rng: Any) -> Any:
    """A sample in which so many points have a higher x that a test should often notice."""
    others = cloud(20 * n, rng)
    highest = others[others[:, 0] >= np.quantile(others[:, 0], 0.99)]
    moved = rng.random((n, 1)) < 1.2 / n**0.5
    return np.where(moved, rng.choice(highest, n), cloud(n, rng))


def tied_points() -> str:
    rows, clouds, draws, tries = [], 2, 100_000, 100
    for (shape, cloud), (n1, n2) in itertools.product(TIED_CLOUDS.items(), TIED_SIZES):
        rejected, ratios = [], []
        for seed in range(clouds):
            tail_of, d = relabelled(shape, n1, n2, draws, seed)
            values, counts = np.unique(d, return_counts=True)
            true = counts[::-1].cumsum()[::-1] / draws
            p = np.array(
                [tail_of(at)[0] if t <= 0.2 else 1 for at, t in zip(values, true, strict=True)]
            )
            rejected.append(counts[p <= 0.05].sum() / draws)
            ratios += list((p / true)[(true >= 1e-4) & (true <= 0.05)])
        rng, found = np.random.default_rng(n1), []
        for _ in range(tries):
            a, b = _shifted(cloud, n1, rng), cloud(n2, rng)
            test = partial(noting_doubts, stats.ks2d, a, b, n_resamples=999, rng=rng)
            found.append([test(method=m)[0].pvalue for m in ("auto", "permutation", "asymptotic")])
        powers = [f"{100 * share:.0f}" for share in np.mean(np.array(found) <= 0.05, axis=0)]
        spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
        rows.append([shape, f"{n1} + {n2:,}", percent(rejected), spread, *powers])
    names = ["false positives", "p ÷ true p", "power", "of permutation", "of the formula"]
    return table(["cloud", "sizes", *names], rows)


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
        found = [
            noting_doubts(clouds.test, rng, method="asymptotic", workers=1) for _ in range(draws)
        ]
        rejected = [warned for result, warned in found if result.pvalue <= 0.05]
        shares = [len(rejected) / draws, rejected.count(False) / draws]
        rows.append([str(clouds), *(f"{100 * share:.1f}" for share in shares)])
    return table(["samples", "false positives", "false positives with no warning"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", stats.UndefinedWarning)
    parts = [rank_coverage, pearson_coverage, hidden_coverage, correlation_levels, small_p]
    parts += [silent_errors, family_wise, ks2d_levels, calibrated_levels, calibrated_tail]
    for part in [*parts, tied_points]:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            write_generated("levels.md", part.__name__.replace("_", " "), part())
