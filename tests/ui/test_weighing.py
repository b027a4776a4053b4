from brachia.calibration.weighing import POSES
from brachia.controllers.help import Help
from brachia.estimation.arm_weight import ArmWeight
from tests.workstations import reaching


def test_the_arm_is_weighed_without_power_and_support_uses_what_was_saved(user):
    user.seat()
    workstation, tab = user.workstation, user.open("Calibration").weight
    user.click("Arm weight")
    user.click("Weigh the arm")
    user.click("Record this pose")
    assert tab.weighing.count == 0  # it is not at rest yet
    user.enable()
    user.until(lambda: tab.weighing is None)
    assert not tab.start.isEnabled()
    user.click("Disable")
    user.until(tab.start.isEnabled)

    user.click("Weigh the arm")
    for _ in POSES:
        began = workstation.runtime.stage.now
        user.until(lambda t=began: workstation.runtime.stage.now > t + 1.5 and tab.weighing.steady)
        tab.take.click()
    assert "Weighed, it needs" in tab.result.text()
    assert "(simulated)" in tab.result.text()
    user.click("Save calibration")
    weight = workstation.store.latest_calibration(workstation.subject).calibration.weight
    assert weight != ArmWeight.from_mass(workstation.subject.mass, workstation.calibration.segments)

    line = user.open("Game").energy
    user.enable()
    workstation.start(reaching(workstation), Help.of("weight support"))
    user.until(lambda: workstation.snapshot.carried > 0.1)
    assert line.carried.text().startswith("Carrying")
    assert workstation.runtime.loop.supervisor.carrying.weight == weight
