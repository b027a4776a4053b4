"""Means with honest intervals: a study's table, and change against the spread of repeats."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from math import isfinite, nan, sqrt
from numbers import Real
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array, as_array
from brachia.checks import (
    check_type,
)
from brachia.errors import InputError

CONFIDENCE = 0.95
OVERALL = "Overall"

Trial = tuple[Hashable, str, bool, float]  # subject, set, whether supported, value


@dataclass(frozen=True)
class Summary:
    """A mean, and Student's 95 % interval for it. One value gives no interval: that is NaN.

    Args:
        count: How many values there were.
        mean: In the values' unit, as are the rest.
        deviation: Standard, between the values, with n − 1.
        low, high: The interval's ends.
    """

    count: int
    mean: float = nan
    deviation: float = nan
    low: float = nan
    high: float = nan


@dataclass(frozen=True)
class Change:
    """Later minus earlier, with Welch's 95 % interval.

    Args:
        difference: Of the means, in the values' unit.
        low, high: The interval's ends, in that unit. NaN with too few repeats.
    """

    difference: float
    low: float = nan
    high: float = nan

    @property
    def exceeds_noise(self) -> bool:
        """False too when there are too few repeats to tell."""
        return self.low > 0 or self.high < 0


@dataclass(frozen=True)
class SubjectMeans:
    subject: Hashable
    with_support: float  # NaN where the condition is missing
    without_support: float


@dataclass(frozen=True)
class Comparison:
    """One column of Kim's Table 3. Each subject counts once, however many trials they did.

    Args:
        name: The set's, or "Overall".
        with_support, without_support: Of the subjects' means, in the values' unit.
        saving: Without minus with, over the subjects who did both.
        improvement: Per cent of those same subjects' mean without support.
        p_value: Of the paired t-test, two-sided.
        subjects: Each one's two means.
    """

    name: str
    with_support: Summary
    without_support: Summary
    saving: Summary
    improvement: float
    p_value: float
    subjects: tuple[SubjectMeans, ...]


def summarise(values: ArrayLike) -> Summary:
    """Of repeats of one measure. NaN, as from a reach that never ended, is left out.

    Args:
        values: (repeats,) in any one unit. An array of more axes is pooled.

    Example:
        >>> summary = summarise([1.0, 2.0, 3.0, nan])
        >>> summary.count, summary.mean, round(summary.high, 2)
        (3, 2.0, 4.48)
    """
    values = _finite(values)
    if len(values) < 2:
        return Summary(len(values), float(values[0]) if len(values) else nan)
    mean, deviation = float(values.mean()), float(values.std(ddof=1))
    margin = _margin(deviation / sqrt(len(values)), len(values) - 1)
    return Summary(len(values), mean, deviation, mean - margin, mean + margin)


def change_between(earlier: ArrayLike, later: ArrayLike) -> Change:
    """Between the repeats of two sessions. Their spread does not hold that from day to day.

    Args:
        earlier, later: (repeats,) each, in one unit. Their counts may differ, and NaN is left out.
    """
    first, second = summarise(earlier), summarise(later)
    difference = second.mean - first.mean
    if min(first.count, second.count) < 2:
        return Change(difference)
    a, b = first.deviation**2 / first.count, second.deviation**2 / second.count
    if a + b == 0:
        return Change(difference, difference, difference)
    shares = a / (a + b), b / (a + b)
    freedom = 1 / (shares[0] ** 2 / (first.count - 1) + shares[1] ** 2 / (second.count - 1))
    margin = _margin(sqrt(a + b), freedom)
    return Change(difference, difference - margin, difference + margin)


def study_table(trials: Iterable[Trial]) -> list[Comparison]:
    """From (subject, set, supported, value): each set in order of appearance, then "Overall".

    A subject's overall value is the mean over the sets that they did in both conditions, so that
    a missing hard set cannot pass for an improvement.

    Args:
        trials: Rows of (subject, set, supported, value): any label, a name, True or False, and a
            number in any one unit, such as joules.

    Example:
        >>> table = study_table([("A", "Ring", False, 10.0), ("A", "Ring", True, 8.0)])
        >>> [(row.name, row.improvement) for row in table]
        [('Ring', 20.0), ('Overall', 20.0)]
    """
    check_type("trials", trials, Iterable, "Give a list of (subject, set, supported, value).")
    repeats: dict[str, dict[tuple[Hashable, bool], list[float]]] = {}
    for number, trial in enumerate(trials):
        subject, name, supported, value = _checked(number, trial)
        cells = repeats.setdefault(name, defaultdict(list))
        if isfinite(value):
            cells[subject, supported].append(value)
    table, paired = [], defaultdict(list)
    for name, cells in repeats.items():
        means = {cell: fmean(values) for cell, values in cells.items()}
        subjects = [
            SubjectMeans(who, means.get((who, True), nan), means.get((who, False), nan))
            for who in dict.fromkeys(who for who, _ in means)
        ]
        table.append(_compare(name, subjects))
        for each in filter(_did_both, subjects):
            paired[each.subject].append((each.with_support, each.without_support))
    overall = [SubjectMeans(who, *np.mean(sets, axis=0).tolist()) for who, sets in paired.items()]
    return [*table, _compare(OVERALL, overall)] if table else []


def _checked(number: int, trial: Trial) -> Trial:
    """A row read from a CSV file is text, and the text "False" would count as true."""
    fault = (
        f"Trial {number} must be (subject, set, supported, value), with True or False and a number "
        f"last: not {trial!r}."
    )
    try:
        subject, name, supported, value = trial
        hash((subject, name, supported))
    except (TypeError, ValueError) as error:
        raise InputError(fault) from error
    if supported not in (False, True) or not isinstance(value, Real):
        raise InputError(fault)
    return subject, name, bool(supported), float(value)


def _compare(name: str, subjects: list[SubjectMeans]) -> Comparison:
    both = list(filter(_did_both, subjects))
    saving = summarise([each.without_support - each.with_support for each in both])
    baseline = summarise([each.without_support for each in both]).mean
    return Comparison(
        name,
        summarise([each.with_support for each in subjects]),
        summarise([each.without_support for each in subjects]),
        saving,
        100 * saving.mean / baseline if baseline else nan,
        _p_value(saving),
        tuple(subjects),
    )


def _did_both(means: SubjectMeans) -> bool:
    return isfinite(means.with_support + means.without_support)


def _p_value(differences: Summary) -> float:
    from scipy.special import stdtr

    if not differences.deviation > 0:
        return nan
    score = abs(differences.mean) / differences.deviation * sqrt(differences.count)
    return 2 * float(stdtr(differences.count - 1, -score))


def _margin(standard_error: float, freedom: float) -> float:
    from scipy.special import stdtrit

    return standard_error * float(stdtrit(freedom, (1 + CONFIDENCE) / 2))


def _finite(values: ArrayLike) -> Array:
    array = as_array(values, (), "values", gaps=True).ravel()
    return array[np.isfinite(array)]
