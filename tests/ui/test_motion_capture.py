"""A clinic with no robot: a real person's recording, replayed over LSL, through the window."""

import subprocess
import sys

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QDialog

from brachia.analysis import measure_reach, split_reaches
from brachia.calibration.from_recordings import recorded_ranges
from brachia.motion import read_landmarks
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions
from brachia.results.trial_analysis import analysed
from brachia.runtime.processes import ProcessRuntime
from brachia.runtime.virtual_time import LockstepRuntime


@pytest.fixture
def bench():
    """The window opens on simulators, which this test has no use for."""
    return lambda plan: (LockstepRuntime if plan.choice.simulated else ProcessRuntime)(plan)


@pytest.fixture
def recording(data):
    return data / "reaching" / "ADL001_forward_right_1.csv"


@pytest.fixture
def publisher(recording):
    settings = ("stream=Lab", f"recording={recording}", "dropouts=0")
    command = [sys.executable, "-m", "brachia", "simulate", "lsl"]
    command += [word for each in settings for word in ("--set", each)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        yield process
        process.kill()


def test_from_a_new_subject_to_a_report_on_a_real_recording(publisher, user, recording, tmp_path):
    real, workstation = read_landmarks(recording), user.workstation
    step = Step("Free movement", 1, 1, 0, settings={"seconds": 2 * real.seconds})  # to and fro
    Sessions(workstation.store).save_plan(Plan("Reaching", (step,)))
    user.click("New subject")
    for field, text in (("Code", "P001"), ("Height", "170"), ("Mass", "64")):
        user.type(field, text)
    user.choose("Arm treated", "Right")
    user.click("Save")
    user.until(lambda: workstation.subject)
    assert publisher.stdout.readline().strip() == "stream = Lab"

    user.open("Devices")
    user.choose("Bench", "Motion capture")
    user.choose("Run on", "Real devices")
    user.until(lambda: user.reads("Choose the stream that shows"))
    user.click("Use this stream…")
    [dialog] = user.visible(QDialog)
    user.until(dialog.confirm.isEnabled)
    assert user.field("Elbow", dialog).currentText() == "RELB"
    assert user.reads("at 100 Hz", dialog)
    assert "forearm" in dialog.preview.view.scene
    user.click(dialog.confirm)
    user.until(lambda: workstation.snapshot.arm and not workstation.connected.simulated)
    assert "right" in workstation.store.setting("devices")["lsl"]["remembered"]["Lab"]
    assert user.reads("SIMULATED")  # a replay is no patient
    assert not user.window.bar.power.isVisible()

    guided = user.open("Calibration").ranges.guided
    user.click("Wrist flexion")
    assert user.reads("This needs markers on the hand")
    user.click("Elbow flexion")
    user.click("Sweep with the device")
    elbow = recorded_ranges([real])[5]
    user.until(lambda: (r := guided.sweep.range) and r.high - r.low > elbow.high - elbow.low - 0.03)
    user.click("Keep, and go on")
    user.settle()
    user.click("Save calibration")
    swept = workstation.calibration.active[5]
    assert (swept.low, swept.high) == pytest.approx((elbow.low, elbow.high), abs=0.04)

    live = user.open("Live arm")
    user.until(lambda: live.angles[3].text() != "–")
    assert live.angles[5].text() == "–"

    user.open("Game")
    user.until(lambda: user.field("Plan").findText("Reaching") >= 0)
    user.choose("Plan", "Reaching")
    user.settle()
    user.click("Start session")
    user.until(lambda: workstation.trial)
    user.until(lambda: workstation.trial is None)
    user.settle()
    workstation.disconnect()  # results need no bench, and it would slow them
    publisher.kill()
    [trial] = workstation.store.trials()
    trial = analysed(workstation.store, trial)
    assert (trial.status, trial.bench, trial.simulated) == ("complete", "Motion capture", True)
    expected = [
        measure_reach(real.time[part], real.wrist[part], chest=real.chest[part])
        for part in split_reaches(real.time, real.wrist)
    ]
    found = [each.measures for each in trial.results.reaches]
    for measure, within in (("max_speed", 0.05), ("trunk_displacement", 0.005)):
        seen, true = ([getattr(each, measure) for each in some] for some in (found, expected))
        assert np.nanmin(np.abs(np.subtract.outer(seen, true))) < within

    user.open("Results")
    user.settle()
    user.click("Report…")
    [dialog] = user.visible(QDialog)
    user.settle()
    user.answer_file_dialog(tmp_path / "report")
    user.click(dialog.confirm)
    user.until(lambda: user.reads("Saved the report"))
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert all(words in text for words in ("P001", "Free movement", "Trunk displacement"))
