from PySide6.QtCore import Qt

from brachia.controllers.help import Help
from tests.workstations import reaching


def test_a_machine_is_tuned_while_the_button_is_held_and_trials_record_it(user):
    user.seat()
    workstation, tab = user.workstation, user.open("Devices").tuning
    torques = workstation.runtime.stage.simulators["exoskeleton"].torques
    user.click("Tuning")
    assert user.reads("Press Enable first")
    assert not tab.start.isEnabled()
    user.enable()

    def begin():
        user.until(tab.start.isEnabled)
        user.click("Start tuning")
        user.until(tab.hold.isVisible)
        assert not torques.any()
        user.qtbot.mousePress(tab.hold, Qt.LeftButton)
        user.until(torques.any)

    begin()
    user.click(next(b for b in user.visible(type(tab.start)) if "stop" in b.text().lower()))
    user.until(lambda: not tab.tuner.running)
    assert not torques.any()
    assert tab.tuner.found is None
    user.click("Reset")
    user.enable()

    begin()
    user.until(lambda: tab.tuner.progress > 0.1)
    user.qtbot.mouseRelease(tab.hold, Qt.LeftButton)
    user.until(lambda: not torques.any())
    progress = tab.tuner.progress
    user.wait(0.5)
    assert tab.tuner.progress == progress
    user.qtbot.mousePress(tab.hold, Qt.LeftButton)
    user.until(lambda: not (tab.tuner.running or tab.worker.busy))
    user.until(tab.save.isVisible)
    assert user.reads("simulated machine was measured")
    assert user.reads("Margin of stability")
    assert not workstation.store.trials()
    user.click("Save for this machine")

    workstation.start(reaching(workstation), Help.of("force feedback"))
    user.until(lambda: workstation.snapshot.play)
    workstation.end()
    user.until(lambda: workstation.trial is None)
    options = workstation.store.recording(workstation.store.trials()[0]).setup["options"]
    assert 0.45 < options["tuning"]["friction"][0] < 0.65  # of the build's 0.9 N·m
    user.click("Forget the tuning")
    assert user.reads("is not tuned")
