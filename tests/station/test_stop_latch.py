"""Only Reset clears a stop."""

from dataclasses import replace

import pytest

from brachia.control.loop import ControlLoop
from brachia.control.safety.limits import SafetyLimits
from brachia.control.safety.supervisor import State
from brachia.errors import DeviceError
from brachia.station.benches.lockstep import LockstepBench
from brachia.station.demo import DEMO
from brachia.station.unattended import await_state
from tests.benches import ready_station


class LaggingBench(LockstepBench):
    """As in real time, a snapshot was asked for before the orders that it arrives after."""

    def __init__(self, plan):
        super().__init__(plan)
        self.on_its_way, self.dead = super().poll(), False

    def poll(self, wait=0.0):
        if self.dead:
            self.close("")
            raise DeviceError("The control process ended.")
        snapshot, self.on_its_way = self.on_its_way, super().poll()
        return snapshot


def dies(station):
    station.bench.dead = True
    station.poll()
    station.connect()


CHANGES = {
    "connect": lambda station: station.connect(),
    "disconnect": lambda station: (station.disconnect(), station.connect()),
    "subject": lambda station: station.select(station.store.save_subject(replace(DEMO, mass=90))),
    "person": lambda station: station.simulate_as("weak"),
    "limits": lambda station: station.save_limits(SafetyLimits(force=30)),
    "death": dies,
}


def states(station, polls=4):
    seen = {(station.snapshot.state, station.snapshot.reason)}
    for _ in range(polls):
        station.poll()
        seen.add((station.snapshot.state, station.snapshot.reason))
    return seen


@pytest.mark.parametrize("confirmed", [True, False])
@pytest.mark.parametrize("change", CHANGES)
def test_a_stop_and_its_reason_outlast_the_connection(change, confirmed):
    with ready_station(bench=LaggingBench, enabled=False) as station:
        before = station.bench
        station.stop("A spasm.")
        if confirmed:
            await_state(station, State.STOPPED)
        CHANGES[change](station)
        assert station.bench is not before
        station.enable()
        assert states(station) == {(State.STOPPED, "A spasm.")}
        assert station.bench.loop.supervisor.state is State.STOPPED
        station.reset()
        states(station)
        assert (station.snapshot.state, station.stop_reason) == (State.WATCHING, "")


def test_a_stop_by_the_loop_that_no_poll_has_told_of_is_kept():
    with ready_station(bench=LaggingBench) as station:
        station.bench.order(ControlLoop.stop, "A force passed the limit.")
        station.connect()
        assert states(station) == {(State.STOPPED, "A force passed the limit.")}


def test_the_loops_own_earlier_reason_wins():
    with ready_station(bench=LaggingBench) as station:
        station.bench.order(ControlLoop.stop, "A force passed the limit.")
        station.stop()
        await_state(station, State.STOPPED)
        assert station.stop_reason == "A force passed the limit."


@pytest.mark.parametrize("enabled", [True, False])
def test_a_lost_loop_is_a_stop_if_it_had_power_and_connecting_again_is_none(enabled):
    with ready_station(bench=LaggingBench, enabled=enabled) as station:
        dies(station)
        assert station.stop_reason == "The control process ended." * enabled
        station.reset()
        station.connect()
        states(station)
        assert station.snapshot.state is State.WATCHING
