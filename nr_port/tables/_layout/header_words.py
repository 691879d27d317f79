"""Tells a line of names from prose and from units, and splits it so that it fits the data."""

import re
from collections.abc import Iterator
from dataclasses import replace

from nr_port.tables._layout.shape import Row
from nr_port.tables._values.kinds import is_value

_JOINING_WORDS = {"of", "the", "and", "for", "with", "are", "was", "were", "this", "these", "by"}
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-%‰°$€£1]|°[CF]|deg\w*|mag|ppm|ppb|yrs?|years|days|min|sec|hrs?|lbs?|ft|in|mph"
    r"|[kcmµunhM]?(m|g|s|l|L|Pa|Hz|V|W|J|eV|pc|mol|Jy)[23²³]?(\W.*)?|[dhKN]|USD|EUR|\d+[sdn]"
)
_QUESTION = re.compile(r".{8,}\?.*|(Open-Ended )?Response", re.DOTALL)
# SExtractor and its imitators: "#   2 X_IMAGE   Object position along x".
_NUMBERED = re.compile(r"#\s*(?:[Cc]ol(?:umn|\.)?\s*)?(\d{1,5})[.:)]?\s+([^\W\d]\S*)")


def is_units(row: Row) -> bool:
    return all(map(_UNIT.fullmatch, row.words))


def _is_mostly_units(row: Row) -> bool:
    return 2 * sum(bool(_UNIT.fullmatch(word)) for word in row.words) >= row.filled


def is_questions(row: Row) -> bool:
    return any(map(_QUESTION.fullmatch, row.words))


def is_sentence(row: Row) -> bool:
    """Prose, by its grammar: a cell begins with a word that no name does."""
    if row.text.startswith("@") and row.text.count("@") == 1:  # a directive to some program
        return True
    return any(cell.split()[0] in _JOINING_WORDS for cell in row.words[1:] if cell != "by") or (
        row.filled > 2 and "by" in row.words[1:-1] and reads_as_prose(row)
    )


def reads_as_prose(row: Row) -> bool:
    """A weaker sign: a capital and then plain words, or a label with a colon."""
    first, *others = row.words
    is_plain = all(re.fullmatch(r"[a-z][a-z .,'\d]+|\d+", word) for word in others)
    return first.endswith(":") or (bool(re.match("[A-Z][a-z]", first)) and is_plain)


def headings_of(row: Row) -> list[str]:
    first, *others = (" ".join(cell.split()) for cell in row.cells)
    if first.startswith("of ") and row.is_comment:  # as in "# of cases"
        return [f"# {first}", *others]
    return [first.removeprefix("#").strip() or first, *others]


def respelled(row: Row, width: int) -> Row | None:
    """The row split in another way, if one gives as many names as the data have columns."""
    fitting = (cells for cells in _spellings(row) if len(cells) == width and any(cells))
    cells = next(fitting, None)
    return replace(row, cells=cells) if cells else None


def _spellings(row: Row) -> Iterator[list[str]]:
    yield row.cells
    whole = row.text.strip()
    yield whole.split() if not row.is_comment else []  # a name may start with #
    bare = re.sub(r"^(#+|[%!;]+ |//)", "", whole).strip()
    for text in (bare, re.sub(r"^\w+( \w+)?: ", "", bare).strip()):  # after "Columns:"
        yield [name.strip() for name in text.rstrip(",").split(",")]
        yield re.split(r"\t\s*|\s\s+", text)
        yield re.findall(r"\S+(?: ?[(\[][^()\[\]]*[)\]](?!\S))?", text)  # with its unit
    yield whole.split() if len(row.cells) > 1 else []  # the # may itself be a name


def commented_header(top: list[Row], first: Row, notes: list[str]) -> Row | None:
    above = [row for row in top if row.line < first.line]
    # Other words between a comment and the data show that it is not their header.
    prose = [r.line for r in above if r.filled and not (r.is_comment or r.is_rule or is_units(r))]
    comments = [row for row in above if row.is_comment and (len(prose) < 2 or row.line > prose[-1])]
    width = len(first.cells)
    if numbered := _numbered_header(comments, width):
        return numbered
    worded = [row for row in comments if re.search(r"\w", row.text) and not is_units(row)]
    fitting = []
    for comment in comments:
        # Only the last comment is worth splitting in other ways: any prose would fit in one.
        is_last = bool(worded) and comment is worded[-1]
        row = respelled(comment, width) if is_last or len(comment.cells) == width else None
        if row is None or not re.search(r"\w", row.text) or any(map(is_value, row.cells)):
            continue
        is_apart = not is_last or first.line - row.line > 1 + _ruled(comments, row)
        if not is_sentence(row) and not (reads_as_prose(row) and is_apart):
            fitting.append(row)
    fitting = [row for row in fitting if not is_units(row)] or fitting
    if (
        len(fitting) > 1
        and fitting[-2].line + 1 == fitting[-1].line
        and _is_mostly_units(fitting[-1])
    ):
        fitting.pop()
    if len(fitting) > 1 or (fitting and reads_as_prose(fitting[0])):
        notes.append(
            f"the comment on line {fitting[-1].line} is taken as the header; "
            "if it is not, give --no-header"
        )
    return fitting[-1] if fitting else None


def _ruled(comments: list[Row], row: Row) -> int:
    """How many rules and rows of units are commented below the row."""
    return sum(other.line > row.line and other.filled > 0 for other in comments)


def _numbered_header(comments: list[Row], width: int) -> Row | None:
    """One comment a column. A gap in the numbers is a vector, whose parts get a suffix."""
    matches = [(row, match) for row in comments if (match := _NUMBERED.match(row.text))]
    numbers = [int(match[1]) for _, match in matches]
    if len(numbers) < 2 or numbers != sorted({1, *numbers}) or not 0 < numbers[-1] <= width:
        return None
    names = []
    for (_, match), start, end in zip(matches, numbers, [*numbers[1:], width + 1], strict=True):
        names += [match[2], *(f"{match[2]}_{part}" for part in range(1, end - start))]
    # Numbered remarks begin with ordinary words, and go on after one space.
    is_list = all(not re.match(r" \w", row.text[m.end() :]) or m[2].isupper() for row, m in matches)
    return Row(matches[0][0].line, names) if is_list and len(set(names)) == width else None
