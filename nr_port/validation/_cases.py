"""The cases for each target."""

from itertools import chain
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES
from nr_port.validation import _samples as samples
from nr_port.validation._case import STATISTICS, Case, check_target, family_of
from nr_port.validation._routine_samples import routine_samples


def cases(
    statistic: str, *, precision: str = "double", random: int = 0, seed: int = 0
) -> list[Case]:
    """Every case for a statistic or a book routine, with its numbers rounded to `precision`.

    `random` adds that many generated core cases.

    >>> cases("spearman")[0].id
    'spearman/distinct/rising-3'
    """
    check_target(statistic)
    real, family = working_type(precision), family_of(statistic)
    if family is None:
        found = routine_samples(statistic, random, seed)
    elif family == "ks2d":
        found = chain(
            samples.core_clouds(precision),
            samples.random_clouds(random, seed),
            samples.edge_clouds(precision),
        )
    else:
        ordinary = chain(samples.core_pairs(precision), samples.random_pairs(random, seed))
        found = chain(ordinary, samples.edge_pairs(precision), samples.large_pairs())

    made = []
    for sample in found:
        options = sample.options or {}
        values = [_rounded(value, real) for value in sample.values]
        if options:
            values[0] = sample.values[0]  # its type is the point
        if statistic == "ks2d2s":
            values = [list(column) for points in values for column in zip(*points, strict=True)]
        if statistic in STATISTICS:
            names = ["a", "b"] if statistic == "ks2d" else ["x", "y"]
        elif options or not is_in_domain(statistic, values):
            continue
        else:
            names = list(ROUTINES[statistic].arguments)
        arguments = dict(zip(names, values, strict=True))
        case_id = f"{statistic}/{sample.group}/{sample.name}"
        made.append(Case(case_id, sample.tier, sample.group, sample.label, arguments, options))
    return made


def _rounded(value: Any, real: type[Any]) -> Any:
    return value if isinstance(value, str) else np.array(value, real).tolist()


def is_in_domain(routine: str, values: list[Any]) -> bool:
    try:
        ROUTINES[routine].checked([print if isinstance(v, str) else np.array(v) for v in values])
    except ValueError:
        return False
    return True
