"""What keeps a trial from starting, before anything is stored or moves."""

import threading
from dataclasses import replace
from math import inf, nan, radians

import pytest

from brachia.calibration import JointRange
from brachia.control.guidance import Mode
from brachia.errors import DeviceError, InputError, StorageError
from brachia.game.plan import Plan, Step
from brachia.records.drafts import keep_draft
from brachia.records.sessions import Sessions
from brachia.station.runners.runner import Status
from brachia.station.runners.session import SessionRunner
from tests.benches import reaching
from tests.station.scripted import scripted_station, tick, tick_until


@pytest.fixture
def station():
    with scripted_station() as station:
        yield station


def rows(station):
    with station.store.transaction() as db:
        return db.execute("SELECT count(*) FROM trials").fetchone()[0]


@pytest.mark.parametrize("mode", [Mode.GUIDED, Mode.AS_NEEDED])
def test_a_speed_beyond_the_limit_is_refused_by_name(station, mode):
    for speed in (0.225, 0, -0.1, nan, inf):
        with pytest.raises(InputError, match="limit of 150 mm/s"):
            station.start(reaching(station), mode, speed=speed)
    plan, sessions = (
        Plan("Fast", (Step("V shape", mode=mode, speed=0.225),)),
        Sessions(station.store),
    )
    sessions.save_plan(plan)
    with pytest.raises(InputError, match=r"Exercise 1, V shape.*150 mm/s, not 225"):
        SessionRunner(station, sessions.plans()[0])
    assert (rows(station), sessions.of(station.subject), station.bench.begun) == (0, [], [])


def test_the_speed_does_not_matter_when_the_robot_does_not_lead(station):
    tick_until(SessionRunner(station, Plan("Alone", (Step("V shape", 1, 1, speed=0.225),))))


def test_a_limit_lowered_during_a_session_halts_it(station):
    runner = SessionRunner(station, Plan("Led", (Step("V shape", mode=Mode.GUIDED),)))
    station.limits = station.limits.model_copy(update={"guided_speed": 0.03})
    assert "limit of 30 mm/s" in tick_until(runner, Status.HALTED).problem
    assert not rows(station)


def test_a_narrower_passive_range_that_is_not_saved_refuses_help_and_power(station):
    draft = station.calibration.with_range(2, "passive", JointRange(0, radians(20)))
    keep_draft(station.store, station.subject, draft)
    for action in (station.enable, lambda: station.start(reaching(station), Mode.GUIDED)):
        with pytest.raises(DeviceError, match="shoulder flexion, 0° to 20°, is entered and not"):
            action()
    station.save_calibration(draft)
    station.enable()
    keep_draft(station.store, station.subject, replace(draft, passive=(None,) * 9))
    station.enable()  # a wider draft changes nothing until it is saved


@pytest.mark.parametrize("action", ["stop", "disable", "end", "disconnect", "pause", "skip"])
def test_a_start_that_waits_for_the_disk_is_cancelled_and_leaves_no_trial(station, action):
    runner, disk = SessionRunner(station, Plan("One", (Step("V shape", 1, 1),))), threading.Event()
    station.store.start_queue()
    station.store.queue.write("slow", lambda: disk.wait(30))
    bench = station.bench
    tick_until(runner, lambda _: station.trial_log.starting)
    getattr(runner if action in ("pause", "skip") else station, action)()
    if action == "stop":
        station.reset()
        station.enable()
    disk.set()
    for _ in range(2):
        assert station.store.queue.wait(30)
        view = tick(runner)
    station.store.stop_queue()
    assert view.status is {"pause": Status.PAUSED, "skip": Status.FINISHED}.get(
        action, Status.HALTED
    )
    assert (bench.begun, rows(station)) == ([], 0)


def test_another_subject_can_be_chosen_the_moment_that_a_trial_has_ended(station):
    station.start(reaching(station))
    station.store.start_queue()
    disk = threading.Event()
    station.store.queue.write("slow", lambda: disk.wait(30))
    station.end()
    assert station.poll().finished
    with pytest.raises(StorageError, match="still being stored"):
        station.start(reaching(station))
    disk.set()
    station.select(None)
    station.store.stop_queue()
    assert [trial.status for trial in station.poll().stored] == ["stopped"]
