"""Settings as data, from which the window builds its forms."""

from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from brachia.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


class Settings(BaseModel):
    """Subclass it, with a title and a default for each field, in SI units."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    _retired: ClassVar[frozenset[str]] = frozenset()  # stored names that have lost their use

    @model_validator(mode="before")
    @classmethod
    def _drop_retired(cls, values: Any) -> Any:
        if cls._retired and isinstance(values, dict):
            return {name: value for name, value in values.items() if name not in cls._retired}
        return values


class DeviceSettings(Settings):
    """A device's. Leave its addresses and serial ports empty."""

    _personal: ClassVar[frozenset[str]] = frozenset()  # fields that may name someone

    def for_recording(self) -> dict[str, Any]:
        """What a trial keeps of them, which an export passes on."""
        return self.model_dump(exclude=set(self._personal))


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
