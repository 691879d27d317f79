"""The special functions: each of the port's own terms, and its error against the oracle."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

from nr_port import oracle
from nr_port._support.compare import format_digits, right_digits
from nr_port.oracle import internal
from nr_port.textbook._explain.blackboard import Blackboard, figure
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.watching import Watched, watch


def _error(value: Any, true: Any) -> str:
    if not (mp.isfinite(true) and mp.isfinite(float(value))):
        return "-"
    return str(mp.nstr((mp.mpf(float(value)) - true) / (true or 1), 2, min_fixed=0, max_fixed=0))


def _large(format: Format) -> float:
    """An argument whose logarithms, as they cancel, take enough digits to be worth a caution."""
    return 1e9 if format.bits >= 53 else min(300, 2 ** (format.bits / 2))


def _conclude(board: Blackboard, name: str, run: Watched, true: Any, format: Format) -> None:
    board.written.values |= {"value": float(run.result), "true value": float(true)}
    digits = right_digits(run.result, true)
    right = "exactly that" if digits == mp.inf else f"right to {format_digits(digits)} digits"
    board.conclude(
        f"For the arguments as rounded to {format.name}, the true value is {figure(true, 17)}. "
        f"The book's {name} gives {run.result!s}, which is {right}."
    )
    if run.paused:
        method = "series" if run.after("gamma_series", "total") else "continued fraction"
        board.caution(f"The {method} did not settle in 100 rounds. The book's code pauses here.")
    elif 0 < abs(true) < mp.mpf(2) ** (4 - format.largest_exponent) and digits < 4:
        board.caution("The true value is too small for this precision, and underflows.")
    elif digits < min(5, format.digits - 2):
        board.caution("Few digits are right: do not trust this routine here.")


def _rounds(board: Blackboard, run: Watched, a: Any, b: Any, x: Any) -> None:
    true = oracle.betacf(a, b, x)
    rounds = run.after("betacf", "value = value * change")
    board.say(
        "Each round takes an even and an odd step of the continued fraction. It stops once the "
        f"odd step changes the value by less than 3e-7 of itself. "
        f"For these rounded arguments, the limit is {figure(true, 17)}."
    )
    board.tabulate(
        ["round", "even", "odd", "value", "relative error"],
        len(rounds),
        lambda i: [
            *(str(rounds[i][k]) for k in ("m", "even", "odd", "value")),
            _error(rounds[i]["value"], true),
        ],
    )


def _say_if_far_off(
    board: Blackboard, name: str, computed: float, front: Callable[..., Any], *arguments: Any
) -> None:
    with internal.mp.workdps(30):
        true = internal.published(front(*(Fraction(float(each)) for each in arguments)))
    if not abs(computed - true) <= 1e-4 * true:
        board.say(f"That is the book's value of {name}. The true value is {figure(true)}.")


def _side(x: Any, formula: str, limit: Fraction, is_below: bool, format: Format) -> str:
    """On which side of a limit the code finds x, which need not be the side that it is on."""
    found = f"x is {'below' if is_below else 'not below'}"
    if is_below == (x < limit):
        return f"{found} {formula}"
    rounds_to = "more than x" if is_below else "no more than x"
    return (
        f"In fact {formula} is {figure(limit, 17)}, but in {format.name} it comes to {rounds_to}. "
        f"The code finds that {found} it"
    )


def betacf(board: Blackboard, format: Format, a: Any, b: Any, x: Any) -> None:
    run = watch("betacf", format, a, b, x)
    _rounds(board, run, a, b, x)
    _conclude(board, "betacf", run, oracle.betacf(a, b, x), format)


def betai(board: Blackboard, format: Format, a: Any, b: Any, x: Any) -> None:
    run = watch("betai", format, a, b, x)
    board.say("The value is a front factor times a continued fraction (section 6.4).")
    front = float(run.after("betai", "front =")[0]["front"])
    board.equate("F", "x^a·(1 − x)^b/B(a, b)", front)
    _say_if_far_off(board, "F", front, internal.beta_front, a, b, x)
    is_below = bool(run.after("betai", "value = front"))
    limit = (Fraction(a) + 1) / (Fraction(a) + Fraction(b) + 2)
    side = _side(x, "(a + 1)/(a + b + 2)", limit, is_below, format)
    formula = "F·betacf(a, b, x)/a" if is_below else "1 − F·betacf(b, a, 1 − x)/b"
    board.say(f"{side}, so the value is {formula}.")
    start = run.after("betacf", "value = lower")[0]
    _rounds(board, run, start["a"], start["b"], start["x"])
    _conclude(board, "betai", run, oracle.betai(a, b, x), format)
    if a + b > _large(format):
        board.caution(
            "F comes from large logarithms that cancel, so it loses digits as a and b grow."
        )


def gammq(board: Blackboard, format: Format, a: Any, x: Any) -> None:
    run, true = watch("gammq", format, a, x), oracle.gammq(a, x)
    if x == 0:
        board.say("All of the distribution lies above 0, so the value is 1.")
        _conclude(board, "gammq", run, true, format)
        return
    front = float(run.after("gammq", "front =")[0]["front"])
    board.say("The value comes from a front factor and one of two methods (section 6.2).")
    board.equate("G", "x^a·exp(−x)/Γ(a)", front)
    _say_if_far_off(board, "G", front, internal.gamma_front, a, x)
    rounds = run.after("gamma_series", "total = total")
    side = _side(x, "a + 1", Fraction(a) + 1, bool(rounds), format)
    if rounds:
        board.say(
            f"{side}, so the value is 1 − G·S, where S = 1/a + x/(a(a + 1)) + … is added "
            "up until a term is under 3e-7 of it. The error is what stopping there would leave."
        )
        shown, values = ["term", "total"], [1 - front * float(r["total"]) for r in rounds]
    else:
        rounds = run.after("gamma_fraction", "value = value")
        board.say(
            f"{side}, so the value is G times a continued fraction, taken until a "
            "round changes it by under 3e-7. The error is what stopping there would leave."
        )
        shown, values = ["change", "value"], [front * float(r["value"]) for r in rounds]
    board.tabulate(
        ["round", *shown, "relative error"],
        len(rounds),
        lambda i: [i + 1, *(str(rounds[i][k]) for k in shown), _error(values[i], true)],
    )
    _conclude(board, "gammq", run, true, format)
    if a > _large(format):
        board.caution("G comes from large logarithms that cancel, so it loses digits as a grows.")


def erfcc(board: Blackboard, format: Format, x: Any) -> None:
    run = watch("erfcc", format, x)
    steps = run.after("erfcc", "polynomial = t")
    t = mp.mpf(float(steps[0]["t"]))
    board.say(
        "For x ≥ 0 the value is t·exp(−x² − 1.26551223 + P), where P is a fitted polynomial "
        "in t (section 6.2)."
    )
    board.equate("t", "1/(1 + |x|/2)", t)
    board.say(
        "P is t·(c1 + t·(c2 + … + t·c9)). Horner's rule works from the innermost bracket outwards: "
        "each step adds a coefficient and multiplies by t. Only the last step gives P."
    )
    board.tabulate(
        ["coefficient added", "running value"],
        len(steps),
        lambda i: [f"c{steps[i]['k'] + 1}", str(steps[i]["polynomial"])],
    )
    if x < 0:
        board.say("x is negative, so the value is 2 less that.")
    _conclude(board, "erfcc", run, oracle.erfcc(x), format)
    board.caution(
        "The fit itself errs by up to 1.2e-7, so double precision gives only about 7 digits."
    )


def probks(board: Blackboard, format: Format, lam: Any) -> None:
    run, true = watch("probks", format, lam), oracle.probks(lam)
    terms = run.after("probks", "total = total + term")
    board.say(
        "Add the terms ±2·exp(−2·j²·λ²) until one is under 0.001 of the one before, or 1e-8 of "
        "the sum (section 14.3)."
    )
    board.tabulate(
        ["j", "term", "sum", "relative error"],
        len(terms),
        lambda i: [
            *(str(terms[i][k]) for k in ("j", "term", "total")),
            _error(terms[i]["total"], true),
        ],
    )
    _conclude(board, "probks", run, true, format)
    if not run.after("probks", "value = total"):
        board.caution(
            "No term was small enough, so the book answers 1. For a λ this small that is right."
        )


def gammln(board: Blackboard, format: Format, x: Any) -> None:
    run = watch("gammln", format, x)
    terms = run.after("gammln", "series = series")
    board.say(
        "ln Γ(x) = (x + ½)·ln(x + 5.5) − (x + 5.5) + ln(√(2π)·L/x), "
        "where L is Lanczos's series (section 6.1)."
    )
    board.tabulate(
        ["divisor", "L so far"],
        len(terms),
        lambda i: [str(terms[i][k]) for k in ("divisor", "series")],
    )
    _conclude(board, "gammln", run, oracle.gammln(x), format)
