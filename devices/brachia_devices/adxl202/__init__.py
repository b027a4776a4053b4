"""Two ADXL202 evaluation boards, on serial ports. Never tried on hardware."""

from brachia_devices.adxl202.plugin import PLUGIN

__all__ = ["PLUGIN"]
