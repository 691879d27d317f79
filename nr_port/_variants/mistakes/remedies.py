"""The remedies that mistakes in more than one of these modules share."""

CHECK_THE_BOUNDS = "Check the bounds of the loops."
HOLD_IN_64_BITS = "Hold counts and their products in 64-bit integers or in floating point."
SCALE_FIRST = "Scale each column by a power of two near its largest value before you multiply."
TAKE_MORE_TERMS = "Take more terms, and report an error if the result has not converged."
TAKE_THE_OTHER_TAIL = "The code returns 1 minus the right value. Compute the other tail."
FIND_THE_SMALL_TAIL = (
    "Compute the small tail directly, as a survival function or erfc does. Subtracting from 1 "
    "loses its digits."
)
LEAVE_OUT_THE_MISSING = (
    "Leave out exactly the rows with a missing value, or return NaN if there are any. An "
    "infinity is not missing."
)
USE_DOUBLE_PRECISION = (
    "Part of the work is done in single precision. Use double precision throughout, or run "
    "with --precision single."
)
RETURN_ALL_DIGITS = "Return the full value, and round only when you print it."
KEEP_ONE_BORDER_RULE = (
    "Use one rule throughout for a point that lies on the line between two quadrants. The "
    "book counts it on the lower or left side."
)
SEE_THE_EDITIONS = (
    "The manual's page on the book's editions describes this fault, and what to change."
)
TAU_B_IS = "Tau-b is (concordant − discordant pairs)/√(pairs not tied in x · pairs not tied in y)."


def use_in_place_of(wrong: str, right: str) -> str:
    return f"The answers match a formula with {wrong} in place of {right}. Use {right}."
