"""The causes that the validator sees for itself, with no formula for the wrong answers."""

from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.mistake import Cause
from nr_port.validation._diagnosis.failure import UNKNOWN_CAUSE
from nr_port.validation._judging.trial import Breach

_ONE_METHOD = (
    "Choose the method for the p-value only by the sample size and by whether there are ties."
)

UNKNOWN = Cause(
    UNKNOWN_CAUSE,
    "The wrong answers match no mistake that nr-port knows. Start from the example below.",
)
INFINITY = Cause(
    "it returns infinity",
    "Run the example below, and see where an infinity first appears. An overflow, a division by "
    "0 or a way of giving up can each give one.",
)
NAN = Cause(
    "it returns NaN",
    "Run the example below, and see where a NaN first appears. 0/0, ∞ − ∞, the root or logarithm "
    "of a negative number, or a way of giving up can each give one.",
)
OUT_OF_RANGE = Cause(
    "p outside [0, 1]", "A probability lies between 0 and 1. Check the formula for p."
)
NOT_UNDEFINED = Cause(
    "a number where the answer is undefined", "Return NaN, or raise an exception, for such input."
)
NAN_KEPT = Cause(
    "a NaN in the data is neither refused nor left out", remedies.LEAVE_OUT_THE_MISSING
)
OTHER_BITS = Cause(
    "its bits differ from the book's",
    "The same bits need the same operations in the same order. To ask only whether the answers "
    "are right, leave out --faithful.",
)
PAUSED = Cause(
    "it paused",
    "The code reached a PAUSE, with which the book reports a bad argument or a failure to "
    "converge. Run the example below to see which.",
)
PAUSED_UNLIKE_THE_BOOK = Cause("it paused where the book does not", PAUSED.remedy)
MEMORY = Cause(
    "its answer depends on earlier calls",
    "Look for a cache, or a global or saved variable, that keeps its value between calls. A "
    "p-value from random draws cannot be checked.",
)
MEMORY_OR_CHANCE = Cause(f"{MEMORY.name}, or on chance", MEMORY.remedy)
OF_BREACH = {
    Breach.CHANGED_INPUT: Cause(
        "it changes its inputs", "Copy the arrays before you sort, rank or centre them."
    ),
    Breach.P_CHANGES_ON_SWAP: Cause("p changes when x and y are swapped", _ONE_METHOD),
    Breach.P_CHANGES_WITH_SIGN: Cause("p changes when y changes sign", _ONE_METHOD),
    Breach.P_WAVERS: Cause("the formula for p changes between samples of one size", _ONE_METHOD),
}


def raised(error: str) -> Cause:
    remedy = "This input has a right answer. Run the example below to see why it is refused."
    return Cause(f"it raised {error}", remedy)


def no_number_for(output: str) -> Cause:
    remedy = "Check that every path through the code returns a number for this output."
    return Cause(f"it gave no {output}", remedy)


def stuck(value: str, where_a_tail_underflows: bool) -> Cause:
    where = " where a tail underflows" if where_a_tail_underflows else ""
    remedy = (
        f"Run the example below, and see where {value} first appears. An underflow, an overflow "
        "or an early return can each give it."
    )
    return Cause(f"an answer stuck at {value}{where}", remedy)


def growing(quantity: str) -> Cause:
    remedy = (
        f"Look for a step that loses accuracy as {quantity} grows, such as an approximation or a "
        "difference of large terms. Start from the example below."
    )
    return Cause(f"{UNKNOWN_CAUSE}, but the error grows with {quantity}", remedy)
