"""The Calibration, Game and Devices panels, on the virtual clock."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from brachia.calibration import Calibration
from brachia.estimation import fit_swivel
from brachia.records.drafts import kept_draft
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions
from brachia.records.studies import Studies
from brachia.results.comparison import comparable
from brachia.results.trial_analysis import analysed
from brachia.runtime.assembly import BenchChoice
from brachia.sessions.demo import DEMO
from brachia.signals.play import SCORED
from tests import movements
from tests.patients import true_calibration
from tests.workstations import handle_bench


def reaching(user):
    return (play := user.workstation.snapshot.play) and play.phase in SCORED


def test_typed_limits_are_checked_undone_and_kept_with_their_dates(user):
    user.seat()
    editor = user.open("Calibration").editor
    user.type("active elbow extension", "160")
    assert user.reads("Elbow flexion: the limits are reversed")
    user.type("active elbow extension", "30")
    user.type("passive elbow extension", "10")
    user.type("passive elbow flexion", "155")
    user.click("Undo")
    assert editor.calibration.passive[5] is None
    user.presenter.select(user.workstation.store.save_subject(replace(DEMO, code="OTHER")))
    user.presenter.select(user.workstation.store.subject("DEMO"))
    user.presenter.data_replaced.emit()  # the panel starts afresh, as it does when Brachia opens
    user.open("Subjects")
    assert user.reads("A calibration was begun and not saved")
    user.type("Mass", "81")
    user.presenter.select(user.workstation.subject)
    assert user.field("Mass").text() == "81"
    user.open("Calibration")
    user.click("Save calibration")
    assert kept_draft(user.workstation.store, user.workstation.subject) is None
    lows = [
        s.calibration.active[5].low
        for s in user.workstation.store.calibrations(user.workstation.subject)
    ]
    np.testing.assert_allclose(np.degrees(lows), [30, 0])


def test_a_simulated_calibration_can_be_left_behind(user):
    user.seat(DEMO, replace(true_calibration(), simulated=True))
    user.open("Calibration")
    user.click("Start afresh")
    user.click("Save calibration")
    assert not user.workstation.calibration.simulated


def test_a_returning_patient_reaches_after_four_clicks_and_a_stop_loses_nothing(user):
    store, subjects = user.workstation.store, user.window.panels["Subjects"]
    subject, sessions = store.save_subject(DEMO), Sessions(store)
    store.save_calibration(subject, Calibration("right", DEMO.segments))
    sessions.begin(subject, Plan("Usual", (Step("V shape", 2, 1, 20, "assist as needed"),)))
    user.presenter.subject_changed.emit()

    user.pick(subjects.table, 0)
    panel = user.open("Game")
    user.until(lambda: "ball 6" in panel.view.scene)
    user.enable()
    user.click("Repeat last session")
    user.until(lambda: reaching(user))

    user.click("Pause")
    user.until(lambda: panel.view.headline.text() == "Paused")
    user.click("Resume")
    user.click("STOP  (Esc)")
    user.until(lambda: user.reads("Stop was pressed", panel))
    user.click("Reset")
    user.enable()
    user.click("Resume")
    user.until(lambda: panel.view.headline.text().startswith("Rest"))
    assert "rest" in panel.view.scene
    live = user.workstation.energy.joules.sum()
    user.type("Pain", "3")
    user.qtbot.keyClicks(user.field("Notes"), "=tired")
    user.click("End early")
    user.open("Subjects")
    session = sessions.of(subject)[-1]
    assert [each.trial.status for each in session.sets] == ["stopped", "complete"]
    assert (session.notes, session.pain, session.effort) == ("=tired", 3, None)
    assert live == pytest.approx(analysed(store, session.sets[-1].trial).energy, rel=0.2)

    user.open("Results")
    user.click("Progress")
    user.click("Ratings and notes…")
    user.type("Notes", "Rested")
    user.click("Save")
    user.open("Game")
    user.type("Effort", "5")
    user.open("Subjects")
    session = sessions.session(session.id)
    assert (session.notes.strip(), session.pain, session.effort) == ("Rested", 3, 5)


def test_a_plan_is_edited_and_saved(user):
    user.seat()
    user.open("Game")
    user.choose("Plan", "First session")
    user.click("Edit…")
    user.until(lambda: user.reads("Repetitions"))
    user.field("Goal: movements a session").setValue(120)
    user.click("Remove")
    user.click("Add an exercise")
    user.choose("Help 4", "Guided")
    user.type("Name", "")
    assert user.reads("Give the plan a name")
    user.type("Name", "Shoulder")
    [plan] = Sessions(user.workstation.store).plans()
    assert [step.mode for step in plan.steps] == ["transparent"] * 2 + ["guided"]
    assert (user.field("Plan").currentText(), plan.goal.movements) == ("Shoulder", 120)


def test_a_speed_over_the_limit_is_refused_and_a_stored_plan_with_one_can_be_mended(user):
    user.seat()
    sessions = Sessions(user.workstation.store)
    sessions.save_plan(Plan("Fast", (Step("V shape", mode="guided", speed=0.225),)))
    user.presenter.subject_changed.emit()
    user.open("Game")
    user.choose("Plan", "Fast")
    user.click("Start session")
    user.until(lambda: user.reads("limit of 150 mm/s, not 225"))
    user.click("Dismiss")
    user.click("Edit…")
    user.until(lambda: user.reads("Repetitions"))
    user.click("Save plan")
    assert user.reads("limit of 150 mm/s, not 225")
    user.type("Robot's speed (mm/s)", "150")
    assert sessions.plans()[0].steps[0].speed == 0.15
    user.click("Free play")
    user.choose("Help", "Guided")
    user.type("Robot's speed (mm/s)", "160")
    user.settle()
    user.click("Start")
    assert user.reads("limit of 150 mm/s, not 160")


def test_a_passive_range_typed_narrower_than_the_active_one_is_flagged_and_binds(user):
    user.seat()
    user.open("Calibration")
    user.type("active shoulder flexion", "45")
    user.type("passive shoulder extension", "0")
    user.type("passive shoulder flexion", "20")
    assert user.reads("goes beyond the passive one, 0° to 20°")
    user.click("Enable")
    assert user.reads("is entered and not saved")
    user.click("Save calibration")
    assert user.reads("cut to a narrower passive one for shoulder flexion")
    in_use = user.workstation.runtime.loop.arm.arm.shoulder
    assert np.degrees(in_use.flexion) == pytest.approx([0, 20])


def test_a_study_is_designed_run_and_a_trial_redone(user):
    model = fit_swivel(movements.reaching(lambda wrist: -0.4))
    user.seat(calibration=Calibration("right", DEMO.segments, swivel=model))
    panel = user.open("Game")
    user.click("Study")
    user.click("New…")
    for name in ("Turned line", "Vertical lines", "V shape"):
        user.click(name)
    user.choose("Swivel predictor", "Personal model")
    user.type("Name", "Pilot")
    user.enable()
    user.click("Start or resume")
    user.until(lambda: panel.study.attempts.items)
    user.click("End early")
    user.until(lambda: panel.study.controls.runner is None)
    user.pick(panel.study.attempts, len(panel.study.attempts.items) - 1)
    user.click("Redo…")
    user.type("Reason", "A strap slipped")
    studies = Studies(user.workstation.store)
    first = studies.attempts(studies.named("Pilot"))[0]
    assert (first.verdict, first.why) == ("redone", "A strap slipped")
    assert user.reads("has done 0 of 12 trials on simulators")
    trials = user.workstation.store.trials(user.workstation.subject)
    assert not comparable(user.workstation.store, user.workstation.subject, trials)


def test_the_handle_bench_is_chosen_and_its_first_guided_path_is_hold_to_run(user):
    user.seat()
    bench = user.open("Devices").bench
    user.choose("Bench", "Robot handle")
    user.click("Stäubli robot")
    user.type("Motion port", "99999")
    user.click("Connect and test")
    assert user.reads("Stäubli robot. Motion port")
    user.type("Motion port", "11000")
    user.click("Connect and test")
    user.until(lambda: len(bench.health.items) == 3)
    user.set_up_handle()
    panel, arm = user.open("Game"), user.workstation.runtime.loop.arm
    user.enable()
    user.click("Free play")
    assert user.field("Help").findText("Swivel support") < 0
    user.choose("Help", "Guided")
    user.settle()
    user.click("Start")
    user.until(panel.hold.isVisible)
    start, since = np.array(arm.palm), user.workstation.runtime.stage.now
    user.until(lambda: user.workstation.runtime.stage.now > since + 1)
    assert np.linalg.norm(arm.palm - start) < 0.003
    user.qtbot.mousePress(panel.hold, Qt.LeftButton)
    user.until(lambda: np.linalg.norm(arm.palm - start) > 0.02)
    user.qtbot.mouseRelease(panel.hold, Qt.LeftButton)
    user.until(lambda: not user.workstation.snapshot.held)


def test_a_handle_sweeps_only_what_it_can_follow_and_its_own_limit_is_not_kept(user):
    user.workstation.save_choice(handle_bench())
    user.seat()
    user.set_up_handle()
    panel = user.open("Calibration")
    user.until(lambda: user.reads("A handle cannot follow a hanging arm"))
    user.click("Wrist flexion")
    assert user.reads("Press Enable, and then sweep")
    user.enable()
    user.until(panel.ranges.guided.start.isEnabled)
    user.click("Sweep with the device")
    user.until(lambda: user.reads("The robot ended the extension"))
    user.click("Keep, and go on")
    user.settle()
    assert user.reads("The robot ended the extension", user.window.banner.text.parent())
    assert not panel.editor.unsaved


def test_the_accelerometers_are_calibrated_step_by_step(user):
    user.workstation.save_choice(BenchChoice(simulated=False))
    bench = user.open("Devices").bench
    user.workstation.connect(BenchChoice())  # as the demo button does
    user.until(lambda: user.reads("These simulators stand in"))
    user.choose("Bench", "Robot handle")
    user.click("ADXL202 accelerometers")
    user.click(next(b for b in user.visible(type(bench.link), bench.pages) if "…" in b.text()))
    while not user.reads("Found"):
        user.click("Capture")
        user.settle()
    assert user.reads("along1 offset")
    user.click("End the rehearsal")
    assert not user.reads("along1 offset")


def test_a_zero_is_confirmed(user):
    user.seat()
    user.open("Devices")
    user.until(lambda: user.workstation.runtime.stage.now > 3)
    user.click("Zero")
    user.until(lambda: user.reads("The force sensors are zeroed"))


def test_safety_limits_are_checked_and_reach_the_supervisor(user):
    user.seat()
    user.open("Devices")
    user.click("Safety limits")
    user.type("Force (N)", "500")
    user.click("Save limits")
    assert user.reads("Force (N): Input should be less than or equal to 80")
    user.type("Force (N)", "22,5")
    user.click("Save limits")
    assert user.workstation.runtime.loop.supervisor.limits.force == 22.5
