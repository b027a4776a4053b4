"""Measuring the shoulder, and losing nothing on the way."""

import threading

import numpy as np

from brachia.calibration.draft import Draft
from brachia.records.store import Store
from brachia.sessions.workstation import Workstation
from brachia.ui.window import MainWindow
from tests.ui.user import User

ELBOW = 5


def leave_a_sweep_and_cancel_its_coverage(user, panel, monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(Draft, "with_coverage", lambda draft: release.wait(10) and draft)
    guided = panel.ranges.guided
    user.click("Elbow flexion")
    user.click("Sweep with the device")
    user.until(lambda: (found := guided.sweep.range) and found.high - found.low > 0.5)
    user.click("Next joint")
    panel.editor.worker.cancel()
    release.set()
    user.settle()
    assert user.reads("The sweep of elbow flexion is kept")
    assert (panel.editor.calibration.active[ELBOW].source, guided.joint) == ("device", ELBOW + 1)


def circle_the_arm(user, panel):
    user.click("Shoulder")
    user.click("Circle with the device")
    user.click("Keep the circling")
    assert user.reads("does not go round")
    circling = panel.shoulder.circling
    user.until(lambda: circling.path()[1].max(initial=0) > 2.5)
    user.until(lambda: circling.path()[1, -1] < 1)
    user.click("Keep the circling")
    user.settle()
    user.click("Save calibration")
    saved = user.workstation.saved.calibration
    assert saved.simulated
    np.testing.assert_allclose(np.degrees(saved.shoulder("active").highest[0]), 80, atol=10)
    assert user.workstation.runtime.loop.arm.arm.shoulder == saved.shoulder("passive")


def close_on_a_half_typed_range(user, qtbot, bench):
    subject = user.workstation.subject
    user.click("Joint ranges")
    user.type("passive elbow flexion", "95")
    user.window.close_unasked()
    window = MainWindow(Workstation(Store(), bench))
    window.show()
    again = User(qtbot, window)
    again.seat(subject)
    again.open("Calibration")
    assert again.field("passive elbow flexion").text() == "95"
    assert again.reads("the low limit is missing")
    window.close_unasked()


def test_the_shoulder_is_circled_and_nothing_is_lost(user, qtbot, bench, monkeypatch):
    user.seat()
    panel = user.open("Calibration")
    leave_a_sweep_and_cancel_its_coverage(user, panel, monkeypatch)
    circle_the_arm(user, panel)
    close_on_a_half_typed_range(user, qtbot, bench)
