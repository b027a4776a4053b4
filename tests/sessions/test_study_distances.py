import json
from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.errors import InputError
from brachia.exercises.centre_out import CENTRE_OUT
from brachia.kinematics import Segments
from brachia.records.protocol import StudyProtocol, kims_protocol
from brachia.records.studies import PROTOCOL
from brachia.sessions.study import _task
from brachia.signals.limits import SafetyLimits
from tests.patients import place_targets, true_calibration


def targets(protocol, name, calibration):
    return _task(protocol, name, calibration, SafetyLimits(), None).targets


@pytest.mark.parametrize(("height", "side"), [(1.5, "left"), (1.95, "right")])
def test_every_line_has_the_fixed_length_whatever_the_arm_or_the_difficulty(height, side):
    arm = Calibration(side, Segments.from_height(height))
    fixed = StudyProtocol(distance=0.11, difficulty=1)
    for protocol, length in ((kims_protocol(), 0.2 * arm.segments.reach), (fixed, 0.11)):
        for name in (*protocol.sets, CENTRE_OUT):
            placed = targets(protocol, name, arm)
            assert np.linalg.norm(placed.ends - placed.centre, axis=1) == pytest.approx(length)
            assert not placed.beyond_reach


def test_a_distance_out_of_reach_is_refused_with_one_that_fits():
    weak, protocol = true_calibration("weak"), StudyProtocol(distance=0.3)
    with pytest.raises(InputError, match="fixed at 300 mm, but this arm reaches only") as refusal:
        targets(protocol, "Turned line", weak)
    offered = int(str(refusal.value).partition("about ")[2].split()[0]) / 1000
    assert not targets(replace(protocol, distance=0.9 * offered), "Turned line", weak).beyond_reach
    for wrong in (
        {"distance": 120},
        {"distance": 20, "distance_unit": "arm"},
        {"distance": np.nan},
    ):
        with pytest.raises(InputError, match="must be from"):
            StudyProtocol(**wrong)


def test_a_protocol_stored_without_distances_keeps_its_predictor_order_and_targets():
    stored = {"sets": ["V shape"], "repetitions": 2, "familiarisation": 0, "predictor": "criterion"}
    protocol = PROTOCOL.validate_json(json.dumps(stored | {"difficulty": 0.7, "seed": 3}))
    arm = true_calibration()
    assert (protocol.predictor, protocol.distance_text) == ("criterion", "")
    assert (
        targets(protocol, "V shape", arm).balls == place_targets("V shape", arm, 0.7).balls
    ).all()
    assert replace(protocol, distance=0.1).schedule(1) == protocol.schedule(1)
