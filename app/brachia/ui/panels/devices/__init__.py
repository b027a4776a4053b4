"""The Devices panel and its parts."""

from brachia.ui.panels.devices.panel import DevicesPanel

__all__ = ["DevicesPanel"]
