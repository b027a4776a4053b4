"""Only Reset clears a stop."""

from dataclasses import replace

import pytest

from brachia.errors import DeviceError
from brachia.runtime.loop import ControlLoop
from brachia.runtime.virtual_time import LockstepRuntime
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.sessions.unattended import await_state
from brachia.signals.limits import SafetyLimits
from tests.workstations import ready_workstation


class LaggingBench(LockstepRuntime):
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


def dies(workstation):
    workstation.runtime.dead = True
    workstation.poll()
    workstation.connect()


CHANGES = {
    "connect": lambda workstation: workstation.connect(),
    "disconnect": lambda workstation: (workstation.disconnect(), workstation.connect()),
    "subject": lambda workstation: workstation.select(
        workstation.store.save_subject(replace(DEMO, mass=90))
    ),
    "person": lambda workstation: workstation.simulate_as("weak"),
    "limits": lambda workstation: workstation.save_limits(SafetyLimits(force=30)),
    "death": dies,
}


def states(workstation, polls=4):
    seen = {(workstation.snapshot.state, workstation.snapshot.reason)}
    for _ in range(polls):
        workstation.poll()
        seen.add((workstation.snapshot.state, workstation.snapshot.reason))
    return seen


@pytest.mark.parametrize("confirmed", [True, False])
@pytest.mark.parametrize("change", CHANGES)
def test_a_stop_and_its_reason_outlast_the_connection(change, confirmed):
    with ready_workstation(bench=LaggingBench, enabled=False) as workstation:
        before = workstation.runtime
        workstation.stop("A spasm.")
        if confirmed:
            await_state(workstation, State.STOPPED)
        CHANGES[change](workstation)
        assert workstation.runtime is not before
        workstation.enable()
        assert states(workstation) == {(State.STOPPED, "A spasm.")}
        assert workstation.runtime.loop.supervisor.state is State.STOPPED
        workstation.reset()
        states(workstation)
        assert (workstation.snapshot.state, workstation.stop_reason) == (State.WATCHING, "")


def test_a_stop_by_the_loop_that_no_poll_has_told_of_is_kept():
    with ready_workstation(bench=LaggingBench) as workstation:
        workstation.runtime.order(ControlLoop.stop, "A force passed the limit.")
        workstation.connect()
        assert states(workstation) == {(State.STOPPED, "A force passed the limit.")}


def test_the_loops_own_earlier_reason_wins():
    with ready_workstation(bench=LaggingBench) as workstation:
        workstation.runtime.order(ControlLoop.stop, "A force passed the limit.")
        workstation.stop()
        await_state(workstation, State.STOPPED)
        assert workstation.stop_reason == "A force passed the limit."


@pytest.mark.parametrize("enabled", [True, False])
def test_a_lost_loop_is_a_stop_if_it_had_power_and_connecting_again_is_none(enabled):
    with ready_workstation(bench=LaggingBench, enabled=enabled) as workstation:
        dies(workstation)
        assert workstation.stop_reason == "The control process ended." * enabled
        workstation.reset()
        workstation.connect()
        states(workstation)
        assert workstation.snapshot.state is State.WATCHING
