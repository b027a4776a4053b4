"""Brachia's own control cycle on your robot, one millisecond at a time."""

from brachia.runtime.stepped_trial import SteppedTrial

__all__ = ["SteppedTrial"]
