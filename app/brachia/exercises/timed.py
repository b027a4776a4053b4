"""A task that runs by the clock, such as repeating a recorded movement."""

from math import dist

from brachia.analysis.filters import resample, smooth
from brachia.errors import InputError
from brachia.exercises.task import Task
from brachia.motion import Landmarks
from brachia.phrases import tr
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Cue, Follow
from brachia.signals.play import Phase, Play

SETTLE = 2.0  # s to take the starting posture
WAY_BACK = 0.125  # m/s of the wrist, at the least, in taking it
LONGEST_GAP = 1.0  # s that a simulated wearer bridges
MARKER_CUTOFF = 8.0  # Hz


class Timed(Task):
    """Take the `ready` posture, then do as `action` says for so many seconds."""

    def __init__(
        self,
        name: str,
        message: str,
        ready: Cue,
        action: Cue,
        seconds: float,
        settle: float = SETTLE,
    ) -> None:
        self.name, self.cue = name, ready
        self.phase, self.leg = Phase.HOME, 0
        self._message, self._action, self._seconds = message, action, seconds
        self._settle = settle
        self._begins: float | None = None

    def step(self, now: float, arm: ArmState) -> None:
        if self._begins is None:
            self._begins = now + self._settle
        if self.phase is Phase.HOME and now >= self._begins:
            self.phase, self.cue = Phase.OUT, self._action
        elif now >= self._begins + self._seconds:
            self.phase = Phase.DONE

    def play(self, now: float) -> Play:
        if self.phase is Phase.HOME or self._begins is None:
            return Play(self.phase, tr("Get ready"))
        return Play(self.phase, self._message, min((now - self._begins) / self._seconds, 1.0))


def following(name: str, recording: Landmarks, pace: float = 1.0) -> Timed:
    """For a simulated wearer to repeat, at this share of its speed, without the trunk's part."""
    seen = recording[recording.complete]
    if len(seen) < 2:
        raise InputError(f"{name} never shows shoulder, elbow and wrist together. Choose another.")
    steps = seen.time[1:] - seen.time[:-1]
    if steps.max() > LONGEST_GAP:
        raise InputError(
            f"{name} has a gap of {steps.max():.1f} s at {seen.time[steps.argmax()]:.1f} s, and "
            f"the wearer bridges only {LONGEST_GAP:g} s. Cut the recording there."
        )
    time = recording.time[(recording.time >= seen.time[0]) & (recording.time <= seen.time[-1])]
    elbow, wrist = (
        smooth(time, resample(time, seen.time, point - seen.shoulder), MARKER_CUTOFF)
        for point in (seen.elbow, seen.wrist)
    )
    time = (time - time[0]) / pace
    ready, action = Follow(time[:1], elbow[:1], wrist[:1]), Follow(time, elbow, wrist)
    way_back = dist(wrist[0], wrist[-1]) / WAY_BACK  # from the end of the trial before
    settle = max(SETTLE, way_back + 0.5)
    return Timed(name, tr("Following the recording"), ready, action, seen.seconds / pace, settle)
