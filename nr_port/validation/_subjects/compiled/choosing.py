"""Which routines of a folder are judged: under which prefix, and in how many versions."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from nr_port._book.routines import ROUTINES, helpers_of
from nr_port._support.text import counted, joined
from nr_port.validation._subjects.compiled.building import HiddenError
from nr_port.validation._subjects.compiled.replacing import Maker, workable
from nr_port.validation._subjects.compiled.subject import CompiledSubject
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.subject import Lineage, NotJudgedError, Unavailable

MOST_VERSIONS = 8


class Version(NamedTuple):
    """One way in which a routine is defined."""

    files: Sequence[str]
    make: Maker
    # The folder's own helpers that ours could stand in for.
    helpers: Collection[str] = ()


@dataclass
class Contents:
    # By target, with the likeliest first.
    versions: dict[str, list[Version]]
    # All that the files seem to define.
    names: Collection[str] = ()
    notes: list[str] = field(default_factory=list)
    # For the first report alone.
    opening_notes: list[str] = field(default_factory=list)


def under_a_prefix(
    path: str, read: Callable[[str], Contents], prefix: str, targets: Sequence[str]
) -> Contents:
    """Under the given one. Or else under none or, if that finds nothing, the one that fits best."""
    contents, wanted = read(prefix), targets or list(ROUTINES)
    prefixes = Counter(
        name.removesuffix(target)
        for name in sorted(contents.names)
        for target in wanted
        if name.endswith(target) and name.removesuffix(target).lower() not in ("", prefix.lower())
    )
    if not prefix and prefixes and not contents.versions.keys() & wanted:
        (best, most), *rest = prefixes.most_common()
        if not rest or rest[0][1] < most:
            contents = read(best)
            contents.notes.append(f"The names start with {best}, which was taken as the prefix.")
            del prefixes[best]
    hint = joined([f"--prefix {each}" for each, _ in prefixes.most_common(4)], "or")
    if not contents.versions:
        under = f" with the prefix {prefix}" if prefix else ""
        raise ValueError(
            f"{path} has none of the book's routines{under}" + (f"; give {hint}" if hint else "")
        )
    if hint:
        names = (start + target for start in prefixes for target in wanted)
        example = next(name for name in names if name in contents.names)
        contents.opening_notes.append(f"To judge other names here, such as {example}, give {hint}.")
    return contents


def entries_of(
    path: str,
    contents: Contents,
    targets: Sequence[str],
    wanted: str | None,
    preferred: Sequence[str] = (),
) -> Iterator[Entry]:
    """With no targets named, they are those of `preferred` that were found, or else all."""
    found = contents.versions
    if absent := [target for target in targets if target not in found]:
        raise ValueError(f"{path} has no {absent[0]}, only {', '.join(found)}")
    chosen, hidden = targets or [each for each in preferred if each in found] or list(found), []
    among = sum(min(len(found[target]), MOST_VERSIONS + 1) for target in chosen)
    opening_notes = contents.opening_notes
    for target in chosen:
        versions = found[target]
        for place, version in enumerate(_within_the_limit(target, versions)):
            file = version.files[0] if versions[1:] else ""
            name = str(Path(path, file)) if file and Path(path).is_dir() else path
            try:
                subject, borrowed = workable(version.make, set(version.helpers) - {target})
            except NotJudgedError as error:
                entry = Entry(
                    Unavailable(name, str(error)), target, wanted, among, Lineage(file=file)
                )
                if isinstance(error, HiddenError) and not targets and not file:
                    hidden.append(entry)
                else:
                    yield entry
                continue
            if (subject.precision, wanted) == ("single", "double") and target in ROUTINES:
                subject.close()
                raise ValueError(f"{target} in {path} works in single precision, not double")
            subject.name = name
            subject.notes += [*contents.notes, *_on_namesakes(versions, place), *opening_notes]
            opening_notes = []
            own = (found.keys() | set(version.helpers)) - (borrowed & subject.stubbed)
            helpers = tuple(each for each in helpers_of(target) if each in own)
            lineage = subject.lineage._replace(file=file)
            precision = wanted or subject.precision
            rebuilt = partial(_borrowing_more, version.make, borrowed & subject.stubbed)
            yield Entry(subject, target, precision, among, lineage, helpers, rebuilt)
    # A routine's private helpers are tried through it, so they matter only if there is no other.
    if len(hidden) == len(chosen):
        yield from hidden


def _borrowing_more(make: Maker, borrowed: set[str], more: Collection[str]) -> CompiledSubject:
    return make({*borrowed, *more})


def _within_the_limit(target: str, versions: list[Version]) -> list[Version]:
    """Those beyond it are named in one that is not judged."""
    if not (left := [each.files[0] for each in versions[MOST_VERSIONS:]]):
        return versions
    reason = (
        f"at most {MOST_VERSIONS} versions of {target} are judged, which leaves out "
        f"{joined(left)}; name a file or a smaller folder"
    )
    label = left[0] + (f" and {counted(len(left) - 1, 'other')}" if len(left) > 1 else "")
    return [*versions[:MOST_VERSIONS], Version([label], partial(_refused, reason))]


def _refused(reason: str, borrowed: Collection[str]) -> CompiledSubject:
    raise NotJudgedError(reason)


def _on_namesakes(versions: list[Version], place: int) -> Iterator[str]:
    if same := list(dict.fromkeys(versions[place].files))[1:]:
        yield f"The same code is also in {joined(same)}."
    if place == 0 and versions[1:]:
        yield f"It is defined differently in {joined([each.files[0] for each in versions[1:]])}."
