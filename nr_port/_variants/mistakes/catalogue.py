"""Which mistakes an output can suffer."""

from nr_port._variants.conventions.catalogue import rules_of
from nr_port._variants.mistakes.coefficients import OF_COEFFICIENT
from nr_port._variants.mistakes.distances import OF_DISTANCE
from nr_port._variants.mistakes.editions import OF_KOLMOGOROVS_TAIL, OF_TIE_SUMS
from nr_port._variants.mistakes.mistake import Mistake
from nr_port._variants.mistakes.precision import OF_PRECISION
from nr_port._variants.mistakes.pvalues import OF_ANY_TAIL, OF_INTERVAL, OF_ONE_SIDE, OF_P
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.shapes import Line, Plane
from nr_port._variants.truth import Truth


def mistakes_for(truth: Truth, output: str) -> list[Mistake]:
    """Where several fit an answer, the first is the likeliest."""
    kind, own = rules_of(truth)[output].kind, OF_ROUTINE.get((truth.target, output), [])
    if kind not in ("p", "tail"):
        of_its_kind = {
            "coefficient": OF_COEFFICIENT.get(truth.family or "", []),
            "distance": OF_DISTANCE,
            "interval": OF_INTERVAL,
        }
        has_tie_sums = output == "s" or (kind, truth.family) == ("coefficient", "spearman")
        last = OF_TIE_SUMS if has_tie_sums else []
        return [*OF_PRECISION, *of_its_kind.get(kind, []), *own, *last]
    first = OF_ONE_SIDE if truth.side != "two-sided" else []
    if isinstance(truth, Line | Plane) or truth.target == "probks":
        first = OF_KOLMOGOROVS_TAIL
    return [*first, *own, *(OF_ANY_TAIL if kind == "tail" else OF_P[truth.family]), *OF_PRECISION]


def listed_mistakes() -> list[Mistake]:
    """Those of all the outputs. One that several outputs suffer comes more than once."""
    lists = [*OF_COEFFICIENT.values(), *OF_P.values(), *OF_ROUTINE.values()]
    lists += [OF_DISTANCE, OF_INTERVAL, OF_KOLMOGOROVS_TAIL, OF_ONE_SIDE, OF_PRECISION]
    lists.append(OF_TIE_SUMS)
    return [mistake for each in lists for mistake in each]
