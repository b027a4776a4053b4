from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.analysis.alignment import align, sampled
from brachia.errors import InputError
from brachia.kinematics import SevenJointArm
from brachia.motion import Landmarks

ARM = SevenJointArm(0.31, 0.25)


def wandering(time, paces=(1.1, 0.7, 1.7)):
    return np.array([-0.03, 0.33, -0.12]) + np.sin(np.outer(time, paces)) * [0.17, 0.07, 0.13]


def arm(time, wrist, swivel=-0.5):
    pose = ARM.forward(ARM.solve(wrist, np.eye(3), swivel).angles)
    return Landmarks(time, 0 * wrist, pose.elbow, pose.wrist)


def in_a_lab(marks, random, noise=0.001):
    """Other axes, origin and clock, with noise, gaps and a marker that strays."""
    turn, origin = Rotation.random(rng=random), random.uniform(-3, 3, 3)
    points = {
        name: turn.apply(each) + origin + random.normal(0, noise, each.shape)
        for name, each in marks.points.items()
    }
    for name in ("wrist", "wrist", "elbow"):
        points[name][(start := random.integers(len(marks))) : start + len(marks) // 12] = np.nan
    points["wrist"][len(marks) // 2 :][:2] += 0.2
    return replace(marks, time=marks.time + random.uniform(-1e4, 1e4), **points)


TIME = np.arange(0, 20, 0.01)
TRIAL = arm(TIME, wandering(TIME))


@pytest.mark.parametrize(
    ("start", "end", "rate", "pace"),
    [(-7.313, 31, 120, 1), (4.217, 12, 30, 1), (6.5, 28, 250, 1.001), (-2, 19, 59.94, 0.985)],
)
def test_any_clock_rate_axes_and_origin_are_found(start, end, rate, pace):
    own = np.arange(0, end - start, 1 / rate)
    true = arm(own, wandering(start + pace * own))
    found, fit = align(TRIAL, in_a_lab(true, np.random.default_rng(round(rate))))
    during = (found.time > 0) & (found.time < 20)
    assert np.abs(found.time - start - pace * own)[during].max() < 0.003
    assert np.nanmedian(np.linalg.norm(found.elbow - true.elbow, axis=1)) < 0.003
    assert fit.misfit < 0.0025
    assert not fit.by_elbow


def test_an_error_of_the_elbow_is_not_aligned_away():
    found, _ = align(arm(TIME, wandering(TIME), np.radians(-40)), TRIAL)
    assert np.degrees(found.swivel) == pytest.approx(np.degrees(TRIAL.swivel), abs=0.05)


@pytest.mark.parametrize(("line", "by_elbow"), [((0.15, 0, 0), False), ((0, 0.09, -0.03), True)])
def test_a_straight_path_is_turned_by_the_shoulder_or_else_by_the_elbow(line, by_elbow):
    marks = arm(TIME, np.array([0, 0.36, -0.12]) + np.outer(np.sin(TIME**1.3 / 3), line))
    found, fit = align(marks, in_a_lab(marks, np.random.default_rng(0), noise=0.0003))
    assert np.nanmedian(np.linalg.norm(found.elbow - marks.elbow, axis=1)) < 0.003
    assert fit.by_elbow == by_elbow


@pytest.mark.parametrize(
    ("marks", "tilt"), [(TRIAL, 4), (arm(TIME, wandering(TIME, (0.3, 0, 0))), 0)]
)
def test_a_labs_vertical_outweighs_a_marker_on_the_acromion_but_not_the_wrists_path(marks, tilt):
    noise = np.random.default_rng(0).normal(0, 0.001, marks.wrist.shape)
    skin = replace(
        marks, shoulder=marks.shoulder + np.array([0, 0, 0.04]), wrist=marks.wrist + noise
    )
    turn = Rotation.from_euler("xz", [tilt, 70], degrees=True).as_matrix()
    found, _ = align(marks, skin.turned(turn))
    assert np.abs(found.elbow - marks.elbow).max() < 0.005


def mirrored(marks):
    return replace(marks, **{name: each * [-1, 1, 1] for name, each in marks.points.items()})


FLAT = arm(TIME, wandering(TIME, (1.1, 0.7, 0)))
LOOP = arm(TIME, wandering(TIME, (2, 4, 6)))


@pytest.mark.parametrize(
    ("trial", "other", "why"),
    [
        (TRIAL, arm(TIME, wandering(TIME, (0.9, 1.3, 0.5))), "another movement"),
        (TRIAL, arm(TIME, wandering(TIME + 0.5 * np.sin(TIME))), "another movement"),
        (TRIAL, arm(TIME, wandering(TIME + 0.08 * np.sin(3 * TIME))), "another repetition"),
        (TRIAL, replace(mirrored(TRIAL), side="left"), "a left arm, and the trial a right"),
        (TRIAL, mirrored(TRIAL), "mirror image"),
        (FLAT, mirrored(FLAT), "mirror image"),
        (TRIAL, arm(TIME, wandering(0 * TIME)), "too little movement"),
        (TRIAL, TRIAL[:50], "less than 1 s"),
        (LOOP, LOOP[300:800], "repeats"),
    ],
)
def test_what_is_not_the_same_movement_is_refused_with_the_reason(trial, other, why):
    with pytest.raises(InputError, match=why):
        align(trial, other)


def test_nothing_is_made_up_in_a_gap():
    time, values = np.array([0, 0.1, 0.2, 0.3, 0.4, 2, 2.1]), np.array([0, 1, np.nan, 3, 4, 5, 6])
    found = sampled(np.array([-0.1, 0.05, 0.15, 0.35, 1, 2.2]), time, values)
    assert found == pytest.approx([np.nan, 0.5, np.nan, 3.5, np.nan, np.nan], nan_ok=True)
