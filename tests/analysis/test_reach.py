from dataclasses import fields

import numpy as np
import pytest

from brachia.analysis import MEASURES, ReachMeasures, Work, measure_reach, split_reaches
from brachia.errors import InputError
from brachia.motion import read_landmarks

TIME = np.arange(0, 4, 0.005)
AHEAD = np.array([0, 0.3, 0])
# Where 16 u²(1 − u)², the speed of a least-jerk reach over its peak, passes 2 %.
ONSET = (1 - np.sqrt(1 - np.sqrt(0.02))) / 2


def stroke(start, seconds, displacement, time=TIME):
    u = np.clip((time - start) / seconds, 0, 1)
    return np.outer(10 * u**3 - 15 * u**4 + 6 * u**5, displacement)


def test_a_least_jerk_reach():
    reach = measure_reach(TIME, stroke(1, 1, AHEAD), target=AHEAD, target_radius=0.01, cue=0.7)
    assert not reach.no_onset
    assert not reach.no_end
    assert reach.reaction_time == pytest.approx(0.3 + ONSET, abs=0.006)
    assert reach.movement_time == pytest.approx(1 - 2 * ONSET, abs=0.011)
    assert reach.max_speed == pytest.approx(1.875 * 0.3, rel=1e-3)
    assert reach.speed_maxima == reach.movement_units == 1
    ratios = reach.path_length_ratio, reach.initial_distance_ratio, reach.initial_speed_ratio
    assert ratios == pytest.approx((1, 1, 1))
    zeros = reach.posture_speed, reach.initial_direction_error, reach.min_max_speed_difference
    assert (*zeros, reach.end_error) == pytest.approx((0, 0, 0, 0), abs=5e-4)
    assert reach.sparc == pytest.approx(-1.41, abs=0.02)


def test_a_reach_that_sets_off_wrong_and_corrects():
    first = np.array([0.06, 0.08, 0])
    second = AHEAD - first
    reach = measure_reach(TIME, stroke(1, 0.8, first) + stroke(1.8, 0.8, second), target=AHEAD)
    length = np.linalg.norm(second)
    assert reach.initial_direction_error == pytest.approx(np.arctan2(6, 8), abs=0.01)
    assert reach.initial_distance_ratio == pytest.approx(1 / 3, abs=0.01)
    assert reach.initial_speed_ratio == pytest.approx(0.1 / length, abs=0.01)
    assert reach.path_length_ratio == pytest.approx((0.1 + length) / 0.3, abs=0.01)
    assert reach.min_max_speed_difference == pytest.approx(1.875 * length / 0.8, abs=0.01)
    assert reach.speed_maxima == reach.movement_units == 2
    assert reach.sparc < -1.7


def test_a_half_circle_is_longer_than_its_chord():
    turn = stroke(1, 1.5, [np.pi])
    hand = 0.15 * np.hstack([np.sin(turn), 1 - np.cos(turn), 0 * turn])
    assert measure_reach(TIME, hand).path_length_ratio == pytest.approx(np.pi / 2, abs=0.005)


def test_noise_lost_samples_and_a_short_gap_change_little(rng):
    hand = stroke(1, 1, AHEAD) + rng.normal(0, 1e-4, (len(TIME), 3))
    hand[280:292] = np.nan
    kept = rng.random(len(TIME)) > 0.1
    reach = measure_reach(TIME[kept], hand[kept])
    assert reach.movement_time == pytest.approx(1 - 2 * ONSET, abs=0.05)
    assert reach.movement_units == 1
    assert reach.sparc == pytest.approx(-1.41, abs=0.03)


def test_tremor_alone_is_no_reach_and_does_not_hide_one():
    tremor = 0.001 * np.column_stack([np.sin(30 * TIME), 0 * TIME, np.cos(30 * TIME)])
    resting = measure_reach(TIME, tremor, cue=1.0)
    assert resting.no_onset
    assert resting.posture_speed == pytest.approx(0.03, rel=0.1)
    reach = measure_reach(TIME, tremor + stroke(1.3, 1, AHEAD), cue=1.0)
    assert (reach.onset, reach.end) == pytest.approx((1.35, 2.25), abs=0.06)


def test_reaches_that_fail():
    assert measure_reach(TIME, stroke(1, 1, 0 * AHEAD)).no_onset
    short = measure_reach(TIME, stroke(1, 1, AHEAD / 2), target=AHEAD, target_radius=0.02)
    assert short.end_error == pytest.approx(0.15, abs=1e-3)
    for reach in (short, measure_reach(TIME, stroke(3.5, 1, AHEAD))):
        assert reach.no_end
        assert np.isnan(reach.movement_time)
    assert np.isnan(measure_reach(TIME, stroke(1, 1, AHEAD), cue=1.2).reaction_time)


def test_joints_elbow_trunk_and_work():
    angles = np.angle(np.exp(1j * (stroke(1, 1, [0.5, -1.0, np.nan]) + np.array([3, 0, 0]))))
    chest = stroke(1, 1, [0.03, 0.04, 0]) + stroke(3, 0.5, [1, 0, 0])
    chest[300] = np.nan
    reach = measure_reach(
        TIME,
        stroke(1, 1, AHEAD),
        angles=angles,
        swivel=np.full(len(TIME), -0.9),
        predicted_swivel=np.full(len(TIME), -0.6),
        chest=chest,
        work=Work(on_wearer=(0.5, 0.5), by_wearer=(1.0, 2.0)),
    )
    assert reach.joint_excursions == pytest.approx((0.5, 1, np.nan), abs=2e-3, nan_ok=True)
    assert reach.elbow_elevation == pytest.approx(0.3)
    assert reach.trunk_displacement == pytest.approx(0.05, abs=1e-3)
    assert reach.robot_work_share == 0.25


def test_unusable_reaches_are_refused():
    hand = stroke(1, 1, AHEAD)
    with pytest.raises(InputError, match="rise"):
        measure_reach(TIME[::-1], hand)
    with pytest.raises(InputError, match="chest"):
        measure_reach(TIME, hand, chest=hand[1:])
    hand[250:300] = np.nan
    with pytest.raises(InputError, match="gap"):
        measure_reach(TIME, hand)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"time": 1000 * TIME}, "Give seconds"),
        ({"hand": 1000 * stroke(1, 1, AHEAD)}, "hand.*Give metres"),
        ({"target": 1000 * AHEAD}, "target.*Give metres"),
        ({"target": AHEAD, "target_radius": 15}, "radius.*Give metres"),
        ({"target_radius": 0.01}, "needs a target"),
        ({"cue": [1, 2]}, "cue must be one number"),
    ],
)
def test_wrong_units_and_shapes_are_named(change, message):
    with pytest.raises(InputError, match=message):
        measure_reach(**{"time": TIME, "hand": stroke(1, 1, AHEAD)} | change)


def test_every_measure_can_be_shown():
    others = {"no_onset", "no_end", "onset", "end", "joint_excursions"}
    assert set(MEASURES) == {field.name for field in fields(ReachMeasures)} - others
    assert MEASURES["max_speed"].text(0.5625) == "562 mm/s"
    assert MEASURES["elbow_elevation"].text(-np.pi / 18) == "−10.0°"
    assert MEASURES["sparc"].text(np.nan) == "–"


def test_splitting_parts_at_turns_rests_and_gaps_but_not_at_a_halt(rng):
    time = np.arange(0, 12, 0.01)
    strokes = [(1, 1, AHEAD), (2, 1, -AHEAD), (4, 1, AHEAD / 2), (5.2, 1, AHEAD / 2)]
    strokes += [(7.5, 0.3, AHEAD / 50), (10, 1, AHEAD)]
    hand = sum(stroke(*each, time) for each in strokes) + rng.normal(0, 5e-5, (len(time), 3))
    hand[850:950] = np.nan
    reaches = [measure_reach(time[part], hand[part]) for part in split_reaches(time, hand)]
    spans = [(reach.onset, reach.end) for reach in reaches]
    assert np.allclose(spans, [(1, 2), (2, 3), (4, 6.2), (10, 11)], atol=0.08)
    assert [reach.movement_units for reach in reaches] == [1, 1, 2, 1]
    assert not any(reach.no_end for reach in reaches)
    assert split_reaches(time, 0 * hand) == split_reaches(time, np.nan * hand) == []


def test_healthy_people_reach_smoothly(data):
    reaches = []
    for path in sorted(data.glob("reaching/*_forward_right_1.csv")):
        arm = read_landmarks(path)
        parts = split_reaches(arm.time, arm.wrist)
        assert 1 <= len(parts) <= 2
        reaches.append(measure_reach(arm.time[parts[0]], arm.wrist[parts[0]]))
    assert -1.7 < np.median([reach.sparc for reach in reaches]) < -1.4
    assert np.median([reach.movement_units for reach in reaches]) <= 2
