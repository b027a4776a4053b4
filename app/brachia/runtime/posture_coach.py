"""Cue a patient who leans or hikes the shoulder, and give that movement half its stars."""

from dataclasses import replace
from math import nan

from brachia.analysis.compensation import Excess
from brachia.exercises.task import Task
from brachia.phrases import tr
from brachia.signals.arm_state import ArmState
from brachia.signals.coaching import Coaching
from brachia.signals.play import SCORED, Play

SIT_BACK = tr("Sit tall, and let your arm do the reaching")
SHOULDER_DOWN = tr("Let your shoulder relax")
READING_TIME = 2.0  # s for which a cue stays


class PostureCoach:
    """From a cue to the end of that leg, stars count half. The score never falls, and the leg's
    outcome stands.
    """

    def __init__(self, task: Task, coaching: Coaching) -> None:
        self._task, self._lean, self._hike = task, Excess(coaching.lean), Excess(coaching.hike)
        self.cue, self._cued_at = "", 0.0
        self.legs: list[int] = []  # in which there was a cue
        self._halved = 0  # stars of those that have ended
        self._score_at_cue: int | None = None  # the task's own, while such a leg goes on

    def step(self, now: float, arm: ArmState) -> None:
        """After the task's own step, by its clock."""
        task, (lean, hike) = self._task, arm.compensation or (nan, nan)
        leans, hikes = self._lean.lasts(now, lean), self._hike.lasts(now, hike)
        if self._score_at_cue is not None and task.leg != self.legs[-1]:
            self._halved, self._score_at_cue = self._halved_of(task.play(now)), None
        if (leans or hikes) and task.phase in SCORED:
            self.cue, self._cued_at = SIT_BACK if leans else SHOULDER_DOWN, now
            if self._score_at_cue is None:
                self._score_at_cue = task.play(now).score
                self.legs.append(int(task.leg))
        elif now - self._cued_at > READING_TIME:
            self.cue = ""

    def scored(self, play: Play) -> Play:
        return replace(play, score=play.score - self._halved_of(play) // 2) if self.legs else play

    def _halved_of(self, play: Play) -> int:
        return self._halved + (0 if self._score_at_cue is None else play.score - self._score_at_cue)
