"""Brachia: a workstation for upper-limb robotic rehabilitation.

The API uses metres, radians and seconds. The body frame has x to the subject's right,
y forward and z up.
"""

from brachia.version import __version__

__all__ = ["__version__"]
