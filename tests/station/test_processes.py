"""The bench in real time, in processes of its own."""

import multiprocessing
import os
import signal
import socket
import time

import pytest

from brachia.control.guidance import Mode
from brachia.control.safety.supervisor import State
from brachia.errors import DeviceError
from brachia.records.store import Store
from brachia.station.benches.bench import BenchChoice
from brachia.station.benches.processes import ProcessBench
from brachia.station.station import Station
from brachia.station.unattended import await_state, await_trial
from tests.benches import reaching, ready_station


@pytest.fixture
def station():
    with ready_station(bench=ProcessBench) as station:
        station.start(reaching(station, rounds=20), Mode.GUIDED)
        station.hold(True)
        while len(station.history) < 120:
            station.poll(0.01)
        yield station
    assert not multiprocessing.active_children()


def kept(station, trial):
    return len(station.store.recording(trial).streams["joints"])


def test_a_killed_control_process_is_reported_and_its_trial_is_kept(station):
    processes = station.bench.processes
    assert os.getpid() not in {process.pid for process in processes.values()}
    processes["control"].kill()
    trial = await_trial(station)
    assert (trial.status, station.bench) == ("interrupted", None)
    assert "Connect again" in trial.reason
    assert kept(station, trial) > 300


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot suspend a process by signal")
def test_a_frozen_simulator_is_silence_and_thawing_it_restarts_nothing(station):
    stage = station.bench.processes["stage"].pid
    os.kill(stage, signal.SIGSTOP)
    trial = await_trial(station)
    os.kill(stage, signal.SIGCONT)
    while not station.snapshot.health[0].live:
        station.poll(0.01)
    assert "silent" in trial.reason
    assert station.snapshot.state is State.STOPPED


def test_a_frozen_window_stops_the_robot(station):
    time.sleep(station.limits.heartbeat + 0.7)
    assert "window stopped answering" in await_trial(station).reason


def test_a_dead_window_ends_both_processes_and_closes_the_recording(station):
    bench, trial = station.bench, station.trial
    bench._line.flush()
    with socket.socket(fileno=os.dup(bench._line._connection.fileno())) as end:
        end.shutdown(socket.SHUT_RDWR)
    for process in bench.processes.values():
        process.join(30)
        assert process.exitcode == 0
    assert station.store.recording(trial).end["status"] == "interrupted"


def test_disconnecting_ends_the_trial_in_good_order(station):
    station.disconnect("The window was closed.")
    [(trial, _)] = station.poll().finished
    assert (trial.status, trial.reason) == ("stopped", "The window was closed.")
    assert not station.store.recording(trial).damage


def test_a_real_device_has_no_default_address():
    station = Station(Store())
    station.connect(BenchChoice(simulated=False))
    with pytest.raises(DeviceError, match="has no address"):
        await_state(station, State.WATCHING)
    assert not multiprocessing.active_children()
