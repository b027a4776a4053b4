from brachia.control import Plugin, Role
from brachia_devices.pointer.driver import PointerDriver, PointerSettings
from brachia_devices.pointer.simulator import PointerSimulator

PLUGIN = Plugin(
    "Pointer", frozenset({Role.POINTER}), PointerSettings, PointerDriver, PointerSimulator
)
