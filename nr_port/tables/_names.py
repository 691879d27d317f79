"""Finds columns by name, by number, or by one of Stata's variable lists."""

import difflib
import fnmatch
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

from nr_port.tables._options import Advice, TableError, folded, listing, quoted


def _bare(name: str) -> str:
    """Without a # before it, or a unit in brackets after it."""
    return re.sub(r"^# ?| ?[(\[][^()\[\]]*[)\]]$", "", folded(name)) or name


class Names:
    """`advice(name)` gives the ways to a name that is no column's, if there are any."""

    def __init__(
        self,
        names: list[str],
        has_header: bool,
        notes: list[str],
        advice: Callable[[str], list[Advice]],
    ) -> None:
        self.names = names
        self.has_header = has_header
        self.notes = notes
        self.advice = advice
        self.subheadings: Sequence[str] = ()

    @cached_property
    def _places(self) -> dict[Callable[[str], str], dict[str, list[int]]]:
        places: dict[Callable[[str], str], dict[str, list[int]]] = {}
        for simplified in (str, folded, _bare):
            places[simplified] = defaultdict(list)
            for index, name in enumerate(self.names):
                places[simplified][simplified(name)].append(index)
        return places

    def _named(self, name: str) -> list[int]:
        if found := self._places[str].get(name) or self._places[folded].get(folded(name)):
            return found
        if re.fullmatch("[0-9]{1,9}", name) and 1 <= int(name) <= len(self.names):
            return [int(name) - 1]
        return self._places[_bare].get(folded(name).removeprefix("#").strip(), [])

    def _abbreviated(self, name: str) -> list[int]:
        if not self.has_header or not name.strip() or name.isdigit():
            return []
        exact = [i for i, other in enumerate(self.names) if other.startswith(name)]
        start = folded(name)
        return exact or [i for i, other in enumerate(self.names) if folded(other).startswith(start)]

    def __contains__(self, name: str) -> bool:
        return bool(self._named(name))

    def is_repeated(self, name: str) -> bool:
        return len(self._named(name)) > 1

    def index(self, name: str) -> int:
        """A real name comes first, then a number, then an abbreviation."""
        found = self._named(name)
        if len(found) > 1:
            places = " and ".join(f"{i + 1} ({quoted(self.names[i])})" for i in found[:12])
            raise TableError(
                f"{quoted(name)} is a duplicate name: it fits columns {places}; "
                "choose columns by number"
            )
        if found:
            return found[0]
        found = self._abbreviated(name)
        longer = listing([self.names[i] for i in found])
        if len(found) == 1:
            self.notes.append(f"{quoted(name)} is taken as short for {longer}")
            return found[0]
        if found:
            raise TableError(f"{quoted(name)} is an ambiguous abbreviation: it fits {longer}")
        found = [i for i, other in enumerate(self.subheadings) if folded(other) == folded(name)]
        if len(found) == 1:
            self.notes.append(f"{quoted(name)} is the column headed {quoted(self.names[found[0]])}")
            return found[0]
        raise TableError(f"no column {quoted(name)}; {self._suggestion(name)}", *self.advice(name))

    def expand(self, word: str) -> list[int] | None:
        """The columns of `_all`, `pr*` or `mpg-weight`. None if the word is no such list."""
        if word in self or self._abbreviated(word):
            return None
        if word == "_all":
            return list(range(len(self.names)))
        # Each end is a name or a number, so a much longer word is not worth trying at each hyphen.
        could_be_range = len(folded(word)) <= 2 * max(map(len, self._places[folded])) + 25
        for hyphen in re.finditer("-", word) if could_be_range else ():
            ends = word[: hyphen.start()].strip(), word[hyphen.end() :].strip()
            if all(end in self or self._abbreviated(end) for end in ends):
                first, last = map(self.index, ends)
                if first > last:
                    raise TableError(f"{quoted(word)} runs backwards through the file's columns")
                return list(range(first, last + 1))
        if not re.search("[*?~]", word):
            return None
        pattern = word.replace("[", "[[]").replace("~", "*")
        found = self._matching(pattern, str) or self._matching(pattern, folded)
        if not found or ("~" in word and len(found) > 1):
            fits = listing([self.names[i] for i in found]) or f"none of {listing(self.names)}"
            raise TableError(
                f"{quoted(word)} fits {fits}" + (", and ~ must fit one" if found else "")
            )
        return found

    def _matching(self, pattern: str, simplified: Callable[[str], str]) -> list[int]:
        names: Sequence[str] = list(map(simplified, self.names))
        return [i for i, name in enumerate(names) if fnmatch.fnmatchcase(name, simplified(pattern))]

    def _suggestion(self, name: str) -> str:
        if not self.has_header:
            return f"the file has no header, so its columns are 1 to {len(self.names)}"
        by_folded = {folded(other): other for other in self.names}
        near = difflib.get_close_matches(folded(name)[:100], by_folded)
        near += [other for other in by_folded if folded(name) in other and other not in near]
        if near:
            return f"did you mean {listing([by_folded[other] for other in near])}?"
        return f"the columns are {listing(self.names)}"
