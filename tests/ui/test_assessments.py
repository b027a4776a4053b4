"""The standard tests in the window."""

import numpy as np

from brachia.motion import Landmarks
from brachia.sessions.imported import store_imported
from tests.patients import true_calibration
from tests.workspace.test_reached import sweeps


def test_the_battery_is_offered_and_no_screen_shows_an_unseen_hand(user):
    user.seat(calibration=true_calibration())
    game, workstation = user.open("Game"), user.workstation
    user.choose("Plan", "Standard battery")
    user.settle()
    assert "Position sense" in [step.exercise for step in game.session.steps.items]
    assert not game.session.delete.isEnabled()
    assert game.board.preview is not None

    user.click("Free play")
    user.choose("Exercise", "Elbow stiffness")
    user.settle()
    assert game.free_play.start.isEnabled()
    user.choose("Exercise", "Position sense")
    user.choose("Help", "None")
    user.settle()
    user.click("Start")
    user.until(lambda: workstation.snapshot.play)
    game.open_patients_window()
    arm, shown = workstation.runtime.loop.arm, []
    start = np.array(arm.palm)
    for moved in (0.0, 0.02):
        user.until(lambda moved=moved: np.linalg.norm(arm.palm - start) >= moved)
        game.patient.view.refresh()
        shown.append(game.patient.view.grab().toImage())
    assert shown[0] == shown[1]
    game.patient.close()
    snapshot = workstation.snapshot
    assert (snapshot.arm, snapshot.palm, snapshot.health[0].readings) == (None, None, {})
    user.open("Live arm")
    user.until(lambda: user.reads("hidden during this test"))
    workstation.end()
    user.until(lambda: workstation.snapshot.arm)


def test_imported_sweeps_are_pictured_and_set_beside_the_model(user, tmp_path):
    user.seat(calibration=true_calibration())
    wrist = 0.55 * sweeps([0, 45, 90]).reshape(-1, 3, 3).swapaxes(0, 1).reshape(-1, 3)
    wrist[200:400] = wrist[200:400][::-1]
    arm = Landmarks(np.arange(600) / 30, 0 * wrist, 0.55 * wrist, wrist)
    store_imported(user.workstation.store, user.workstation.subject, arm, "Arm sweeps")
    results = user.open("Results")
    user.click("Trials")
    user.until(lambda: results.trials.repeats.plot.drawn, of_bench=False)
    assert results.trials.repeats.table.items[0][:2] == ["Relative surface area", "0.50"]
    user.click("Reached")
    tab = results.reached
    user.until(lambda: tab.table.items, of_bench=False)
    assert [row[1] for row in tab.table.items] == ["0.00", "0.00", "0.25", "0.25", "0.50"]
    assert float(tab.table.items[-1][2]) > 0.3
    assert user.reads("0.747 ± 0.082 (Han 2015)")
    saved = user.save_figure(tab.recorded, tmp_path / "reached.svg", together=True)
    assert "Model" in saved.read_text("utf-8")
