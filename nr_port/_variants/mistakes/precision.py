"""The losses of precision that any output can suffer."""

import math
from functools import partial

import numpy as np

from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.mistake import Evidence, Mistake, shown_by
from nr_port._variants.rounding import loosest, sound_error
from nr_port._variants.shapes import Line, Points
from nr_port._variants.tolerance import widened
from nr_port._variants.truth import Truth


def _rounded(places: int, evidence: Evidence[Truth]) -> bool:
    got = evidence.got
    near = (widened(e, 0, 0.5 * 10.0**-places) for e in evidence.right_answers().values())
    return round(got, places) == got and any(expected.admits(got) for expected in near)


def _single(evidence: Evidence[Truth]) -> bool | None:
    truth, got = evidence.truth, evidence.got
    if truth.precision == "single":
        return False
    coarse = truth.under(precision="single", is_guarded=False)
    samples = truth.samples if isinstance(truth, Points) else []
    columns = [column for sample in samples for column in sample]
    if isinstance(truth, Line):
        columns = [value for value in truth.arguments.values() if isinstance(value, list)]
    with np.errstate(over="ignore"):
        is_merged = any(len(np.unique(np.array(c, np.float32))) < len(set(c)) for c in columns)
        is_single = math.isfinite(got) and float(np.float32(got)) == got
    # Products of four such values leave single precision's range.
    is_extreme = any(not 1e-9 < max(map(abs, column), default=1) < 1e8 for column in columns)
    if is_single and any(e.admits(got) for e in evidence.right_answers(coarse).values()):
        return True
    is_hopeless = (
        is_merged or is_extreme or (coarse.work and sound_error(coarse) >= loosest(coarse))
    )
    return None if is_hopeless else False


OF_PRECISION = [
    *(
        Mistake(
            f"answers rounded to {places} decimals",
            remedies.RETURN_ALL_DIGITS,
            shown_by(partial(_rounded, places)),
        )
        for places in range(1, 14)
    ),
    Mistake(
        "single precision (if that is meant, say precision 'single')",
        remedies.USE_DOUBLE_PRECISION,
        shown_by(_single),
    ),
]
