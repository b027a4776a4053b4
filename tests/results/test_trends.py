from datetime import date, timedelta

import numpy as np
import pytest

from brachia.analysis import Measure
from brachia.results.progress import REACH_MEASURES, Day, Series
from brachia.results.trends import day_ticks, points, topics, verdict

ARC = Measure("Elbow", "°", np.degrees(1), 0, "higher")


def series(key, *days, simulated=False):
    dated = (Day(date(2025, 3, 1 + at), tuple(values)) for at, values in enumerate(days))
    return Series(key, REACH_MEASURES.get(key, ARC), "Centre-out", simulated, tuple(dated))


@pytest.mark.parametrize(
    ("key", "days", "brief"),
    [
        ("movement_time", [[2, 2.1]], "One day only"),
        ("movement_time", [[2], [1, 1.1]], "? Cannot tell"),
        ("movement_time", [[2, 1, 3], [1, 2, 1.5]], "≈ Within noise"),
        ("movement_time", [[2, 2.1, 2.2], [1, 1.1, 1.2]], "✓ Better"),
        ("max_speed", [[2, 2.1, 2.2], [1, 1.1, 1.2]], "✗ Worse"),
        ("distance", [[0.1] * 4, [0.2] * 4], "↑ Higher"),
        ("distance", [[0.1] * 4, [0.1 + 1e-9] * 4], "≈ Within noise"),
        ("reached", [[0, 0], [1, 1]], "? Cannot tell"),
        ("elbow", np.radians([[60, 60.1, 60.2], [63, 63.1, 63.2]]), "≈ Within noise"),
        ("elbow", np.radians([[60, 60.1, 60.2], [66, 66.1, 66.2]]), "✓ Better"),
    ],
)
def test_only_a_change_beyond_the_noise_is_called_one(key, days, brief):
    assert verdict(series(key, *days)).brief == brief


def test_shorter_reaches_bring_a_caution_and_simulated_ones_stay_apart():
    shorter = series("distance", [0.2] * 4, [0.1] * 4)
    real, simulated = topics([series("sparc", [-2], simulated=True), shorter])
    assert "length" in real.caution
    assert simulated.title.startswith("SIMULATED")
    assert not simulated.caution


def test_a_percentage_is_plotted_between_none_and_all():
    assert points(series("reached", [1, 1, 1, 0])).highs == [100]


def test_ticks_keep_both_ends_and_give_the_year_of_a_long_span():
    ticks = day_ticks((date(2024, 1, 1) + timedelta(days) for days in range(500)), 4)
    assert len(ticks) <= 4
    assert (ticks[0][1], ticks[-1][1]) == ("1 Jan 2024", "14 May 2025")
