"""Which mistakes an output can suffer."""

from nr_port._variants.conventions.catalogue import rules_of
from nr_port._variants.mistakes.coefficients import OF_COEFFICIENT
from nr_port._variants.mistakes.distances import OF_DISTANCE
from nr_port._variants.mistakes.editions import OF_KOLMOGOROVS_TAIL
from nr_port._variants.mistakes.mistake import Mistake
from nr_port._variants.mistakes.precision import OF_PRECISION
from nr_port._variants.mistakes.pvalues import OF_ANY_TAIL, OF_INTERVAL, OF_ONE_SIDE, OF_P
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.shapes import Line, Plane
from nr_port._variants.truth import Truth


def mistakes_for(truth: Truth, output: str) -> dict[str, Mistake]:
    """By name. Where several fit an answer, the first is the likeliest."""
    kind, own = rules_of(truth)[output].kind, OF_ROUTINE.get((truth.target, output), {})
    if kind in ("p", "tail"):
        is_kolmogorovs = isinstance(truth, Line | Plane) or truth.target == "probks"
        first = (
            OF_KOLMOGOROVS_TAIL
            if is_kolmogorovs
            else OF_ONE_SIDE
            if truth.side != "two-sided"
            else {}
        )
        return first | own | (OF_ANY_TAIL if kind == "tail" else OF_P[truth.family]) | OF_PRECISION
    tables = {
        "coefficient": OF_COEFFICIENT.get(truth.family or "", {}),
        "distance": OF_DISTANCE,
        "interval": OF_INTERVAL,
    }
    return OF_PRECISION | tables.get(kind, {}) | own
