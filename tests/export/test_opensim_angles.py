import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.calibration import Calibration
from brachia.export import export
from brachia.records.store import Store
from brachia.results.replay import posed_landmarks
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported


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
