"""The installed device plugins."""

from functools import cache

from brachia.errors import DeviceError
from brachia.plugins.plugin import Plugin
from brachia.signals.catalogue import Catalogue, discover


@cache
def installed() -> Catalogue[Plugin]:
    """Index it by name. `plugins` has them all, and `failures` why any other did not load."""
    return discover(
        "brachia.devices",
        "plugin",
        "brachia.control.Plugin",
        lambda item: isinstance(item, Plugin),
        DeviceError,
    )
