"""Finds every figure in a sentence, or in a block of a program's output.

A few layouts are read by patterns of their own, and are then blanked out. Any other number takes
its meaning from the label before it. One that has no known label is kept, with no meaning.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from nr_port._variants.printed import quantities as q
from nr_port.textbook._reproduce.printed import Printed, in_plain_signs, read_figure

_SIDES = r"\b(?P<sides>one|two|1|2)[- ]?(?:sided|tailed)"
_DIGITS = r"\d+/\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d+,\d+(?![.\d])|\d*\.\d+|\d+"
# Copying from a PDF brings a raised exponent down to the line, as in "2.1 × 10−2".
_EXPONENT = r"[eE][-+]?\d+|\s*[x×*]\s*10(?:\s*\^(?:[-+]?\d+|\([-+]?\d+\))|-\d+)"
# The digits in a word, as in "chi2" or "2-tailed", are no number.
_NUMBER = (
    rf"(?<![^\W_])[-+]?(?:(?:{_DIGITS})(?![- ]?(?:sided|tailed))(?:{_EXPONENT})?%?"
    r"|(?:[iI]nf|nan|NaN|NA)\b)"
)
# What leads from a label to its number. R puts an estimate on the line under its name.
_LABELLED = re.compile(
    r"(?s)(?P<label>.*?)(?:\s*(?P<relation>[<>]=?|[=:≈])|\s(?:of|is|was)|\s\s|\t|\n)\s*\(?"
)
_MOST_WORDS_IN_A_LABEL = 6
# As in "t(18) =" and "χ²(1, N = 90) =".
_BRACKETS = re.compile(
    r"(?<=\w)\s?\(\s*(?:df\s*=\s*)?(?P<df>\d+)\s*(?:[,;]\s*[nN]\s*=\s*(?P<n>\d[\d,]*)\s*)?\)"
    r"(?=\s*(?:[<>=:≈]|$))"
)
_ALTERNATIVE = re.compile(
    r"alternative hypothesis: +(?:two.sided|true [a-z ]+ not equal to [01]\b"
    r"|(?P<one_sided>greater|less|true [a-z ]+ than [01]\b|the CDF of x lies))"
)
# These report nothing: R's name for the data, Stata's hypothesis, and a command at a prompt.
_NO_RESULTS = re.compile(
    r"(?m)\bdata:  ?.*?(?=$| (?:[tzST]|D\S*|X-squared|p-value) [=<])"
    r"|^[ \t]*(?:Test of H[0o]: .*|>{3} .*|\. [a-z].*|> [\w.:]+(?: ?<-.*|\(\D.*\)))$"
)
# What typesetting and programs add to figures, and what takes its place.
_CLUTTER = {
    r"\r|(?m:^#+>?)|[$\\]|\*(?!\s*10)": "",
    r"\b(?:np|numpy)\.\w+\(([^()]*)\)": r"\1",
    r"(?<=[^\W\d])\^\{?2\}?": "²",
    r"(?<=10)(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺])": "^",
    r"([=<>] *[-−–]) +": r"\1",
    r"(sample estimates: [a-z ]*[a-z]) ": r"\1 = ",
}

# Each figure, with its place in the text.
Found: TypeAlias = Iterator[tuple[int, Printed]]


def read_figures(given: Any) -> list[Printed]:
    """Return the figures in one item of `printed`, in their order."""
    text = str(given).replace("≤", "<=").replace("≥", ">=")
    if lone := _alone(text):
        return [lone._replace(text=str(given))]
    figures = [figure for _, figure in sorted(_in_passage(text), key=lambda each: each[0])]
    if any(figure.meanings for figure in figures):
        return figures
    if len(figures) == 1 and (label := read_figure(text).label):
        raise ValueError(
            f"the label {label!r} is not known; use one such as r, rho, tau, t, z, p, chi2, D or "
            "low, or give the number alone"
        )
    raise ValueError(f"cannot read a figure in {text!r}; give it as in 0.594, p=.07 or p<0.001")


def _alone(text: str) -> Printed | None:
    """Return the figure, if the text is just one. It keeps the numbers in its label's brackets."""
    try:
        figure = read_figure(text)
    except ValueError:
        return None
    if re.search(f"{_NUMBER}|\n", _BRACKETS.sub("", figure.label)) or not figure.meanings:
        return None
    brackets = _BRACKETS.search(figure.label)
    inside = tuple(each for _, each in _degrees_of_freedom(brackets)) if brackets else ()
    return _as_described(figure, _sides_in(figure.label))._replace(in_brackets=inside)


def _figure(label: str, number: str, **says: Any) -> Printed:
    return _read(f"{label} = {number}")._replace(says=tuple(says.items()))


def _read(text: str) -> Printed:
    try:
        return read_figure(text)
    except ValueError:
        return _not_understood(text)


def _not_understood(text: str) -> Printed:
    return Printed(" ".join(text.split()), "", "", [], frozenset())


def _degrees_of_freedom(found: re.Match[str]) -> Found:
    for name, label in (("df", "df"), ("n", "N")):
        if found[name]:
            yield found.start(name), _figure(label, found[name])


def _interval(found: re.Match[str]) -> Found:
    level = found["level"] or found["level_after"]
    says = {"level": round(float(level) / 100, 10)} if level and float(level) else {}
    # A one-sided interval runs to the end of the scale.
    if not any(re.fullmatch(r"-?([01]([.,]0*)?|[iI]nf)", found[end]) for end in ("lower", "upper")):
        says["is_open"] = False
    for end in ("lower", "upper"):
        yield found.start(end), _figure(f"{end} limit", found[end], **says)


def _expected_counts(found: re.Match[str]) -> Found:
    for cell, number in enumerate(re.findall(_NUMBER, found[0]), 1):
        yield found.start(), _figure("expected count", number, cell=cell)


def _statas_ksmirnov(found: re.Match[str]) -> Found:
    """Its rows are for D+, D− and D. The last may have a second p."""
    for row, label, sides in (("plus", "D+", 1), ("minus", "D-", 1), ("both", "D", 2)):
        d, *p_values = found[row].split()
        yield found.start(row), _figure(label, d)
        yield from ((found.start(row), _figure("p", p, sides=sides)) for p in p_values)


def _statas_grid(found: re.Match[str]) -> Found:
    """It is a table of counts if it has totals, and otherwise a triangle of correlations."""
    cell = 0
    for line in found["body"].splitlines():
        name, _, rest = line.partition("|")
        numbers = re.findall(_NUMBER, rest)
        for place, number in enumerate(numbers, 1):
            if "Total" in found["head"]:
                cell += bool(name.strip())
                own = _figure("count", number, cell=cell)
                yield found.start(), own if name.strip() else _not_understood(number)
            elif name.strip():
                is_last = place == len(numbers) and number.startswith("1.0")
                yield found.start(), _figure("diagonal" if is_last else "coefficient", number)
            else:
                yield found.start(), _figure("p" if "." in number else "N", number)


def _statas_note_on_ties(found: re.Match[str]) -> Found:
    yield found.start(1), _figure("unique values", found[1])
    yield found.start(2), _figure("N", found[2])


_LEVEL = r"\d\d(?:\.\d+)?"
_INTERVAL = (
    rf"(?:(?:\b(?P<level>{_LEVEL})\s*(?:%|percent)\s*)?(?:\bCI|\bC\.I\.|(?i:confidence interval))"
    rf"(?:\s*\(?(?P<level_after>{_LEVEL})\s*%\)?)?(?:[\s:=\[(]|of|from|is|was)*|(?<=\d) \[)"
    rf"(?P<lower>{_NUMBER})(?:\s*(?:[,;]|to)\s*|\s+-\s+|\s+|-)(?P<upper>{_NUMBER})"
)
_D_AND_P = r"-?\d\.\d{4}(?:[ \t]+\d\.\d+)+"
_KSMIRNOV = (
    rf"(?m)^.*?\S[ \t]+(?P<plus>{_D_AND_P})[ \t]*\n.*?\S[ \t]+(?P<minus>{_D_AND_P})[ \t]*\n"
    rf"\s*Combined K-S:?[ \t]+(?P<both>{_D_AND_P})"
)
_GRID = r"(?m)(?P<head>(?:^[^|\n]*\|.*\n)+)^ *-+\+[-+]* *\n(?P<body>(?:^.*(?:\||-\+-).*\n?)+)"
_LAYOUTS: dict[str, Callable[[re.Match[str]], Found]] = {
    r"expected_freq=array\([^)]*\)": _expected_counts,
    _INTERVAL: _interval,
    _KSMIRNOV: _statas_ksmirnov,
    r"([\d,]+) unique values out of ([\d,]+) observations": _statas_note_on_ties,
    _GRID: _statas_grid,
}


def _in_passage(text: str) -> Found:
    shown = text
    for clutter, replacement in _CLUTTER.items():
        shown = re.sub(clutter, replacement, shown)
    plain = in_plain_signs(shown)
    alternatives = list(_ALTERNATIVE.finditer(plain))
    for pattern in (_NO_RESULTS, _ALTERNATIVE):
        plain = pattern.sub(lambda found: ";" * len(found[0]), plain)
    for layout, read in _LAYOUTS.items():
        for found in re.finditer(layout, plain):
            yield from read(found)
        plain = re.sub(layout, lambda found: ";" * len(found[0]), plain)
    for found in _BRACKETS.finditer(plain):
        yield from _degrees_of_freedom(found)
    plain = _BRACKETS.sub(lambda found: "_" * len(found[0]), plain)

    has_only_numbers = not re.sub(rf"{_NUMBER}|[\s,;()\[\]]", "", shown)
    end, previous = 0, None
    for number in re.finditer(_NUMBER, plain):
        before, after, end = plain[end : number.start()], plain[number.end() :], number.end()
        label, relation, length = _label_at_the_end(before)
        start = number.start() - length
        if label or has_only_numbers:
            figure = _read(f"{label} {relation} {number[0]}")
            figure = figure._replace(text=" ".join(shown[start:end].split()))
        else:
            words = re.search(r"(?:[^\s,;(]+ ?[<>=:]? ?)?\Z", before)
            figure = _not_understood(shown[start - len(words[0] if words else "") : end])
        # "p = .04, one-tailed", unless those words begin the next label.
        trailing = re.match(rf"(?i)[ ,;(]*{_SIDES}(?! *(?:p|sig|fisher))", after)
        sides = _sides_in(label) or _sides_in(trailing[0] if trailing else "")
        hypothesis = next((each for each in alternatives if each.start() > start), None)
        if hypothesis and not sides:
            sides = 1 if hypothesis["one_sided"] else 2
        if q.STANDARD_ERROR in figure.meanings and previous and len(previous.meanings) == 1:
            (measure,) = previous.meanings
            is_beside = "\n" not in before and measure in (q.GAMMA, q.TAU_B, q.TAU_C)
            figure = figure._replace(says=(("measure", measure.name),) if is_beside else ())
        yield start, _as_described(figure, sides)
        previous = figure


def _label_at_the_end(before: str) -> tuple[str, str, int]:
    """Return the longest known label, the sign after it, and its distance from the number."""
    if found := _LABELLED.fullmatch(before):
        clause = re.search(r"[^,;\n]*\Z", found["label"].rstrip())
        assert clause is not None
        starts = [word.start() for word in re.finditer(r"(?<![\w'’-])[^\W_]", clause[0])]
        for start in starts[-_MOST_WORDS_IN_A_LABEL:]:
            label = clause[0][start:]
            if label.count("(") == label.count(")") and q.meant_by(label):
                return label, found["relation"] or "=", len(before) - clause.start() - start
    return "", "", 0


def _sides_in(words: str) -> int | None:
    if found := re.search(_SIDES, words, re.IGNORECASE):
        return 1 if found["sides"].lower() in ("one", "1") else 2
    return 2 if "|" in words else None  # as in "Prob > |t|"


def _as_described(figure: Printed, sides: int | None) -> Printed:
    """Return the figure with what the source says of it, if it is a p."""
    says = {"sides": sides, "is_fishers": "fisher" in figure.label.lower()}
    stated = tuple((what, value) for what, value in says.items() if value)
    return figure._replace(says=stated) if figure.meanings == {q.P} else figure
