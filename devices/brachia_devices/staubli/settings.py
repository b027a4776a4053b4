"""What differs from one lab's robot to the next, and every fact that no source confirms."""

from typing import Literal

from pydantic import Field

from brachia.control import DeviceSettings
from brachia_devices.staubli.codec import Codec


def _figure(default: float, least: float, most: float, title: str, description: str) -> float:
    return Field(default, ge=least, le=most, title=title, description=description)


class Settings(DeviceSettings):
    _retired = frozenset({"speed_in_percent"})  # no server reads per cent

    host: str = Field("", title="Address", description="Of the CS8 or CS9 controller.")
    motion_port: int = Field(11000, ge=1, le=65535, title="Motion port")
    state_port: int = Field(11002, ge=1, le=65535, title="State port")
    model: Literal["RX90", "TX90"] = Field("RX90", title="Robot")
    server: Literal["velocity", "stock"] = Field(
        "velocity",
        title="Server",
        description="The velocity extension can follow the hand. The stock server only guides it.",
    )
    byte_order: Literal["little", "big"] = Field("little", title="Byte order")
    long_status: bool = Field(
        False,
        title="IvoD1998's fork",
        description="Makes the simulator that fork. The driver knows it by its longer status.",
    )
    full_speed: float = _figure(
        400, 50, 1000, "Full speed (°/s)", "Of a joint, at a point's full speed. Unconfirmed."
    )
    joint_speed: float = _figure(
        120, 5, 180, "Joint speed (°/s)", "The fastest that any of the robot's joints is turned."
    )
    reply_within: float = _figure(
        0.04, 0.02, 0.5, "Reply within (s)", "A command unanswered for longer stops the robot."
    )
    heading: float = _figure(
        180, -180, 180, "Heading (°)", "From the patient's forward to the robot's x, anticlockwise."
    )
    grip: float = _figure(0.12, 0, 0.4, "Grip (m)", "From the flange along its axis to the palm.")
    sensor: float = _figure(0.03, 0, 0.2, "Sensor (m)", "From the flange to the sensor's origin.")
    sensor_turn: float = _figure(
        0, -180, 180, "Sensor turn (°)", "From the flange's x to the sensor's, about their z."
    )
    handle_mass: float = _figure(0.4, 0, 5, "Handle mass (kg)", "All that the sensor carries.")
    handle_centre: float = _figure(
        0.06, 0, 0.4, "Its centre (m)", "From the sensor's origin, along its z."
    )
    felt_mass: float = _figure(
        4, 2, 30, "Felt mass (kg)", "Of the handle as it follows. Raise it if the handle shakes."
    )
    felt_damping: float = _figure(
        20, 10, 200, "Felt damping (N·s/m)", "Raise it too if the handle shakes."
    )

    @property
    def servos(self) -> bool:
        return self.server == "velocity"

    def codec(self) -> Codec:
        return Codec(self.byte_order)
