"""Finds the numbers in a column of words: truth values, codes with labels, and times."""

import re
from dataclasses import replace

import numpy as np

from nr_port.tables._column import Column, spread
from nr_port.tables._options import quoted
from nr_port.tables._values.dates import DateError
from nr_port.tables._values.kinds import TRUTHS, code_in
from nr_port.tables._values.times import time_parts, to_times, with_colons


def interpreted(column: Column) -> Column:
    """The column as numbers if all its texts are of one such kind, and otherwise as it is."""
    texts = list(column.labels.values())
    if not texts:
        return column
    if all(text.casefold() in TRUTHS for text in texts) or texts == ["F", "T"]:
        truths = [TRUTHS.get(text.casefold(), int(text == "T")) for text in texts]
        return replace(_recoded(column, truths), meaning="true or false")
    if all(map(time_parts, times := with_colons(texts))):
        try:
            counts, scale = to_times(times)
        except DateError as error:
            place, reason = error.args
            problem = f"column {quoted(column.name)}: {quoted(texts[place])} {reason}"
            return replace(column, problem=problem)
        return replace(_recoded(column, counts.tolist()), kind="time", scale=scale)
    if codes := _codes(texts):
        return replace(_recoded(column, codes), meaning="codes with labels")
    return column


def _codes(texts: list[str]) -> list[int] | None:
    """Often only the ends of a scale are labelled. Each code must have one label, its own."""
    codes, labels = [], []
    for text in texts:
        code = code_in(text)
        if code is not None:
            labels.append(re.sub(r"[\W\d]", "", text))
        elif not re.fullmatch(r"-?[0-9]{1,3}", text):
            return None
        codes.append(int(text) if code is None else code)
    is_one_to_one = len(set(codes)) == len(codes) and len(set(labels)) == len(labels)
    return codes if labels and is_one_to_one else None


def _recoded(column: Column, numbers: list[int]) -> Column:
    values = np.array(numbers)[column.values[~column.missing]]
    return replace(
        column,
        kind="number",
        values=spread(values, column.missing),
        labels=dict(zip(numbers, column.labels.values(), strict=True)),
        problem="",
        is_optional=True,
    )
