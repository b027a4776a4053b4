"""All that a device brings."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from brachia.plugins.driver import Driver
from brachia.plugins.procedure import Procedure
from brachia.plugins.roles import Role
from brachia.plugins.simulation import Simulator, Stage
from brachia.plugins.streams import StreamBrowser
from brachia.signals.settings import DeviceSettings


@dataclass(frozen=True)
class Plugin:
    """The object that an entry point in the group `brachia.devices` names.

    Args:
        title: The device's name in the window.
        roles: What it gives and takes.
        settings: Its `DeviceSettings` class.
        driver: Makes its `Driver` from the settings.
        simulator: Makes its `Simulator` from a `Stage` and the settings.
        procedure: A guided calibration for the Devices panel to offer, or None.
        browser: For a device that is one of several streams, how the Devices panel finds them.
    """

    title: str
    roles: frozenset[Role]
    settings: type[DeviceSettings]
    driver: Callable[[Any], Driver]
    simulator: Callable[[Stage, Any], Simulator]
    procedure: Procedure | None = None
    browser: StreamBrowser | None = None
