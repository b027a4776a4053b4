import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea

from brachia.calibration import Calibration
from brachia.calibration.ranges import JointRange
from brachia.results.workspace_answer import joint_centres
from brachia.sessions.demo import DEMO
from brachia.sessions.importing import Recipe, convert, keep
from brachia.workspace import reach_map
from tests.cli.test_workspace_command import run as workspace_command
from tests.motion.lab import write_trial
from tests.ui.user import share_coloured

FLEXION, ELBOW = 2, 5
PAINTED_GREEN = "#26ad88"


def stiff(side="right", elbow=(60, 120), simulated=False):
    calibration = Calibration(side, DEMO.segments, simulated=simulated)
    for joint, effort, degrees in (
        (FLEXION, "active", (-20, 80)),
        (ELBOW, "active", elbow),
        (ELBOW, "passive", (25, 140)),
    ):
        calibration = calibration.with_range(joint, effort, JointRange(*np.radians(degrees)))
    return calibration


def open_with(user, *calibrations, side="right"):
    subject = user.workstation.store.save_subject(replace(DEMO, side=side))
    for calibration in calibrations:
        user.workstation.store.save_calibration(subject, calibration)
    user.workstation.select(subject)
    panel = user.open("Workspace")
    user.settle()
    return panel


def litres(calibration):
    return f"{1e3 * reach_map(calibration.nine_joint_arm()).active.volume:,.0f} L"


def save(user, what, path):
    user.answer_file_dialog(path)
    user.click(what)
    user.settle()
    return path.read_bytes()


def test_zones_slices_palms_and_files(user, tmp_path):
    panel = open_with(user, stiff(simulated=True))
    assert user.reads(litres(stiff()))
    assert user.reads("SIMULATED", panel)
    assert user.reads("Normal", panel)
    assert not user.window.findChild(QScrollArea).verticalScrollBar().isVisible()
    assert share_coloured(panel.reach, PAINTED_GREEN) > 0.02
    user.until(lambda: panel.reach.view.scene.keys() >= {"alone", "helped", "lost", "plane"})
    assert all(area > 0 for area in panel.reach.canvas.cuts[0].areas.values())
    user.choose("Plane", "Coronal")
    user.qtbot.keyClick(user.field("Slice position"), Qt.Key_PageUp)
    assert user.reads("400 mm forward")
    assert panel.reach.canvas.cuts[0].position == pytest.approx(0.4)

    made = convert(write_trial(tmp_path / "lift.c3d"), Recipe())
    keep(user.workstation.store, user.workstation.subject, made, "Lifting", None)
    user.presenter.trials_changed.emit()
    user.choose("Palms of", "1 · Lifting")
    user.settle()
    assert 0 < len(panel.reach.canvas.cuts[0].palms) < len(made.landmarks)

    assert b"SIMULATED" in save(user, "Picture…", tmp_path / "slice.svg")
    assert len(save(user, "Mesh…", tmp_path / "reach.stl")) > 100_000
    user.click("13 slices")
    user.settle()
    assert len(panel.sheet.canvas.cuts) == 13
    assert save(user, "Picture…", tmp_path / "sheet.png").startswith(b"\x89PNG")
    user.qtbot.mouseClick(panel.sheet.canvas, Qt.LeftButton)
    assert panel.reach.isVisible()
    assert user.reads("100 mm down")


def test_limits_are_explored_and_never_saved(user, tmp_path, capsys):
    panel = open_with(user, stiff())
    user.click("Limits")
    slider = user.field("Elbow flexion")
    start, end = (slider.point(angle).toPoint() for angle in np.radians([60, 30]))
    user.qtbot.mousePress(slider, Qt.LeftButton, pos=start)
    user.qtbot.mouseMove(slider, end)
    user.until(lambda: panel.explorer.answer.rough)
    user.qtbot.mouseRelease(slider, Qt.LeftButton, pos=end)
    user.settle()
    assert not panel.explorer.answer.rough
    assert user.reads(litres(stiff(elbow=(30, 120))))
    assert user.reads("not saved")
    user.qtbot.keyClick(slider, Qt.Key_Tab)
    for _ in range(11):
        user.qtbot.keyClick(slider, Qt.Key_PageDown)
    assert np.degrees(slider.ends) == pytest.approx([30, 30])
    user.click("Reset limits")
    user.click("Worth treating")
    user.settle()
    assert user.reads(litres(stiff()))

    gains = panel.gains.table.items
    assert {gain.joint for gain in gains} == {FLEXION, ELBOW}
    assert [gain.volume for gain in gains] == sorted((g.volume for g in gains), reverse=True)
    assert b"reach_won_l" in save(user, "Save as a plot…", tmp_path / "gains.csv")
    user.click("Try it")
    user.click("Figures")
    user.settle()
    assert panel.explorer.answer.won == pytest.approx(gains[0].volume, abs=0.003)
    rows = list(csv.reader(save(user, "Table…", tmp_path / "t.csv").decode().splitlines()))
    assert {"volume", "gain", "limits changed"} <= {row[0] for row in rows}
    (saved,) = user.workstation.store.calibrations(user.workstation.subject)
    assert saved.calibration == stiff()

    user.click("Limits")
    user.click("Reset limits")
    user.click("Brace the elbow")
    user.settle()
    capsys.readouterr()
    workspace_command("--subject", DEMO.code, "--braced", "--json")
    rows = json.loads(capsys.readouterr().out)["measures"]
    printed = {row["of"]: row["value"] for row in rows if row["unit"] == "L"}
    shown = panel.explorer.answer.zones.volumes
    assert [round(1e3 * volume, 1) for volume in shown.values()] == [printed[z] for z in shown]
    assert np.degrees(panel.explorer.question.passive.limits[ELBOW]) == pytest.approx([64.2, 114])
    user.click("Remove the brace")
    user.settle()
    assert user.reads(litres(stiff()))


def test_a_left_arm_against_a_date_and_the_other_arm_without_opengl(no_opengl, user):
    calibrations = stiff("left", (90, 120)), stiff("left"), stiff("right", (25, 140))
    panel = open_with(user, *calibrations, side="left")
    assert panel.explorer.answer.reach.active.contains([-0.55, 0.2, -0.1])
    user.choose("Against", "The other arm")
    user.settle()
    assert panel.explorer.answer.zones.volumes["lost"] < 0.001
    user.choose("Against", "Calibration 1")
    user.settle()
    forwards = panel.explorer.answer.zones.volumes
    assert forwards["gained"] > 0.05 > forwards["lost"]
    user.choose("Arm", "Calibration 1")
    user.choose("Against", "Calibration 2")
    user.settle()
    assert panel.explorer.answer.zones.volumes == forwards
    user.until(lambda: "plane" in panel.reach.view.scene)
    panel.reach.view.grab()


def test_the_crank_on_the_published_arm(user, tmp_path):
    panel = open_with(user)
    assert user.reads("not calibrated yet")
    user.choose("Arm", "DeBoon's arm")
    user.click("Crank")
    user.settle()
    user.choose("Elbow", "Braced")
    user.settle()
    assert user.reads("54 % of the turn")
    assert user.reads("The elbow is braced")
    assert user.field("Grip").count() == 2
    check, scene = panel.crank.results[0].check, panel.crank.view.scene
    assert np.linalg.norm(scene["hand"].pose[:, 3] - scene["handle"].pose[:, 3]) < 0.01
    held = check.angles[check.feasible]
    wrists, palms = joint_centres(check.arm, held)[:, 2], check.arm.forward(held)[:, :3, 3]
    assert np.linalg.norm(palms - wrists, axis=1) == pytest.approx(0.074, abs=1e-4)
    assert len(save(user, "Table…", tmp_path / "crank.csv").splitlines()) == 361
    user.type("Forward", "1000")
    user.settle()
    assert user.field("Crank").currentText() == "Your own crank"
    assert user.reads("cannot hold the handle anywhere")
    assert save(user, "Picture…", tmp_path / "crank.png")


def test_it_rests_while_hidden_and_then_catches_up(user):
    panel = open_with(user)
    user.open("Subjects")
    user.presenter.save_calibration(stiff())
    assert not any(worker.busy for worker in panel.explorer.workers)
    assert panel.explorer.answer is None
    user.open("Workspace")
    user.settle()
    assert user.reads(litres(stiff()))
