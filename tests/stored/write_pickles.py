"""Pickles what users can store, with the answers that it then gave as plain lists.

Run it with a release installed: python write_pickles.py tests/data/pickles/COMMIT.pickle
"""

import inspect
import math
import pickle
import sys
import warnings
from pathlib import Path

import numpy as np

from nr_port import stats, textbook, validation

COEFFICIENTS = "pearson", "spearman", "kendall"


def correlations():
    data = np.random.default_rng(0).standard_normal((30, 9)).round(1)
    data[3, 2] = math.nan
    found = {"table": stats.kendall_table([[29, 21], [21, 29]])}
    for name in COEFFICIENTS:
        test = getattr(stats, name)
        found[f"{name} pair"] = test(data[:, 0], data[:, 1])
        found[f"{name} matrix"] = stats.matrix(data, name, missing="pairwise", adjust="holm")
        if "axis" in inspect.signature(test).parameters:
            found[f"{name} batch"] = test(data, data[:, :1], axis=0, nan_policy="omit")
            found[f"{name} rectangle"] = stats.matrix(data[:, :2], name, against=data[:, 2:5])
    return found


def answers(result):
    """Its fields and intervals, and what else it works out when asked."""
    found = {name: getattr(result, name) for name in ("n", "statistic", "pvalue", "method")}
    found["interval"] = result.confidence_interval(0.9)
    if "method" in inspect.signature(result.confidence_interval).parameters:
        found["robust"] = result.confidence_interval(0.9, "robust")
        if hasattr(result, "gamma"):
            found["gamma"] = result.gamma
    return {name: np.asarray(value).tolist() for name, value in found.items()}


def others():
    points = np.random.default_rng(0).standard_normal((2, 25, 2))
    return [
        stats.ks2d(*points, method="asymptotic"),
        stats.fisher_test(0.5, 20),
        stats.pearson(*points[0].T).confidence_interval(),
        stats.BivariateNormal(rho=0.5),
        stats.UniformRectangle(),
        textbook.load("twinning"),
        textbook.explain("quadvl", 0.5, 0),
        textbook.reproduce("anscombe")[0],
        textbook.trace("quadvl", 0.5, 0)[0],
    ]


def main(path):
    warnings.simplefilter("ignore")
    report = validation.validate(lambda x: 1 - math.erf(x), "erfcc")
    stored = {
        "correlations": {name: (each, answers(each)) for name, each in correlations().items()},
        "others": [(each, repr(each)) for each in others()],
        "report": (report, report.ok, [failure.diagnosis for failure in report.failures]),
        # A stored pipeline names its functions by module, and a stored warning its class.
        "names": {
            f"{package.__name__}:{name}": getattr(package, name)
            for package in (stats, textbook, validation)
            for name in package.__all__
            if callable(getattr(package, name))
        },
    }
    Path(path).write_bytes(pickle.dumps(stored))


if __name__ == "__main__":
    main(sys.argv[1])
