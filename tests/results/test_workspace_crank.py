from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from brachia.errors import InputError
from brachia.exercises.exercise import ExerciseContext, make_task
from brachia.kinematics.nine_joint import ELBOW
from brachia.motion import Landmarks
from brachia.records.store import Store
from brachia.results.workspace_answer import joint_centres
from brachia.results.workspace_crank import crank_result, stored_crank_trial
from brachia.results.workspace_question import Question, calibrated_case
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from brachia.workspace import Crank, check_crank
from brachia.workspace.crank import with_grip
from tests.patients import true_calibration


def asked(side="right"):
    return Question(calibrated_case("Healthy", true_calibration(side=side)))


@pytest.mark.parametrize("side", ["right", "left"])
def test_markers_of_the_models_own_movement_give_back_its_crank_grip_and_angles(side):
    question, sign = asked(side), 1 if side == "right" else -1
    question = question.with_range(0, 0, 0).with_range(1, 0, 0)
    arm, crank = question.active, Crank("sagittal", (0.2 * sign, 0.45, -0.15), 0.14)
    angles = check_crank(arm, with_grip(crank, "overhand")).angles
    poses, in_the_lab = arm.forward(angles), np.array([1.0, -2.0, 1.3])
    markers = Landmarks(
        np.arange(360) / 100,
        *(joint_centres(arm, angles) + in_the_lab).swapaxes(0, 1),
        hand=poses[:, :3, 3] + in_the_lab,
        hand_rotation=poses[:, :3, [1, 0, 2]] * (sign, sign, -1),
        side=side,
    )
    store = Store()
    stored = store_imported(store, store.save_subject(replace(DEMO, side=side)), markers, "Crank")
    trial = stored_crank_trial(store, stored, arm)
    assert (trial.crank.plane, trial.crank.forearm) == ("sagittal", "pronated")
    assert_allclose([*trial.crank.centre, trial.crank.radius], [*crank.centre, 0.14], atol=2e-4)
    result = crank_result(question, with_grip(crank, "overhand"), trial)
    assert result.measured.share > 0.99
    assert np.isnan(result.differences()[:2]).all()
    assert np.degrees(result.differences()[2:]).max() < 0.1
    assert not result.cautions()
    [caution] = crank_result(question.with_brace(True), crank, trial).cautions()
    assert "the brace does not allow" in caution
    with pytest.raises(InputError, match=f"of the {side} arm"):
        stored_crank_trial(store, stored, asked("left" if sign > 0 else "right").active)


def test_a_brace_holds_both_ranges_on_both_dates_and_keeps_other_tried_limits():
    free = asked().with_range(2, 0, 1).with_range(ELBOW, 1.5, 2.5)
    braced = replace(free, against=asked().case).with_brace(True)
    assert_allclose(np.degrees(braced.active.limits[ELBOW]), [np.degrees(1.5), 114])
    for arm in (asked().with_brace(True).passive, braced.other_date.active):
        assert_allclose(np.degrees(arm.limits[ELBOW]), [64.2, 114])
    assert_allclose(braced.reference.limits, free.reference.limits)
    assert_allclose(
        braced.with_brace(False).active.limits, asked().with_range(2, 0, 1).active.limits
    )
    assert asked().with_brace(True).tried is None


def test_the_exercise_goes_round_its_mirrored_circle_and_gives_the_robot_no_goal():
    context = ExerciseContext("Crank", true_calibration(side="left"), rounds=2)
    task = make_task(context, {"plane": "sagittal", "outward": 0.15, "forward": 0.36})
    assert Crank(**task.describe()["crank"]) == Crank.scenario(2, side="left")
    balls = []
    for now in np.arange(0, 30, 0.05):
        task.step(now, None)
        assert task.goal is None
        balls.append(task.play(now).goal)
    balls = np.array(balls) - (context.calibration.segments.clavicle, 0, 0) - (-0.15, 0.36, -0.16)
    assert balls[:, 1].min() == pytest.approx(context.limits.nearest - 0.36)
    clear = balls[balls[:, 1] > balls[:, 1].min()]
    assert_allclose([clear[:, 0], np.hypot(*clear.T[1:]) - 0.27], 0, atol=1e-9)
    assert (task.phase.name, task.play(now).rounds) == ("DONE", 2)
    with pytest.raises(InputError, match="may not lead"):
        make_task(replace(context, speed=0.1))
