"""Each kind of help does its job, with each simulated patient, on the simulated exoskeleton."""

from dataclasses import replace

import numpy as np
import pytest

from brachia.controllers.help import Help
from brachia.estimation import fit_swivel
from brachia.exercises.centre_out import CENTRE_OUT, CentreOut
from brachia.exercises.edge_of_reach import EDGE
from brachia.exercises.reaching import Reaching
from brachia.results.samples.replay import arm_stream, trial_landmarks
from brachia.results.trial_analysis import analysed
from brachia.runtime.snapshot import TRACE
from brachia.sessions.unattended import await_trial, completed
from brachia.signals.play import Phase
from brachia_devices.wearer.intent import REACTION
from tests.movements import reaching
from tests.patients import place_targets, true_calibration
from tests.workstations import ready_workstation

PATIENTS = ["healthy", "braced", "weak", "tremor"]
LEG = TRACE.index("leg")


def one_line(patient, name, difficulty, line=0):
    targets = place_targets(name, true_calibration(patient), difficulty)
    beyond = {n for n, ball in enumerate([0, *targets.line(line)]) if ball in targets.beyond_reach}
    return replace(targets, ends=targets.ends[[line]], beyond_reach=frozenset(beyond))


def reach_out(patient, task, mode, speed=0.1, swivel=None):
    """The first outward reach, the size of the helping force, and the palm's path on the way."""
    calibration = replace(true_calibration(patient), swivel=swivel)
    with ready_workstation(calibration, condition=patient) as workstation:
        workstation.start(task, Help.of(mode, speed=speed))
        trial = await_trial(
            workstation, lambda: workstation.history[-1, LEG] and workstation.end("Seen enough.")
        )
    if trial.reason != "Seen enough.":
        completed(trial)
    recording = workstation.store.recording(trial)
    arm = arm_stream(recording)
    force = np.linalg.norm([arm[f"help_{axis}"] for axis in "xyz"], axis=0)
    path = trial_landmarks(recording)[arm["phase"] == Phase.OUT]
    return analysed(workstation.store, trial).results.reaches[0], force, path


@pytest.mark.parametrize("patient", PATIENTS)
def test_assist_as_needed_gives_no_force_to_someone_who_needs_none(patient):
    task = Reaching(one_line(patient, "Horizontal line", 0.3), countdown=0.1)
    reach, force, _ = reach_out(patient, task, "assist as needed")
    assert reach.reached
    assert not force.any()


@pytest.mark.parametrize("foreseen", [True, False])
def test_assist_as_needed_gets_the_weak_arm_to_a_ball_after_it_has_done_its_part(foreseen):
    targets = one_line("weak", EDGE, 1, line=2)
    assert 3 in targets.beyond_reach
    targets = targets if foreseen else replace(targets, beyond_reach=frozenset())
    reach, force, path = reach_out("weak", Reaching(targets, countdown=0.1), "assist as needed")
    assert reach.reached
    assert 1 < force.max() <= 15 + 1e-9
    first_pull = path.hand[np.argmax(force[-len(path) :] > 0)]
    assert np.linalg.norm(first_pull - targets.ends[0]) < 0.1 < reach.distance / 2


def test_the_weak_arm_misses_that_ball_alone():
    task = Reaching(one_line("weak", EDGE, 1, line=2), countdown=0.1, patience=4)
    reach, force, path = reach_out("weak", task, "transparent")
    assert not reach.reached
    assert not force.any()
    assert np.linalg.norm(path.hand[-1] - path.hand[-50]) < 0.002  # more time would not help


@pytest.mark.parametrize(
    ("patient", "speed"), list(zip(PATIENTS, [0.07, 0.13, 0.1, 0.1], strict=True))
)
def test_guided_keeps_its_speed_and_its_line(patient, speed):
    targets = one_line(patient, "Horizontal line", 0.5)
    task = Reaching(targets, countdown=0.1, led=True)
    reach, _, path = reach_out(patient, task, "guided", speed)
    speeds = (path.hand[20:, 0] - path.hand[:-20, 0]) / 0.2  # over one beat of a tremor
    assert reach.reached
    slowest = 0.7 if patient == "tremor" else 0.85  # each beat lets the spring out
    assert slowest * speed < speeds.max() < 1.15 * speed
    assert np.abs(path.hand[:, 1:] - targets.centre[1:]).max() < 0.025


@pytest.mark.parametrize(
    "patient", ["healthy", "weak", "tremor"]
)  # so short a line never meets the brace
def test_swivel_support_turns_the_elbow_to_the_prediction_and_leaves_the_hand_be(patient):
    model, errors = fit_swivel(reaching(lambda wrist: -0.75)), []
    for mode in ("transparent", "swivel support"):
        task = Reaching(one_line(patient, "Horizontal line", 0), countdown=0.1)
        reach, force, path = reach_out(patient, task, mode, swivel=model)
        assert reach.reached
        assert not force.any()
        errors.append(np.mean(-0.75 - path.swivel))
        assert reach.measures.elbow_elevation == pytest.approx(errors[-1], abs=0.04)
    # The support's spring shares the error with the wearer's own, which is over twice as stiff.
    assert abs(errors[1]) < 0.8 * abs(errors[0])


def test_the_assessment_measures_the_wearers_reaction_and_path():
    task = CentreOut(one_line("healthy", CENTRE_OUT, 0.5, line=2), seed=0)
    reach, _, path = reach_out("healthy", task, "transparent")
    # Friction and the threshold of onset both come after the wearer means to move.
    assert REACTION < reach.measures.reaction_time < REACTION + 0.15
    assert reach.measures.posture_speed < 0.005
    hand = path.hand[: np.linalg.norm(path.hand - path.hand[0], axis=1).argmax() + 1]  # no hold
    travelled = np.linalg.norm(np.diff(hand, axis=0), axis=1).sum()
    straight = np.linalg.norm(hand[-1] - hand[0])
    assert reach.measures.path_length_ratio == pytest.approx(travelled / straight, abs=0.02)
    assert reach.distance == pytest.approx(0.1, abs=0.005)
