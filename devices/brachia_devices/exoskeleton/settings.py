"""What differs from one lab's exoskeleton to the next."""

from typing import Literal

from pydantic import Field

from brachia.control import DeviceSettings

# Newtons across the sensor's axis; along it, three times that. Newton-metres are a twentieth.
MINI40 = {"SI-20-1": 20.0, "SI-40-2": 40.0, "SI-80-4": 80.0}


class Settings(DeviceSettings):
    host: str = Field("", title="Address", description="Of the target computer.")
    port: int = Field(25000, ge=1, le=65535, title="Port", description="Where it takes commands.")
    local_port: int = Field(
        0, ge=0, le=65535, title="Local port", description="Where it sends to; 0 if it replies."
    )
    profile: str = Field(
        "",
        title="Packet profile",
        description="A TOML file; empty for Brachia's own packets.",
        json_schema_extra={"format": "file"},
    )
    rate: float = Field(1000, ge=100, le=1000, title="Rate (Hz)")
    calibration: Literal["SI-20-1", "SI-40-2", "SI-80-4"] = Field("SI-80-4", title="Mini40 range")
    upper_arm_site: float = Field(
        0.16, ge=0, le=0.4, title="Upper-arm sensor (m)", description="From the shoulder."
    )
    forearm_site: float = Field(
        0.14, ge=0, le=0.4, title="Forearm sensor (m)", description="From the elbow."
    )
    hand_site: float = Field(
        0.07, ge=0, le=0.2, title="Hand sensor (m)", description="From the wrist."
    )
    build: int = Field(
        0, ge=0, le=10**6, title="Simulated build", description="0 is a middling machine."
    )

    @property
    def full_scale(self) -> tuple[float, ...]:
        """Of one sensor's force and torque."""
        newtons = MINI40[self.calibration]
        return newtons, newtons, 3 * newtons, newtons / 20, newtons / 20, newtons / 20
