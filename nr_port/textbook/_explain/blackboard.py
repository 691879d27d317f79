"""A worked explanation: paragraphs, equations and tables, for a terminal or a notebook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from nr_port._support.display import html_table, tag, wrapped
from nr_port._support.text import aligned, printable, shown_rows


def figure(value: Any, digits: int = 6) -> str:
    """A number as it would be chalked up. Ranks and counts keep all their digits."""
    from mpmath import mp

    if value != value:
        return "undefined"
    if abs(value) < 1e15 and 4 * value == int(4 * value):
        return f"{float(value):.2f}".rstrip("0").rstrip(".")
    if 1 <= abs(value) < 1e12:  # or zeros would stand for whole digits that were rounded away
        digits = max(digits, len(str(int(abs(value)))) + (digits >= 6))
    return str(mp.nstr(_as_mpf(value), digits, min_fixed=-5, max_fixed=12))


def decimals(*shares: Any) -> list[str]:
    return [f"{float(share):.4f}" for share in shares]


def _as_mpf(value: Any) -> Any:
    from mpmath import mp

    return (
        mp.mpf(value.numerator) / value.denominator
        if hasattr(value, "denominator")
        else mp.mpf(value)
    )


class _Written(Fraction):
    """A fraction that prints as a decimal if it is one, as 0.1 does."""

    def __str__(self) -> str:
        places = self.denominator.bit_length()
        digits, rest = divmod(self.numerator * 10**places, self.denominator)
        if rest:
            return super().__str__()
        exact = Decimal(f"{digits}e-{places}")
        # The shortest text of a double is how the same number prints when it is passed as one.
        if Decimal(short := repr(float(exact))) == exact:
            return short
        return f"{exact:f}".rstrip("0").rstrip(".")

    def __format__(self, layout: str) -> str:
        """The newest Pythons would lay a fraction out in their own way."""
        return format(float(self), layout) if layout else str(self)


def printing_as_decimals(given: Any) -> Any:
    """The same arguments, ready to be shown in a table."""
    if isinstance(given, list):
        return list(map(printing_as_decimals, given))
    return _Written(given) if type(given) is Fraction else given


@dataclass(repr=False)
class Explanation:
    """A worked explanation, as `explain` returns it. Print it, or display it in a notebook.

    Attributes:
        title: The heading, which names the routine.
        steps: The steps in order. Each is a dict that has the key "text", "equation" or "table".
        values: The quantities that were worked out, by name.
        conclusion: What the result means, in words.
        cautions: Any reasons to doubt the result, in words.
    """

    title: str
    steps: list[dict[str, Any]] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    conclusion: str = ""
    cautions: list[str] = field(default_factory=list)

    def _closing(self) -> list[str]:
        return [f"Conclusion: {self.conclusion}", *(f"Caution: {text}" for text in self.cautions)]

    def __repr__(self) -> str:
        lines, was_equation = [printable(self.title)], False
        for step in [*self.steps, *({"text": text} for text in self._closing())]:
            lines += [] if "equation" in step and was_equation else [""]
            if was_equation := "equation" in step:
                lines.append(f"    {_numbered(step)}")
            elif "table" in step:
                lines += [f"    {line}" for line in aligned(step["table"], left=())]
            else:
                lines += wrapped(step["text"])
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        parts = [tag("h4", self.title)]
        for step in [*self.steps, *({"text": text} for text in self._closing())]:
            if "table" in step:
                parts.append(html_table(step["table"]))
            else:
                parts.append(
                    tag("p", step["text"]) if "text" in step else tag("pre", _numbered(step))
                )
        return "\n".join(parts)


class Blackboard:
    """Builds an explanation. With `full`, long tables are not cut in the middle."""

    def __init__(self, title: str, names: Sequence[str], full: bool) -> None:
        self.written, self.names, self.full = Explanation(title), names, full

    def say(self, text: str) -> None:
        self.written.steps.append({"text": text})

    def equate(
        self, name: str, formula: str, value: Any, number: str = "", digits: int = 6
    ) -> None:
        self.written.values[name] = float(_as_mpf(value))
        equation = " = ".join(filter(None, [name, formula, figure(value, digits)]))
        self.written.steps.append({"equation": equation, "number": number or None})

    def tabulate(
        self, header: Sequence[str], count: int, row: Callable[[int], Sequence[Any]]
    ) -> None:
        """Only the rows that are shown are worked out."""
        places = list(range(count)) if self.full else shown_rows(count)
        rows = [["..."] * len(header) if i is None else row(i) for i in places]
        cells = [[c if isinstance(c, str) else figure(c) for c in each] for each in rows]
        self.written.steps.append({"table": [list(header), *cells], "rows": count})

    def conclude(self, text: str) -> None:
        self.written.conclusion = text

    def caution(self, text: str) -> None:
        self.written.cautions.append(text)


def _numbered(step: dict[str, Any]) -> str:
    return (
        f"{step['equation']:<74}  ({step['number']})" if step["number"] else str(step["equation"])
    )


class Hypothesis(NamedTuple):
    """What a test supposes, to follow "if", and what a small p-value suggests, to follow "that"."""

    supposed: str
    otherwise: str


INDEPENDENT = Hypothesis("the two were independent", "they are related")
INDEPENDENT_AND_NORMAL = Hypothesis("the two were independent and normal", "they are related")
FROM_THE_MODEL = Hypothesis(
    "the sample came from the given distribution", "it came from another one"
)
FROM_ONE_DISTRIBUTION = Hypothesis(
    "both samples came from one distribution", "their distributions differ"
)


def verdict(p: Any, hypothesis: Hypothesis, seen: str) -> str:
    """What a p-value means, in plain words."""
    if p != p:
        return "The p-value is undefined."
    strength = "strong" if p < 0.01 else "some" if p < 0.05 else "little"
    return (
        f"If {hypothesis.supposed}, {seen} would arise with a probability of about {figure(p, 2)}. "
        f"That is {strength} evidence that {hypothesis.otherwise}."
        + (" But the test does not rule that out." if p >= 0.05 else "")
    )
