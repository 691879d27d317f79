"""Rounding or formula? Runs failing cases in wide arithmetic, as `textbook.errors` does."""

import re
import time
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from nr_port import textbook
from nr_port._support.text import counted, place_in_file
from nr_port.textbook.internal import double_and_wide
from nr_port.validation._cases.case import Case
from nr_port.validation._locating.listing import Line
from nr_port.validation._locating.program import Program
from nr_port.validation._locating.survey import Followed, Survey, spread
from nr_port.validation._reports.locations import Location
from nr_port.validation._subjects.answers import Answer, read_answer

_MOST_CASES, _SHARE_OF_THE_TIME = 5, 0.2
_SECONDS_TO_WIDEN, _SECONDS_TO_ANALYSE = 2.0, 5.0


class Rounding(NamedTuple):
    locations: list[Location]
    # What the experiment showed, if no location says it.
    note: str = ""


def rounding(survey: Survey) -> Rounding:
    end = survey.clock.after(_SHARE_OF_THE_TIME)
    plain = [each for each in survey.failing if each.course.answer and not each.case.options]
    tried, mended = 0, []
    for each in spread(plain[: len(plain) // 2 + _MOST_CASES], _MOST_CASES):
        if time.monotonic() > end:
            break
        found = survey.bench.result(_answers, each.case, seconds=_SECONDS_TO_WIDEN)
        # The simulation must fail as the function does, or it shows nothing.
        if found and (miss := survey.trials([each.case], found[:1])[0].miss):
            tried += 1
            if survey.passes([each.case], found[1:2]):
                mended.append((each, found[2].outputs.get(miss.output)))
    cases = counted(tried, "failing case")
    if not mended:
        note = f"It is wrong in wide arithmetic too, on the {cases} tried, so rounding is not why."
        return Rounding([], note if tried else "")
    sound = (
        f"In wide arithmetic it is right on the {cases} tried, so there the formula is sound."
        if len(mended) == tried
        else f"In wide arithmetic it is right on {len(mended)} of the {cases} tried."
    )
    blamed = _blamed(survey, mended)
    locations, said = [], set()
    for (file, line), words in blamed.items():
        evidence = "The same experiment blames this too." if words in said else f"{sound} {words}"
        locations.append(survey.listings[file].location(line, "rounding", evidence))
        said.add(words)
    return Rounding(locations, "" if locations else f"{sound} No one statement loses the digits.")


def _blamed(survey: Survey, mended: list[tuple[Followed, Any]]) -> dict[Line, str]:
    """The statements that `errors` blames, the commonest first, each with its words."""
    end = survey.clock.after(_SHARE_OF_THE_TIME)
    votes: Counter[Line] = Counter()
    words: dict[Line, str] = {}
    for each, output in mended:
        if time.monotonic() > end:
            break
        if not isinstance(output, float):
            continue
        cause = survey.bench.result(_cause, each.case, int(output), seconds=_SECONDS_TO_ANALYSE)
        ran = sorted(survey.statements(each.course))
        for where in cause.where if cause else ():
            for line in [line for line in ran if where in _names_of(survey, line)][:1]:
                votes[line] += 1
                words.setdefault(line, f"Take {each.case.id}. {cause.text}")
    return {line: words[line] for line, _ in votes.most_common(2)}


def _names_of(survey: Survey, line: Line) -> list[str]:
    """What `errors` may call this line: by its file or, in a notebook, by its function."""
    file, number = line
    function = survey.listings[file].function_at(number)
    return [place_in_file(name, number) for name in (Path(file).stem, f"<{function}>")]


def _answers(program: Program, case: Case) -> list[Answer]:
    """In double precision and in wide arithmetic. The third has each output's place among all."""
    program.afresh()
    double, wide = double_and_wide(program.function, case.python_arguments())
    places = {name: float(place) for place, name in enumerate(double)}
    return [read_answer(case.target, _nested(each)) for each in (double, wide, places)]


def _cause(program: Program, case: Case, place: int) -> Any:
    program.afresh()
    arguments = case.python_arguments()
    name = list(double_and_wide(program.function, arguments)[0])[place]
    return textbook.errors(program.function, *arguments, precision="double")[name].cause


def _nested(outputs: dict[str, float]) -> Any:
    """A result like the function's own, from names such as `value[0]`, `r` and `w[2]`."""
    result: dict[Any, Any] = {}
    for name, value in outputs.items():
        *path, last = re.findall(r"[^\[\]]+", name)
        holder = result
        for key in path:
            holder = holder.setdefault(key, {})
        holder[last] = value

    def with_lists(part: Any) -> Any:
        if not isinstance(part, dict):
            return part
        items = {key: with_lists(each) for key, each in part.items()}
        return list(items.values()) if all(map(str.isdecimal, items)) else items

    return with_lists(result["value"] if list(result) == ["value"] else result)
