import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.calibration import Calibration
from brachia.export import export
from brachia.motion import read_landmarks
from brachia.records.store import Store
from brachia.results.samples.replay import posed_landmarks
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from tests.export.rajagopal import HIGH, LOW, read_angles, wrist_errors

TURN = np.linspace(0, 2 * np.pi, 121)


def posed(degrees, side="right"):
    """At 30 Hz, from rows of the shoulder's three angles and the elbow's."""
    angles = np.pad(np.radians(degrees), [(0, 0), (0, 3)])
    return posed_landmarks(np.arange(len(angles)) / 30, angles, Calibration(side, DEMO.segments))


def rows(*columns):
    return np.column_stack(np.broadcast_arrays(*columns))


def exported(arm, folder):
    """What the user is told, and the header and angles of the MOT file and of any clamped one."""
    store = Store()
    subject = store.subject(DEMO.code) or store.save_subject(DEMO)
    done = export(store, [store_imported(store, subject, arm, "Wave")], "opensim", folder)
    files = [*folder.glob("*.mot"), *folder.glob("*_clamped.sto")]
    return " ".join(done.describe()), *map(read_angles, files)


def fits(angles):
    return ((angles >= LOW - 2e-4) & (angles <= HIGH + 2e-4)).all(axis=1)


def largest_step(angles):
    return np.degrees(np.abs(np.diff(angles, axis=0)).max())


@pytest.mark.parametrize("side", ["right", "left"])
def test_mot_angles_about_rajagopals_axes_give_the_hands_rotation(tmp_path, rng, side):
    angles = rng.uniform(-0.5, 0.5, (20, 7)) + np.eye(7)[3]
    arm = posed_landmarks(np.arange(20) / 100, angles, Calibration(side, DEMO.segments))
    store = Store()
    trial = store_imported(store, store.save_subject(DEMO), arm, "Wave")
    [mot] = export(store, [trial], "opensim", tmp_path / "out").folder.glob("*.mot")
    columns = np.genfromtxt(mot.read_text().split("endheader\n")[1].splitlines(), names=True)
    sign = 1 if side == "right" else -1
    forward, up, right = np.array([[0, sign, 0], [0, 0, sign], [1, 0, 0]])
    axes = {"arm_flex": right, "arm_add": forward, "arm_rot": up, "elbow_flex": right}
    axes |= {"pro_sup": up, "wrist_flex": right, "wrist_dev": forward}
    hand = Rotation.identity()
    for name, axis in axes.items():
        hand *= Rotation.from_rotvec(np.outer(columns[f"{name}_{side[0]}"], axis), degrees=True)
    hand *= Rotation.from_rotvec(-90 * up, degrees=True)  # its palm begins forward, and ours inward
    np.testing.assert_allclose(hand.as_matrix(), arm.hand_rotation, atol=1e-5)


@pytest.mark.parametrize("side", ["right", "left"])
def test_an_elbow_that_circles_sideways_winds_nothing_up(tmp_path, side):
    arm = posed(rows(np.degrees(TURN), -85, np.degrees(TURN), 90), side)
    said, (header, measured), (fitted_header, fitted) = exported(arm, tmp_path / "out")
    assert (header["jumps"], "_clamped.sto" in said) == ("2", True)
    for angles in (measured, fitted):
        assert fits(angles).all()
        assert angles[-1] == pytest.approx(angles[0], abs=1e-5)
    assert wrist_errors(measured, arm).max() < 1e-5
    assert largest_step(fitted) < 30
    moved = wrist_errors(fitted, arm).max()
    assert moved == pytest.approx(float(fitted_header["wristMovedMm"]) / 1000, abs=1e-4)
    assert moved < DEMO.segments.upper_arm * np.radians(5)  # as with the elbow held still


@pytest.mark.parametrize(
    "degrees",
    [
        rows(0, np.linspace(-60, -120, 31), 20, 80),  # through the singular pose
        rows(0, -90, np.linspace(-80, 80, 31), 80),  # and turning in it
        rows(10, np.linspace(-70, -110, 31), 30, np.r_[[30] * 10, [0] * 11, [30] * 10]),
    ],
)
def test_a_movement_that_the_model_can_make_is_exported_as_it_is(tmp_path, degrees):
    said, (header, angles) = exported(posed(degrees), tmp_path / "out")
    assert (header["jumps"], "clamped" in said) == ("0", False)
    assert np.degrees(angles) == pytest.approx(degrees, abs=0.5)


@pytest.mark.parametrize("flexion", [110, 140])  # the second is nearest from the side
def test_overhead_the_wrist_is_as_near_as_a_search_puts_it(tmp_path, rng, flexion):
    arm = posed(rows([flexion] * 10, -20, 30, 40))
    _, (header, measured), (_, fitted) = exported(arm, tmp_path / "out")
    assert "arm_flex" in header["beyondRange"]
    assert wrist_errors(measured, arm).max() < 1e-5
    assert fits(fitted).all()
    tries = rng.uniform(LOW - 0.5, HIGH + 0.5, (20_000, 4)).clip(LOW, HIGH)
    upper, fore = DEMO.segments.upper_arm, DEMO.segments.forearm
    wrists = Calibration("right", DEMO.segments).seven_joint_arm().forward
    wrists = wrists(np.pad(tries, [(0, 0), (0, 3)])).wrist
    best = np.linalg.norm(wrists - arm.wrist[-1], axis=1).min()
    assert wrist_errors(fitted, arm)[-1] < best + 0.01 * (upper + fore)


def test_real_shoulder_rotations_fit_the_model(tmp_path, data):
    for path in sorted(data.glob("range-of-motion/*rotation*")):
        arm = read_landmarks(path, side=path.stem.rpartition("_")[2])
        _, (_, measured), *clamped = exported(arm, tmp_path / path.stem)
        fitted = clamped[0][1] if clamped else measured
        assert np.abs(measured).max() <= np.pi
        assert wrist_errors(measured, arm).max() < 1e-4
        assert fits(fitted).all()
        assert largest_step(fitted) <= 15
        assert wrist_errors(fitted, arm).max() < 0.01
