from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from brachia.records.scales import ARAT
from brachia.records.scores import Score, add_score
from brachia.records.store import Store
from brachia.results.overview import overview, with_volume
from brachia.results.summary import change_rows, headline, range_rows
from brachia.results.workspace_answer import answer
from brachia.results.workspace_question import Question, subject_cases
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from brachia.workspace.reachable import fitting_cell
from tests.analysis.drinks import made_drink
from tests.clinic import add_calibration, add_session, week


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def subject(store):
    return store.save_subject(replace(DEMO, code="P1"))


def test_a_small_workspace_has_one_volume_on_every_page(store, subject):
    """Progress took it on a finer grid than Workspace did: 263 L against 262."""
    ranges = {"flexion": (0, 50), "abduction": (0, 30), "rotation": (-40, 0), "elbow": (60, 110)}
    add_calibration(store, subject, week(0), ranges)
    question = Question(subject_cases(store, subject)[0][0])
    assert fitting_cell(question.active) < fitting_cell(question.reference)
    [day] = with_volume(store, overview(store, subject)).volume.days
    assert day.values == (answer(question).reach.volumes["alone"],)


def test_the_headline_counts_real_verdicts_and_a_range_has_both_ends(store, subject):
    def score(number, value, simulated=False):
        add_score(store, subject, Score(ARAT, value, week(number).date(), "right", "", simulated))

    assert headline(overview(store, subject)) == "Nothing is measured yet"
    add_calibration(store, subject, week(0), {"elbow": (69, 130)})
    assert headline(overview(store, subject)) == "Only the baseline is measured so far"
    add_calibration(store, subject, week(2), {"elbow": (0, 61)})
    assert headline(overview(store, subject)).startswith("Too little is known")
    score(0, 30), score(2, 20), score(3, 57, simulated=True)
    for number in (0, 4):
        add_session(store, subject, number, simulated=True)
    found = overview(store, subject)
    assert (
        headline(found) == "Of 2 measures: 0 better, 1 worse, 0 with no clear change, 1 not judged"
    )
    assert [row.cells() for row in change_rows(found)] == [
        ["ARAT", "30", "20", "−10", "±3.5, published", "✗ Worse"]
    ]
    [elbow] = range_rows(found)
    assert [*map(str, (elbow.baseline, elbow.latest))] == ["69° to 130°", "0° to 61°"]
    assert [each.day for each in found.visits] == [date(2025, 3, 3), date(2025, 3, 17)]


def test_reaches_are_drawn_at_their_true_speed_and_a_lost_file_says_so(store, subject):
    home, ahead = np.array([0.0, 0.26, -0.28]), np.array([0.0, 0.41, -0.28])
    trials = []
    for number, seconds in ((0, 2.0), (1, 1.5), (2, 1.0)):
        arm, _ = made_drink(seconds, grasp=1.0, home=home, cup=ahead)
        reach = arm[arm.time < 1.8 + seconds]
        trials.append(store_imported(store, subject, reach, "Forward", recorded=week(number)))
    pictures = overview(store, subject).pictures
    assert pictures.view[0] == "from above"
    for day, seconds in zip(pictures.days, (2.0, 1.0), strict=True):
        fastest = np.nanmax(pictures.speeds(day, False)[:, 1])
        assert fastest == pytest.approx(1.875 * 150 / seconds, rel=0.01)  # of least jerk
        assert pictures.paths(day, False)[-2] == pytest.approx([0, 150], abs=1)
    store.recording_path(trials[0].id).unlink()
    first, latest = overview(store, subject).pictures.days
    assert "Restore it from a backup" in first.problem
    assert (len(first.reaches), len(latest.reaches)) == (0, 1)
