"""A game played by a simulated person's intentions alone, with no machine and no physics."""

from itertools import count
from math import nan
from types import SimpleNamespace

import numpy as np

from brachia.exercises.exercise import ExerciseContext, make_task
from brachia.plugins.simulation import Wearer
from brachia.signals.play import Phase
from brachia_devices.wearer.intent import Intent
from tests.patients import true_calibration

STEP = 0.04  # s


def game(name, condition="healthy", side="right", settings=None, **asked):
    context = ExerciseContext(name, true_calibration(condition, side), **asked)
    return make_task(context, settings or {})


def playing(task, condition="healthy", side="right"):
    """Yields the time and the arm after each step. The shoulder's angles are unknown."""
    intent = Intent(Wearer(side, true_calibration().segments, condition=condition))
    aim, cue = intent.limb.posed(intent.rest.tolist()), None
    flip = np.array([1 if side == "right" else -1, 1, 1])
    for now in count(0.0, STEP):
        if task.phase is Phase.DONE:
            return
        assert now < 600, "It never ends."
        if task.cue is not cue:
            intent.act(cue := task.cue)
        aim = intent.aim(now, aim[:3])
        palm, angles = tuple((aim[:3] * flip).tolist()), (nan, nan, nan, *aim[6:].tolist())
        arm = SimpleNamespace(palm=palm, angles=angles, jointed=True, assumed=frozenset())
        task.step(now, arm)
        yield now, arm
