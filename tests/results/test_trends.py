from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from brachia.analysis import Measure
from brachia.analysis.drinking import DRINK_MEASURES
from brachia.results.progress import REACH_MEASURES
from brachia.results.series import Day, Published, Series
from brachia.results.trends import band_ends, day_ticks, points, reference_text, topics, verdict

ARC = Measure("Elbow", "°", np.degrees(1), 0, "higher")


def series(key, *days, simulated=False):
    """All its days but the last are the baseline."""
    dated = tuple(Day(date(2025, 3, 1 + at), tuple(values)) for at, values in enumerate(days))
    measure, end = REACH_MEASURES.get(key, ARC), dated[-1].date - timedelta(1)
    return Series(key, measure, "Centre-out", simulated, dated, baseline_end=end)


@pytest.mark.parametrize(
    ("key", "days", "brief"),
    [
        ("movement_time", [[2, 2.1]], "One day only"),
        ("movement_time", [[2, 2.01, 2.02], [1, 1.01, 1.02]], "? No band known"),
        ("movement_time", [[2], [2.1], [1.3]], "≈ No clear change"),
        ("movement_time", [[2], [2.1], [2.05], [1.3]], "✓ Better"),
        ("max_speed", [[2], [2.1], [2.05], [1.3]], "✗ Worse"),
        ("distance", [[0.1], [0.1], [0.2]], "↑ Higher"),
        ("distance", [[0.1], [0.1], [0.1 + 1e-9]], "≈ No clear change"),
        ("reached", [[1] * 8] * 3 + [[1] * 7 + [0]], "≈ No clear change"),
        ("elbow", np.radians([[60]] * 9 + [[65]]), "≈ No clear change"),
        ("elbow", np.radians([[60]] * 9 + [[66]]), "✓ Better"),
    ],
)
def test_only_a_change_beyond_the_band_is_called_one(key, days, brief):
    assert verdict(series(key, *days)).brief == brief


def test_the_band_is_a_prediction_interval_of_days_means_whatever_their_repeats():
    tight, loose = (
        series("movement_time", *([mean - gap, mean + gap] for mean in (2.0, 2.2, 2.4, 1.0)))
        for gap in (0.001, 0.7)
    )
    expected = 2.2 + np.array([-1, 1]) * 4.303 * 0.2 * np.sqrt(4 / 3)  # t from a printed table
    for each in (tight, loose):
        assert verdict(each).band.ends == pytest.approx(expected, abs=1e-3)
    assert "own 3 baseline days" in verdict(tight).sentence
    assert verdict(replace(tight, baseline_end=date.max)).brief == "Baseline only"


def test_a_published_band_gives_way_to_a_patient_who_varies_more():
    steady, erratic = (
        verdict(replace(series("end_error", *days), published=Published(5, "A paper")))
        for days in ([[30], [32], [31], [24]], [[22], [40], [31], [24]])
    )
    assert (steady.band.published, steady.better) == (True, True)
    assert (erratic.band.published, erratic.exceeds_noise) == (False, False)


def false_alarms(key, draw, days, last=8, people=1500):
    """The share of people who do not change, and are told that they did."""
    rng = np.random.default_rng(days)
    made = ([draw(rng, n).tolist() for n in [8] * days + [last]] for _ in range(people))
    return np.mean([verdict(series(key, *each)).exceeds_noise for each in made])


def timed(rng, repeats):
    return rng.normal(rng.normal(2, 0.2), 0.3, repeats)


@pytest.mark.parametrize("days", [2, 3, 6])
def test_one_unchanged_patient_in_twenty_is_called_changed(days):
    assert false_alarms("movement_time", timed, days) == pytest.approx(0.05, abs=0.017)  # 3 SE


@pytest.mark.parametrize(
    ("key", "draw", "last"),
    [
        ("movement_time", timed, 1),
        ("reached", lambda rng, repeats: 1.0 * (rng.random(repeats) < 0.9), 8),
        ("movement_units", lambda rng, repeats: 1.0 + rng.poisson(0.2, repeats), 8),
    ],
)
def test_a_short_last_day_and_coarse_counts_raise_no_more_alarms(key, draw, last):
    assert false_alarms(key, draw, 3, last) < 0.06


def test_only_free_reaches_and_drinks_get_a_healthy_reference_each_its_own():
    reach = replace(series("movement_units", [3]), exercise="Centre-out")
    drink = replace(reach, own=True, measure=DRINK_MEASURES["movement_units"])
    for each, words in ((reach, "free reaches"), (drink, "drinking")):
        assert all(w in reference_text(each) for w in (words, "10 healthy", "not a diagnosis"))
    for unlike in (replace(reach, leading="always"), replace(drink, measure=ARC)):
        assert not reference_text(unlike)


def test_shorter_reaches_bring_a_caution_and_simulated_ones_stay_apart():
    shorter = series("distance", [0.2] * 4, [0.2] * 4, [0.1] * 4)
    real, simulated = topics([series("sparc", [-2], simulated=True), shorter])
    assert "length" in real.caution
    assert simulated.title.startswith("SIMULATED")
    assert not simulated.caution


def test_a_percentage_is_plotted_between_none_and_all():
    shares = replace(series("reached", [1, 1, 1, 0], [1, 0], [1, 1]), limits=(0, 1))
    assert list(points(shares).means) == [75, 50, 100]
    assert band_ends(shares, verdict(shares).band) == (0, 100)


def test_ticks_keep_both_ends_and_give_the_year_of_a_long_span():
    ticks = day_ticks((date(2024, 1, 1) + timedelta(days) for days in range(500)), 4)
    assert len(ticks) <= 4
    assert (ticks[0][1], ticks[-1][1]) == ("1 Jan 2024", "14 May 2025")
