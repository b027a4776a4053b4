"""A Stäubli RX90 or TX90 with a handle, over simple_message on TCP. Never tried on hardware."""

from brachia_devices.staubli.plugin import PLUGIN

__all__ = ["PLUGIN"]
