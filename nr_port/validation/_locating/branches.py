"""Finds the lines that the failing cases run, and that the passing ones do not."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from nr_port._support.text import joined
from nr_port.validation._locating.listing import Line
from nr_port.validation._locating.survey import Survey
from nr_port.validation._reports.locations import Location

# A faulty line can be right on some cases, such as those whose answer is all but 0 or 1.
_LEAST_OF_THE_FAILING, _MOST_OF_THE_PASSING = 0.9, 0.25
_FEWEST_PASSING = 10
# If nearly all of the function is set apart, the passing cases are only the trivial ones.
_MOST_OF_THE_LINES = 0.75


def branches(survey: Survey) -> list[Location]:
    """The likeliest first. Lines of one function that the same cases run are named together."""
    failing, passing = (
        Counter(line for each in group for line in survey.statements(each.course))
        for group in (survey.failing, survey.passing)
    )
    apart = [
        line
        for line in sorted(failing)
        if failing[line] >= _LEAST_OF_THE_FAILING * len(survey.failing)
        and passing[line] <= _MOST_OF_THE_PASSING * len(survey.passing)
    ]
    if len(survey.passing) < _FEWEST_PASSING or len(apart) > _MOST_OF_THE_LINES * len(failing):
        apart = []
    blocks = defaultdict(list)
    for file, line in apart:
        function = survey.listings[file].function_at(line)
        blocks[passing[file, line], -failing[file, line], file, function].append(line)
    found = _exceptions(survey)
    for (ran_well, ran_badly, file, _), lines in sorted(blocks.items()):
        evidence = (
            f"Of the cases that were followed, {-ran_badly} of the {len(survey.failing)} that "
            f"fail run {lines_in_words(lines)}, and {ran_well or 'none'} of the "
            f"{len(survey.passing)} that pass."
        )
        found.append(survey.listings[file].location(lines[0], "branch", evidence))
    return found


def _exceptions(survey: Survey) -> list[Location]:
    """The line at which nearly all the failing cases end, if there is one."""
    ends = defaultdict(list)
    for course in (each.course for each in survey.failing):
        if course.raised_at and course.answer and course.raised_at[0] in survey.listings:
            ends[course.raised_at].append(course.answer.error)
    return [
        _ending(survey, line, errors)
        for line, errors in ends.items()
        if len(errors) >= _LEAST_OF_THE_FAILING * len(survey.failing)
    ]


def _ending(survey: Survey, line: Line, errors: list[str]) -> Location:
    evidence = (
        f"Of the cases that were followed, {len(errors)} of the {len(survey.failing)} that fail "
        f"end at this line with an exception, such as {errors[0].rstrip('.')}."
    )
    return survey.listings[line[0]].location(line[1], "branch", evidence)


def lines_in_words(lines: Sequence[int]) -> str:
    """As in "lines 3 to 5 and 9"."""
    runs: list[list[int]] = []
    for line in lines:
        if runs and line == runs[-1][-1] + 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    parts = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"line{'s' if lines[1:] else ''} {joined(parts)}"
