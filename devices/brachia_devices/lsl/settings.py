"""Which stream to read, and what the simulator publishes."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field, PrivateAttr

from brachia.plugins.streams import StreamSettings


class Settings(StreamSettings):
    _personal = StreamSettings._personal | {"recording"}

    publisher: Literal["qualisys", "optitrack", "kinect", "xsens"] = Field(
        "qualisys", title="Simulated system", description="Whose layout the simulator publishes."
    )
    recording: str = Field(
        "",
        title="Recording to replay",
        description="A marker file for the simulator to publish, in place of the simulated person.",
        json_schema_extra={"format": "file", "files": "Marker files (*.c3d *.trc *.csv *.xdf)"},
    )
    noise: float = Field(
        1.0, ge=0, le=20, title="Simulated noise", description="Times that system's usual noise."
    )
    compensation: float = Field(
        1.0,
        ge=0,
        le=10,
        title="Simulated compensation",
        description="Times the simulated person's usual lean, and rise of the shoulder.",
    )
    dropouts: float = Field(
        4.0,
        ge=0,
        le=600,
        title="Simulated dropouts",
        description="How often in a minute a point of the arm is hidden, for up to 0.4 s.",
    )


@dataclass
class FrameCount:
    sent: int = 0


class SimulatedSettings(Settings):
    """Those of a running simulator, whose stream keeps to this computer."""

    # In lockstep the driver waits for as many frames as were sent. They still cross the loopback.
    _count: FrameCount = PrivateAttr(default_factory=FrameCount)

    @property
    def count(self) -> FrameCount:
        return self._count
