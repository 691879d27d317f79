"""One run of a user's function. The rewritten code calls these methods as it goes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from types import FrameType, ModuleType
from typing import Any

import numpy as np

from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Watcher, number_type, plain
from nr_port.textbook._running.following.calls import call_library
from nr_port.textbook._running.following.outside import Outside, as_written
from nr_port.textbook._running.following.reals import INTEGERS, Real, Reals
from nr_port.textbook._running.following.refusals import (
    CannotFollow,
    DoesNotEnd,
    cannot_follow_here,
)
from nr_port.textbook._running.following.sources import Source
from nr_port.textbook._running.places import here

_ORDER_OF_SUMS = (
    "Sums and products of arrays are added from left to right, with a rounding after each term. "
    "NumPy itself, and Python's `sum` from version 3.12, may do better than that."
)
_TAKEN_AS_EXACT = "Each such number is rounded once, and is otherwise taken to be exact."
_MAKING_ARRAYS = frozenset(
    ["array", "asarray", "eye", "identity", "zeros", "ones", "empty", "zeros_like", "ones_like"]
)
_GRACE = 1000
# These need no look at their arguments or their results.
_HARMLESS = frozenset(map(id, [abs, len, range, zip, enumerate, print, int]))


class _Updated:
    """Stands for an object, and passes what is read from it through a function."""

    def __init__(self, owner: Any, taken: Callable[[Any], Any]) -> None:
        vars(self).update(_owner_=owner, _taken_=taken)

    def __getattr__(self, name: str) -> Any:
        return self._taken_(getattr(self._owner_, name))

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._owner_, name, value)

    def __getitem__(self, key: Any) -> Any:
        return self._taken_(self._owner_[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        self._owner_[key] = value


class Follower:
    def __init__(self, format: Format, watcher: Watcher, wide: Format, most_steps: int) -> None:
        self.number = number_type(format, watcher, wide, Real, follower=self)
        self._array = type("array", (Reals,), {"follower": self})
        self.outside = Outside(self)
        # What a report must say of the run, in order and without repeats.
        self.notes: dict[str, None] = {}
        self.steps, self._most_steps = 0, most_steps
        # How many `try` statements are open.
        self.tries = 0
        self.escape: CannotFollow | None = None

    def source_of(self, frame: FrameType) -> Source:
        return self.outside.sources[id(frame.f_code)]

    def callee(self, function: Any) -> Any:
        if id(function) in _HARMLESS or not callable(function):
            return function
        if self.escape:
            raise self.escape
        return self.outside.followed(function) or partial(call_library, self, function)

    def written(self, number: float | complex) -> Real:
        if isinstance(number, complex):
            raise cannot_follow_here("it uses complex numbers")
        constant: Real = self.number.constant(number)
        return constant

    def taken(self, value: Any) -> Any:
        """Whatever the function reads. A double becomes a constant."""
        if isinstance(value, float | np.floating):
            return self.constant_for(value)
        if type(value) is np.ndarray and value.dtype.kind in "fO":
            return self.array_for(value)
        if isinstance(value, complex):
            return self.written(value)
        return value

    def returned(self, value: Any, name: str) -> Any:
        """What a library function gives back."""
        is_double = isinstance(value, float | np.floating) or (
            isinstance(value, np.ndarray) and value.dtype.kind == "f"
        )
        if not is_double:
            is_array = isinstance(value, np.ndarray) and value.dtype == object
            return self.real(value) if is_array else self.taken(value)
        if name not in _MAKING_ARRAYS:
            called = f"The call of {name} at {here().where}"
            self.note(f"{called} gives doubles that were not followed. {_TAKEN_AS_EXACT}")
        origin = "" if name in _MAKING_ARRAYS else None
        return self.array_for(value, origin) if np.ndim(value) else self.constant_for(value, origin)

    def constant_for(self, double: Any, origin: str | None = "") -> Real:
        """`origin` names it in a note, and is None if that note has been made."""
        double = float(double)
        written = as_written(double)
        if written is None and abs(double) in self.outside.literals:
            written = double
        if written is None and origin is not None:
            origin = origin or f"A value in `{here().text}`"
            self.note(
                f"{origin} seems to come from doubles that were not followed. {_TAKEN_AS_EXACT}"
            )
        constant: Real = self.number.constant(Decimal(double) if written is None else written)
        return constant

    def array_for(self, array: Any, origin: str | None = "") -> Any:
        if array.dtype.kind == "f":
            constants = [self.constant_for(each, origin) for each in array.flat]
            array = np.array(constants, object).reshape(array.shape)
        return array.view(self._array) if array.dtype == object else array

    def note(self, text: str) -> None:
        self.notes[text] = None

    def real(self, value: Any) -> Any:
        """An integer, or an array of them, as reals. Anything else is left alone."""
        if isinstance(value, INTEGERS):
            return self.number.constant(int(value))
        if not isinstance(value, np.ndarray) or value.dtype.kind not in "biuO":
            return self.taken(value)
        if value.ndim == 0:
            return self.real(value.item())
        reals = np.asarray(value, object)
        for place, each in enumerate(reals.flat):
            if not isinstance(each, Real):
                reals.flat[place] = self.real(each)
        return reals.view(self._array)

    def exponent(self, value: Any) -> Any:
        """Python makes a double of 2 ** -1."""
        return self.real(value) if isinstance(value, int) and value < 0 else value

    def summed(self, value: Any) -> Any:
        self.note(_ORDER_OF_SUMS)
        return value

    def remainder(self, left: Any, right: Any) -> Any:
        """It may be "%f" % x."""
        if isinstance(left, str):
            right = tuple(map(plain, right)) if isinstance(right, tuple) else plain(right)
        return left % right

    def updated(self, owner: Any) -> "_Updated":
        """For `owner.field += 1` and `owner[key] += 1`."""
        if isinstance(owner, type | ModuleType):
            raise cannot_follow_here("it changes a class or a module, which every run would share")
        return _Updated(owner, self.taken)

    def count_a_step(self) -> None:
        """A loop gets the first chance to stop the run, since it is the place to name."""
        self.steps += 1
        if self.steps > self._most_steps + _GRACE:
            raise DoesNotEnd("", here())

    def count_a_pass(self) -> None:
        self.steps += 1
        if self.steps > self._most_steps:
            raise DoesNotEnd("", here())

    @contextmanager
    def trying(self) -> Iterator[None]:
        self.tries += 1
        try:
            yield
        finally:
            self.tries -= 1
