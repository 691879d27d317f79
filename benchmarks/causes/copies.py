"""Runs a copy of the port's source in which some statements have been edited."""

import ast
import operator
from collections import defaultdict
from importlib import resources

import mpmath
import numpy as np

from benchmarks.causes.arithmetic import EXACT_BITS, Real, exactly, real_type
from nr_port._book.routines import ROUTINES

_OPERATORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv"}
_BUILT_IN = {"wp", "dp", "exp", "log", "sqrt"}
EVERY_LINE = range(1000)


class _Rewriter(ast.NodeTransformer):
    """Turns `a + b` into `apply(operator.add, a, b)` on the given lines, and likewise `exp(a)`."""

    def __init__(self, lines):
        self._lines = lines

    def _applied(self, function, operands):
        return ast.Call(ast.Name("apply", ast.Load()), [function, *operands], [])

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if node.lineno not in self._lines or type(node.op) not in _OPERATORS:
            return node
        function = ast.parse(f"operator.{_OPERATORS[type(node.op)]}", mode="eval").body
        return self._applied(function, [node.left, node.right])

    def visit_Call(self, node):
        self.generic_visit(node)
        is_ours = node.lineno in self._lines and getattr(node.func, "id", "") in _BUILT_IN
        return self._applied(node.func, node.args) if is_ours else node


class Copy:
    """Every operation on `lines` goes through `apply`. `edits` replace text. Both are by file."""

    def __init__(self, lines=None, apply=None, edits=None):
        self._lines, self._apply = defaultdict(tuple) if lines is None else lines, apply
        self._edits = edits or {}

    def kernel(self, stem):
        source = (resources.files("nr_port.port") / f"{stem}.py").read_text("utf-8")
        for old, new in self._edits.get(stem, ()):
            assert old in source, old
            source = source.replace(old, new)
        tree = ast.fix_missing_locations(_Rewriter(self._lines[stem]).visit(ast.parse(source)))
        scope = {"apply": self._apply, "operator": operator, "mpmath": mpmath}
        exec(compile(tree, stem, "exec"), scope)
        for name, found in scope.items():
            if getattr(found, "__module__", "") == f"nr_port.port.{name}":
                scope[name] = self.kernel(name)
        return scope[stem]

    def run(self, name, arguments, precision, round_arguments=True):
        """The outputs by name, as mpmath's numbers."""
        routine, real = ROUTINES[name], real_type(precision)

        def number(given):
            return real.holding(real.rounded(exactly(given)) if round_arguments else exactly(given))

        with mpmath.workprec(EXACT_BITS):
            passed = []
            for kind, given in zip(routine.arguments.values(), arguments, strict=True):
                if kind in ("table", "counts"):
                    passed += [np.array([number(x) for row in given for x in row]), len(given[0])]
                elif kind in ("vector", "sorted"):
                    passed.append(np.array(list(map(number, given))))
                elif kind == "model":
                    passed.append(_Callback(self.kernel("quadvl")))
                elif kind == "cdf":
                    passed.append(_Callback(lambda x: [min(max(x, real(0)), real(1))]))
                else:
                    passed.append(number(given))
            returned = self.kernel("stable_sort2" if name == "sort2" else name)(*passed)
        scalars = returned if isinstance(returned, tuple) else [returned]
        outputs = dict(zip(routine.outputs, [*passed[: routine.rewrites], *scalars], strict=False))
        return {
            key: each.value for key, each in flattened(outputs).items() if isinstance(each, Real)
        }


class _Callback:
    def __init__(self, function):
        self._function = function

    def shares(self, *point):
        return *self._function(*point), 0


def flattened(outputs):
    flat = {}
    for name, value in outputs.items():
        is_many = isinstance(value, list | np.ndarray)
        flat |= {f"{name}[{i}]": x for i, x in enumerate(value)} if is_many else {name: value}
    return flat
