"""Nothing of one subject's is shown or used as the next one's."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QDialog

from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from brachia.ui.panels.results import trials
from tests.recordings import elbow_bends


@pytest.fixture
def trial(user):
    user.seat()
    return store_imported(user.workstation.store, user.workstation.subject, elbow_bends(), "Bends")


def seat_another(user):
    user.workstation.select(user.workstation.store.save_subject(replace(DEMO, code="NEXT")))
    user.presenter.subject_changed.emit()


def test_their_trials_do_not_calibrate_the_next(user, trial):
    panel = user.open("Calibration")
    panel.ranges.recorded.choices.actions()[-1].trigger()
    assert user.visible(QDialog)
    panel.ranges.recorded.load([trial])
    seat_another(user)
    user.settle()
    assert not user.visible(QDialog)
    assert not panel.editor.can_undo


def test_their_replay_leaves_nothing_in_live_arm(user, trial):
    panel = user.open("Live arm")
    panel.source.load([trial])
    user.until(lambda: panel.replay)
    assert panel.plots.plots["swivel"].bottom.labelText == "Time (s)"  # it has no forces
    panel.source.load([trial])
    user.workstation.disconnect()
    seat_another(user)
    user.settle()
    assert panel.replay is None
    assert not len(panel.plots.lines["angles"][0].getData()[0])


def test_their_trial_is_not_described_in_the_results_of_the_next(user, trial, monkeypatch):
    panel = user.open("Results")
    user.click("Trials")
    user.settle()
    assert user.reads("Trial 1: Bends")
    seated = threading.Event()
    monkeypatch.setattr(trials, "analysed", lambda store, trial: seated.wait(60) and trial)
    user.presenter.trials_changed.emit()
    seat_another(user)
    user.until(lambda: not panel.worker.busy)
    seated.set()
    user.settle()
    assert not user.reads("Trial 1: Bends")


def test_their_session_does_not_start_for_the_next(user):
    user.seat()
    panel = user.open("Game")
    user.click("Start session")
    seat_another(user)
    user.settle()
    assert panel.session.controls.runner is None
