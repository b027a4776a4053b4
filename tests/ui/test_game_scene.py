from dataclasses import replace

import numpy as np

from brachia.calibration import Calibration
from brachia.exercises.catalogue import CENTRE_OUT, place_targets
from brachia.exercises.targets import target_set
from brachia.exercises.task import Phase, Play
from brachia.sessions.demo import DEMO
from brachia.ui.panels.game.scene import DIAMOND, GameScene


def drawn(targets, play, for_therapist):
    return GameScene(for_therapist).build(0, targets, play, None, DEMO.segments, "right", np.eye(3))


def test_centre_out_shows_only_the_centre_and_the_goal():
    targets = place_targets(CENTRE_OUT, Calibration("right", DEMO.segments))
    scene = drawn(targets, Play(Phase.OUT, "", targets=targets, goal=5), for_therapist=True)
    parts = {name for name in scene if name.startswith(("ball", "line", "shadow", "path"))}
    assert parts == {"ball 0", "shadow 0", "ball 5"}


def test_only_the_therapist_sees_which_balls_are_beyond_reach():
    targets = replace(target_set("V shape", 0.6, "right"), beyond_reach=frozenset({3}))
    assert drawn(targets, None, for_therapist=True)["ball 3"].mesh is DIAMOND
    assert drawn(targets, None, for_therapist=False)["ball 3"].mesh is not DIAMOND
