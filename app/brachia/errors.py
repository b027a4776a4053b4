"""Errors whose message is fit to show a user: it names the cause and the mend."""

__all__ = [
    "BrachiaError",
    "DeviceError",
    "InputError",
    "SingularPoseWarning",
    "StorageError",
    "UnreachablePoseError",
]


class BrachiaError(Exception):
    """Base of every error that Brachia raises on purpose."""


class InputError(BrachiaError, ValueError):
    """A value or a file cannot be used."""


class UnreachablePoseError(InputError):
    """The wrist is farther from the shoulder, or nearer, than the arm allows."""


class DeviceError(BrachiaError):
    """A device, its simulator or the control loop cannot do what was asked."""


class StorageError(BrachiaError):
    """The data folder cannot be read or written."""


class SingularPoseWarning(UserWarning):
    """Many joint angles give this pose, and one set was picked."""
