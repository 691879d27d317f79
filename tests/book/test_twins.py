"""The port and the Fortran are one program in two languages.

Each Fortran routine is rewritten as Python, line by line. Both are then parsed, and must have
the same constants, arguments, statements, nesting and expressions.
"""

import ast
import re

import pytest

from nr_port._book.routines import ROUTINES
from nr_port.textbook._running.twins import fortran_lines, fortran_source, python_source, twins
from tests.support import ROOT

SUPPORT = {"c_interface", "c_model", "model", "status", "precision"}
STEMS = sorted({path.stem for path in (ROOT / "fortran_ref").glob("*.f90")} - SUPPORT)

EXPRESSIONS = [
    (r"(\d)_[wd]p", r"\1"),
    (r"\bsize\(", "len("),
    (r"\bmod\((\w+), (\w+)\)", r"(\1 % \2)"),
    (r"(\w)%(\w)", r"\1.\2"),
    (r"\.(and|or)\.", r"\1"),
    (r"/=", "!="),
    (r"\(:\)", "[:]"),
    (r"\b([ab])\((\w+):(\w+) - 1\)", r"\1[\2:\3]"),
    (r"\b([ab])\((\w+):(\w+)\)", r"\1[\2:\3 + 1]"),
]
STATEMENTS = [
    (r"else if (.*) then", r"elif \1:"),
    (r"if (.*) then", r"if \1:"),
    (r"else", "else:"),
    (r"do while (.*)", r"while \1:"),
    (r"do (\w+) = (.*)", r"for \1 in inclusive(\2):"),
    # The bounds must be written out: gfortran 11 does not take them from the source.
    (r"allocate \((\w+)\(0:(?:n|len\(\w+\)) - 1\), source=([a-z]\w*)\)", r"\1 = \2.copy()"),
    (r"allocate \((\w+)\(0:(\w+) - 1\), source=0.0\)", r"\1 = zeros(\2, wp)"),
    (r"call (.*)", r"\1"),
    (r"exit", "break"),
    (r"cycle", "continue"),
]


def as_python(source):
    """The routine's constants, arguments and body, in Python's syntax."""
    lines = [line.text for line in fortran_lines(source)]
    for pattern, replacement in EXPRESSIONS:
        lines = [re.sub(pattern, replacement, line) for line in lines]
    start = lines.index("contains")
    constants = [line.split(":: ")[1] for line in lines[:start] if ", parameter ::" in line]
    output = [re.sub(r"\(0:\d\)", "", constant) for constant in constants]
    header = re.search(r"(\w+)\((.*?)\)(?: result\((\w+)\))?$", lines[start + 1])
    output.append(f"def {header[1]}({', '.join(filter(None, [header[2], header[3]]))}):")
    depth = 1
    for line in lines[start + 2 : -2]:
        depth -= line.startswith(("end ", "else"))
        if "::" in line or line.startswith("end "):
            continue
        for pattern, replacement in STATEMENTS:
            if match := re.fullmatch(pattern, line):
                line = match.expand(replacement)
                break
        output.append("    " * depth + line)
        depth += line.endswith(":")
    return "\n".join(output)


def plus(node, step):
    """node + step, cancelling against a constant where there is one."""
    if re.fullmatch(r"-?\d+", ast.unparse(node)):
        return ast.parse(str(ast.literal_eval(node) + step), mode="eval").body
    if step == 1 and ast.unparse(node).endswith(" - 1"):
        return node.left
    return ast.BinOp(node, ast.Add(), ast.Constant(step))


class CommonForm(ast.NodeTransformer):
    """Removes the differences that the two languages force."""

    def visit_FunctionDef(self, node):
        names = [argument.arg for argument in node.args.args]
        if isinstance(node.body[-1], ast.Return):
            names += re.findall(r"\w+", ast.unparse(node.body.pop().value))
        body = [line for line in node.body if not ast.unparse(line).startswith("wp = ")]
        plain = ast.parse(f"def {node.name}({', '.join(names)}): pass").body[0]
        plain.body = [self.visit(line) for line in body]
        return plain

    def visit_Return(self, node):
        return ast.Return(None)

    def visit_Assign(self, node):
        self.generic_visit(node)
        target, value = node.targets[0], node.value
        if isinstance(target, ast.Tuple) or ast.unparse(value).startswith("crank("):
            # A subroutine takes its outputs as arguments.
            value.args += getattr(target, "elts", [target])
            return ast.Expr(value)
        return node

    def visit_Subscript(self, node):
        self.generic_visit(node)
        return node if isinstance(node.slice, ast.Slice) else ast.Call(node.value, [node.slice], [])

    def visit_FloorDiv(self, node):
        return ast.Div()

    def visit_Call(self, node):
        self.generic_visit(node)
        name, arguments = ast.unparse(node.func), node.args
        if name == "real":
            return ast.Call(arguments[1], arguments[:1], [])
        if name in ("wp", "dp") and isinstance(arguments[0], ast.Constant):
            return arguments[0]
        if name == "range" and len(arguments) == 1:
            node.args = [ast.Constant(0), *arguments]
        if name == "inclusive":
            downwards = len(arguments) == 3 and ast.unparse(arguments[2]) == "-1"
            if ast.unparse(arguments[1]) == "n - 2":
                stop = ast.parse("n - 1", mode="eval").body
            else:
                stop = plus(arguments[1], -1 if downwards else 1)
            return ast.Call(ast.Name("range"), [arguments[0], stop, *arguments[2:]], [])
        return node


def common_form(source):
    # Python cannot assign to a call, which is how Fortran writes an array element.
    source = re.sub(r"^( +\w+)\((\w+)\) =", r"\1[\2] =", source, flags=re.MULTILINE)
    kept = [n for n in ast.parse(source).body if isinstance(n, ast.FunctionDef | ast.Assign)]
    return "\n".join(ast.unparse(CommonForm().visit(node)) for node in kept)


def test_both_folders_hold_the_same_routines():
    ported = {path.stem for path in (ROOT / "nr_port/port").glob("[a-z]*.py")} - SUPPORT
    assert ported == set(STEMS) >= set(ROUTINES)


@pytest.mark.parametrize("stem", STEMS)
def test_same_statements_in_the_same_order(stem):
    assert common_form(python_source(stem)) == common_form(as_python(fortran_source(stem)))


@pytest.mark.parametrize("stem", STEMS)
def test_side_by_side_pairs_line_up(stem):
    for python, fortran in twins(stem):
        assert python.equation == fortran.equation
        if match := re.match(r"(\w+)(\(.{1,2}\))? = ", fortran.text):
            assert re.match(rf"{match[1]}\b", python.text)


def test_each_equation_that_explain_numbers_is_marked_in_the_code():
    explanations = (ROOT / "nr_port/textbook/_explain").glob("*.py")
    numbered = {n for p in explanations for n in re.findall(r'"(14[\d.]+)"', p.read_text("utf-8"))}
    marked = {python.equation for stem in STEMS for python, _ in twins(stem)} - {""}
    assert numbered - marked == {"14.5.8"}  # the spread of Fisher's z, which pearsn does not return


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("sxy + dx * dy", "sxy + dy * dx"),
        ("(1.0 + r) + GUARD", "1.0 + (r + GUARD)"),
        ("1e-20", "1e-21"),
        ("range(n)", "range(1, n)"),
        ("        sxy = sxy", "    sxy = sxy"),
        ("return r, prob, z", "return r, z, prob"),
    ],
)
def test_the_comparison_notices_a_change(before, after):
    changed = python_source("pearsn").replace(before, after)
    assert common_form(changed) != common_form(as_python(fortran_source("pearsn")))
