"""The promised names for writing a device plugin. `contract` has those for checking one."""

from brachia.plugins.catalogue import installed
from brachia.plugins.listening import next_place
from brachia.plugins.procedure import Procedure, ProcedureRun
from brachia.plugins.roles import (
    FIELDS,
    Command,
    DeviceSettings,
    Driver,
    Handle,
    Plugin,
    Role,
    Sample,
)
from brachia.plugins.simulation import STEP, Simulator, Stage, Wearer

__all__ = [
    "FIELDS",
    "STEP",
    "Command",
    "DeviceSettings",
    "Driver",
    "Handle",
    "Plugin",
    "Procedure",
    "ProcedureRun",
    "Role",
    "Sample",
    "Simulator",
    "Stage",
    "Wearer",
    "installed",
    "next_place",
]
