"""What the entry point names."""

from brachia.control import Plugin, Role
from brachia_devices.adxl202.driver import AdxlDriver
from brachia_devices.adxl202.procedure import PROCEDURE
from brachia_devices.adxl202.settings import Settings
from brachia_devices.adxl202.simulator import AdxlSimulator

PLUGIN = Plugin(
    "ADXL202 accelerometers",
    frozenset({Role.ACCELERATION}),
    Settings,
    AdxlDriver,
    AdxlSimulator,
    PROCEDURE,
)
