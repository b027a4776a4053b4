"""Our own simulators, reached as "Real devices", and the difficulty that is earned on them."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

from brachia.calibration import Calibration
from brachia.plugins.catalogue import installed
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions, Tally
from brachia.records.store import Store
from brachia.runtime import running_simulators
from brachia.runtime.assembly import BenchChoice, BenchPlan, stage_settings
from brachia.runtime.running_simulators import Announcement, simulated_devices
from brachia.runtime.virtual_time import LockstepRuntime
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.sessions.therapy import SessionRunner
from brachia.sessions.unattended import await_state, await_trial
from brachia.sessions.workstation import Workstation
from tests.clinic import add_trial
from tests.workstations import reaching


def settings(plugin, **values):
    return {plugin: installed()[plugin].settings(**values)}


def test_only_the_simulators_own_place_is_marked_and_only_while_it_runs():
    announcement = Announcement(settings("exoskeleton", host="127.0.0.1", port=25017))
    chosen = settings("exoskeleton", host="localhost", port=25017)
    assert simulated_devices(chosen) == ["exoskeleton"]
    assert not simulated_devices(settings("exoskeleton", host="127.0.0.1", port=25018))
    assert not simulated_devices(settings("exoskeleton", host="127.0.0.2", port=25017))
    assert not simulated_devices(settings("netft", host="127.0.0.1", port=25017))
    announcement.withdraw()
    assert not simulated_devices(chosen)


@pytest.mark.parametrize("place", [[], ["--pty"]][: 1 + (sys.platform != "win32")])
def test_a_simulator_that_was_killed_marks_nothing(place):
    command = [sys.executable, "-m", "brachia", "simulate", "jr3", "--json", *place]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            chosen = settings("jr3", **json.loads(process.stdout.readline()))
            assert simulated_devices(chosen) == ["jr3"]
        finally:
            process.kill()
    assert not simulated_devices(chosen)
    port = json.dumps(chosen["jr3"].port)
    assert not any(port in path.read_text() for path in running_simulators.folder().glob("*.json"))


def test_another_brachias_stage_records_simulated_trials():
    other = LockstepRuntime(BenchPlan(BenchChoice(), Calibration("right", DEMO.segments)))
    devices = {name: each.model_dump() for name, each in stage_settings(other.stage).items()}
    workstation = Workstation(Store(), lambda plan: other)
    workstation.select(workstation.store.save_subject(DEMO))
    workstation.save_choice(BenchChoice(devices, simulated=False))
    try:
        workstation.connect()
        assert workstation.simulated
        await_state(workstation, State.WATCHING)
        workstation.start(reaching(workstation))
        workstation.poll()
        workstation.end()
        trial = await_trial(workstation)
    finally:
        workstation.disconnect()
    assert trial.simulated
    assert workstation.store.recording(trial).setup["simulated"] is True
    assert not workstation.simulated


def test_difficulty_stays_with_its_bench_and_arm_even_within_a_session():
    workstation = Workstation(store := Store())
    workstation.select(subject := store.save_subject(DEMO))
    plan, sessions = Plan("Lines", (Step("V shape"),)), Sessions(store)
    trial = add_trial(store, subject, "V shape", simulated=True)
    sessions.save_set(sessions.begin(subject, plan), trial, 0.8, 0.9, Tally())
    runner = SessionRunner(workstation, plan)
    assert runner.difficulty == 0.9
    runner.difficulty = 1.0
    workstation.save_choice(BenchChoice(simulated=False))
    assert runner.difficulty == 0.5
    workstation.save_choice(BenchChoice({"staubli": {}, "jr3": {}, "adxl202": {}}))
    assert runner.difficulty == 0.5
    assert sessions.last_difficulty(replace(subject, side="left"), "V shape", True) is None
