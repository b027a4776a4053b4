"""For a device that is one of several motion-capture streams: how one is chosen and remembered."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

from pydantic import Field

from brachia.kinematics.body import Side
from brachia.motion import Markers
from brachia.motion.stream_mapping import StreamMapping
from brachia.signals.settings import DeviceSettings


class FoundStream(NamedTuple):
    name: str
    type: str
    channels: int
    computer: str


@dataclass(frozen=True)
class StreamBrowser:
    """Both wait, and may raise DeviceError or InputError.

    `listen` takes a stream's name and the seconds wanted, and tells the share that it has.
    """

    find: Callable[[], list[FoundStream]]
    listen: Callable[[str, float, Callable[[float], None]], Markers]


class StreamSettings(DeviceSettings):
    _personal = frozenset({"remembered"})  # other people's streams are there too

    stream: str = Field("", title="Stream", description="Its name, as its publisher gives it.")
    remembered: dict[str, dict[Side, StreamMapping]] = Field(
        {}, title="Remembered streams", json_schema_extra={"format": "hidden"}
    )

    def choosing(self, stream: str, chosen: StreamMapping) -> Self:
        arms = self.remembered.get(stream, {}) | {chosen.mapping.side: chosen}
        changes = {"stream": stream, "remembered": self.remembered | {stream: arms}}
        return self.model_copy(update=changes)
