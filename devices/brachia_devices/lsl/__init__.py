"""Any motion-capture system that publishes through Lab Streaming Layer. Never tried on hardware."""

from brachia_devices.lsl.plugin import PLUGIN

__all__ = ["PLUGIN"]
