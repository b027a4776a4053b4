"""What keeps a trial from starting, before anything is stored or moves."""

import threading
from dataclasses import replace
from math import inf, nan, radians

import pytest

from brachia.calibration import JointRange
from brachia.controllers.help import Help
from brachia.errors import DeviceError, InputError, StorageError
from brachia.records.drafts import keep_draft
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions
from brachia.sessions.runner import RunnerState
from brachia.sessions.therapy import SessionRunner
from tests.scripted import scripted_workstation, tick, tick_until
from tests.workstations import reaching


@pytest.fixture
def workstation():
    with scripted_workstation() as workstation:
        yield workstation


def rows(workstation):
    with workstation.store.transaction() as db:
        return db.execute("SELECT count(*) FROM trials").fetchone()[0]


@pytest.mark.parametrize("mode", ["guided", "assist as needed"])
def test_a_speed_beyond_the_limit_is_refused_by_name(workstation, mode):
    for speed in (0.225, 0, -0.1, nan, inf):
        with pytest.raises(InputError, match=r"limit of 150 mm/s|speed.*finite"):
            workstation.start(reaching(workstation), Help.of(mode, speed=speed))
    plan, sessions = (
        Plan("Fast", (Step("V shape", mode=mode, speed=0.225),)),
        Sessions(workstation.store),
    )
    sessions.save_plan(plan)
    with pytest.raises(InputError, match=r"Exercise 1, V shape.*150 mm/s, not 225"):
        SessionRunner(workstation, sessions.plans()[0])
    assert (rows(workstation), sessions.of(workstation.subject), workstation.runtime.begun) == (
        0,
        [],
        [],
    )


def test_the_speed_does_not_matter_when_the_robot_does_not_lead(workstation):
    tick_until(SessionRunner(workstation, Plan("Alone", (Step("V shape", 1, 1, speed=0.225),))))


def test_a_limit_lowered_during_a_session_halts_it(workstation):
    runner = SessionRunner(workstation, Plan("Led", (Step("V shape", mode="guided"),)))
    workstation.limits = workstation.limits.model_copy(update={"guided_speed": 0.03})
    assert "limit of 30 mm/s" in tick_until(runner, RunnerState.HALTED).problem
    assert not rows(workstation)


def test_a_narrower_passive_range_that_is_not_saved_refuses_help_and_power(workstation):
    draft = workstation.calibration.with_range(2, "passive", JointRange(0, radians(20)))
    keep_draft(workstation.store, workstation.subject, draft)
    for action in (
        workstation.enable,
        lambda: workstation.start(reaching(workstation), "guided"),
    ):
        with pytest.raises(DeviceError, match="shoulder flexion, 0° to 20°, is entered and not"):
            action()
    workstation.save_calibration(draft)
    workstation.enable()
    keep_draft(workstation.store, workstation.subject, replace(draft, passive=(None,) * 9))
    workstation.enable()  # a wider draft changes nothing until it is saved


@pytest.mark.parametrize("action", ["stop", "disable", "end", "disconnect", "pause", "skip"])
def test_a_start_that_waits_for_the_disk_is_cancelled_and_leaves_no_trial(workstation, action):
    runner, disk = (
        SessionRunner(workstation, Plan("One", (Step("V shape", 1, 1),))),
        threading.Event(),
    )
    workstation.store.start_queue()
    workstation.store.queue.write("slow", lambda: disk.wait(30))
    bench = workstation.runtime
    tick_until(runner, lambda _: workstation.trial_log.starting)
    getattr(runner if action in ("pause", "skip") else workstation, action)()
    if action == "stop":
        workstation.reset()
        workstation.enable()
    disk.set()
    for _ in range(2):
        assert workstation.store.queue.wait(30)
        view = tick(runner)
    workstation.store.stop_queue()
    assert view.status is {"pause": RunnerState.PAUSED, "skip": RunnerState.FINISHED}.get(
        action, RunnerState.HALTED
    )
    assert (bench.begun, rows(workstation)) == ([], 0)


def test_another_subject_can_be_chosen_the_moment_that_a_trial_has_ended(workstation):
    workstation.start(reaching(workstation))
    workstation.store.start_queue()
    disk = threading.Event()
    workstation.store.queue.write("slow", lambda: disk.wait(30))
    workstation.end()
    assert workstation.poll().finished
    with pytest.raises(StorageError, match="still being stored"):
        workstation.start(reaching(workstation))
    disk.set()
    workstation.select(None)
    workstation.store.stop_queue()
    assert [trial.status for trial in workstation.poll().stored] == ["stopped"]
