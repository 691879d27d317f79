"""Takes a subject through the stages: cases, answers, trials, failures and a report."""

import os
from collections.abc import Callable, Sequence
from typing import Any

from nr_port import __version__
from nr_port._support.text import joined
from nr_port._support.types import Precision
from nr_port._variants.conventions.catalogue import tails_of
from nr_port._variants.mistakes.editions import signs_among
from nr_port._variants.targets import STATISTICS, outputs_of
from nr_port.validation._asking import ask_all, precision_shown
from nr_port.validation._cases.case import Case, check_target
from nr_port.validation._diagnosis.advice import advice
from nr_port.validation._diagnosis.diagnose import Diagnosis
from nr_port.validation._diagnosis.naming import Namer
from nr_port.validation._diagnosis.probe import Prober
from nr_port.validation._diagnosis.refusals import least_refusal, refusal_outside_the_suite
from nr_port.validation._helpers import lent_notes
from nr_port.validation._judging.faithful import FaithfulJudge
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Judge
from nr_port.validation._locating.follow_up import follow_up_function
from nr_port.validation._misfit import why_unfit
from nr_port.validation._reports.findings import Verdict
from nr_port.validation._reports.known import Known, mark_known, read_known
from nr_port.validation._reports.report import Report
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.function import FunctionSubject
from nr_port.validation._subjects.subject import Lineage, NotJudgedError, Subject


def validate(
    function: Callable[..., Any],
    statistic: str,
    *,
    precision: Precision | None = None,
    faithful: bool = False,
    strict: bool = False,
    edge: bool = True,
    random: int = 0,
    seed: int = 0,
    known_failures: str | os.PathLike[str] | None = None,
    suite: int | None = None,
    min_n: int = 0,
    p_floor: float = 0,
    check: str | Sequence[str] = "all",
    largest: float | None = None,
    locate: bool = False,
) -> Report:
    """Test a function on many inputs, and report whether it is right and, if not, why.

    For a correlation, the function receives the arrays x and y. For "ks2d", it receives two arrays
    of shape (n, 2). It returns a number, a (statistic, pvalue) pair or a result like SciPy's. For
    one of the book's routines, it has the arguments and outputs of the `nr_port` function of that
    name. A dict or a named result may hold only some of the outputs.

    Args:
        function: The function to test. It is called in this process.
        statistic: What the function computes: "pearson", "spearman", "kendall", "ks2d", or the
            name of one of the book's routines.
        precision: "single" or "double": the precision that the answers are held to. The default
            is double for the four statistics. For a routine of the book, or with `faithful`, it
            is inferred from the answers.
        faithful: Require the book's results bit for bit, in place of the right results.
        strict: Count failures on the edge cases, which have extreme or unusual data.
        edge: Whether to run the edge cases at all.
        random: How many randomly generated core cases to add.
        seed: The seed of those cases.
        known_failures: The path of a file that lists failures which should not count.
        suite: Which fixed list of cases to run, from 1 to 4. The default is the suite of the
            known-failures file, or else the latest.
        min_n: Leave out the cases with fewer rows than this.
        p_floor: Where the right p-value or other tail probability is below this, accept any
            answer that is also below it.
        check: The names of the outputs to judge, or "all" for all that the function gives.
        largest: Leave out the cases with a larger sample size, table total or argument.
        locate: If the function fails, look for the faulty line, for up to 30 seconds. This runs
            altered copies of your code, in another process.

    Returns:
        A `Report`. Its `ok` is the verdict, and printing it explains any failures.

    >>> import numpy as np
    >>> validate(lambda x, y: np.corrcoef(x, y)[0, 1], "pearson", edge=False).ok
    True
    """
    if not callable(function):
        raise ValueError(
            f"function must be callable, not {type(function).__name__}; pass the function itself "
            "first, as in validate(my_function, 'spearman')"
        )
    known = Known() if known_failures is None else read_known(known_failures, faithful)
    settings = Settings(
        precision, faithful, strict, edge, random, seed, known.suite_to_run(suite), min_n, p_floor,
        check, largest, locate=locate,
    )  # fmt: skip
    subject = FunctionSubject(lambda _: function, getattr(function, "__name__", repr(function)))
    report = run(subject, statistic, settings, known)
    follow_up_function(report, function, settings, known)
    return report


def assert_valid(function: Callable[..., Any], statistic: str, **keywords: Any) -> Report:
    """Validate a function inside a test, and raise AssertionError with the report if it fails.

    Args:
        function, statistic: As for `validate`.
        keywords: Any other arguments of `validate`.

    Returns:
        The `Report`, if the function passes.

    >>> import math
    >>> assert_valid(math.erfc, "erfcc", suite=1).ok
    True
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = validate(function, statistic, **keywords)
    if not report.ok:
        raise AssertionError(f"\n{report}")
    return report


def run(
    subject: Subject,
    target: str,
    settings: Settings,
    known: Known,
    advance: Callable[[float], None] = lambda _: None,
    lineage: Lineage = Lineage(),  # noqa: B008 (a tuple)
) -> Report:
    check_target(target)
    settings.checked(target)
    report = Report(
        subject.name, target, settings.precision or "double", settings.faithful, settings.strict,
        verdicts=[], notes=list(subject.notes), suite=settings.suite, edition=lineage.edition,
        origin=lineage.origin, file=lineage.file, nr_port_version=__version__,
    )  # fmt: skip
    try:
        _fill(report, subject, settings, known, advance, lineage)
    except NotJudgedError as error:
        report.not_judged, report.precision = str(error), settings.precision or ""
    return report


def _fill(
    report: Report,
    subject: Subject,
    settings: Settings,
    known: Known,
    advance: Callable[[float], None],
    lineage: Lineage,
) -> None:
    target = report.statistic
    shown = ""
    if settings.precision is None and (settings.faithful or target not in STATISTICS):
        shown = precision_shown(subject, target)
    report.precision = precision = shown or report.precision
    session = ask_all(subject, target, precision, settings, advance)

    asked = [case for case in session.cases if case.id in session.answers]
    answers = [session.answers[case.id] for case in asked]
    if reason := why_unfit(
        list(zip(asked, answers, strict=True)), subject.arity, precision, settings
    ):
        raise NotJudgedError(reason)
    if shown:
        report.notes.append(f"The answers look like {shown} precision, so they were held to that.")
    if not any(answer.outputs for answer in answers):
        report.precision = settings.precision or ""
    judge: Judge
    judge = (FaithfulJudge if settings.faithful else RightJudge)(
        asked, answers, precision, settings
    )
    trials = {trial.case.id: trial for trial in judge.trials}

    def counts(case: Case) -> bool:
        return case.id not in known.reasons and (settings.strict or case.tier == "core")

    checked = settings.checked(target)

    def ask(case: Case) -> Answer:
        return subject.ask(case, precision).taken_as(checked)

    namer = Namer(judge, lineage.mixes_precisions)
    prober = Prober(ask, judge, settings, namer)
    refusal = least_refusal(judge.trials, prober)
    found = [refusal] if refusal and refusal.miss and refusal.case.id not in trials else []
    if found and settings.suite < 4:  # a released suite's verdict must not change
        report.notes.append(refusal_outside_the_suite(found.pop()))
    judge.trials += found
    in_turn = [trials[case_id] for case_id in session.answers if case_id in trials] + found
    # Where other bits are to be expected, there is no cause to hunt for.
    is_expected = settings.faithful and bool(lineage.other_bits)
    failures = Diagnosis(in_turn, prober).failures(lambda case: counts(case) and not is_expected)

    report.verdicts = [
        Verdict(t.case, failures.get(t.case.id), t.measures, t.refused_at) for t in judge.trials
    ]
    report._least_refusal = refusal.refused_at if refusal else None
    report._refuses_too_soon = bool(refusal and refusal.miss)
    report.conventions = judge.conventions()
    report.unchecked = tuple(name for name in outputs_of(target) if name not in judge.outputs)
    diagnoses = (failure.diagnosis for failure in failures.values())
    report.edition_signs = signs_among([*report.conventions, *diagnoses])
    report.other_bits = lineage.other_bits if is_expected and failures else ""
    report.lent = tuple(sorted({name for answer in answers for name in answer.lent}))
    report.notes += [
        *lent_notes(report.lent),
        *session.notes,
        *_limits(settings, report, judge),
        *known.notes(settings.suite),
    ]
    report.notes += advice([t for t in judge.trials if t.miss and counts(t.case)], prober, counts)
    mark_known(report, known, {case.id for case in [*session.cases, *(t.case for t in found)]})


def _limits(settings: Settings, report: Report, judge: Judge) -> list[str]:
    """What a pass does not say."""
    target, notes = report.statistic, []
    if report.unchecked == ("pvalue",) and not settings.checked(target):
        notes.append("The code gives no p-value, so none was checked.")
    elif report.unchecked and target in STATISTICS:
        notes.append(f"Only the {judge.outputs[0]} was checked.")
    elif report.unchecked:
        notes.append(f"These outputs were not checked: {joined(report.unchecked)}.")
    tails = [output for output in tails_of(target) if output in judge.outputs]
    if settings.p_floor and tails:
        what = "value" if tails == ["value"] else "p"
        notes.append(
            f"Where the right {what} is below {settings.p_floor:g}, any answer below that passed."
        )
    elif settings.p_floor:
        notes.append("No p-value or other tail probability was judged, so p_floor had no effect.")
    return notes
