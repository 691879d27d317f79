"""A natural but wrong guess stays the error that it was, and names the right call."""

import copy
import importlib
import inspect
import pickle
import re
import subprocess
import sys
import traceback

import numpy as np
import pytest
import scipy.stats

import nr_port
from nr_port import fortran, oracle, stats
from nr_port._support.guessed_names import TOPICS
from tests.support import ROOT

X, Y = [1, 2, 3, 4, 5, 6], [1, 3, 2, 5, 4, 6]
TABLE = {"x": X, "y": Y}
POINTS = list(zip(X, Y, strict=True))
RESULTS = {
    "pearson": lambda: stats.pearson(X, Y),
    "spearman": lambda: stats.spearman(X, Y),
    "kendall": lambda: stats.kendall(X, Y),
    "matrix": lambda: stats.matrix(TABLE),
    "pearson_t": lambda: stats.pearson_t(0.45, 20),
    "fisher": lambda: stats.fisher_test(0.45, 20),
    "ks2d": lambda: stats.ks2d(POINTS, POINTS[:3], method="exact"),
    "interval": lambda: stats.pearson_t(0.45, 20).confidence_interval(),
    "pearsn": lambda: nr_port.pearsn(X, Y),
    "spear": lambda: nr_port.spear(X, Y),
    "kendl1": lambda: oracle.kendl1(X, Y),
    "cntab1": lambda: nr_port.cntab1([[3, 1], [1, 3]]),
}


def refused(owner, name):
    assert not hasattr(owner, name)
    assert name not in dir(owner)
    with pytest.raises(AttributeError, match=f"has no attribute '{name}'") as caught:
        getattr(owner, name)
    assert (caught.type, caught.value.name) == (AttributeError, name)
    return str(caught.value)


@pytest.mark.parametrize(
    ("module", "name", "advice"),
    [
        (nr_port, "pearson", r"nr_port\.pearsn .*faults.*stats\.pearson \(from nr_port import"),
        (nr_port, "spearman", r"nr_port\.spear .*stats\.spearman "),
        (nr_port, "kendall_tau", r"nr_port\.kendl1 .*stats\.kendall "),
        (nr_port, "ks2d", r"nr_port\.ks2d2s .*stats\.ks2d "),
        (nr_port, "validate", r"validation\.validate \(from nr_port import validation\)"),
        (fortran, "pearsonr", r"fortran\.pearsn "),
        (oracle, "spearman", r"use oracle\.spear\.$"),
        (oracle, "erfc", r"use oracle\.erfcc\.$"),
        (stats, "pearsonr", r"use stats\.pearson\."),
        (stats, "spearmanr", r"use stats\.spearman\."),
        (stats, "Spearman_rank_correlation", r"use stats\.spearman\."),
        (stats, "spear", r"use stats\.spearman\..*nr_port\.spear\."),
        (stats, "kendalltau", r"use stats\.kendall\."),
        (stats, "kendl2", r"use stats\.kendall_table\."),
        (stats, "somersd", r"result of stats\.kendall\."),
        (stats, "corrcoef", r"use stats\.matrix\."),
        (stats, "chi2_contingency", r"scipy\.stats\.chi2_contingency.*nr_port\.cntab1"),
        (stats, "ks_2samp", r"scipy\.stats\.ks_2samp.*nr_port\.kstwo"),
    ],
)
def test_functions(module, name, advice):
    assert re.search(advice, refused(module, name))


@pytest.mark.parametrize("module", [nr_port, fortran, oracle, stats])
@pytest.mark.parametrize("name", ["kendall_w", "partial_corr", "_pearson", "__wrapped__"])
def test_other_names_get_no_advice(module, name):
    assert refused(module, name) == f"module {module.__name__!r} has no attribute {name!r}"


def test_each_function_of_stats_is_found_from_the_top():
    for name in filter(str.islower, stats.__all__):
        assert f"stats.{name} (" in refused(nr_port, name)


def test_whatever_is_advised_exists():
    for topic in TOPICS.values():
        module, _, name = topic.right.split()[-1].rpartition(".")
        module = module if module.startswith("scipy") else f"nr_port.{module}"
        assert callable(getattr(importlib.import_module(module), name))
        assert topic.routine in (None, *nr_port.__all__)


def test_the_top_stays_light_and_says_what_to_import():
    program = (
        "import sys, nr_port\n"
        "print([name for name in sys.modules if name.startswith(('nr_port.', 'numpy'))])\n"
        "nr_port.stats"
    )
    finished = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert finished.stdout == "[]\n"
    assert finished.stderr.endswith("Import it first: from nr_port import stats\n")


def test_a_wrong_import_is_still_an_import_error():
    with pytest.raises(ImportError, match="spearmanr"):
        from nr_port.stats import spearmanr  # noqa: F401


@pytest.mark.parametrize(
    ("result", "name", "advice"),
    [
        ("pearson", "r", ".statistic, which in this result is Pearson's r."),
        ("pearson", "rho", ".statistic, which in this result is Pearson's r."),
        ("spearman", "rho", ".statistic, which in this result is Spearman's rho."),
        ("spearman", "correlation", ".statistic, which in this result is Spearman's rho."),
        ("kendall", "tau", ".statistic, which in this result is Kendall's tau-b."),
        ("kendall", "tau_b", ".statistic, which in this result is Kendall's tau-b."),
        ("matrix", "r", ".statistic, which in this result is Pearson's r."),
        ("matrix", "to_frame", ".to_dataframe()."),
        ("pearson_t", "correlation", "is .r; .statistic is t."),
        ("spearman", "p", ".pvalue."),
        ("matrix", "p_values", ".pvalue."),
        ("pearson", "conf_int", ".confidence_interval(0.95), which gives low and high."),
        ("ks2d", "D", "D is .statistic."),
        # These statistics are no coefficients, and have no intervals.
        ("fisher", "r", "It has log10_pvalue, method, n, pvalue, statistic."),
        ("fisher", "ci", "It has log10_pvalue, method, n, pvalue, statistic."),
        ("interval", "lower", "It has high, low, method."),
        ("pearsn", "pvalue", "(r, prob, z); its p-value is .prob."),
        ("pearsn", "statistic", "is .r."),
        ("spear", "pvalue", "is .probrs."),
        ("spear", "statistic", "is .rs."),
        ("spear", "rho", "is .rs."),
        ("kendl1", "p", "is .prob."),
        ("cntab1", "statistic", "is .chisq."),
        ("cntab1", "r", "It has ccc, chisq, cramrv, df, prob."),
    ],
)
def test_fields(result, name, advice):
    assert refused(RESULTS[result](), name).endswith(advice)


def test_python_adds_no_suggestion_of_its_own():
    """It would offer tau_a for tau_b."""
    with pytest.raises(AttributeError) as caught:
        stats.kendall(X, Y).tau_b  # noqa: B018
    assert caught.value.obj is None
    assert "tau_a" not in traceback.format_exception_only(caught.value)[0]


@pytest.mark.parametrize("name", [name for name in RESULTS if name != "kendl1"])
def test_results_are_still_copied_and_pickled(name):
    result = RESULTS[name]()
    for twin in (copy.copy(result), copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert (type(twin), repr(twin)) == (type(result), repr(result))
    assert refused(result, "__array__").endswith("'__array__'")


def test_a_field_that_was_never_set_gets_no_advice():
    empty = stats.CorrelationResult.__new__(stats.CorrelationResult)
    with pytest.raises(AttributeError, match=r"'pvalue'$"):
        empty.pvalue  # noqa: B018
    assert not hasattr(empty, "rho")


@pytest.mark.parametrize(
    ("call", "error", "advice"),
    [
        (lambda: stats.pearson(0.45, 20), ValueError, "stats.pearson_t(r, n)"),
        (lambda: stats.pearson(np.float32(0.45), np.int64(20)), ValueError, "pearson_t(r, n)"),
        (lambda: stats.pearson(r=0.45, n=20), TypeError, "stats.pearson_t(r, n)"),
        (lambda: stats.spearman(0.45, n=20), TypeError, "stats.spearman_critical(n, alpha)"),
        (lambda: stats.spearman(0.45, 20), ValueError, "stats.pearson_t(rho, n).pvalue"),
        (lambda: stats.kendall(0.45, 20), ValueError, "stats.kendall_critical(n, alpha)"),
        (lambda: stats.spearman(TABLE), TypeError, "stats.matrix(data, 'spearman')"),
        (lambda: stats.spearman(a=X, b=Y), TypeError, "stats.spearman(x, y), and its keywords"),
        (lambda: stats.spearman(X, Y, 0), TypeError, "its keywords are axis, "),
        (lambda: stats.ks2d(X, Y), ValueError, "scipy.stats.ks_2samp"),
        (lambda: stats.pearson_critical(20), TypeError, "stats.pearson_critical(n, alpha)."),
        (lambda: stats.kendall(X, Y, variant="c"), TypeError, ".tau_c"),
        (lambda: stats.pearson(X, Y, variant="c"), TypeError, "The call is"),
        (lambda: stats.kendall(X, Y, keepdims=True), TypeError, "expand_dims"),
        (lambda: stats.kendall(X, Y, exact=True), TypeError, "method='exact'"),
        (lambda: stats.ks2d(POINTS, POINTS, random_state=1), TypeError, "rng="),
        (lambda: stats.pearson(X, Y, dropna=True), TypeError, "nan_policy='omit'"),
        (lambda: stats.matrix(TABLE, use="pairwise"), TypeError, "missing='pairwise'"),
        (lambda: stats.matrix(TABLE, method="kendall"), ValueError, "stats.matrix(data, 'spe"),
        (lambda: stats.matrix(TABLE, adjust="fdr_bh"), ValueError, "adjust='bh'"),
        (lambda: stats.pearson(X, Y, alternative="two.sided"), ValueError, "='two-sided'"),
        (
            lambda: stats.pearson(X, Y, method=scipy.stats.PermutationMethod()),
            ValueError,
            "Use method='permutation'",
        ),
    ],
)
def test_calls(call, error, advice):
    with pytest.raises(error, match=re.escape(advice)) as caught:
        call()
    assert caught.type is error


def test_other_errors_are_left_alone():
    def model(x, y):
        raise TypeError("mine", 1)

    with pytest.raises(TypeError) as caught:
        stats.ks2d_model(POINTS, model, method="asymptotic")
    assert caught.value.args == ("mine", 1)
    with pytest.raises(ValueError, match=r"its shape is \(\)$"):
        stats.pearson(X, 20)


def test_functions_keep_their_signatures_and_pickles():
    assert list(inspect.signature(stats.pearson).parameters)[:3] == ["x", "y", "axis"]
    assert pickle.loads(pickle.dumps(stats.pearson)) is stats.pearson


@pytest.mark.thorough
def test_mypy_still_flags_the_guesses(tmp_path, monkeypatch):
    api = pytest.importorskip("mypy.api")
    guesses = ["nr_port.pearson", "oracle.spearman", "fortran.spearman", "stats.spearmanr"]
    guesses += ["stats.spearman([1], [1]).rho", "stats.matrix([[1]]).rho"]
    guesses += ["stats.pearson_t(0.4, 9).confidence_interval().lower"]
    guesses += ["nr_port.pearsn([1], [1]).pvalue", "stats.kendall([1], [1], variant='c')"]
    program = "\n".join(["import nr_port; from nr_port import fortran, oracle, stats", *guesses])
    (file := tmp_path / "guesses.py").write_text(program)
    monkeypatch.chdir(ROOT)
    report, _, _ = api.run(["--cache-dir", str(tmp_path / "cache"), str(file)])
    flagged = {int(line) for line in re.findall(r"guesses\.py:(\d+): error", report)}
    assert flagged == set(range(2, 2 + len(guesses)))
