from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

from brachia.calibration import Calibration, JointRange
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.records.store import Store
from brachia.results.progress import range_progress, reach_progress, workspace_progress
from brachia.results.trends import verdict
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from tests.recordings import elbow_bends


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def subject(store):
    return store.save_subject(DEMO)


def calibrate(store, subject, day, elbow, **changes):
    calibration = replace(Calibration("right", DEMO.segments), **changes)
    if elbow:
        found = JointRange(*np.radians(elbow).tolist())
        calibration = calibration.with_range(JOINT_INDEX["elbow"], "active", found)
    saved = store.save_calibration(subject, calibration)
    with store.transaction() as db:
        made = f"2025-03-{day:02}T10:00:00+01:00"
        db.execute("UPDATE calibrations SET made = ? WHERE id = ?", [made, saved.id])


def test_a_range_has_only_real_repeats_of_the_treated_arm(store, subject):
    for day, low in ((1, 70), (1, 70), (1, 62), (8, 66), (8, 58)):
        calibrate(store, subject, day, (low, 130))
    calibrate(store, subject, 8, (0, 130), side="left")
    calibrate(store, subject, 9, (0, 130), simulated=True)
    real, simulated = range_progress(store, subject)
    assert (real.key, real.context, simulated.simulated) == ("elbow", "active", True)
    assert [day.date for day in real.days] == [date(2025, 3, 1), date(2025, 3, 8)]
    np.testing.assert_allclose(np.degrees([day.values for day in real.days]), [[60, 68], [64, 72]])
    assert np.degrees(real.difference) == pytest.approx(4)
    assert not verdict(real).exceeds_noise
    assert simulated.difference is None


def test_a_range_that_was_only_carried_over_is_no_reading(store, subject):
    for day, low in ((1, 70), (8, 70), (8, 40), (15, 40)):
        calibrate(store, subject, day, (low, 130))
    for [series] in (range_progress(store, subject), workspace_progress(store, subject)):
        assert [(day.date.day, len(day.values)) for day in series.days] == [(1, 1), (8, 1)]


def test_the_workspace_grows_as_the_elbow_opens_and_assumed_ranges_do_not_count(store, subject):
    for day, elbow in ((1, None), (1, (90, 130)), (8, (30, 130)), (8, (30, 130))):
        calibrate(store, subject, day, elbow)
    [series] = workspace_progress(store, subject)
    (before,), (after,) = (day.values for day in series.days)
    assert 0.1 < before < after < 4 / 3 * np.pi * DEMO.segments.reach**3
    assert verdict(series).band is None  # one baseline day cannot tell


def test_faster_reaches_show_as_a_difference_that_one_days_spread_cannot_judge(store, subject):
    for day, seconds in ((8, 1.0), (8, 1.1), (1, 2.0), (1, 2.2)):
        store_imported(store, subject, elbow_bends(seconds), "Bends", {}, datetime(2025, 3, day))
    store_imported(store, subject, elbow_bends(side="left"), "Bends")
    store_imported(store, subject, elbow_bends(), "Other")
    bends, other = (each for each in reach_progress(store, subject) if each.key == "movement_time")
    first, last = (day.values for day in bends.days)
    assert other.context.startswith("Other")
    assert np.divide(first, last) == pytest.approx([2] * 4, abs=0.05)
    assert bends.difference == pytest.approx(np.mean(last) - np.mean(first))
    assert not verdict(bends).exceeds_noise
