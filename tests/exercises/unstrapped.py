"""A task played by a simulated person with no machine, at 100 Hz, which is far quicker."""

from types import SimpleNamespace

import numpy as np

from brachia.exercises.exercise import ExerciseContext, exercises, make_task
from brachia.exercises.own_measures import RecordedTrial
from brachia.motion import Landmarks
from brachia.plugins.simulation import Wearer
from brachia.records.recording import Stream
from brachia.signals.play import SCORED, Phase
from brachia_devices.wearer.intent import Intent
from brachia_devices.wearer.person import Person
from tests.patients import true_calibration

ROW = 0.01


def elbow_at(limb, palm, towards):
    span, upper = np.linalg.norm(palm), limb.upper_arm
    axis, along = palm / span, (upper**2 + span**2 - (limb.forearm + limb.palm) ** 2) / (2 * span)
    out = towards - towards @ axis * axis
    return along * axis + max(upper**2 - along**2, 0) ** 0.5 * out / np.linalg.norm(out)


class Mind:
    """The hand goes where it is meant to."""

    def __init__(self, wearer):
        self.intent, self.flip = (
            Intent(wearer),
            np.array([1 if wearer.side == "right" else -1, 1, 1]),
        )
        self.act, self.aim = self.intent.act, self.intent.limb.posed(self.intent.rest.tolist())

    def move(self, now, support):
        """The elbow and the palm."""
        self.aim = self.intent.aim(now, self.aim[:3])
        palm, behind = self.aim[:6].reshape(2, 3) * self.flip
        return elbow_at(self.intent.limb, palm, behind), palm


class Body:
    """A right arm in physics, which a perfect support makes lighter."""

    def __init__(self, wearer):
        self.person = Person(wearer)
        self.act, self.newtons = self.person.act, self.person.weight.newtons

    def move(self, now, support):
        self.person.weight.newtons = (1 - support) * self.newtons
        for _ in range(10):
            self.person.step()
        return self.person.data.body("forearm").xpos.copy(), self.person.data.site(
            "palm"
        ).xpos.copy()


def play(name, condition, kind=Mind, side="right", settings=None, **asked):
    """The recorded trial, and the person."""
    calibration = true_calibration(condition, side)
    context = ExerciseContext(name, calibration, **asked)
    task = make_task(context, settings or {})
    person, rows, cue = kind(Wearer(side, calibration.segments, condition=condition)), [], None
    while task.phase is not Phase.DONE:
        now = ROW * len(rows)
        if task.cue is not cue:
            person.act(cue := task.cue)
        elbow, palm = person.move(now, context.support * task.support)
        rows.append((task.phase, task.leg, *palm, *elbow))
        task.step(now, SimpleNamespace(palm=tuple(palm.tolist())))
    rows, time = np.array(rows), ROW * np.arange(len(rows))
    stream = Stream(time, time, time, ("phase", "leg", "palm_x", "palm_y", "palm_z"), rows[:, :5])
    arm = Landmarks(time, 0 * rows[:, 5:], rows[:, 5:], rows[:, 2:5], side=side)
    legs = np.where(np.isin(rows[:, 0], SCORED), rows[:, 1], -1).astype(int)
    parts = task.describe(), {"arm": stream}, {"status": "complete"}
    return RecordedTrial(arm, legs, calibration, *parts, None), person


def measured(name, trial):
    return list(exercises()[name].own_measures.analyse(trial))
