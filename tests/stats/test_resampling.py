"""Draws are made in blocks, in C and in threads, and must be those of NumPy's own loop."""

import numpy as np
import pytest

from nr_port import stats
from nr_port.stats._ks2d.plane import BORDERS
from nr_port.stats._pvalues.draws import shuffles
from tests.stats.truth import COEFFICIENTS

pytestmark = pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
X, Y = np.random.default_rng(0).standard_normal((2, 200))


def permuted(draws, **keywords):
    return {"method": "permutation", "n_resamples": draws, "rng": 5} | keywords


def share(hits):
    return (1 + sum(hits)) / (1 + len(hits))


@pytest.mark.parametrize("source", ["PCG64", "MT19937", "Philox", "SFC64"])
@pytest.mark.parametrize("n", [1, 2, 3, 255, 256, 257, 70_000])
def test_the_shuffle_is_numpys(source, n):
    ours, theirs = (np.random.Generator(getattr(np.random, source)(n)) for _ in range(2))
    values = np.arange(n)
    draw = shuffles(values)
    for drawn in [*draw(ours, 2), *draw(ours, 1)]:
        theirs.shuffle(values)
        assert np.array_equal(drawn, values)
    assert ours.integers(2**32, dtype=np.uint32) == theirs.integers(2**32, dtype=np.uint32)


@pytest.mark.parametrize("workers", [1, 3])
def test_seeds_give_what_version_0_1_0_gave(workers):
    a, b, keywords = np.c_[X, Y][:120], np.c_[X, Y][120:].round(1), permuted(999, workers=workers)
    results = [
        stats.pearson(X, Y, **keywords),
        stats.spearman(X, Y.round(), **keywords),
        stats.kendall(X.round(), Y, **keywords),
        stats.ks2d(a, b, **keywords),
        stats.ks2d_model(a, stats.BivariateNormal(rho=0.2), **keywords),
        stats.ks2d_model(np.tanh(a), stats.UniformRectangle(), **keywords),
    ]
    assert [round(1000 * result.pvalue) for result in results] == [373, 130, 90, 806, 109, 9]
    square = stats.matrix(np.c_[X, Y, X[::-1]], "kendall", **keywords).pvalue
    assert (1000 * square[np.tril_indices(3, -1)]).round().tolist() == [122, 561, 63]


@pytest.mark.parametrize("name", COEFFICIENTS)
def test_threads_share_the_draws(name):
    test = getattr(stats, name)
    assert len({test(X, Y, **permuted(4001, workers=w)).pvalue for w in (1, 2, 5)}) == 1


@pytest.mark.parametrize("name", COEFFICIENTS)
@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize("tied", [False, True])
def test_against_a_plain_loop(name, alternative, tied):
    x, y = (X[:30].round(), Y[:30] > 0) if tied else (X[:30], Y[:30].copy())
    side = {"two-sided": abs, "greater": float, "less": float.__neg__}[alternative]
    test, rng, hits = getattr(stats, name), np.random.default_rng(5), []
    found = test(x, y, alternative=alternative, **permuted(150))
    for _ in range(150):
        rng.shuffle(y)
        hits.append(side(test(x, y, method="asymptotic").statistic) >= side(found.statistic))
    assert found.pvalue == share(hits)


def next_labelling(labels):
    """Version 0.1.0 took this step between shuffles, and so a seed's p depends on it."""
    text = "".join("01"[label] for label in labels.tolist())
    head, found, tail = text.rpartition("01")
    return np.array(list(head + "10" * bool(found) + "".join(sorted(tail)))) == "1"


def assert_relabelled(points, n1, borders, draws):
    found = stats.ks2d(points[:n1], points[n1:], borders=borders, **permuted(draws))
    rng, second, hits = np.random.default_rng(5), np.arange(len(points)) >= n1, []
    for _ in range(draws):
        rng.shuffle(second)
        hits.append(
            stats.ks2d(points[~second], points[second], borders=borders).statistic
            >= found.statistic
        )
        second = next_labelling(second)
    assert found.pvalue == share(hits)


@pytest.mark.parametrize("borders", BORDERS)
@pytest.mark.parametrize(("digits", "draws"), [(9, 47), (0, 48), (0, 49)])
def test_relabelling_against_a_plain_loop(borders, digits, draws):
    assert_relabelled(np.c_[X, Y][draws : draws + 23].round(digits), 9, borders, draws)


@pytest.mark.parametrize("n", [20_000, 20_001])
def test_relabelling_where_32_bits_end(n):
    assert_relabelled(np.random.default_rng(1).standard_normal((n, 2)).round(2), 10_000, "split", 3)


@pytest.mark.parametrize("borders", BORDERS)
@pytest.mark.parametrize(
    "model", [stats.UniformRectangle(0, 3, -1, 9), stats.BivariateNormal(1, 2, 3, 4, -0.9)]
)
def test_a_model_against_a_plain_loop(model, borders):
    points, rng = model.sample(25, np.random.default_rng(1)), np.random.default_rng(5)
    found = stats.ks2d_model(points, model, borders=borders, **permuted(60))
    drawn = [stats.ks2d_model(model.sample(25, rng), model, borders=borders) for _ in range(60)]
    assert found.pvalue == share([result.statistic >= found.statistic for result in drawn])
