"""The text that `match` prints."""

import math
import re
import textwrap
from collections import Counter
from collections.abc import Iterator

from nr_port._support.text import counted, first_few
from nr_port.textbook import Match, Matches
from nr_port.textbook.internal import GIVEN

_MOST_OTHERS, _WIDTH = 2, 96


def report(found: list[Matches]) -> Iterator[str]:
    figures = [each for figure in found for each in _with_its_brackets(figure)]
    given = [each for each in figures if _is_given(each)]
    unread = [each for each in figures if not each.is_understood]
    checked = [each for each in figures if each.is_understood and not _is_given(each)]
    if given:
        yield from _wrapped(f"Taken as given: {'; '.join(each.printed for each in given)}.")
    for figure in checked:
        headline, *remarks = _PARAGRAPHS[figure.verdict](figure)
        yield from ["", *_wrapped(headline)]
        yield from (line for remark in remarks for line in _wrapped(remark, "  "))
    if unread:
        listed = "; ".join(each.printed for each in unread)
        yield from ["", *_wrapped(f"Not understood, and so not checked: {listed}.")]
    if len(checked) + len(unread) > 2:
        verdicts = Counter(each.verdict for each in checked)
        counts = [
            f"{verdicts['right']} right",
            counted(verdicts["mistake"], "mistake"),
            f"{verdicts['unexplained']} unexplained",
            *([f"{len(unread)} not understood"] if unread else []),
        ]
        yield from ["", f"In all: {', '.join(counts)}."]


def _is_given(figure: Matches) -> bool:
    return bool(figure) and figure[0].fit == GIVEN


def _with_its_brackets(figure: Matches) -> list[Matches]:
    """Return the figure as it would be without its brackets, and then the numbers in them."""
    if not figure.in_brackets:
        return [figure]
    bare = Matches(figure.printed, figure, figure.nearest)
    bare.printed = re.sub(r" ?\(.*?\)", "", figure.printed, count=1)
    return [bare, *figure.in_brackets]


def _right(figure: Matches) -> Iterator[str]:
    best = figure[0]
    if best.two_sided_value is None:
        yield f"{figure.printed} is right: {_fit(best)}."
    else:
        is_only = all(each.two_sided_value is not None for each in figure)
        yield (
            f"{figure.printed} is right {'only ' if is_only else ''}as a one-sided p: "
            f"{_fit(best)}. The two-sided p is {best.two_sided_value:.4g}."
        )
    if best.variant != "default":
        yield f"Variant: {best.variant}."
    if best.usual_value is not None and best.usual_value not in (best.value, best.two_sided_value):
        name = "true" if best.quantity == "value" else "usual"
        yield f"The {name} value is {best.usual_value:.10g}."
    if best.programs:
        yield f"Used by: {'; '.join(best.programs)}."
    if best.chance == 1:
        yield "A bound says little about the variant."
        return
    if best.could_be_chance:
        yield f"This could well be chance: {_share(best)} of such figures would match something."
    yield from _others(figure)


def _mistake(figure: Matches) -> Iterator[str]:
    best = figure[0]
    yield f"{figure.printed} is a mistake: {_fit(best)}."
    yield f"The mistake: {best.variant}."
    if best.right_value is not None:
        yield f"The right value is {best.right_value:.8g}."
    yield f"By chance, {_share(best)} of wrong figures would fit a mistake so well."
    yield from _others(figure)


def _unexplained(figure: Matches) -> Iterator[str]:
    lead = "The nearest right values are:" if figure.nearest else "No such quantity is known here."
    yield f"{figure.printed} is unexplained: it matches nothing that we know to be right. {lead}"
    yield from (f"{_name(each)} = {each.value:.10g}" for each in figure.nearest)
    for each in figure[:1]:
        yield (
            f"A possibility only: {each.quantity} = {each.value:.10g} ({each.variant}). "
            f"By chance, {_share(each)} of wrong figures would fit a mistake so well."
        )


_PARAGRAPHS = {"right": _right, "mistake": _mistake, "unexplained": _unexplained}


def _others(figure: Matches) -> Iterator[str]:
    best, *rest = figure
    same = [each for each in rest if math.isclose(each.value, best.value, rel_tol=1e-9)]
    if same:
        yield f"Here that is also: {first_few(list(map(_name, same)), _MOST_OTHERS, '; ')}."
    # Beside the plain default, other fits are only coincidences.
    others = [each for each in rest if each not in same and best.chance]
    for each in others[:_MOST_OTHERS]:
        yield f"Less likely: {_name(each)} = {each.value:.10g}."
    if len(others) > _MOST_OTHERS:
        yield f"--json lists {len(others) - _MOST_OTHERS} more."


def _fit(found: Match) -> str:
    return f"{found.quantity} = {found.value:.10g}, {found.fit}"


def _share(found: Match) -> str:
    return f"{min(found.chance, 0.99):.0%}" if found.chance >= 0.01 else "under 1%"


def _name(found: Match) -> str:
    kind = "a mistake: " if found.is_mistake else ""
    return found.quantity + (f" ({kind}{found.variant})" if found.variant != "default" else "")


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )
