"""Device roles, controllers, safety and the real-time loop.

What a plugin needs is here and in `contract`. The other modules are the workstation's own.
"""

from brachia.control.plugins.catalogue import installed
from brachia.control.plugins.listening import next_place
from brachia.control.plugins.procedure import Procedure, ProcedureRun
from brachia.control.plugins.roles import (
    FIELDS,
    Command,
    DeviceSettings,
    Driver,
    Handle,
    Plugin,
    Role,
    Sample,
)
from brachia.control.plugins.simulation import STEP, Simulator, Stage, Wearer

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
