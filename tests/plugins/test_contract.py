import time
from dataclasses import replace

import pytest
from pydantic import Field

from brachia.control import installed
from brachia.control.contract import CHECKS, ContractError, check_plugin
from brachia_devices.force_torque import NETFT
from brachia_devices.force_torque.netft_driver import NetFtDriver


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("name", [*installed().plugins, *installed().failures])
def test_every_installed_plugin_keeps_the_contract(name, check):
    check(installed()[name])


def spoilt(change):
    """The Net F/T plugin, with a driver that passes its samples through `change`."""

    class Spoilt(NetFtDriver):
        last = ()

        def read(self, now):
            samples = super().read(now)
            self.last = samples or self.last
            return change(self, now, samples)

    return replace(NETFT, driver=Spoilt)


def each(**changes):
    return spoilt(
        lambda driver, now, samples: [
            sample._replace(**{name: new(sample) for name, new in changes.items()})
            for sample in samples
        ]
    )


def waits(driver, now, samples):
    time.sleep(0 if driver.patience else 0.003)
    return samples


def repeats(driver, now, samples):
    return driver.last if now > 0.15 else samples


def crashes(driver, now, samples):
    if now > 0.15:
        raise OSError("gone")
    return samples


class Untitled(NETFT.settings):
    gain: float = 1.0


class Addressed(NETFT.settings):
    host: str = Field("127.0.0.1", title="Address")


BREACHES = {
    "gain a title": replace(NETFT, settings=Untitled),
    "host defaults to": replace(NETFT, settings=Addressed),
    "6 values": each(values=lambda sample: sample.values[:3]),
    "rose by 0": each(sequence=lambda sample: 1),
    "both in seconds": each(device_time=lambda sample: 1000 * sample.device_time),
    "Two runs differ": each(values=lambda sample: (time.time(),) * 6),
    "Too few samples": spoilt(lambda driver, now, samples: []),
    "waits for a silent": spoilt(waits),
    "Repeat none": spoilt(repeats),
    "Raise DeviceError": spoilt(crashes),
}


@pytest.mark.parametrize("words", BREACHES)
def test_a_breach_is_caught_and_named(words):
    with pytest.raises(ContractError, match=words):
        check_plugin(BREACHES[words])
