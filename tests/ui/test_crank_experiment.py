"""DeBoon's crank, from the simulated patient to the saved figures."""

import csv

import numpy as np
from PySide6.QtWidgets import QScrollArea

from brachia.safety.supervisor import State
from tests.patients import true_calibration

ELBOW = 5


def turn_the_crank(user, patient):
    user.choose("Simulated person", patient)
    user.enable()
    user.open("Game")
    user.click("Free play")
    user.choose("Exercise", "Crank")
    user.type("One turn (s)", "6")
    user.settle()
    user.click("Start")
    user.until(lambda: user.workstation.trial)
    user.open("Devices")  # drawing the game would take most of the time
    user.until(lambda: user.workstation.trial is None)
    user.settle()
    user.click("Disable")
    user.until(lambda: user.workstation.snapshot.state is State.WATCHING)


def test_free_and_braced_trials_are_laid_over_the_model_and_saved(user, tmp_path):
    user.seat(calibration=true_calibration())
    user.open("Devices")
    for patient in ("Healthy", "Braced elbow"):
        turn_the_crank(user, patient)
    assert [trial.status for trial in user.workstation.store.trials()] == ["complete"] * 2

    tab = user.open("Workspace").crank
    user.click("Crank")
    user.settle()
    user.choose("Palms of", "1 · Crank")
    user.settle()
    user.choose("Elbow", "Free and braced")
    user.settle()
    user.choose("Braced trial", "2 · Crank")
    user.settle()
    assert user.field("Crank").currentText() == "DeBoon's scenario 3, 270 mm"
    assert user.field("Grip").currentText() == "Forearm neutral"
    assert not user.window.findChild(QScrollArea).verticalScrollBar().isVisible()
    assert tab.view.scene.keys() >= {"Free palms 0", "Braced palms 0", "Braced arc 0"}
    free, braced = tab.results
    assert free.measured.share > 0.95
    assert 0.3 < braced.measured.share < free.measured.share - 0.1
    assert np.nanmin(free.measured_paths()[1][:, ELBOW]) < 55
    assert np.nanmin(braced.measured_paths()[1][:, ELBOW]) > 60
    assert not braced.cautions()

    plot = tab.paths.plots[0]
    drawing = user.save_figure(plot, tmp_path / "joints.svg", together=True).read_text("utf-8")
    for words in ("SIMULATED", "Free, model", "Braced, trial", "Crank angle (°)"):
        assert words in drawing
    for what, name in (("Picture…", "palms.svg"), ("Table…", "crank.csv")):
        user.answer_file_dialog(tmp_path / name)
        user.click(what)
        user.settle()
    drawing = (tmp_path / "palms.svg").read_text("utf-8")
    assert "SIMULATED" in drawing
    assert "Braced, trial" in drawing
    rows = list(csv.DictReader((tmp_path / "crank.csv").read_text("utf-8").splitlines()))
    top = next(row for row in rows if (row["elbow"], row["crank_deg"]) == ("braced", "135"))
    assert 64 < float(top["measured_elbow_flexion_deg"]) < 115
    assert top["simulated"] == "true"
