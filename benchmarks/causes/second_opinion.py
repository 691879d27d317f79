"""Checks a cause that `textbook.errors` has named, by an experiment on a copy of the source."""

import operator
import sys
from collections import defaultdict

import mpmath

from benchmarks.causes.arithmetic import EXACT_BITS, Real, exactly, in_mode, real_type
from benchmarks.causes.copies import EVERY_LINE, Copy, flattened
from nr_port import oracle
from nr_port._book.routines import ROUTINES

_SUMS = operator.add, operator.sub
_EXACT = in_mode("exact")
_TO_THE_END = [("3e-7", "1e-40"), ("range(1, 101)", "range(1, 10**6)")]


def _true_value(function):
    return [("return value", f"return wp.holding(wp.rounded(mpmath.{function}(x.value)))")]


# By a part of the statement that is blamed for the method: the edits of its file.
_METHOD_EDITS = {
    "LANCZOS": _true_value("loggamma"),
    "FIT": _true_value("erfc"),
    "1.4142136": [("1.4142136", "type(z).holding(mpmath.sqrt(2))")],
    "3e-7": _TO_THE_END,
    "range(1, 101)": _TO_THE_END,
    "previous": [("0.001 * previous", "0.0"), ("1e-8", "1e-40"), ("101", "2001")],
    "lam * lam": [("    return value", "    return wp(1.0) if lam < 0 else value")],
    "1e-30": [("1e-30", "1e-45")],
    "d = max": [
        (
            "d = max(d, abs(share_x - share_y))",
            "v = min(next_x, next_y); "
            "d = max(d, abs(sum(k <= v for k in x) / wp(n1) - sum(k <= v for k in y) / wp(n2)))",
        )
    ],
}


class Trial:
    """One call. An error here is a size, and is infinite if just one side is NaN."""

    def __init__(self, name, arguments, precision):
        self.name, self.arguments, self.precision = name, arguments, precision
        self.true = self._oracle(arguments)

    def _oracle(self, arguments):
        result = getattr(oracle, self.name)(*arguments, digits=60)
        return flattened(ROUTINES[self.name].unpack(result))

    def _run(self, copy, **keywords):
        return copy.run(self.name, self.arguments, self.precision, **keywords)

    def confirms(self, budget):
        """Whether half of the error goes in each experiment that the cause calls for."""
        name, plain = budget.name, self._run(Copy())
        assert repr(float(plain[name]) + 0.0) == repr(float(budget.value) + 0.0), "another run"
        half = _error(plain[name], self.true[name]) / 2
        real = real_type(self.precision)
        stored = in_mode("any exponent" if budget.cause.kind.endswith("flow") else "plain")
        errors = [
            _error(stored(real.rounded, outputs[name]), true[name])
            for outputs, true in self._experiments(budget, plain)
        ]
        return all(error <= half and error < mpmath.inf for error in errors)

    def _experiments(self, budget, plain):
        cause, lines = budget.cause, _lines(budget.cause.where)
        if cause.kind == "input":
            true = self._oracle(self._rounded(self.arguments))
            is_defined = mpmath.isfinite(true[budget.name])
            yield (
                (plain, true)
                if is_defined
                else (self._run(Copy(), round_arguments=False), self.true)
            )
        elif cause.kind == "method":
            yield self._run(_without_approximations(cause)), self.true
        elif cause.kind in ("overflow", "underflow"):
            yield self._run(Copy(lines, in_mode("any exponent"))), self.true
        elif cause.kind == "absorption":
            yield self._run(Copy(lines, _unabsorbed)), self.true
        else:
            yield self._run(Copy(lines, _EXACT)), self.true
        if cause.kind == "cancellation":
            event = next(e for e in budget.events if e.matters and e.kind == "cancellation")
            yield self._uncancelled(event.file, event.line), self.true

    def _rounded(self, given):
        if isinstance(given, list | tuple):
            return list(map(self._rounded, given))
        with mpmath.workprec(EXACT_BITS):
            return given if callable(given) else real_type(self.precision).rounded(exactly(given))

    def _uncancelled(self, file, line):
        """Where that statement cancels, it is handed the result of a run with no rounding."""
        lines, true_sums = _lines([f"{file}.py:{line}"]), []

        def recording(function, *operands):
            result = _EXACT(function, *operands)
            if function in _SUMS and isinstance(result, Real) and _callers_place() == (file, line):
                true_sums.append(result)
            return result

        def replacing(function, *operands):
            result = function(*operands)
            if function not in _SUMS or not isinstance(result, Real) or not true_sums:
                return result
            true, sizes = true_sums.pop(0), [abs(result.operand(each)) for each in operands]
            return true if min(sizes) and 10 * abs(result.value) <= max(sizes) else result

        self._run(Copy(defaultdict(lambda: EVERY_LINE), recording))
        return self._run(Copy(lines, replacing))


def _callers_place():
    frame = sys._getframe(2)
    return frame.f_code.co_name, frame.f_lineno


def _lines(where):
    lines = defaultdict(list)
    for each in where:
        file, _, line = each.partition(".py:")
        lines[file].append(int(line))
    return lines


def _unabsorbed(function, *operands):
    result = function(*operands)
    if function not in _SUMS or not isinstance(result, Real):
        return result
    terms = [type(result)(each) for each in operands]
    sizes = list(map(abs, terms))
    is_absorbed = min(sizes) != 0 and abs(function(*terms)) == max(sizes)
    return _EXACT(function, *operands) if is_absorbed else result


def _without_approximations(cause):
    edits, exact = defaultdict(list), defaultdict(tuple)
    for where, statement in zip(cause.where, cause.statement.split("\n"), strict=True):
        file = where.partition(".py")[0]
        if "GUARD" in statement:
            edits[file].append((statement, statement.replace("GUARD", "0.0")))
            continue
        marker = next(each for each in _METHOD_EDITS if each in statement)
        edits[file] += _METHOD_EDITS[marker]
        if marker in ("3e-7", "range(1, 101)", "previous"):  # or it could not meet its tolerance
            exact[file] = EVERY_LINE
    return Copy(exact, _EXACT, edits)


def _error(value, true):
    if value == true or (mpmath.isnan(value) and mpmath.isnan(true)):
        return mpmath.mpf(0)
    error = abs(mpmath.fsub(value, true, prec=EXACT_BITS))
    return mpmath.inf if mpmath.isnan(error) else error
