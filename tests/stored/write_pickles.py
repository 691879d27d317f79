"""Pickles what users can store, with the answers that it then gave as plain lists.

Run it with a release installed: python write_pickles.py tests/data/pickles/COMMIT.pickle
"""

import dataclasses
import inspect
import math
import pickle
import sys
import warnings
from pathlib import Path

import mpmath
import numpy as np

from nr_port import oracle, stats, textbook, validation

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


def single_calls():
    """The results of errors, match, check and the oracle."""
    x, y = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]
    large = [1e10, 2e10, 4e10, 7e10], [3e10, 1e10, 6e10, 5e10]
    return {
        "errors, overflow": textbook.errors("pearsn", *large),
        "errors, cancellation": textbook.errors("betai", 5e6, 0.5, "0.9999997"),
        "errors, 60 bits": textbook.errors("spear", x, y, precision=60),
        "errors, half": textbook.errors("gammq", 5, 7, precision="half"),
        "match, data": textbook.match("spearman", x, y, printed=["0.594", "p=0.07", "0.123456"]),
        "match, r": textbook.match("pearson", printed="p=0.081", r="0.40", n=20),
        "check, pearsn": textbook.check("pearsn", x, y),
        "check, crank": textbook.check("crank", sorted(x), precision="double"),
        "oracle, pearsn": oracle.pearsn(x, y),
        "oracle, crank": oracle.crank(sorted(x)),
        "oracle, undefined": oracle.kendl1([1, 1, 1], [1, 2, 3]),
        "oracle, betai": oracle.betai(2, 3, "0.1"),
        "oracle, erfcc": oracle.erfcc(30),
    }


def contents(result):
    """All that it holds, in built-in types. A number of mpmath's is given to 50 digits."""
    if isinstance(result, mpmath.mpf):
        return mpmath.nstr(result, 50)
    if dataclasses.is_dataclass(result):
        return {name: contents(value) for name, value in vars(result).items()}
    if isinstance(result, dict):
        return {name: contents(value) for name, value in result.items()} | contents_beside(result)
    if isinstance(result, list | tuple):
        return dict(enumerate(map(contents, result))) | contents_beside(result)
    return str(result)


def contents_beside(container):
    return {name: contents(value) for name, value in getattr(container, "__dict__", {}).items()}


def main(path):
    warnings.simplefilter("ignore")
    report = validation.validate(lambda x: 1 - math.erf(x), "erfcc")
    stored = {
        "correlations": {name: (each, answers(each)) for name, each in correlations().items()},
        "others": [(each, repr(each)) for each in others()],
        "single calls": {name: (each, contents(each)) for name, each in single_calls().items()},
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
