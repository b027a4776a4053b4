"""The simulated person makes one smooth, straight movement in each leg. So must the figures."""

from itertools import pairwise

import numpy as np
import pytest

from brachia.results.samples.replay import trial_landmarks
from tests.handle_bench import handle_workstation, short_reach
from tests.workstations import played


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    """On a handle, whose 250 Hz do not go evenly into the arm stream's 100."""
    with handle_workstation(folder=tmp_path_factory.mktemp("reaches")) as (workstation, robot):
        task = short_reach(robot, (-0.12, 0.06, 0.08), 0.035, rounds=2, countdown=1.0)
        trial = played(workstation, task)
    return trial, workstation.store.recording(trial)


def test_a_reach_holds_nothing_of_the_one_before(trial):
    reaches = [each.measures for each in trial[0].results.reaches]
    assert len(reaches) == 4
    assert all(each.initial_direction_error < np.radians(15) for each in reaches)
    assert all(each.initial_distance_ratio > 0.9 for each in reaches)
    assert all(a.end <= b.onset for a, b in pairwise(reaches))


def test_the_hand_has_the_speed_that_the_robot_measured(trial):
    def speed(time, places):
        return np.linalg.norm(np.gradient(places, time, axis=0), axis=1)

    arm, robot = trial_landmarks(trial[1]), trial[1].streams["hand_pose"]
    true = np.interp(arm.time, robot.time, speed(robot.device_time, robot.values[:, :3]))
    assert true.max() > 0.15
    np.testing.assert_allclose(speed(arm.time, arm.hand)[2:-2], true[2:-2], atol=0.005)
