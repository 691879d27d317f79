"""Prepares a function in an .m file for nr_port_harness.m, and writes its requests."""

import re
import shutil
import tempfile
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np

from nr_port._variants.targets import FUNCTIONS, STATISTICS, outputs_of
from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.compiled.sources import read_text
from nr_port.validation._subjects.spellings import all_spellings, is_named_like_p, spellings
from nr_port.validation._subjects.trial_calls import CLOSE, distance_from_book

_BLOCK_COMMENT = re.compile(r"^[ \t]*[%#]\{[ \t]*\n.*?^[ \t]*[%#]\}[ \t]*$", re.M | re.S)
_HEADER = re.compile(r"(?:^|[;,])[ \t]*function\b\s*(?:(\[[^\]]*\]|\w+)\s*=)?\s*(\w+)", re.M)
# In a request, these stand in place of an array's number of rows.
_CALLBACKS = {"model": -1, "cdf": -2}


class OctaveSubject(ChildSubject):
    def __init__(
        self,
        file: str,
        function: str,
        target: str,
        command: Sequence[str],
        timeout: float,
        scratch: Path,
        others: Collection[Path],
    ) -> None:
        settings = _prepared(file, function, target, Path(tempfile.mkdtemp(dir=scratch)), others)
        super().__init__(f"{file}:{function}", command, timeout, greets=True)
        self.environment = {f"NR_PORT_{name.upper()}": value for name, value in settings.items()}
        self.takes_python_types, self._target = False, target
        self._has_chosen_shape, self._sends_rows = target in ("ks2d", *FUNCTIONS), False

    def ask(self, case: Case, precision: str) -> Answer:
        if not self._has_chosen_shape:
            # Some functions are written for row vectors, which only their answers show.
            self._has_chosen_shape = True
            with_columns = distance_from_book(self, self._target, "double")
            self._sends_rows = True
            with_rows = distance_from_book(self, self._target, "double")
            self._sends_rows = with_rows < with_columns - CLOSE
        return super().ask(case, precision)

    def _request(self, case: Case, precision: str) -> bytes:
        """Octave reads hexadecimal doubles exactly and quickly, which is not so of JSON."""
        parts = []
        for name, value in case.arguments.items():
            if name in _CALLBACKS:
                parts.append(np.array([_CALLBACKS[name], 0]))
                continue
            array = np.array(value, float)
            if array.ndim < 2:
                array = array.reshape((1, -1) if self._sends_rows else (-1, 1))
            if self._target == "ks2d":
                array = array.reshape(-1, 2)  # an empty sample has two columns too
            parts += [np.array(array.shape), array.ravel("F")]
        numbers = np.concatenate(parts).astype(">f8").tobytes().hex()
        return f"{len(case.id):10}{len(numbers):10}{case.id}{numbers}".encode()


def _prepared(
    file: str, function: str, target: str, scratch: Path, others: Collection[Path]
) -> dict[str, str]:
    """Writes the files that the harness needs into `scratch`, and returns its settings."""
    path = Path(file).absolute()
    text = read_text(path)
    code = re.sub(r"\.\.\..*\n|[%#].*", " ", _BLOCK_COMMENT.sub("", text))
    outputs = {name: re.findall(r"\w+", listed) for listed, name in _HEADER.findall(code)}
    # In a class, somebody else's mean.m must not hide the real one, so it is run elsewhere.
    neighbours, classmates = set(path.parent.glob("*.m")), {each.absolute() for each in others}
    is_shared = bool(neighbours & classmates - {path})
    for helper in neighbours - classmates if is_shared else ():
        shutil.copy(helper, scratch)
    inner = function
    if not (outputs and re.match(r"\s*function\b", code)):
        way = "script"
        _write(scratch / "nr_port_functions.m", "1;\n" + _from_its_first_function(text))
    else:
        way = "in place" if function == path.stem and not is_shared else "copied"
        # The name of a file stands for its first function, whatever that is called.
        inner = next(iter(outputs)) if function == path.stem else function
        if inner not in outputs:
            raise ValueError(f"{file} has no function {function}, only {', '.join(outputs)}")
        _write_openers(scratch, text, inner)
    return {
        "file": str(path),
        "function": function,
        "way": way,
        "scratch": str(scratch),
        "folder": str(scratch if is_shared else path.parent),
        "count": str(len(outputs_of(target))),
        "declared": "|".join(outputs.get(inner, [])),
        "outputs": " ".join(_meanings(outputs.get(inner, []), target)),
        "fields": " ".join(all_spellings(target)),
    }


def _write(path: Path, text: str) -> None:
    path.write_bytes(f"{text}\n".encode("latin-1"))


def _from_its_first_function(text: str) -> str:
    first = re.search(r"^[ \t]*function\b", text, re.M)
    return text[first.start() :] if first else ""


def _write_openers(folder: Path, text: str, function: str) -> None:
    """Only a file's first function can be called from outside, so put one of ours before them.

    Either all the functions in a file close with `end` or none does, so write it in both ways.
    """
    for name, closing in (("nr_port_with_end", "end"), ("nr_port_without_end", "")):
        opener = f"function handle = {name}(), handle = @{function}; {closing}"
        _write(folder / f"{name}.m", f"{opener}\n{text}")


def _meanings(names: list[str], target: str) -> list[str]:
    """Which output each of a function's own is, or "-". Empty if they are to be read in order."""
    outputs = outputs_of(target)
    known = {s.lower(): out for out, each in reversed(spellings(target).items()) for s in each}
    known |= {output: output for output in outputs}
    p = next((each for each in outputs if each in ("pvalue", "prob", "probrs")), "-")
    meant = [known.get(name.lower(), p if is_named_like_p(name) else "-") for name in names]
    if len(names) < 2 or len(outputs) < 2 or "varargout" in names:
        return []
    if target in STATISTICS and outputs[0] not in meant:
        # MATLAB's tests start with h, which says only whether the null hypothesis is rejected.
        free = [k for k, name in enumerate(names) if meant[k] == "-" and name.lower() != "h"]
        return [outputs[0] if [k] == free[:1] else each for k, each in enumerate(meant)]
    is_in_order = all(each in ("-", output) for each, output in zip(meant, outputs, strict=False))
    if target not in STATISTICS and is_in_order and len(names) >= len(outputs):
        return list(outputs)
    # Of two for one output, such as r and its test's statistic, the first is taken.
    meant = [each if each not in meant[:k] else "-" for k, each in enumerate(meant)]
    return meant if set(meant) != {"-"} else []
