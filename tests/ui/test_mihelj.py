"""Mihelj's experiment, from the window to its figures."""

import csv

import numpy as np
import pytest
from PySide6.QtWidgets import QDialog
from scipy.spatial.transform import Rotation

from brachia.results.samples.timeline import timeline
from tests.motion.marker_files import RATE, c3d_bytes
from tests.ui.test_results_panel import rows
from tests.workstations import handle_bench

NAMES = ["RSJC", "REJC", "RWRA", "RWRB", "RFIN"]


def as_a_lab_saw_it(recording, path, speed=1.0):
    """Markers on the simulated person from 1.5 s on, in other axes and with a gap."""
    truth = recording.streams["truth"]
    taken, frames = timeline(truth).taken, truth.values.reshape(-1, 3, 3, 4)
    (shoulder, elbow, wrist), hand = np.moveaxis(frames[..., 3], 1, 0), frames[:, 2]
    thumb, along = 0.03 * hand[..., 1], -0.08 * hand[..., 2]
    points = np.hstack([shoulder, elbow, wrist + thumb, wrist - thumb, wrist + along])
    time = np.arange(1.5, taken[-1], speed / RATE)
    points = np.column_stack([np.interp(time, taken, each) for each in points.T]).reshape(-1, 3)
    points = Rotation.from_euler("zx", [125, -90], degrees=True).apply(points) + np.array([2, 1, 0])
    millimetres = 1000 * points.reshape(len(time), -1, 3)
    millimetres[400:450, 1] = 0
    path.write_bytes(c3d_bytes(millimetres, NAMES))
    return path


def errors(tab):
    return {tuple(row[:2]): np.array(row[2:10], float) for row in rows(tab.errors.table)}


def pair_with(user, dialog, path):
    user.answer_file_dialog(path)
    user.click(user.field("Marker file", dialog))
    user.click("Pair", dialog)
    user.settle()


def test_the_experiment_from_the_window_to_its_figures(user, tmp_path, monkeypatch):
    monkeypatch.setattr("brachia_devices.staubli.simulator.FIRST_STATE", 0.25)  # only to be quick
    workstation = user.workstation
    workstation.save_choice(handle_bench())
    user.seat()
    user.set_up_handle()
    game = user.open("Game")
    for drawn in (game.view, game.plots):
        drawn.hide()  # only to be quick
    user.click("Free play")
    user.choose("Exercise", "Guided speeds")
    assert game.free_play.help.names == ["guided"]
    user.type("Speeds", "2")
    user.type("Free movement (s)", "2")
    user.type("Robot's speed (mm/s)", "150")
    game.free_play.difficulty.setValue(10)
    user.enable()
    user.until(game.free_play.start.isEnabled)
    user.click("Start")
    user.until(game.hold.isVisible)
    game.hold.pressed.emit()
    user.until(lambda: user.reads("Guided at 75 mm/s"))
    user.until(lambda: workstation.trial is None)
    user.click("Disable")
    workstation.disconnect()  # results need no bench, and its physics would slow them

    results = user.open("Results")
    user.click("Trials")
    user.settle()
    assert rows(results.trials.table)[0][4:6] == ["guided at up to 150 mm/s", "complete"]
    user.click("Check angles")
    user.settle()
    tab = results.reference
    truth = errors(tab)
    parts = ["75 mm/s", "150 mm/s", "Free movement", "Whole trial"]
    assert list(truth) == [(part, method) for part in parts for method in ("Brachia", "Mihelj")]
    slow, fast = (each.peak_speed for each in tab.check.errors[:4:2])
    assert 0.06 < slow < 0.08 < fast < 0.155
    ours, his = truth["Whole trial", "Brachia"], truth["Whole trial", "Mihelj"]
    assert 0 < ours.min() < ours.max() < 8
    assert ours[3] == pytest.approx(his[3], abs=0.11)  # the elbow needs no accelerometer
    assert 0.1 < abs(ours[7] - his[7]) < 15

    recording = workstation.store.recording(tab.check.trial)
    user.click("Pair with markers…")
    [dialog] = user.visible(QDialog)
    pair_with(user, dialog, as_a_lab_saw_it(recording, tmp_path / "other.c3d", speed=1.6))
    assert user.reads("It shows another movement", dialog)
    pair_with(user, dialog, as_a_lab_saw_it(recording, tmp_path / "lab.c3d"))
    user.settle()
    assert tab.source.currentText() == "lab.c3d"
    for part in parts[:3]:
        assert errors(tab)[part, "Brachia"] == pytest.approx(truth[part, "Brachia"], abs=2)

    figure = user.save_figure(tab.angles.plots[0], tmp_path / "angles.svg", together=True)
    words = ("SIMULATED", "Reference", "Brachia", "Mihelj", "Wrist radial deviation", "Time (s)")
    assert all(each in figure.read_text(encoding="utf-8") for each in words)
    user.click("Errors")
    numbers = user.save_figure(tab.errors.plots[0], tmp_path / "errors.csv", together=True)
    with numbers.open(encoding="utf-8-sig") as file:
        saved = [float(row["value_deg"]) for row in csv.DictReader(file)]
    shown = [errors(tab)[part, method] for method in ("Brachia", "Mihelj") for part in parts[:3]]
    assert saved == pytest.approx(np.ravel(shown), abs=0.051)

    user.click("Remove pairing")
    user.click("Remove", *user.visible(QDialog))
    user.until(lambda: tab.source.currentText() == "the simulator’s truth")
