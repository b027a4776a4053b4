"""One measure over time: its title, its verdict and its plot."""

import numpy as np

from brachia.export.report.sheet import BLUE, MUTED, RULE, SKY, SMALL, VERDICT_TINTS, Sheet
from brachia.records.trials import Arrivals
from brachia.results.series import Series
from brachia.results.trends import band_ends, day_ticks, plot_title, points, verdict

CROWDED = 20  # days; with more, smaller marks stay apart


def first_to_last(series: Series) -> str:
    """From the baseline."""
    ends = [series.baseline, *[series.days[-1].summary.mean] * series.followed_up]
    return " → ".join(map(series.text, ends))


def draw_trend(
    sheet: Sheet, series: Series, x: float, y: float, width: float, height: float
) -> None:
    judged, days = verdict(series), series.days
    sheet.text(x, y + 3, plot_title(series), 8, bold=True, width=width)
    sheet.text(x, y + 7, first_to_last(series), SMALL, MUTED)
    tint = VERDICT_TINTS[judged.better]
    sheet.text(x + width, y + 7, judged.brief, SMALL, tint, judged.exceeds_noise, "right")

    counts = [Arrivals.total(day.arrivals for day in series.baseline_days)]
    counts += [days[-1].arrivals] * series.followed_up
    if below := 3.2 * any(each.tried for each in counts):
        missed = " → ".join(f"{each.missed} of {each.tried}" for each in counts)
        sheet.text(x, y + 7 + below, f"Did not arrive: {missed}", SMALL, MUTED, width=width)

    axes = sheet.axes(x + 9, y + 9.5 + below, width - 10, height - 15 - below)
    crowded = len(days) > CROWDED
    at, mean, low, high, repeat_days, repeats = points(series)
    axes.plot(repeat_days, repeats, "o", c=SKY, ms=2.4, mew=0)
    axes.vlines(at, low, high, color=BLUE, lw=0.5 if crowded else 1.1, zorder=3)
    axes.plot(at, mean, "o-", c=BLUE, lw=0.8, ms=1.5 if crowded else 3.8, zorder=4)
    scale = series.measure.scale
    axes.axhline(scale * series.baseline, color=MUTED, lw=0.5, ls="--")
    if judged.band:
        axes.axhspan(*band_ends(series, judged.band), color=RULE, alpha=0.5, lw=0, zorder=0)
    margin = max(0.1 * np.ptp(at), 0.5)
    axes.set_xlim(at[0] - margin, at[-1] + margin)
    places, names = zip(*day_ticks((day.date for day in days), 4), strict=True)
    axes.set_xticks(places, names)
    axes.locator_params(axis="y", nbins=4)
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    axes.grid(axis="y", color=RULE, lw=0.4)
