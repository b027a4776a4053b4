"""A seven-joint exoskeleton of the EXO-UL7's class, over UDP. Never tried on hardware."""

from brachia_devices.exoskeleton.plugin import PLUGIN

__all__ = ["PLUGIN"]
