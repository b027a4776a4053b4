import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.calibration.draft import Draft
from brachia.calibration.weighing import Weighing
from brachia.control import Wearer
from brachia.errors import InputError
from brachia.estimation.arm_weight import ArmWeight, fit_weight
from brachia.kinematics.body import side_sign
from brachia.records.store import CALIBRATION
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Hang, Rest
from brachia_devices.exoskeleton.build import Build
from tests.machines import MachineDriver
from tests.weights import true_torques

SEGMENTS = Wearer().segments
USUAL = ArmWeight.from_mass(70, SEGMENTS)
UNSEEN_POSES = [(40, -30, 20, 50, 30, 10, 0), (85, -10, -20, 15, 0, -20, 10)]


def torques_of(weight, arm, angles):
    return np.array(
        weight.torques(arm.forward(angles).frames.tolist(), angles[0], side_sign(arm.side))
    )


def settle(driver, seconds):
    for _ in range(round(1000 * seconds)):
        driver.machine.step(np.zeros(7))


def weigh(wearer, build):
    """The estimate, and its worst error in poses that it has not seen, beside the tables'."""
    driver, calibration = MachineDriver(build, wearer), Calibration(wearer.side, wearer.segments)
    weighing, arm = Weighing(calibration), ArmState(calibration.seven_joint_arm(), wearer.segments)
    arm.sites = np.array(driver.sites)
    while not weighing.complete:
        driver.person.act(Hang(weighing.angles))
        settle(driver, 1.6)
        for tenth in range(12):
            settle(driver, 0.1)
            joints, cuffs = driver.read(0.0)
            arm.move(0.0, joints.values)
            arm.wrenches = cuffs.values
            weighing.add(tenth / 10, arm.angles, arm.felt_torques())
        weighing.take()
    weight, errors = weighing.weighed(Draft(calibration), wearer.mass, True).calibration.weight, []
    for pose in UNSEEN_POSES:
        driver.person.act(Hang(np.radians(pose)))
        settle(driver, 1.6)
        truth, angles = true_torques(driver.machine), driver.machine.angles
        both = weight, ArmWeight.from_mass(wearer.mass, wearer.segments)
        misses = [np.linalg.norm(torques_of(each, arm.arm, angles) - truth) for each in both]
        errors.append(misses / np.linalg.norm(truth))
    return np.max(errors, axis=0)


@pytest.mark.parametrize("side", ["right", "left"])
def test_the_torques_are_the_slope_of_the_arms_potential_energy(side):
    arm = Calibration(side, SEGMENTS).seven_joint_arm()

    def energy(angles):
        frames = arm.forward(angles).frames
        along = np.array([0.436 * SEGMENTS.upper_arm, 0.43 * SEGMENTS.forearm, SEGMENTS.palm])
        heights = frames[:, 2, 3] - along * frames[:, 2, 2]
        return 9.81 * 70 * np.array([0.028, 0.016, 0.006]) @ heights

    for angles in np.random.default_rng(1).uniform(-1.3, 1.3, (10, 7)):
        slope = [
            (energy(angles + nudge) - energy(angles - nudge)) / 2e-6 for nudge in 1e-6 * np.eye(7)
        ]
        assert torques_of(USUAL, arm, angles) == pytest.approx(slope, abs=0.01)


@pytest.mark.parametrize(
    "wearer",
    [Wearer("left", condition="weak", seed=3), Wearer(mass=110, condition="sagging", seed=6)],
)
def test_weighing_finds_the_gravity_torque_within_a_tenth_and_beats_the_tables(wearer):
    weighed, tables = weigh(wearer, Build.numbered(wearer.seed))
    assert weighed < min(0.1, tables)


@pytest.mark.parametrize(
    ("poses", "scales", "words"),
    [
        ([0, 0, 0, 0], [1, 1, 1, 1], "too alike"),
        ([0, 1, 2, 3], [1, 0.3, 1, 1], "not relaxed"),
        ([0, 1, 2, 3], [0.3] * 4, "30% of what"),
        ([0, 1, 2, 3], [-1] * 4, "cuffs' zero"),
    ],
)
def test_a_doubtful_weighing_is_refused(poses, scales, words):
    arm = Calibration("right", SEGMENTS).seven_joint_arm()
    degrees = [(15, -10, 0, 75), (60, -10, 0, 30), (60, -10, 0, 85), (15, -50, 0, 75)]
    angles = np.radians([(*degrees[pose], 0, 0, 0) for pose in poses])
    felt = np.array([torques_of(USUAL, arm, pose) for pose in angles]) * np.c_[scales]
    with pytest.raises(InputError, match=words):
        fit_weight(arm, angles, felt, USUAL)


def test_a_calibration_keeps_its_weight_and_opens_without_one():
    stored = CALIBRATION.dump_python(Calibration("right", SEGMENTS, weight=USUAL), mode="json")
    assert CALIBRATION.validate_python(stored).weight == USUAL
    del stored["weight"]
    assert CALIBRATION.validate_python(stored).weight is None


def test_the_cuffs_feel_no_weight_until_the_arm_hangs_and_none_once_it_is_taken_back():
    driver = MachineDriver()
    data, newtons = driver.person.data, driver.person.weight.newtons
    settle(driver, 0.2)
    assert not data.xfrc_applied.any()
    driver.person.act(Hang(np.radians([45, 0, 0, 45, 0, 0, 0])))
    settle(driver, 2.0)
    assert -data.xfrc_applied[:, 2].sum() == pytest.approx(newtons.sum(), rel=0.01)
    driver.person.act(Rest())
    settle(driver, 0.6)
    assert not data.xfrc_applied.any()
