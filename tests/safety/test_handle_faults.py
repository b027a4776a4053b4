"""Each fault in mid-movement: the robot stands, the data is kept, and the cause is told."""

import math

import numpy as np
import pytest

from brachia.control import Role
from brachia.errors import DeviceError
from brachia.safety.supervisor import State
from brachia.sessions.unattended import await_state, await_trial
from tests.handle_bench import handle_workstation, run, short_reach, speed

WITHIN = 0.05  # s from the missed deadline
STILL = 0.002  # m/s


def unplugged(robot, stage):
    robot.close()


def silent(robot, stage):
    robot.send = lambda frames: None


def deaf(robot, stage):
    robot.motion.channel.send = lambda reply: None


def garbage(robot, stage):
    robot.send(bytes(range(200, 256)) * 2)


def not_a_number(robot, stage):
    topic = robot._topic

    def spoilt(kind, layout, *body):
        return topic(kind, layout, *((*body[:4], math.nan, *body[5:]) if kind != 13 else body))

    robot._topic = spoilt


def e_stop(robot, stage):
    robot.e_stopped = True


def saturated(robot, stage):
    stage.simulators["jr3"].gauge.bias[0] = 1000


def sensor_unplugged(robot, stage):
    stage.simulators["jr3"].close()


def accelerometers_silent(robot, stage):
    stage.simulators["adxl202"].ends[1].send = lambda data: None


def spasm(robot, stage):
    robot.person.data.body("hand").xfrc_applied[:3] = (0, -60, 0)


def frozen_window(robot, stage):
    """Nothing is done to the devices: the test stops polling."""


def moving(workstation, robot, server):
    stock = server == "stock"
    task = short_reach(robot, (0, 0.05, 0.25), led=stock)
    workstation.start(task, "guided" if stock else "transparent")
    workstation.hold(True)
    for _ in range(100):
        if not workstation.poll().finished and speed(robot) > 0.05:
            return
    pytest.fail("the handle never moved")


# The deadline is when the fault could first be known: a sample's period, or a limit's own time.
@pytest.mark.parametrize(
    ("server", "fault", "deadline", "words"),
    [
        ("velocity", unplugged, 0, "Check the cable"),
        ("stock", unplugged, 0, "Check the cable"),
        ("velocity", silent, 0.004, "Stäubli robot has gone silent"),
        ("stock", silent, 0.02, "Stäubli robot has gone silent"),
        ("velocity", deaf, 0.04, "Restart its server"),
        ("stock", garbage, 0, "connect again"),
        ("velocity", not_a_number, 0.004, "not a number"),
        ("velocity", e_stop, 0, "emergency stop"),
        ("stock", e_stop, 0.1, "emergency stop"),  # only its status tells, and clears no queue
        ("velocity", saturated, 0.004, "saturated"),
        ("stock", sensor_unplugged, 0.004, "JR3"),
        ("velocity", accelerometers_silent, 0.01, "board 2"),
        ("velocity", spasm, 0.02, "spasm"),
        ("stock", spasm, 0.02, "spasm"),
        ("stock", frozen_window, 1.0, "window stopped answering"),
    ],
)
def test_a_fault_stops_the_robot(server, fault, deadline, words):
    with handle_workstation(server) as (workstation, robot):
        moving(workstation, robot, server)
        bench, played = (
            workstation.runtime,
            workstation.runtime.stage.now - workstation.runtime.loop.run.began,
        )
        fault(robot, bench.stage)
        bench.advance(deadline + WITHIN)
        assert speed(robot) < STILL
        assert not robot.server.queue
        assert not robot.server.servoing
        trial = await_trial(workstation)
        assert (trial.status, workstation.snapshot.state) == ("stopped", State.STOPPED)
        assert words in trial.reason
        assert workstation.store.recording(trial).streams[Role.HAND_POSE].time[-1] > played - 0.021
        workstation.enable()
        assert "press Reset" in workstation.poll().problems[0]
        assert speed(robot) < STILL


def test_nothing_restarts_when_the_fault_has_gone():
    with handle_workstation() as (workstation, robot):
        moving(workstation, robot, "velocity")
        robot.e_stopped = True
        await_trial(workstation)
        run(workstation, 0.12)
        workstation.reset()
        run(workstation, 0.02)
        workstation.enable()
        assert "emergency stop is pressed" in workstation.poll().problems[0]
        robot.e_stopped = False
        run(workstation, 0.14)
        assert (workstation.snapshot.state, robot.server.servoing) == (State.WATCHING, False)
        with pytest.raises(DeviceError, match="Press Enable"):
            workstation.start(short_reach(robot))
        workstation.enable()
        await_state(workstation, State.ENABLED)
        assert robot.server.servoing


def test_frames_in_pieces_change_nothing(rng):
    with handle_workstation() as (workstation, robot):
        send, held = robot.send, bytearray()

        def in_pieces(frames):
            held.extend(frames)
            cut = len(held) - int(rng.integers(0, 140))
            send(bytes(held[:cut]))
            del held[:cut]

        robot.send = in_pieces
        moving(workstation, robot, "velocity")
        health = workstation.snapshot.health[0]
        assert (workstation.snapshot.state, health.lost, health.rejected) == (State.ENABLED, 0, 0)


@pytest.mark.parametrize(("server", "most"), [("velocity", 0.004), ("stock", 0.02)])
def test_a_frozen_control_process_leaves_little_movement(server, most):
    with handle_workstation(server) as (workstation, robot):
        moving(workstation, robot, server)
        before = robot.person.palm
        for _ in range(400):
            workstation.runtime.stage.step()
        assert speed(robot) < STILL
        assert np.linalg.norm(robot.person.palm - before) < most
