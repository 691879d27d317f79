"""Measures how often the verdicts of `match` are false, for docs/textbook-measurements.md.

Given a number, it starts from that seed, lists the right figures that were not called right, and
writes nothing.
"""

import sys
import warnings
from collections import Counter

from benchmarks.verdicts import right
from benchmarks.verdicts.measuring import (
    DIGITS,
    case_of,
    of_a_common_mistake,
    of_an_unknown_cause,
    of_right_figures,
)
from benchmarks.verdicts.wrong import COMMON_MISTAKES, UNKNOWN_CAUSES
from tests.support import write_generated

# The weights in `match` were chosen on seeds under 10,000.
FIRST_SEED, DATA_SETS, WRONG_DRAWS, MISTAKEN_DRAWS = 100_000, 90, 60, 40


def share(count, total):
    return f"{count / total:.1%}"


def right_figures(first):
    cases = [case_of(seed) for seed in range(first, first + DATA_SETS)]
    sources = {
        "`nr_port.stats`": [right.from_stats(*case) for case in cases],
        "SciPy": [right.from_scipy(*case) for case in cases],
        "R": right.from_r(cases),
        "PSPP": [right.from_pspp(*case) for case in cases],
    }
    yield ["right figures from", "figures", "called right", "unexplained", "called mistakes"]
    for name, by_case in sources.items():
        verdicts = Counter()
        for seed, (case, figures) in enumerate(zip(cases, by_case, strict=True), first):
            found = of_right_figures(*case, figures)
            verdicts.update(each.verdict for each in found)
            if missed := [(f.printed, f.verdict) for f in found if f.verdict != "right"]:
                print(name, seed, case[0], *missed[-4:], file=sys.stderr)
        counts = verdicts.total(), verdicts["right"], verdicts["unexplained"], verdicts["mistake"]
        yield [name, *(f"{count:,}" for count in counts)]


def unknown_causes(first):
    yield ["wrong figures that were given a named mistake", *(f"{k} digits" for k in DIGITS)]
    totals = {digits: Counter() for digits in DIGITS}
    for cause in UNKNOWN_CAUSES:
        row = [cause]
        for digits in DIGITS:
            seeds = range(first, first + WRONG_DRAWS)
            own = Counter(f.verdict for s in seeds for f in of_an_unknown_cause(s, cause, digits))
            row.append(f"{own['mistake']} of {own.total()}")
            totals[digits] += own
        yield row
    for words, verdict in (("all four kinds", "mistake"), ("called right by chance", "right")):
        yield [f"**{words}**", *(share(each[verdict], each.total()) for each in totals.values())]


def common_mistakes(first):
    yield ["common mistakes", *(f"{k} digits" for k in DIGITS)]
    rows = {"named": [], "named as another mistake": [], "called right": [], "figures": []}
    for digits in DIGITS:
        outcomes = Counter()
        for words in COMMON_MISTAKES:
            for seed in range(first, first + MISTAKEN_DRAWS // (1 if digits == 3 else 4)):
                if (found := of_a_common_mistake(seed, words, digits)) is not None:
                    same = (each for each in found if each.value == found[0].value)
                    is_it = found.verdict == "mistake" and any(words in m.variant for m in same)
                    outcomes["named" if is_it else found.verdict] += 1
        for row, outcome in zip(rows.values(), ("named", "mistake", "right"), strict=False):
            row.append(share(outcomes[outcome], outcomes.total()))
        rows["figures"].append(str(outcomes.total()))
    yield from ([name, *row] for name, row in rows.items())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    first_seed = int(sys.argv[1]) if sys.argv[1:] else FIRST_SEED
    for measure in (right_figures, unknown_causes, common_mistakes):
        headings, *body = measure(first_seed)
        lines = [headings, ["---"] * len(headings), *body]
        text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
        print(text, flush=True)
        if not sys.argv[1:]:
            write_generated("textbook-measurements.md", measure.__name__.replace("_", " "), text)
