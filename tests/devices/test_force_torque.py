import numpy as np
import pytest

from brachia.control.contract import simulated
from brachia.errors import InputError
from brachia.signals.settings import checked
from brachia_devices.force_torque import JR3, NETFT

both_sensors = pytest.mark.parametrize("plugin", [JR3, NETFT], ids=["jr3", "netft"])


def leaned_on(pair, wrench):
    pair.stage.simulators.pop("person", None)
    pair.stage.handle_wrench = wrench
    while not pair.run(0.05):
        assert pair.stage.now < 2
    return np.array([sample.values for sample in pair.run(0.3)])


@both_sensors
def test_the_simulator_adds_bias_and_noise_to_the_handle_s_wrench(plugin):
    wrench = [10, -20, 30, 0.5, -1, 1.5]
    with simulated(plugin, reversed_axes="fy, tx") as pair:
        rest, loaded = leaned_on(pair, [0] * 6), leaned_on(pair, wrench)
    assert loaded.mean(axis=0) - rest.mean(axis=0) == pytest.approx(wrench, abs=0.03)
    assert 0.1 < np.abs(rest.mean(axis=0)).max() < 2
    assert 0.02 < rest[:, 0].std() < 0.08


@both_sensors
def test_saturation_is_a_fault_while_it_lasts(plugin):
    with simulated(plugin) as pair:
        assert leaned_on(pair, [-500, 0, 0, 0, 0, 0])[:, 0].min() >= -200
        assert "saturated" in pair.driver.fault
        leaned_on(pair, [0] * 6)
        assert not pair.driver.fault


def test_an_unknown_axis_is_refused():
    with pytest.raises(InputError, match="Reversed axes: 'mz' is no axis"):
        checked(JR3.settings, {"reversed_axes": "fx mz"})


def test_a_stored_setting_that_has_no_use_is_accepted_and_not_offered():
    assert checked(JR3.settings, {"counts_samples": False}) == JR3.settings()
    assert "counts_samples" not in JR3.settings.model_json_schema()["properties"]
