"""Right figures, as nr_port.stats, SciPy, R and PSPP compute them. Each is a label and a value."""

import csv
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats as sp

from nr_port import stats

SIDES = ("two-sided", "greater", "less")


def rows_of(table):
    return [np.repeat(each.ravel() + 1, table.ravel()) for each in np.indices(table.shape)]


def filled(table):
    return table[table.any(axis=1)][:, table.any(axis=0)]


def from_stats(test, data):
    if test == "ks2d":
        for method in ("auto", "asymptotic"):
            found = stats.ks2d(*data, method=method)
            yield from [("D", found.statistic), ("p", found.pvalue)]
    elif test != "ks":
        function = getattr(stats, "kendall" if test == "table" else test)
        columns = rows_of(*data) if test == "table" else data
        found = function(*columns, method="asymptotic")
        yield from [("estimate", found.statistic), ("p", found.pvalue)]
        if test in ("kendall", "table"):
            yield from [("tau-a", found.tau_a), ("tau-c", found.tau_c), ("gamma", found.gamma)]
        if test != "table":
            yield from (("p", function(*data, alternative=side).pvalue) for side in SIDES)
            for method in ("formula", "robust") if len(data[0]) > 4 else ():
                low, high = found.confidence_interval(method=method)
                yield from [("lower", low), ("upper", high)]


def from_scipy(test, data):
    if test == "table":
        counts = filled(*data)
        results = [sp.chi2_contingency(counts, correction) for correction in (False, True)]
        results += [sp.chi2_contingency(counts, False, "log-likelihood"), sp.somersd(counts)]
        if counts.shape == (2, 2):
            results += [sp.fisher_exact(counts, side) for side in SIDES]
        yield "V", sp.contingency.association(counts)
    elif test == "ks":
        results = [sp.ks_2samp(*data, side, how) for side in SIDES for how in ("auto", "asymp")]
    elif test == "ks2d":
        return
    else:
        function = {"pearson": sp.pearsonr, "spearman": sp.spearmanr, "kendall": sp.kendalltau}[
            test
        ]
        results = [function(*data, alternative=side) for side in SIDES]
        results += [sp.somersd(*data), function(*data, variant="c")] if test == "kendall" else []
        if test == "pearson" and len(data[0]) > 3:
            for each in results:
                yield from zip(("lower", "upper"), each.confidence_interval(), strict=True)
    for each in results:
        yield from [("statistic", each.statistic), ("p", each.pvalue)]


def _vector(values):
    return f"c({','.join(map(repr, np.ravel(values).tolist()))})"


def calls_in_r(test, data):
    sides = [f"alternative='{side}'" for side in ("two.sided", "greater", "less")]
    if test == "table":
        counts = filled(*data)
        table = f"matrix({_vector(counts)},{len(counts)},byrow=TRUE)"
        calls = [f"chisq.test({table},correct={each})" for each in "TF"]
        is_quick = counts.shape == (2, 2) or counts.sum() < 50
        return calls + [f"fisher.test({table},{side})" for side in sides if is_quick]
    both = ",".join(map(_vector, data))
    if test == "ks":
        return [f"ks.test({both},{side},exact={each})" for side in sides for each in "TF"]
    more = [] if test == "pearson" else ["exact=F", "exact=F,continuity=T"]
    return [f"cor.test({both},method='{test}',{each})" for each in sides + more if test != "ks2d"]


def from_r(cases):
    """For each case, its figures. R is started once."""
    script = [
        "show <- function(k, h) { v <- c(h$statistic, h$parameter, p=h$p.value, h$estimate)",
        "if (!is.null(h$conf.int)) v <- c(v, lower=h$conf.int[1], upper=h$conf.int[2])",
        'cat(sprintf("%d;%s;%.17g\\n", k, names(v), v), sep="") }',
        *(f"show({k}, {call})" for k, case in enumerate(cases) for call in calls_in_r(*case)),
    ]
    found = [[] for _ in cases]
    for line in _run(["Rscript"], script):
        k, label, value = line.split(";")
        found[int(k)].append((label, float(value.replace("NA", "nan"))))
    return found


# By test: the start of a row's name in PSPP's tables, and the labels of its columns.
_OF_ORDER = {
    "Kendall's tau-b": ["tau-b", "ASE", "T"],
    "Kendall's tau-c": ["tau-c", "ASE", "T"],
    "Gamma": ["gamma", "ASE", "T"],
    "Somers' d": ["Somers' D", "ASE", "T", "p"],
}
_PSPP_ROWS = {
    "pearson": {"Pearson's R": ["r", "ASE", "T"], "Linear-by-Linear": ["chi2", "df", "p"]},
    "spearman": {"Spearman": ["rho", "ASE", "T"]},
    "kendall": _OF_ORDER,
}
_PSPP_ROWS["table"] = {
    **_OF_ORDER,
    **_PSPP_ROWS["pearson"],
    **_PSPP_ROWS["spearman"],
    "Pearson Chi-Square": ["chi2", "df", "p"],
    "Likelihood Ratio": ["G", "df", "p"],
    "Continuity Correction": ["chi2", "df", "p"],
    "Phi": ["phi"],
    "Cramer's V": ["V"],
    "Contingency Coefficient": ["C"],
    "Lambda": ["lambda"],
    "Uncertainty Coefficient": ["U", "ASE"],
}


def from_pspp(test, data):
    """Its p-values have three decimals, so they are given as the text that it prints."""
    if test not in _PSPP_ROWS:
        return
    rows = zip(*(rows_of(*data) if test == "table" else data), strict=True)
    script = ["set format f40.16.", "data list list /x y.", "begin data"]
    script += [*(f"{x} {y}" for x, y in rows), "end data."]
    script += [
        "crosstabs x by y /format=notables",
        "/statistics=chisq phi cc lambda uc btau ctau gamma d corr.",
    ]
    labels = []
    for row in csv.reader(_run(["pspp", "-O", "format=csv"], script)):
        names = [cell for cell in row if cell[:1].isalpha()]
        # A measure's later forms are on rows that do not repeat its name.
        if not (len(names) == 1 and names[0].endswith("Dependent")):
            known = _PSPP_ROWS[test].items()
            labels = next((own for k, own in known if any(n.startswith(k) for n in names)), [])
        cells = row[row.index(names[-1]) + 1 :] if names and labels else []
        for label, cell in zip(labels, cells, strict=False):
            if cell.strip("."):
                yield label, cell if label == "p" else float(cell)


def _run(command, script):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "script")
        path.write_text("\n".join(script) + "\n")
        return subprocess.run(
            [*command, path], capture_output=True, text=True, check=True, cwd=folder
        ).stdout.splitlines()
