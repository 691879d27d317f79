"""What each release pickled still opens, and gives the answers that it gave then."""

import importlib
import pickle

import mpmath
import numpy as np
import pytest

from tests.stored.write_pickles import answers, contents
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def loaded(release):
    return pickle.loads((ROOT / f"tests/data/pickles/{release}.pickle").read_bytes())


@pytest.fixture(params=["8780de9", "a324946", "a0800fa"])
def stored(request):
    return loaded(request.param)


def test_pairs_batches_and_matrices_give_their_intervals(stored):
    assert len(stored["correlations"]) in (7, 13)  # the first release had no batches
    for name, (result, expected) in stored["correlations"].items():
        if "robust" not in expected:  # nor had it the robust interval
            found = {field: getattr(result, field) for field in expected if field != "interval"}
            found["interval"] = result.confidence_interval(0.9)
        else:
            found = answers(pickle.loads(pickle.dumps(result)))
        if name == "pearson batch":  # its first r is 1, whose interval has been corrected
            expected["interval"][0][0] = -1
        for field, values in expected.items():
            if field == "method":
                np.testing.assert_array_equal(found[field], values, name)
            else:
                np.testing.assert_allclose(found[field], values, 1e-14, err_msg=f"{name} {field}")


def test_the_other_results_are_whole(stored):
    for result, shown in stored["others"]:
        # Fields may have been added at the end.
        assert repr(result).startswith(shown.removesuffix(")"))


def test_a_report_gives_its_verdict_and_its_page(stored):
    report, ok, diagnoses = stored["report"]
    assert (report.ok, [failure.diagnosis for failure in report.failures]) == (ok, diagnoses)
    assert diagnoses[0] in str(report)
    assert "erfcc/" in report._repr_html_()


def test_every_public_function_and_class_is_found(stored):
    for name, found in stored["names"].items():
        module, _, attribute = name.partition(":")
        assert found is getattr(importlib.import_module(module), attribute)


def assert_holds(found, expected, path):
    """Fields may have been added since."""
    if isinstance(expected, dict):
        for name, part in expected.items():
            assert_holds(found[name], part, f"{path}/{name}")
    else:
        assert found == expected, path


def test_the_results_of_single_calls_load_with_all_their_digits_and_still_print():
    with mpmath.workdps(60):
        calls = loaded("a0800fa")["single calls"]
    assert {name.partition(",")[0] for name in calls} == {"errors", "match", "check", "oracle"}
    for name, (result, expected) in calls.items():
        assert_holds(contents(result), expected, name)
        assert str(result)
        if name.startswith(("errors", "check")):
            assert "</" in result._repr_html_()
