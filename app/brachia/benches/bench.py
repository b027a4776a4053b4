"""A bench turns the samples of a set of roles into the state of the arm."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from brachia.controllers.guidance import Lead, Mode
from brachia.errors import DeviceError
from brachia.estimation import SwivelModel
from brachia.plugins.link import Link
from brachia.plugins.roles import Command, Role, Sample, Vector
from brachia.safety.motion_guard import Motion
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Cue


class Bench(ABC):
    title: ClassVar[str]
    roles: ClassVar[frozenset[Role]]  # that the bench's devices must fill between them
    # Whether the arm can move without power. If not, every trial needs Enable, and guided movement
    # is hold-to-run until it has been previewed.
    backdrivable: ClassVar[bool] = True
    modes: tuple[Mode, ...] = tuple(Mode)  # that it offers; its devices may narrow them
    pushes = True  # whether a helping force means anything to it
    blocking = False  # whether it has stood in the way of the hand for a while
    cue: Cue | None = None  # what the person is asked to do while the bench is set up
    busy = False  # whether the last `update` began a cycle with more work than most

    def __init__(self, links: Sequence[Link]) -> None:
        self.links = links

    def link(self, role: Role) -> Link:
        return next(link for link in self.links if role in link.roles)

    @property
    def unready(self) -> str:
        """What the operator must do before the robot may have power; empty if nothing."""
        return ""

    def configure(self, arm: ArmState) -> None:  # noqa: B027 (for benches that estimate the arm)
        """Another calibration has come."""

    def predict_with(self, model: SwivelModel | None) -> None:  # noqa: B027
        """Where this person's elbow tends to be."""

    def locate(self, arm: ArmState) -> None:
        """Find the shoulder, as the arm is now in the starting pose."""
        raise DeviceError("This bench measures from the shoulder, and has no need to find it.")

    def forget_seat(self) -> None:  # noqa: B027
        """Someone else is in the chair."""

    def read(self, now: float) -> list[Sample]:
        return [sample for link in self.links for sample in link.read(now)]

    @abstractmethod
    def update(self, now: float, samples: Sequence[Sample], arm: ArmState) -> None:
        """Bring `arm` up to date with this cycle's samples."""

    def motion(self, now: float, arm: ArmState, force: Vector, lead: Lead | None) -> Motion | None:
        """How a handle should move, given the helping force. None to stand still."""
        return None

    def drive(self, now: float, command: Command | None) -> None:
        """Pass on what the supervisor allows. None takes the power off."""
        for link in self.links:
            link.write(now, command)

    @abstractmethod
    def power(self, now: float, arm: ArmState) -> Vector:
        """Watts into the wearer at upper arm, forearm and hand since the last call, for display."""

    @abstractmethod
    def zero(self, drift_only: bool) -> None:
        """Take the force sensors' recent readings as their zero, whole or in part."""

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """What the analysis of a recording needs besides its raw samples."""
