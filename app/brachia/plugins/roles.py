"""What a device can be for, and what a plugin has to provide."""

import enum
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from pydantic import BaseModel, ConfigDict, model_validator

if TYPE_CHECKING:
    from brachia.plugins.procedure import Procedure
    from brachia.plugins.simulation import Simulator, Stage

Vector = tuple[float, float, float]
NO_FORCE: Vector = (0.0, 0.0, 0.0)


class Role(enum.StrEnum):
    """A source's value is also the name of its stream in recordings."""

    JOINTS = "joints"  # the seven-joint model's angles
    CUFFS = "cuffs"  # the robot's wrench on the wearer at each sensor, in that segment's axes
    JOINT_MOTORS = "joint_motors"  # obeys Command.torques
    HAND_POSE = "hand_pose"  # a robot's handle: its position, and its rotation row by row
    HAND_WRENCH = "hand_wrench"  # on the sensor from the handle's side, in the sensor's axes
    ACCELERATION = "acceleration"  # two accelerometers on the upper arm, in g
    HANDLE_MOTORS = "handle_motors"  # moves the handle


SENSORS = ("upper_arm", "forearm", "hand")
WRENCH = ("fx", "fy", "fz", "tx", "ty", "tz")
ANGLES = tuple(f"q{joint}" for joint in range(1, 8))
# The values of each source's samples, in SI units unless its role says otherwise.
FIELDS: dict[Role, tuple[str, ...]] = {
    Role.JOINTS: ANGLES,
    Role.CUFFS: tuple(f"{sensor}_{part}" for sensor in SENSORS for part in WRENCH),
    Role.HAND_POSE: ("x", "y", "z", *(f"r{row}{column}" for row in "123" for column in "123")),
    Role.HAND_WRENCH: WRENCH,
    Role.ACCELERATION: ("along1", "along2", "across1", "across2"),
}


class Sample(NamedTuple):
    role: Role
    sequence: int  # rises by one with each sample of this role, modulo 2³²
    device_time: float
    values: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Command:
    """What the safety supervisor lets an actuator do for one cycle."""

    force: Vector = NO_FORCE  # of help at the wrist, in the body frame
    moment: float = 0.0  # of help about the shoulder–wrist axis, towards positive swivel
    torques: tuple[float, ...] = (0.0,) * 7  # the two together, at the seven joints
    # A robot with a handle obeys one of these, and stands still without it.
    twist: tuple[float, ...] | None = None  # the grip's m/s and rad/s, in the body's axes
    waypoint: tuple[float, ...] | None = None  # the next pose on a path, as in HAND_POSE


@dataclass(frozen=True)
class Handle:
    """A robot's handle. HAND_POSE is the grip's position and the sensor's rotation.

    Both are in the body's axes, about any fixed origin. The grip lies on the sensor's z.
    """

    servos: bool  # whether the robot obeys twists; if not, it obeys waypoints
    lever: float  # m from the sensor's origin to the grip
    mass: float  # kg that the sensor carries
    centre: float  # m from the sensor's origin to the centre of that mass
    felt_mass: float  # kg and N·s/m with which this robot follows a hand without shaking
    felt_damping: float
    start_pose: tuple[float, ...] | None = None  # seven angles for Find shoulder to assume


class DeviceSettings(BaseModel):
    """Subclass it. The window builds a form from the fields' types, titles and descriptions."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    _retired: ClassVar[frozenset[str]] = frozenset()  # stored names that have lost their use

    @model_validator(mode="before")
    @classmethod
    def _drop_retired(cls, values: Any) -> Any:
        if cls._retired and isinstance(values, dict):
            return {name: value for name, value in values.items() if name not in cls._retired}
        return values


class Driver(ABC):
    """Talks to one device. It is called on every cycle, so it must never wait.

    `now` is the loop's clock, in seconds. Raise DeviceError when the connection is gone.
    """

    fault = ""  # what the device itself says is wrong, and how to mend it; empty when all is well
    note = ""  # what the operator should know about it, though it is no fault
    rejected = 0  # how many packets could not be read
    rejection = ""  # why the last of them could not
    period = 0.001  # s between samples
    patience = 0.0  # s; in lockstep, how long `read` may wait for a sample that is due
    sites: Vector = NO_FORCE  # m along its segment to each cuff sensor, or each accelerometer
    handle: Handle | None = None  # of a driver with HANDLE_MOTORS

    @abstractmethod
    def read(self, now: float) -> list[Sample]:
        """Every sample that has arrived since the last call, oldest first."""

    def write(self, now: float, command: Command | None) -> None:  # noqa: B027 (sensors need none)
        """None means no power: the device must stop driving the arm."""

    @abstractmethod
    def close(self) -> None:
        """Take the power off, and let go of the connection. It may be called twice."""


@dataclass(frozen=True)
class Plugin:
    """The object that an entry point in the group `brachia.devices` names."""

    title: str
    roles: frozenset[Role]
    settings: type[DeviceSettings]
    driver: Callable[[Any], Driver]  # takes the settings
    simulator: "Callable[[Stage, Any], Simulator]"  # takes the settings too
    procedure: "Procedure | None" = None  # a guided calibration, for the Devices panel to offer
