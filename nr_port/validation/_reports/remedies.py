"""What to do about each diagnosis.

A diagnosis is a short name on which programs may rely, so its explanation is kept apart, here.
"""

import re

_TAU_B = "Tau-b is (concordant − discordant pairs)/√(pairs not tied in x · pairs not tied in y)."

# By a pattern for the start of the diagnosis. The first that matches is used.
_REMEDIES = {
    "the cause is unknown": (
        "The wrong answers match no mistake that nr-port knows. Start from the example below."
    ),
    # No number, or a number where there should be none.
    "it raised": "This input has a right answer. Run the example below to see why it is refused.",
    "it gave no ": "Check that every path through the code returns a number for this output.",
    r"an answer that is not numbers \(statistic.* shape \(2, 2\)": (
        "The code returns a whole matrix. Return only its element [0, 1]."
    ),
    "an answer that is not numbers": (
        "The diagnosis names the outputs that are expected, and then the type that the code "
        "returned. Return those outputs as numbers."
    ),
    "no answer within": (
        "Look for an endless loop. If the code is only slow, raise --timeout, or skip the largest "
        "arguments with --largest."
    ),
    "arguments in another order: (.*)": (
        r"The answers are those of a right function that was called with (\1), so the code expects "
        "its arguments in another order than the book's routine. Reorder them, or wrap it."
    ),
    "not run, as it never answered": "Flush the output after each answer, or raise --timeout.",
    "stray output": "Print only answers on standard output, and anything else on standard error.",
    "it crashed": "Run the example below in a debugger, or with array bounds checked.",
    "it paused": (
        "The code reached a PAUSE, with which the book reports a bad argument or a failure to "
        "converge. Run the example below to see which."
    ),
    "a number where the answer is undefined": "Return NaN, or raise an exception, for such input.",
    "a NaN |infinities are left out": (
        "Leave out exactly the rows with a missing value, or return NaN if there are any. An "
        "infinity is not missing."
    ),
    # How it is called.
    "it changes its inputs": "Copy the arrays before you sort, rank or centre them.",
    "its answer depends on earlier calls": (
        "Look for a cache, or a global or saved variable, that keeps its value between calls. A "
        "p-value from random draws cannot be checked."
    ),
    "p changes when|the formula for p changes": (
        "Choose the method for the p-value only by the sample size and by whether there are ties."
    ),
    "its bits differ": (
        "The same bits need the same operations in the same order. To ask only whether the "
        "answers are right, leave out --faithful."
    ),
    # The book's editions.
    "the other printing's sort2|a stable sort": (
        "The sort is right. Only the order of equal keys differs from the book's, which matters "
        "only with --faithful."
    ),
    "a call that mixes precisions": (
        "Give each constant and function the precision that the call expects, such as 0.5d0."
    ),
    "the book's fault with ties|ties broken in favour": (
        "Step past all the equal values in both samples before you compare the two distributions."
    ),
    "no 1e-20|the (first|third) edition|.* as in the (first|Fortran 90) edition": (
        "The manual's page on the book's editions describes this fault, and what to change."
    ),
    # Correlation coefficients.
    "the no-ties shortcut": (
        "That formula holds only without ties. Compute Pearson's r of the ranks instead."
    ),
    "ties broken by position": (
        "Treat equal values as tied, whatever their order in the data. If you rank them, give "
        "them all the mean of their ranks."
    ),
    "ties given their|dense ranks": (
        "Give each tied value the mean of the ranks that the tied values occupy (the midrank)."
    ),
    "Pearson's r on the values": "Replace x and y by their ranks first.",
    "(.*) for tau-b": rf"The answers match \1. {_TAU_B}",
    "self-pairs|pairs tied in both|tied (values|pairs) counted|the arithmetic mean of the": (
        f"Count each pair of different rows once. {_TAU_B}"
    ),
    "([^,]*) for ((Pearson's|Spearman's|Kendall's|Cramér's) [a-zV]+|chi-square|r)$": (
        r"The answers match \1, not \2. Check the formula, and the name given to --as."
    ),
    "the means are not subtracted|the covariance, not": (
        "Pearson's r is Σ(x − x̄)(y − ȳ)/√(Σ(x − x̄)²·Σ(y − ȳ)²)."
    ),
    "n and n − 1 are mixed": "Use the same divisor in the covariance and in both variances.",
    "the sign is lost": "Look for an absolute value, or for the square root of a square.",
    "the sign is reversed": "Look for a subtraction, a comparison or a ranking that is reversed.",
    "the (first|last) (row|point|column|run of ties) is left": "Check the bounds of the loops.",
    "an epsilon in the denominator": (
        "A small constant is added to the denominator, which spoils the result for small values. "
        "Test for a constant column instead."
    ),
    "ordered categories": "Rank ordered categories by their stated order, not alphabetically.",
    # Rounding and overflow.
    "one-pass sums|Welford's": (
        "Compute the means first, and then sum the squares and products of the deviations."
    ),
    "the mean is rounded": "Subtract one of the values from the whole column before you begin.",
    "sums or products that overflow|subnormal numbers|the r in its formula": (
        "Scale each column by a power of two near its largest value before you multiply."
    ),
    "products of differences": "Compare the values, or multiply only the signs of the differences.",
    "32-bit counts": "Hold counts and their products in 64-bit integers or in floating point.",
    "integers beyond 2": "Rank or centre large integers before you convert them to floating point.",
    "single precision": (
        "Part of the work is done in single precision. Use double precision throughout, or run "
        "with --precision single."
    ),
    "answers rounded to": "Return the full value, and round only when you print it.",
    ".*, where its logarithm is needed": "Add the logarithms of the factors, and then take exp.",
    # P-values and intervals.
    "p taken as 1|p as 2·min|an exact upper tail|a small (Q|value) ": (
        "Compute the small tail directly, as a survival function or erfc does. Subtracting from 1 "
        "loses its digits."
    ),
    "an Edgeworth series": "Use an exact p-value or Student's t where the series gives 0.",
    "a floor under which p": "Return a small p-value as it is, or state the limit with --p-floor.",
    "a one-sided p|p is halved": "Return the two-sided p-value.",
    "1 − p for p|the complement|erf, not|the lower tail P": (
        "The code returns 1 minus the right value. Compute the other tail."
    ),
    "n( − 1)? degrees of freedom|t referred to": "Use Student's t with n − 2 degrees of freedom.",
    "an exact tail that leaves out": (
        "Count the permutations that are as extreme as the data, as well as the more extreme ones."
    ),
    "a missing term in Kendall's": (
        "The variance of the score is [n(n − 1)(2n + 5) − Σt(t − 1)(2t + 5) − Σu(u − 1)(2u + 5)]/18"
        " + Σt(t − 1)(t − 2)·Σu(u − 1)(u − 2)/[9n(n − 1)(n − 2)] + Σt(t − 1)·Σu(u − 1)/[2n(n − 1)],"
        " where t and u are the sizes of the groups of tied values in x and in y."
    ),
    "alternative is ignored|the alternatives less|half the two-sided": (
        "Return the upper tail for alternative='greater', and the lower tail for 'less'."
    ),
    "the confidence level|a one-sided quantile|a standard error of": (
        "Fisher's interval is tanh(atanh(r) ± z/√(n − 3)), where z is the normal quantile at "
        "(1 + level)/2."
    ),
    # Kolmogorov-Smirnov tests and tables.
    "the (larger|sum) of D1|origins from the": (
        "Find the largest difference with the points of each sample in turn as origins (D1 and "
        "D2), and return the mean of the two."
    ),
    "the border rule changes|points on a border|≥ on one border": (
        "Use one rule throughout for a point that lies on the line between two quadrants. The "
        "book counts it on the lower or left side."
    ),
    ".* the effective n$": "For two samples, the effective sample size is n1·n2/(n1 + n2).",
    "a one-sided D|the gap measured on only": (
        "D is the largest absolute difference between the distributions, on either side of a step."
    ),
    "Yates's": "Turn the correction off: correction=False in SciPy, or correct = FALSE in R.",
    "cells with a count of 0|divided by the observed": (
        "Sum (observed − expected)²/expected over all cells whose expected count is not 0."
    ),
    "empty rows and columns|df from the": (
        "df is (rows − 1)(columns − 1), counting only the rows and columns that are not empty."
    ),
    "Cramér's V": "Cramér's V is √(chi-square/(total · (min(rows, columns) − 1))).",
    "entropy in bits": "Use natural logarithms.",
    # Special functions.
    "a limit on iterations|too few iterations|the series is cut too short": (
        "Take more terms, and report an error if the result has not converged."
    ),
    "an approximation good to about": (
        "The approximation has a small absolute error, which is a large relative error in a small "
        "value. Use one with a small relative error, or state the limit with --p-floor."
    ),
    "the asymptotic series|Stirling's series": (
        "This series is accurate only for large arguments. Use another method for the rest."
    ),
    "no reflection": "For x above (a + 1)/(a + b + 2), compute 1 − I(b, a, 1 − x) instead.",
    # What is left of the names of the form "A for B", such as "x + 1 for x".
    "(?:the other tail: )?([^ ]+(?: [+−] [^ ]+)?|z = [^ ]+) for ([^ ]+(?: − [^ ]+)?)$": (
        r"The answers match a formula with \1 in place of \2. Use \2."
    ),
}


def remedy(diagnosis: str) -> str:
    """Empty where there is nothing to add to the diagnosis."""
    for pattern, words in _REMEDIES.items():
        if found := re.match(pattern, diagnosis):
            return found.expand(words)
    return ""
