"""Find the installed device plugins, ours and anyone else's alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from brachia.errors import DeviceError, InputError
from brachia.plugins.roles import Plugin

GROUP = "brachia.devices"
Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True)
class Catalogue:
    plugins: dict[str, Plugin]
    failures: dict[str, str]  # why each of the others did not load

    def __getitem__(self, name: str) -> Plugin:
        if name in self.failures:
            raise DeviceError(f"The plugin {name} did not load: {self.failures[name]}")
        if name not in self.plugins:
            raise DeviceError(
                f"No plugin is called {name!r}. Install it, or choose from: "
                f"{', '.join(self.plugins)}."
            )
        return self.plugins[name]


@cache
def installed() -> Catalogue:
    plugins, failures = {}, {}
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name):
        mend = f"Update or uninstall {entry.dist.name if entry.dist else entry.module}."
        try:
            plugin = entry.load()
        except (Exception, SystemExit) as error:  # noqa: BLE001 (it is listed with its reason)
            failures[entry.name] = f"{type(error).__name__}: {error}. {mend}"
            continue
        if isinstance(plugin, Plugin):
            plugins[entry.name] = plugin
        else:
            failures[entry.name] = f"{entry.value} is not a brachia.control.Plugin. {mend}"
    return Catalogue(plugins, failures)


def checked(model: type[Model], values: Mapping[str, Any], by_name: bool = False) -> Model:
    """Settings from plain values, or an error that names each field at fault by its title.

    A programmer knows a field `by_name` too.
    """
    try:
        return model.model_validate(values)
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            place = " ".join(str(part) for part in fault["loc"])
            field = model.model_fields.get(place)
            title = field.title if field and field.title else place
            title += f", {place}" * (by_name and title != place)
            message = fault["msg"].removeprefix("Value error, ").rstrip(".")
            if fault["type"] == "extra_forbidden" and len(fault["loc"]) == 1:
                message = f"there is no such setting. Choose from: {', '.join(model.model_fields)}"
            faults.append(f"{title}: {message}." if title else f"{message}.")
        raise InputError(" ".join(faults)) from error
