"""Results agree with the game whatever the clocks did, or say that they cannot."""

from dataclasses import replace

import numpy as np
import pytest

from brachia.control import Role
from brachia.results.progress import reach_progress
from brachia.results.trial_analysis import analyse, analysed
from brachia.safety.supervisor import State
from brachia.sessions.unattended import await_trial
from tests.clock_faults import drift, rewrite, stairs, step, upset_clock
from tests.handle_bench import handle_workstation, short_reach
from tests.workstations import played, reaching, ready_workstation

FAULTS = [step(-0.3), step(-2), step(1), drift(-1, 0.5), drift(-0.1), stairs(-0.04, 0.3)]


def game(robot):
    return short_reach(robot, (-0.12, 0.06, 0.08), 0.035, countdown=0.3)


@pytest.fixture(scope="module")
def benches(tmp_path_factory):
    """A sound trial on each: the store, the trial and its recording."""
    with handle_workstation(folder=tmp_path_factory.mktemp("handle")) as (handle, robot):
        task = game(robot)
        handle.start(task)
        first = analysed(handle.store, await_trial(handle))
    with ready_workstation(folder=tmp_path_factory.mktemp("exoskeleton")) as exoskeleton:
        second = played(exoskeleton, reaching(exoskeleton))
    return {
        name: (workstation.store, trial, workstation.store.recording(trial))
        for name, workstation, trial in (("handle", handle, first), ("exo", exoskeleton, second))
    }


def changed(recording, name, **columns):
    stream = replace(recording.streams[name], **columns)
    return replace(recording, streams=recording.streams | {name: stream})


def upset(recording, names, error):
    for name in names:
        clock = recording.streams[name].device_time
        errors = [error(since) if since >= 0 else 0 for since in clock - clock[0] - 1]
        recording = changed(recording, name, device_time=clock + errors)
    return recording


def figures(results, name):
    return [getattr(reach.measures, name) for reach in results.reaches]


@pytest.mark.parametrize("error", FAULTS)
@pytest.mark.parametrize(
    ("bench", "names"),
    [("handle", ["hand_pose"]), ("handle", ["hand_wrench"]), ("exo", ["joints", "cuffs"])],
)
def test_a_clock_fault_changes_no_figure(bench, names, error, benches):
    _, trial, recording = benches[bench]
    sound, results = trial.results, analyse(upset(recording, names, error))
    assert (results.problem, results.reliable) == ("", True)
    assert [reach.reached for reach in results.reaches] == recording.end["outcomes"]
    assert results.work.exchanged == pytest.approx(trial.energy, rel=0.02)
    for name, within in (("end_error", 0.002), ("robot_work_share", 0.02), ("max_speed", 0.02)):
        assert figures(results, name) == pytest.approx(figures(sound, name), abs=within)


@pytest.mark.parametrize("bench", ["handle", "exo"])
def test_a_starved_simulator_exchanges_the_same_energy(bench, benches):
    """Its world and its clocks halt for 60 ms in every 400, while the loop goes on."""
    _, trial, recording = benches[bench]
    for name, stream in recording.streams.items():
        recording = changed(recording, name, time=stream.time + 0.06 * (stream.time // 0.4))
    results = analyse(recording)
    assert not results.problem
    assert results.work.exchanged == pytest.approx(trial.energy, rel=0.03)
    assert max(figures(results, "end_error")) < 0.035


def test_the_last_reach_ends_though_the_recording_stops(benches):
    _, trial, recording = benches["handle"]
    last = trial.results.reaches[-1].measures
    hand = recording.streams["hand_pose"]
    speed = np.linalg.norm(hand.values[-1, :3] - hand.values[-6, :3]) / np.ptp(hand.time[-6:])
    assert speed > 0.02
    assert not last.no_end
    assert last.movement_time == pytest.approx(hand.time[-1] - last.onset, abs=0.03)


def test_a_recording_without_outcomes_is_judged_from_what_the_game_saw(benches):
    _, _, recording = benches["handle"]
    older = replace(recording, end={"status": "complete"})
    assert [reach.reached for reach in analyse(older).reaches] == [True, True]
    results = analyse(with_goal_moved(older))
    assert ([reach.reached for reach in results.reaches], results.problem) == ([True, False], "")


def with_goal_moved(recording):
    arm = recording.streams["arm"]
    values = arm.values.copy()
    values[arm["leg"] == 1, arm.fields.index("goal_x")] += 0.17
    return changed(recording, "arm", values=values)


def with_swivel_frozen(recording):
    arm = recording.streams["arm"]
    values = arm.values.copy()
    values[100:, arm.fields.index("swivel_doubt")] = np.radians(0.7)
    return changed(recording, "arm", values=values)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (with_goal_moved, "disagrees with the game's score in reach 2."),
        (with_swivel_frozen, "The elbow was not tracked"),
        (lambda r: upset(r, ["hand_wrench"], drift(-0.9)), "The force sensor had a clock"),
    ],
)
def test_an_unreliable_trial_says_so_and_is_not_pooled(spoil, words, benches):
    store, trial, recording = benches["handle"]
    subject = store.subjects()[0]
    assert reach_progress(store, subject)
    store.save_results(trial, analyse(spoil(recording)))
    try:
        flagged = store.trial(trial.id)
        assert words in flagged.results.problem
        assert "⚠ Unreliable" in flagged.cells()
        assert (flagged.energy, reach_progress(store, subject)) == (None, [])
    finally:
        store.save_results(trial, trial.results)


def test_a_trial_is_tracked_and_scored_while_every_clock_steps():
    with handle_workstation() as (workstation, robot):
        for after, role in enumerate((Role.HAND_POSE, Role.ACCELERATION, Role.HAND_WRENCH)):
            upset_clock(workstation, role, step(-0.3 - 0.3 * after), 0.7 + 0.4 * after)
        arm, errors = workstation.runtime.loop.arm, []
        workstation.start(game(robot))
        trial = await_trial(
            workstation, lambda: errors.append(np.subtract(arm.angles, robot.person.angles))
        )
        results = analysed(workstation.store, trial).results
        assert np.degrees(arm.swivel_uncertainty) < 3
    assert (trial.status, results.problem) == ("complete", "")
    assert np.degrees(np.abs(errors).max()) < 10
    assert [reach.reached for reach in results.reaches] == [True, True]
    assert max(figures(results, "robot_work_share")) < 0.15


def test_stuck_accelerometers_stop_the_robot():
    with handle_workstation() as (workstation, robot):
        first = []

        def stuck(sample, since):
            first[:] = first or sample.values
            return sample._replace(values=tuple(first))

        rewrite(workstation, Role.ACCELERATION, stuck, 0.5)
        trial = played(workstation, game(robot))
        assert workstation.snapshot.state is State.STOPPED
    assert "stuck" in trial.reason
    assert trial.seconds < 1.25
