"""From a pattern such as class/*.py:pearson to a subject for each file."""

import glob
from collections.abc import Iterator, Sequence
from pathlib import Path

from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.choosing import check_ending, file_and_function, named, needed
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.subject import Unavailable

# One file must not hold up the rest for long.
MOST_HANGS, _SECONDS_TO_START = 2, 20.0


def files_of(target: str) -> list[str]:
    """Empty unless its file is a pattern."""
    pattern = file_and_function(target)[0]
    if glob.escape(pattern) == pattern or Path(pattern).exists():
        return []
    matches = glob.glob(pattern, recursive=True)
    files = [each for each in matches if not Path(each).is_dir() and "__pycache__" not in each]
    if not files:
        raise ValueError(f"no file matches {pattern}")
    return sorted(files)


def entries(
    target: str, targets: Sequence[str], precision: str | None, timeout: float, scratch: Path
) -> Iterator[Entry]:
    files, function = files_of(target), file_and_function(target)[1]
    among, classmates = len(files) * len(needed(targets)), list(map(Path, files))
    for file, each in ((file, each) for file in files for each in targets):
        name = f"{file}:{function}"
        try:
            check_ending(file)
            (entry,) = named(name, [each], precision, timeout, scratch, classmates)
        except (ValueError, OSError) as error:
            entry = Entry(Unavailable(name, str(error)), each, precision, among)
        if isinstance(entry.subject, ChildSubject):
            entry.subject.seconds_to_start = max(_SECONDS_TO_START, timeout)
        yield entry._replace(among=among, lineage=entry.lineage._replace(file=file))
