"""Says when a kind of failure strikes, by varying one dimension at a time and bisecting on n."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from nr_port.validation._cases.case import rows_of, sample_names
from nr_port.validation._cases.search import Recipe
from nr_port.validation._cases.suites import case_from
from nr_port.validation._diagnosis.failure import is_finite, is_p
from nr_port.validation._diagnosis.probe import Kind, OutOfTimeError, Prober
from nr_port.validation._diagnosis.sizes import Sizes, failing_sizes
from nr_port.validation._judging.trial import Trial

# Small samples are often right by luck, so a recipe passes only if several of its samples do.
_SAMPLES_IF_SMALL, _SAMPLES, _SMALL = 8, 3, 40
_LONG_RUN = "a long run of ties in "


@dataclass(frozen=True)
class Condition:
    sizes: Sizes
    # For each dimension that matters, its phrase and the values that the phrase stands for.
    phrases: dict[str, str]
    values: dict[str, set[str]]

    @property
    def words(self) -> str:
        with_all = f"with {' and '.join(self.phrases.values())}" if self.phrases else ""
        return ", ".join(filter(None, [self.sizes.words, with_all]))

    def covers(self, trial: Trial, recipe: Recipe | None) -> bool:
        """Of a case with no recipe, only the size and the ties are known."""
        if not self.sizes.least <= trial.case.size <= self.sizes.most:
            return False
        if recipe is not None:
            return all(recipe.value(name) in values for name, values in self.values.items())
        ties = self.values.get("ties")
        return ties is None or bool(trial.truth.tied) != (ties == {"none"})


class Experiment:
    """Starts from a recipe that is known to fail."""

    def __init__(self, recipe: Recipe, target: str, kind: Kind, prober: Prober) -> None:
        self._recipe, self._target, self._kind, self._prober = recipe, target, kind, prober
        self._outcomes = {repr(recipe): True}

    def condition(self, ladder: Sequence[int], fails_at_the_top: bool) -> Condition:
        # What cannot be made plain without losing the failure is needed for it.
        failing = {
            name: [self._recipe.value(name)]
            for name in self._recipe.dimensions
            if not self._adopt(self._recipe.having(name, self._recipe.choices(name)[0]))
        }
        failing["ties"] = self._failing_values("ties")
        run = self._run(failing["ties"])

        def fails(n: int) -> bool | None:
            found = self._failing(replace(self._recipe, n=n))
            return None if found is None else bool(found)

        sizes = failing_sizes(fails, ladder, fails_at_the_top)
        with suppress(OutOfTimeError):  # a slow subject is left with a narrower condition
            for name in sorted(self._recipe.dimensions, key=lambda name: name not in failing):
                failing[name] = failing[name] if name == "ties" else self._failing_values(name)

        phrases, values = {}, {}
        for name in filter(failing.__contains__, self._recipe.dimensions):
            phrase, members = self._widest_phrase(name, set(failing[name]))
            choices = self._recipe.choices(name)
            # If the plain value fails, and no phrase says just what does, the rest hide the fault.
            is_telling = members == set(failing[name]) and len(members) < len(choices)
            if choices[0] not in failing[name] or is_telling:
                phrases[name], values[name] = phrase + run * (name == "ties"), members
        return Condition(sizes, phrases, values)

    def _adopt(self, recipe: Recipe) -> bool:
        """Go on from this recipe, if it fails."""
        found = self._failing(recipe)
        self._recipe = found if isinstance(found, Recipe) else self._recipe
        return bool(found)

    def _failing_values(self, name: str) -> list[str]:
        choices = self._recipe.choices(name)
        return [value for value in choices if self._failing(self._recipe.having(name, value))]

    def _failing(self, recipe: Recipe) -> Recipe | bool | None:
        """The recipe with a seed that fails; False if none does; None if it cannot be made."""
        outcomes = []
        for k in range(_SAMPLES_IF_SMALL if recipe.n <= _SMALL else _SAMPLES):
            seeded = replace(recipe, seed=recipe.seed + "+" * k)
            if repr(seeded) not in self._outcomes:
                case = case_from(seeded, self._target)
                if case is None or rows_of(case) < self._prober.fewest_rows:
                    continue
                self._outcomes[repr(seeded)] = (
                    self._prober.kind(self._prober.trial(case)) == self._kind
                )
            outcomes.append(self._outcomes[repr(seeded)])
            if outcomes[-1]:
                return seeded
        return False if outcomes else None

    def _run(self, failing: list[str]) -> str:
        """If a few ties pass and a long run fails, bisect on the length of the run."""
        run = next((value for value in failing if value.startswith(_LONG_RUN)), None)
        if run is None or run.replace(_LONG_RUN, "a few ties in ") in failing:
            return ""
        recipe = self._recipe.having("ties", run)

        def fails(length: int, n: int = recipe.n) -> bool:
            return bool(self._failing(replace(recipe, run=length, n=n)))

        lengths = range(2, recipe.n - 1)
        place = bisect_left(lengths, True, key=fails)
        if not 0 < place < len(lengths):
            return ""
        good, bad = lengths[place - 1 : place + 1]
        # The length matters only if it stays the same in a larger sample.
        if fails(good, 2 * recipe.n) or not fails(bad, 2 * recipe.n):
            return ""
        self._adopt(replace(recipe, run=bad))
        return f" (over {good} equal values)"

    def _widest_phrase(self, name: str, failing: set[str]) -> tuple[str, set[str]]:
        """Of those that are true of the recipe, and whose values all fail."""
        values, choices = self._recipe.dimensions[name].values, self._recipe.choices(name)
        own = self._recipe.value(name)
        phrases = values[own].phrases
        members = {p: {key for key in choices if p in values[key].phrases} for p in phrases}
        true = [phrase for phrase in phrases if members[phrase] <= failing]
        if not true:
            return phrases[0], {own}
        widest = max(reversed(true), key=lambda phrase: len(members[phrase]))
        return widest, members[widest]


def small_p(trials: Sequence[Trial]) -> str:
    """A bound on p, if only small ones fail."""
    misses = [trial.miss for trial in trials if trial.miss]
    if not all(is_p(miss.output) and is_finite(miss.expected) for miss in misses):
        return ""
    largest = max(max(miss.expected for miss in misses), 1e-300)
    return f"p < 1e{math.floor(math.log10(largest)) + 1}" if largest < 1e-3 else ""


def as_seen(trials: Sequence[Trial], others: Sequence[Trial]) -> str:
    """Without experiments: what these failures have in common, and some other case has not."""
    first = trials[0].case
    if len(trials) == 1 or first.tier == "edge" or not sample_names(first.target):
        return f"seen on {first.label}"
    sizes = [trial.case.size for trial in trials]
    words = [f"seen at n = {min(sizes)}" + f" to {max(sizes)}" * (min(sizes) < max(sizes))]
    shared = {
        "with no ties": lambda t: not t.truth.tied,
        "with ties in both x and y": lambda t: t.truth.tied == "xy",
        "with ties in x": lambda t: "x" in t.truth.tied,
        "with ties in y": lambda t: "y" in t.truth.tied,
        "with ties in x or y": lambda t: t.truth.tied,
    }
    words += [
        key for key, has in shared.items() if all(map(has, trials)) and not all(map(has, others))
    ][:1]
    if all(trial.truth.side != "two-sided" for trial in trials):
        sides = sorted({repr(trial.truth.side) for trial in trials})
        words.append(f"with alternative={' or '.join(sides)}")
    return ", ".join(words)
