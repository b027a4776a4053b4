"""Force sensors under a robot's handle. Never tried on hardware."""

from brachia_devices.force_torque.plugin import JR3, NETFT

__all__ = ["JR3", "NETFT"]
