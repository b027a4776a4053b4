"""The driver and the simulated controller, over loopback."""

from contextlib import closing

import numpy as np
import pytest

from brachia.control import Command, Stage, Wearer
from brachia.control.contract import simulated
from brachia.errors import DeviceError
from brachia_devices.staubli import PLUGIN
from brachia_devices.staubli.settings import Settings
from brachia_devices.staubli.simulator import HOME

FORK = {"byte_order": "big", "long_status": True, "speed_in_percent": True, "model": "TX90"}


def drive(trial, seconds, command=lambda elapsed: None):
    samples = []
    for step in range(round(seconds * 1000)):
        trial.stage.step()
        samples += trial.driver.read(trial.stage.now)
        trial.driver.write(trial.stage.now, command(step / 1000))
    return samples


def wait(stage, seconds):
    for _ in range(round(seconds * 1000)):
        stage.step()


@pytest.mark.parametrize("settings", [{}, FORK])
def test_a_twist_moves_the_handle_at_that_speed(settings):
    with simulated(PLUGIN, **settings) as trial:
        assert not drive(trial, 1.0)  # the state starts a second after connecting
        drive(trial, 0.15)
        samples = drive(trial, 0.3, lambda _: Command(twist=(0.1, 0, -0.05, 0, 0, 0)))
    assert len(samples) == 75
    first, last = samples[25], samples[-1]
    rates = np.subtract(last.values, first.values) / (last.device_time - first.device_time)
    assert rates == pytest.approx([0.1, 0, -0.05] + [0] * 9, abs=0.003)


@pytest.mark.parametrize("settings", [{}, FORK])
def test_waypoints_are_followed_with_few_points_ahead(settings):
    with simulated(PLUGIN, server="stock", **settings) as trial:
        start, queued = np.array(drive(trial, 1.15)[-1].values), []

        def rising(elapsed):
            queued.append(len(trial.simulator.server.queue))
            return Command(waypoint=tuple(start + 0.1 * elapsed * np.eye(12)[2]))

        samples = drive(trial, 1.2, rising)
        time, height = np.array([(each.device_time, each.values[2]) for each in samples]).T
        assert (np.diff(height) / np.diff(time)).max() == pytest.approx(0.1, 0.03)
        assert height[-1] - np.interp(time[-1] - 0.6, time, height) > 0.7 * 0.1 * 0.6
        assert max(queued) <= 2
        stopped = drive(trial, 0.2)[-1]
        assert stopped.values[2] - samples[-1].values[2] < 0.003


def test_a_path_out_of_the_robots_reach_is_refused():
    with simulated(PLUGIN, server="stock") as trial:
        far = np.array(drive(trial, 1.15)[-1].values) - np.eye(12)[1]
        drive(trial, 0.1, lambda _: Command(waypoint=tuple(far)))
        assert "Move the targets" in trial.driver.fault
        assert trial.simulator.server.joints == pytest.approx(HOME)


def test_a_stall_of_our_own_is_not_taken_for_an_unanswered_command():
    with simulated(PLUGIN) as trial:
        drive(trial, 1.15)
        wait(trial.stage, 0.1)
        trial.driver.write(trial.stage.now, Command(twist=(0.0,) * 6))
        assert trial.driver.read(trial.stage.now)


def test_the_wrong_server_is_named():
    with closing(Stage(Wearer())) as stage:
        stock = stage.simulators["staubli"] = PLUGIN.simulator(stage, Settings(server="stock"))
        with closing(
            PLUGIN.driver(stock.settings.model_copy(update={"server": "velocity"}))
        ) as ours:
            wait(stage, 1.2)
            assert not ours.read(stage.now)
            assert "looks like the stock server" in ours.rejection


def test_there_is_no_default_address():
    with pytest.raises(DeviceError, match="no address"):
        PLUGIN.driver(Settings())
