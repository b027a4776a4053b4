"""One recording, and what came of it."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from brachia.analysis import ReachMeasures, Work
from brachia.kinematics.body import Side
from brachia.signals.play import TrialStatus

IMPORTED = "imported"  # the mode of a recording that was made elsewhere


class Ending(NamedTuple):
    status: TrialStatus
    reason: str
    seconds: float
    lost_samples: int


@dataclass(frozen=True)
class MeasuredReach:
    """Joint excursions are clinical angles, in the order of `ARM_JOINTS`."""

    measures: ReachMeasures
    distance: float  # m from the start to the target, or else to where the hand ended
    leg: int  # its number in the task or the recording, from 0
    outward: bool = True  # false on the way back to the centre
    target: tuple[float, float, float] | None = None  # from the shoulder
    reached: bool | None = None  # None without a target


@dataclass(frozen=True)
class Results:
    """Figures that can be computed again from the recording."""

    analysis_version: int
    work: Work | None = None  # over the scored part; None without force sensors or scored part
    problem: str = ""  # why figures are missing or unreliable
    side: Side | None = None
    # None in a list of trials, which stays quick that way. `Store.trial` and `analysed` give them.
    reaches: tuple[MeasuredReach, ...] | None = None
    course: tuple[int, int] | None = None  # the legs that a game asked for, and their millimetres
    reliable: bool = True  # if not, they are shown with their `problem`, and never pooled


@dataclass(frozen=True)
class Trial:
    id: int
    subject_id: int
    subject: str  # the code
    calibration_id: int | None
    started: str  # ISO 8601, with the UTC offset
    task: str
    mode: str
    bench: str
    simulated: bool
    status: TrialStatus
    reason: str  # why it ended early
    seconds: float
    lost_samples: int
    results: Results | None  # None until analysed

    HEADINGS: ClassVar = (
        *("Trial", "Started", "Subject", "Task", "Help", "Status", "Length", "Energy", "Source"),
    )

    @property
    def energy(self) -> float | None:
        """Joules exchanged over the scored part. None if unreliable, or only a part of a whole."""
        results = self.results
        if not (results and results.work and results.reliable):
            return None
        if results.problem and self.status == "complete":
            return None
        return results.work.exchanged

    def cells(self) -> list[str]:
        missing = "⚠ Unreliable" if self.results and not self.results.reliable else ""
        return [
            *(str(self.id), self.started[:16].replace("T", " "), self.subject, self.task),
            *(self.mode, self.status, f"{self.seconds:.1f} s"),
            missing if self.energy is None else f"{self.energy:.2f} J",
            "SIMULATED" if self.simulated else self.bench,
        ]
