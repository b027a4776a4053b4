"""What the entry point names."""

from brachia.control import Plugin, Role
from brachia.plugins.streams import StreamBrowser
from brachia_devices.lsl.browsing import find_streams, listen
from brachia_devices.lsl.driver import LslDriver
from brachia_devices.lsl.settings import Settings
from brachia_devices.lsl.simulator import LslSimulator

PLUGIN = Plugin(
    "Lab Streaming Layer",
    frozenset({Role.BODY_POINTS}),
    Settings,
    LslDriver,
    LslSimulator,
    browser=StreamBrowser(find_streams, listen),
)
