"""The least change that a person's own variation from day to day does not explain."""

from collections.abc import Sequence
from math import sqrt
from statistics import fmean, harmonic_mean, stdev

from brachia.analysis.statistics import CONFIDENCE

MDC_PER_ERROR = 1.96 * sqrt(2)  # a published MDC over the standard error of one measurement

Days = Sequence[Sequence[float]]  # each day's repeats, of which only the mean and count are used


def detectable_change(baseline: Days, repeats: int, step: float) -> float:
    """Half the 95 % prediction interval for a later day's mean, about the baseline's.

    It is t s √(k + 1/n), for n ≥ 2 days whose means have the standard deviation s. Student's t
    widens it when days are few. k is 1, or more if the later day has fewer `repeats` than those
    had: at worst, the variance of its mean is larger in that proportion.

    Values come in multiples of `step`, so days can agree by rounding alone. Hence s is at least
    the error of rounding, and the result at least one step.
    """
    from scipy.special import stdtrit

    days = len(baseline)
    spread = max(stdev(map(fmean, baseline)), step / sqrt(12))
    fewer = max(harmonic_mean([len(day) for day in baseline]) / repeats, 1)
    t = float(stdtrit(days - 1, (1 + CONFIDENCE) / 2))
    return max(t * spread * sqrt(fewer + 1 / days), step)


def varies_beyond(baseline: Days, published: float) -> bool:
    """Whether these days differ more than a `published` MDC allows, by χ² at 95 %."""
    from scipy.special import chdtri

    if (freedom := len(baseline) - 1) < 1:
        return False
    ratio = stdev(map(fmean, baseline)) / (published / MDC_PER_ERROR)
    return freedom * ratio**2 > float(chdtri(freedom, 1 - CONFIDENCE))
