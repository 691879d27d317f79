"""Plants single faults in a program's text. It shares no code with the search for them."""

import ast
import keyword
import re

OPERATORS = {"+": "-*", "-": "+", "*": ["/", "+", "**"], "/": ["*", "//"], "**": "*", "//": "/"}
UPDATES = {"+=": ["-=", "="], "*=": ["+=", "="], "/=": ["*="]}
COMPARISONS = {"<": [">", "<="], "<=": ["<", ">="], ">": ["<", ">="], ">=": [">"]}
COMPARISONS |= {"==": ["!="], "!=": ["=="]}
NUMBER = r"(?<![\w.-])\d+(\.\d+)?(?![\w.])"


def replaced(line, pattern, others):
    for found in re.finditer(pattern, line):
        for other in others(found[0]):
            yield line[: found.start()] + other + line[found.end() :]


def operator(line, _):
    table = OPERATORS | UPDATES
    return replaced(line, r"[-+*/]=|\*\*|//|(?<= )[-+*/](?= )", lambda old: table.get(old, ()))


def comparison(line, _):
    return replaced(line, r"[<>]=?|[=!]=", COMPARISONS.get)


def off_by_one(line, _):
    def others(old):
        return [str(int(old) + step) for step in (1, -1) if old.isdigit() and int(old) + step >= 0]

    return replaced(line, NUMBER, others)


def digit(line, _):
    def others(old):
        places = [k for k, c in enumerate(old[:9]) if c != "." and "." in old[:k]]
        return [old[:k] + str((int(old[k]) + 3) % 10) + old[k + 1 :] for k in places]

    return replaced(line, NUMBER, others)


def variable(line, names):
    def others(old):
        return sorted(names - {old}) if old in names and not keyword.iskeyword(old) else ()

    return replaced(line, r'(?<![\w."])[a-z_]+\b(?![(="])', others)


def function(line, _):
    others = {"min(": "max(", "max(": "min(", "np.abs(": "(", "abs(": "("}
    return replaced(line, r"\b(min|max|np\.abs|abs)\(", lambda old: [others[old]])


def brackets(line, _):
    return replaced(line, r"(?<![\w)\]])\([^(),]*\)", lambda old: [old[1:-1]])


def statement_lost(line, _):
    if re.match(r" +\w+ [-+*/]?= ", line):
        yield re.match(" +", line)[0] + "pass\n"


def two_slips(line, names):
    return (twice for once in operator(line, names) for twice in off_by_one(once, names))


def stray_terms(line, _):
    if re.match(r" +(\w+ [-+*/]?=|return) [^,{]*$", line):
        yield line.rstrip() + " * 1.02 + 0.0137\n"


# The search has an edit for each of the first, and none that is meant for the others.
WITH_AN_EDIT = [operator, comparison, off_by_one, digit, variable, function, brackets]
WITH_NO_EDIT = [statement_lost, two_slips, stray_terms]


def faults(source, kind):
    """Each is the number of a line, and what stands there in place of the right text."""
    lines, tree = source.splitlines(keepends=True), ast.parse(source)
    for statement in tree.body:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            continue
        nodes = list(ast.walk(statement))
        names = {n.arg for n in nodes if isinstance(n, ast.arg)}
        names |= {n.id for n in nodes if isinstance(n, ast.Name) and type(n.ctx) is ast.Store}
        first = statement.lineno + isinstance(statement, ast.FunctionDef)
        for number in range(first, statement.end_lineno + 1):
            for text in kind(lines[number - 1], names):
                if text != lines[number - 1] and _parses(with_line(source, number, text)):
                    yield number, text


def with_line(source, number, text):
    lines = source.splitlines(keepends=True)
    return "".join([*lines[: number - 1], text, *lines[number:]])


def _parses(source):
    try:
        ast.parse(source)
    except SyntaxError:
        return False
    return True
