"""Compiles a function again, so that no arithmetic can happen in Python's own floats.

A simulated number rounds whatever it takes part in. So it is enough to see that every real is
one: those that are written, read or returned by a call, and the divisor of `1 / k`. Each change
is a call of one of the `Follower`'s methods, and no line moves.
"""

import ast
import copy
from types import CodeType
from typing import Any, TypeAlias

from nr_port.textbook._running.tracing import FOLLOWER

Definition: TypeAlias = ast.FunctionDef | ast.Lambda
# By operator: the method that is given its right operand.
_RIGHT_OPERANDS = {ast.Div: "real", ast.Pow: "exponent", ast.MatMult: "summed"}
# These look at the frame that calls them.
_CALLED_DIRECTLY = "super", "locals"


def _through(method: str, *nodes: Any, at: Any) -> Any:
    follower = ast.Attribute(ast.Name(FOLLOWER, ast.Load()), method, ast.Load())
    call = ast.copy_location(ast.Call(follower, list(nodes), []), at)
    call.end_lineno, call.end_col_offset = at.lineno, at.col_offset  # a loop's is its first line
    return call


class _Rewriter(ast.NodeTransformer):
    def visit_Constant(self, node: ast.Constant) -> Any:
        is_inexact = isinstance(node.value, float | complex)
        return _through("written", node, at=node) if is_inexact else node

    def _visit_read(self, node: Any) -> Any:
        self.generic_visit(node)
        return _through("taken", node, at=node) if isinstance(node.ctx, ast.Load) else node

    visit_Name = visit_Attribute = visit_Subscript = _visit_read

    def visit_Call(self, node: ast.Call) -> Any:
        if isinstance(node.func, ast.Name) and node.func.id in _CALLED_DIRECTLY:
            return node
        self.generic_visit(node)
        node.func = _through("callee", node.func, at=node.func)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> Any:
        self.generic_visit(node)
        if isinstance(node.op, ast.Mod):
            return _through("remainder", node.left, node.right, at=node)
        if method := _RIGHT_OPERANDS.get(type(node.op)):
            node.right = _through(method, node.right, at=node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        """It reads its target too."""
        self.generic_visit(node)
        if method := _RIGHT_OPERANDS.get(type(node.op)):
            node.value = _through(method, node.value, at=node.value)
        if not isinstance(node.target, ast.Name):
            node.target.value = _through("updated", node.target.value, at=node.target)
            return node
        taken = _through("taken", ast.Name(node.target.id, ast.Load()), at=node.target)
        return [ast.copy_location(ast.Assign([node.target], taken), node), node]

    def _visit_loop(self, node: Any) -> Any:
        self.generic_visit(node)
        count = ast.Expr(_through("count_a_pass", at=node))
        node.body.insert(0, ast.copy_location(count, node))
        return node

    visit_While = visit_For = _visit_loop

    def visit_Try(self, node: ast.Try) -> Any:
        self.generic_visit(node)
        if node.handlers:
            trying = ast.With([ast.withitem(_through("trying", at=node))], node.body)
            node.body = [ast.copy_location(trying, node)]
        return node

    def visit_match_case(self, node: ast.match_case) -> Any:
        """A pattern can hold no call."""
        pattern, node.pattern = node.pattern, ast.MatchAs()
        self.generic_visit(node)
        node.pattern = pattern
        return node


def rewritten(definition: Definition, code: CodeType) -> CodeType:
    """The new code. It has the old one's free variables, and takes no defaults or decorators."""
    function = copy.deepcopy(definition)
    function.args.defaults = []
    function.args.kw_defaults = [None] * len(function.args.kwonlyargs)
    if isinstance(function, ast.FunctionDef):
        function.decorator_list, function.returns = [], None
    function = _Rewriter().visit(function)
    # The function is compiled inside another, which lends it those variables and is never run.
    outer: Any = ast.parse(f"def outer({', '.join(code.co_freevars)}): pass")
    is_named = isinstance(function, ast.FunctionDef)
    outer.body[0].body = [function if is_named else ast.Expr(function)]
    if is_named and function.name not in code.co_freevars:
        outer.body[0].body.insert(0, ast.Global([function.name]))
    module = compile(ast.fix_missing_locations(outer), code.co_filename, "exec", dont_inherit=True)
    return inner_code(inner_code(module)[0])[-1]


def inner_code(code: CodeType) -> list[CodeType]:
    return [each for each in code.co_consts if isinstance(each, CodeType)]
