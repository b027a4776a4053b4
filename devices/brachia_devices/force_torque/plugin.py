"""What the entry point names."""

from brachia.control import Plugin, Role
from brachia_devices.force_torque.jr3_driver import Jr3Driver
from brachia_devices.force_torque.jr3_simulator import Jr3Simulator
from brachia_devices.force_torque.netft_driver import NetFtDriver
from brachia_devices.force_torque.netft_simulator import NetFtSimulator
from brachia_devices.force_torque.settings import Jr3Settings, NetFtSettings

ROLES = frozenset({Role.HAND_WRENCH})
JR3 = Plugin("JR3 force sensor", ROLES, Jr3Settings, Jr3Driver, Jr3Simulator)
NETFT = Plugin("ATI Net F/T force sensor", ROLES, NetFtSettings, NetFtDriver, NetFtSimulator)
