"""Says when a kind of failure strikes, by varying one dimension at a time and bisecting on n."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nr_port.validation._cases.case import rows_of, sample_names
from nr_port.validation._cases.search import Recipe
from nr_port.validation._cases.suites import case_from
from nr_port.validation._diagnosis.failure import is_finite, is_p
from nr_port.validation._diagnosis.probe import Kind, Prober
from nr_port.validation._diagnosis.sizes import Sizes, failing_sizes
from nr_port.validation._judging.trial import Trial

# Small samples are often right by luck, so a recipe passes only if several of its samples do.
_SAMPLES_IF_SMALL, _SAMPLES, _SMALL = 6, 3, 12
_LONG_RUN = "a long run of ties in "


@dataclass(frozen=True)
class Condition:
    sizes: Sizes
    # For each dimension that matters, the values with which it fails.
    values: dict[str, list[str]]
    phrases: list[str]

    @property
    def words(self) -> str:
        parts = [self.sizes.words, f"with {' and '.join(self.phrases)}" * bool(self.phrases)]
        return ", ".join(filter(None, parts))

    def covers(self, trial: Trial, recipe: Recipe | None) -> bool:
        """Of a case with no recipe, only the size and the ties are known."""
        if not self.sizes.least <= trial.case.size <= self.sizes.most:
            return False
        if recipe is None:
            return "ties" not in self.values or bool(trial.truth.tied) != (
                self.values["ties"] == ["none"]
            )
        return all(recipe.value(name) in values for name, values in self.values.items())


class Experiment:
    """Starts from a recipe that is known to fail."""

    def __init__(self, recipe: Recipe, target: str, kind: Kind, prober: Prober) -> None:
        self._recipe, self._target, self._kind, self._prober = recipe, target, kind, prober
        self._outcomes = {repr(recipe): True}

    def condition(self, ladder: Sequence[int], fails_at_the_top: bool) -> Condition:
        for name in self._recipe.dimensions:
            self._adopt(name, self._recipe.choices(name)[0])
        values, phrases = {}, []
        for name in self._recipe.dimensions:
            choices = self._recipe.choices(name)
            failing = [v for v in choices if self._failing(self._recipe.having(name, v))]
            # If the plain value fails along with most, the rest only hide the fault.
            if choices[0] not in failing or len(failing) <= 0.6 * len(choices):
                values[name], words = failing, self._worded(name, failing)
                phrases.append(words + self._run(failing) if name == "ties" else words)

        def fails(n: int) -> bool | None:
            found = self._failing(replace(self._recipe, n=n))
            return None if found is None else bool(found)

        return Condition(failing_sizes(fails, ladder, fails_at_the_top), values, phrases)

    def _adopt(self, name: str, value: str) -> bool:
        found = self._failing(self._recipe.having(name, value))
        self._recipe = found if isinstance(found, Recipe) else self._recipe
        return bool(found)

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
        if (
            run is None
            or run.replace(_LONG_RUN, "a few ties in ") in failing
            or self._recipe.is_clouds
        ):
            return ""
        recipe = self._recipe.having("ties", run)
        good, bad = 2, recipe.n - 2
        if not self._failing(replace(recipe, run=bad)) or self._failing(replace(recipe, run=good)):
            return ""
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (
                (good, middle) if self._failing(replace(recipe, run=middle)) else (middle, bad)
            )
        # The length matters only if it stays the same in a larger sample.
        larger = replace(recipe, n=2 * recipe.n)
        if self._failing(replace(larger, run=good)) or not self._failing(replace(larger, run=bad)):
            return ""
        self._recipe = self._failing(replace(recipe, run=bad))  # type: ignore[assignment]
        return f" (over {good} equal values)"

    def _worded(self, name: str, failing: list[str]) -> str:
        """The widest phrases whose values all fail."""
        values = {
            key: self._recipe.dimensions[name].values[key] for key in self._recipe.choices(name)
        }
        members: dict[str, set[str]] = {}
        for key, value in values.items():
            for phrase in value.phrases:
                members.setdefault(phrase, set()).add(key)
        true = [phrase for phrase in members if members[phrase] <= set(failing)]
        chosen: list[str] = []
        left = set(failing)
        while left and true and len(chosen) < 2:
            chosen.append(max(true, key=lambda phrase: len(members[phrase] & left)))
            left -= members[chosen[-1]]
            true = [phrase for phrase in true if members[phrase] & left]
        return " or ".join(chosen) or values[failing[0]].phrases[0]


def small_p(trials: Sequence[Trial]) -> str:
    """A bound on p, if only small ones fail."""
    misses = [trial.miss for trial in trials if trial.miss]
    if not all(is_p(miss.output) and is_finite(miss.expected) for miss in misses):
        return ""
    largest = max(max(miss.expected for miss in misses), 1e-300)
    return f"p < {10.0 ** (math.floor(math.log10(largest)) + 1):.0e}".replace("e-0", "e-") * (
        largest < 1e-3
    )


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
