"""Tries ever more costly explanations of printed figures, for as long as any is in doubt."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._support.checks import check_choice
from nr_port._variants.printed.candidate import Wanted
from nr_port._variants.printed.quantities import Quantity
from nr_port.textbook._reproduce.fitting import fittings
from nr_port.textbook._reproduce.matches import GIVEN, Match, Matches
from nr_port.textbook._reproduce.passages import read_figures
from nr_port.textbook._reproduce.printed import Printed, read_figure
from nr_port.textbook._reproduce.questions import FUNCTIONS, TESTS, Question
from nr_port.textbook._reproduce.summaries import Summary, each_result
from nr_port.textbook._reproduce.weighing import Weighing, distinct


def search(test: str, data: Sequence[Any], printed: Any, r: Any, n: int | None) -> list[Matches]:
    check_choice("test", test, (*TESTS, *FUNCTIONS))
    items = printed if np.ndim(printed) else [printed]
    figures = [figure for item in items for figure in read_figures(item)]
    if not figures:
        raise ValueError("give at least one printed figure")
    if data and (r is not None or n is not None):
        raise ValueError("give either the data, or r and n")
    every = [each for figure in figures for each in (figure, *figure.in_brackets) if each.meanings]
    if data or test in FUNCTIONS:
        results = iter(_with_data(Question(test, data), every))
    else:
        coefficient = None if r is None else read_figure(r)
        parts = [every] if coefficient else each_result(test, every)
        results = (each for part in parts for each in _without_data(test, part, coefficient, n))
    found = []
    for figure in figures:
        found.append(next(results) if figure.meanings else Matches(figure.text))
        found[-1].is_understood = bool(figure.meanings)
        found[-1].in_brackets = tuple(next(results) for _ in figure.in_brackets)
    return found


def _wanted(figures: Sequence[Printed], among: Sequence[Printed]) -> Wanted:
    def has(quantity: Quantity, low: float, high: float) -> bool:
        return any(quantity in each.meanings and each.fit(low, high) for each in figures)

    levels = (dict(each.says).get("level") for each in among)
    return Wanted(has, tuple(filter(None, levels)))


def _with_data(question: Question, figures: list[Printed]) -> list[Matches]:
    candidates = distinct(question.figures(_wanted(figures, figures)))
    in_doubt = [
        own.figure
        for own in fittings(figures, candidates)
        if all(hit.candidate.cost + hit.cost_of_fit for hit in own.hits)
    ]
    candidates = distinct([*candidates, *question.costly_figures(_wanted(in_doubt, figures))])
    found = Weighing(figures, candidates, question.step).results()
    both = zip(figures, found, strict=True)
    if all(each.verdict != "unexplained" or figure.relation for figure, each in both):
        return found
    slips = [each for each in question.figures_after_a_slip() if not math.isnan(each.value)]
    with_slips = Weighing(figures, candidates, question.step, slips).results()
    return [
        after if before.verdict == "unexplained" else before
        for before, after in zip(found, with_slips, strict=True)
    ]


def _without_data(
    test: str, figures: list[Printed], r: Printed | None, n: int | None
) -> list[Matches]:
    summary = Summary(test, figures, _wanted(figures, figures))
    candidates = distinct(summary.figures(r, n))
    given = {id(figure): taken for figure, taken in reversed(summary.given)}
    others = [figure for figure in figures if id(figure) not in given]
    if not others:
        raise ValueError("without the data, these figures say nothing of one another; add p")
    results = iter(Weighing(others, candidates).results())
    return [
        Matches(figure.text, [Match(taken.quantity.name, "default", taken.value, False, fit=GIVEN)])
        if (taken := given.get(id(figure)))
        else next(results)
        for figure in figures
    ]
