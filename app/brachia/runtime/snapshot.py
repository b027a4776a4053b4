"""What the control loop tells the window, and records beside the raw samples."""

from dataclasses import dataclass, field

import numpy as np

from brachia.arrays import Array
from brachia.controllers.guidance import Mode
from brachia.exercises.task import Play
from brachia.kinematics.arcs import SwivelArc
from brachia.plugins.link import Health
from brachia.plugins.roles import ANGLES, SENSORS
from brachia.records.trials import TrialStatus
from brachia.runtime.stopwatch import Timing
from brachia.safety.supervisor import State

ARM_STREAM = "arm"
ARM_FIELDS = (
    *ANGLES,
    *("swivel", "swivel_doubt", "predicted", "confidence"),
    *("help_x", "help_y", "help_z", "support"),
    *(f"{sensor}_force" for sensor in SENSORS),
    *(f"{sensor}_power" for sensor in SENSORS),
    *("goal_x", "goal_y", "goal_z", "phase", "leg", "state"),
)
TRACE = ("time", *ARM_FIELDS)
ZEROED, LOCATED = "The force sensors are zeroed.", "The shoulder is found."


@dataclass(frozen=True)
class ArmView:
    angles: tuple[float, ...]
    swivel: float
    swivel_uncertainty: float
    predicted: float  # NaN without a swivel model
    confidence: float
    arcs: list[SwivelArc]


@dataclass(frozen=True)
class Ended:
    """A trial whose file is closed."""

    number: int
    status: TrialStatus
    reason: str
    seconds: float
    lost_samples: int
    play: Play


@dataclass(frozen=True, eq=False)
class Snapshot:
    """`trace`, `ended`, `refusals` and `done` hold what is new since the last snapshot."""

    state: State = State.CONNECTING
    reason: str = ""  # why it stopped
    health: tuple[Health, ...] = ()
    arm: ArmView | None = None
    play: Play | None = None  # while a trial runs
    paused: bool = False
    trace: Array = field(default_factory=lambda: np.empty((0, len(TRACE))))  # at 100 Hz
    ended: tuple[Ended, ...] = ()
    refusals: tuple[str, ...] = ()
    done: tuple[str, ...] = ()  # ZEROED and LOCATED, which would otherwise leave no sign
    modes: tuple[Mode, ...] = tuple(Mode)  # that the connected bench offers
    backdrivable: bool = True  # if not, every trial needs Enable
    unready: str = ""  # what the operator must do before Enable
    blocking: bool = False  # the hand is pushing, and the handle will go no further
    hold_to_run: bool = False  # this trial moves only while the button is held
    held: bool = False
    timing: Timing | None = None  # of a loop that runs by the wall clock
