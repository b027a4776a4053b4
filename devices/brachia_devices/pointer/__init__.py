"""A mouse, a pen or a touch screen, whose events the window passes on."""

from brachia_devices.pointer.plugin import PLUGIN

__all__ = ["PLUGIN"]
