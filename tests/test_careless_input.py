"""A careless call of a promised name gives the right answer, or an error that names the mend."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from brachia import analysis, estimation, kinematics, motion, workspace
from brachia.errors import BrachiaError, InputError
from brachia.records import read_recording
from brachia.studies import load_study

TIME = np.arange(101) / 50
RISE = np.clip(TIME - 0.5, 0, 1) ** 2 * (3 - 2 * np.clip(TIME - 0.5, 0, 1))
SPEED = np.gradient(0.3 * RISE, TIME)
ANGLES = np.radians(
    np.outer(RISE, [50, 0, 0, -50, 0, 0, 0]) + np.array([10, -30, 10, 100, 20, 10, 5])
)
LIMITS = np.radians([[-30, 150], [-80, 20], [-60, 80], [5, 145], [-80, 80], [-60, 60], [-30, 30]])
SEVEN, NINE = kinematics.SevenJointArm(0.3, 0.26, LIMITS), kinematics.NineJointArm.published()
CRANK, MODEL = workspace.Crank.scenario(2), estimation.SwivelModel("right", (-0.12, 0.29))
SHOULDER = np.tile([0.2, 0.1, 1.0], (101, 1))
CHEST = SHOULDER + np.array([-0.18, 0.04, -0.02]) + np.outer(RISE, [0, 0.01, 0])


def scaled(factor):
    return lambda value: factor * np.asarray(value)


MISTAKES = {
    "mm": (scaled(1000), "metres|m/s|must be .* m, "),
    "position": (lambda pose: pose @ np.diag([1, 1, 1, 1000]), "metres"),
    "ms": (scaled(1000), "seconds"),
    "deg": (np.degrees, "radians"),
    "m/s²": (lambda g: 9.81 * np.asarray(g), "Give g"),
    "mg": (scaled(1000), "in g"),
    "N·mm": (scaled([1, 1, 1, 1000, 1000, 1000]), "N·m"),
    "step": (lambda rate: 1 / rate, "a second"),
    "transposed": (np.transpose, "shape|column 4"),
    "short": (lambda value: value[:-1], "shape|size|each|Give"),
    "reversed": (lambda value: value[::-1], "Sort|backwards"),
    "stretched": (scaled(2), "rotation|unit vector|row 0"),
    "mirrored": (scaled(-1), "rotation"),
    "negative": (scaled(-1), "zero or more|between 0|cannot be"),
    "nan": (scaled(np.nan), "NaN|nan|missing"),
    "columns": (lambda speed: np.outer(speed, [0.6, -0.8, 0]), "velocity"),
    "rows": (lambda speed: np.outer([0.6, -0.8, 0], speed), "velocity"),
    "left": (lambda arm: replace(arm, side="left"), "left arm"),
    "misspelt": (lambda text: text + "e", "'"),
}
TURNED = "stretched mirrored"


@cache
def calls():
    """For each callable, sound arguments, each with the mistakes that must be refused."""
    pose = SEVEN.forward(ANGLES)
    elbow, wrist, hand = SHOULDER + pose.elbow, SHOULDER + pose.wrist, pose.hand
    arm = motion.Landmarks(TIME, SHOULDER, elbow, wrist, CHEST, hand_rotation=hand)
    names = "shoulder", "elbow", "wrist"
    markers = motion.Markers(50, names, np.stack([SHOULDER, elbow, wrist], axis=1), TIME)
    mapping = motion.MarkerMapping({name: (name,) for name in names}, facing="+y")
    reach = workspace.reach_map(NINE, cell=0.05)
    space, posture = reach.active, arm.posture
    along, across = (np.repeat(pose.frames[:, 0, 2, axis, None], 2, 1) for axis in (2, 0))
    poses = pose.frames.copy()
    poses[..., 3] += SHOULDER[:, None]

    side, points = ("right", "misspelt"), "mm transposed short"
    time, angles = (TIME, "ms reversed short nan"), (ANGLES, "deg transposed nan")
    centres = {"shoulder": (SHOULDER, points), "elbow": (elbow, points), "wrist": (wrist, points)}
    one = {"wrist": (pose.wrist[0], "mm short nan"), "hand": (hand[0], f"{TURNED} nan")}
    inverse = {
        "wrist": (pose.wrist, f"{points} nan"),
        "hand": (hand, f"{TURNED} short nan"),
        "swivel": (pose.swivel, "deg short nan"),
        "near": (ANGLES, "deg transposed short nan"),
    }
    nine, limits = (NINE.starts[:4], "deg transposed nan"), (NINE.limits, "deg transposed nan")
    profile = {"speed": (SPEED, "columns rows nan"), "rate": (50, "step nan")}
    cut = {"plane": ("coronal", "misspelt"), "position": (0.3, "mm nan")}
    places, length = (pose.wrist, "mm transposed"), "mm negative nan"
    predict = {
        "shoulder": (SHOULDER, points),
        "wrist": (wrist, points),
        "chest": (CHEST, points),
        "wrist_angles": (ANGLES[:, 4:], "deg transposed short"),
    }
    files = {"trial": (markers, ""), "static": (markers, "")}

    def fresh(kind, method):
        return lambda **given: getattr(kind(SEVEN), method)(**given)

    table = {
        kinematics.Segments: dict.fromkeys(vars(NINE.segments), (0.2, length)),
        kinematics.Segments.from_height: {"height": (1.7, length)},
        kinematics.SevenJointArm: {
            "upper_arm": (0.3, length),
            "forearm": (0.26, length),
            "limits": (LIMITS, limits[1]),
            "side": side,
        },
        SEVEN.forward: {"angles": angles},
        SEVEN.within_limits: {"angles": angles},
        SEVEN.manipulability: {"angles": angles},
        SEVEN.inverse: inverse,
        SEVEN.solve: inverse,
        SEVEN.swivel_arcs: one,
        SEVEN.swivel_intervals: one,
        pose.palm: {"distance": (0.08, "mm nan")},
        kinematics.NineJointArm: {
            "segments": (NINE.segments, ""),
            "limits": limits,
            "side": side,
            "wrist": ("published", "misspelt"),
        },
        NINE.published: {"limits": limits, "braced": (True, "")},
        NINE.with_limits: {"limits": limits},
        NINE.movement: {"joint": (3, "nan"), "high": (True, "")},
        NINE.forward: {"angles": nine},
        NINE.jacobian: {"angles": nine},
        NINE.solve: {
            "pose": (NINE.forward(nine[0]), "position stretched transposed nan"),
            "near": nine,
        },
        kinematics.follow: {
            "arm": (NINE, ""),
            "start": (NINE.starts[0], "deg short"),
            "x": (0.15, "mm nan"),
            "yaw": (1, "deg"),
        },
        kinematics.swivel_angle: dict(centres, side=side),
        kinematics.Posture: {
            "humerus": (posture.humerus, "stretched transposed short"),
            "hinge": (posture.hinge, "stretched short"),
            "elbow": (posture.elbow, "deg short"),
            "hand": (hand, TURNED),
        },
        kinematics.Posture.from_pose: {"pose": (pose, ""), "side": side},
        kinematics.Posture.from_points: dict(centres, hand=(hand, f"{TURNED} short"), side=side),
        analysis.Work: {"on_wearer": ((1, 2), "negative short"), "by_wearer": ((1, 2), "negative")},
        analysis.exchanged_work: {
            "time": time,
            "poses": (poses, "mm stretched transposed short nan"),
            "wrenches": (np.ones((101, 3, 6)), "N·mm transposed short nan"),
        },
        analysis.split_reaches: {"time": time, "hand": (wrist, points)},
        analysis.measure_reach: {
            "time": time,
            "hand": (wrist, points),
            "target": (wrist[-1], "mm short nan"),
            "target_radius": (0.03, length),
            "cue": (0.3, "ms nan"),
            "angles": (ANGLES, "deg transposed short"),
            "swivel": (pose.swivel, "deg short"),
            "predicted_swivel": (pose.swivel, "deg short"),
            "chest": (CHEST - CHEST[0], points),
            "work": (analysis.Work((1,), (2,)), ""),
        },
        analysis.sparc: dict(profile, padding=(4, "nan"), cutoff=(10, ""), threshold=(0.05, "")),
        analysis.log_dimensionless_jerk: profile,
        analysis.movement_units: dict(profile, speed=(SPEED, "mm columns rows nan")),
        analysis.summarise: {"values": ([1, 2], "")},
        analysis.change_between: {"earlier": ([1, 2], ""), "later": ([2, 4], "")},
        analysis.study_table: {"trials": ([("A", "Ring", True, 1.0)], "")},
        analysis.MEASURES["sparc"].text: {"value": (-1.4, "")},
        workspace.Crank: {
            "plane": cut["plane"],
            "centre": (CRANK.centre, "mm short nan"),
            "radius": (0.2, length),
            "roll": (0.5, "deg nan"),
            "forearm": ("neutral", ""),
        },
        CRANK.scenario: {"number": (2, "nan"), "radius": (0.2, length), "side": side},
        CRANK.handle: {"turns": ([1, 2], "deg nan")},
        workspace.check_crank: {"arm": (NINE, ""), "crank": (replace(CRANK, radius=0.02), "")},
        workspace.limit_gains: {
            "arm": (NINE, ""),
            "reference": (NINE, ""),
            "more": (0.1, "deg nan"),
            "progress": (max, ""),
        },
        workspace.reachable_workspace: {
            "arm": (NINE, ""),
            "cut_body": (True, ""),
            "cell": (0.05, "mm"),
        },
        workspace.reach_map: {
            "active": (NINE, ""),
            "passive": (NINE, ""),
            "reference": (NINE, ""),
            "cell": (0.05, "mm nan"),
        },
        workspace.relative_surface_area: {"space": (space, "")},
        workspace.Region: {
            "distances": (space.distances, ""),
            "first": (space.first, "short"),
            "cell": (0.05, "mm"),
        },
        space.contains: {"points": places},
        space.depth: {"points": places},
        space.slice: cut,
        space.surface: {"coarseness": (2, "nan")},
        space.light_surface: {"triangles": (100, "nan")},
        space.__and__: {"other": (space, "")},
        space.slice("coronal", 0.3).nearby: {"points": places, "within": (0.01, length)},
        reach.outlines: cut,
        reach.since: {"earlier": (reach, "")},
        motion.Landmarks: dict(
            centres, time=time, chest=(CHEST, points), hand_rotation=(hand, TURNED), side=side
        ),
        arm.length: {"start": ("elbow", "misspelt"), "end": ("wrist", "misspelt")},
        arm.turned: {"rotation": (hand[0], f"{TURNED} short nan")},
        motion.Markers: {
            "rate": (50, "step nan"),
            "names": (names, "short"),
            "positions": (markers.positions, "transposed short"),
            "time": time,
            "units": ("mm", "misspelt"),
        },
        motion.MarkerMapping: {
            "markers": (mapping.markers, ""),
            "side": side,
            "up": ("+z", "misspelt"),
            "facing": ("+y", "misspelt"),
            "units": ("mm", "misspelt"),
            "clusters": ({}, ""),
            "hand_cluster": (names, ""),
        },
        mapping.apply: files,
        mapping.locate: files,
        motion.propose_mapping: dict(files, side=side),
        estimation.wrist_from_handle: {
            "handle": (wrist, f"{points} nan"),
            "hand": inverse["hand"],
            "palm": (0.08, length),
        },
        estimation.locate_shoulder: {
            "arm": (SEVEN, ""),
            "wrist": (wrist[:5], "mm transposed nan"),
            "pose": (ANGLES[0], "deg short"),
        },
        estimation.joint_angles: dict(inverse, arm=(SEVEN, "")),
        estimation.SwivelModel: {
            "side": side,
            "head_offset": ((-0.1, 0.3), "mm short nan"),
            "chest": (MODEL.chest, "mm short"),
        },
        MODEL.predict: predict,
        estimation.population_swivel: {
            "upper_arm": (0.3, "mm nan"),
            "forearm": (0.26, "mm nan"),
            "side": side,
        },
        MODEL.predict_recording: {"recording": (arm, "left")},
        estimation.fit_swivel: {"recordings": (arm, ""), "method": ("criterion", "misspelt")},
        estimation.ClockAligner().update: {"device_time": (1, "nan"), "arrival": (2, "nan")},
        estimation.MiheljTracker: {
            "arm": (SEVEN, ""),
            "distances": ((0.1, 0.2), "mm nan"),
            "noise": (0.003, "mg nan"),
        },
        fresh(estimation.MiheljTracker, "update"): {
            "time": (0, "nan"),
            "wrist": (pose.wrist[0], "mm short"),
            "along": (along[0], "short"),
        },
        estimation.SwivelTracker: {
            "arm": (SEVEN, ""),
            "distances": ((0.1, 0.2), "mm short nan"),
            "model": (MODEL, "left"),
            "noise": (0.003, "mg nan"),
            "offset": (0.01, "mg nan"),
        },
        fresh(estimation.SwivelTracker, "update"): {
            "time": time,
            "wrist": (pose.wrist, points),
            "along": (along, "m/s² transposed short"),
            "across": (across, "transposed short"),
            "hand": inverse["hand"],
        },
        fresh(estimation.SwivelTracker, "angles"): dict(one, near=(ANGLES[0], "deg short")),
        fresh(estimation.SwivelTracker, "uncertainty_at"): {"time": (1, "nan")},
    }
    return list(table.items())


def outcome(function, given, **changed):
    """The message of a refusal, or None. Any other exception fails the test."""
    try:
        function(**{name: value for name, (value, _) in given.items()} | changed)
    except InputError as error:
        return str(error)
    return None


def test_each_mistake_is_refused_with_its_mend():
    missed = []
    for function, given in calls():
        assert outcome(function, given) is None, function
        for name, (value, mistakes) in given.items():
            for mistake in mistakes.split():
                spoil, mend = MISTAKES[mistake]
                message = outcome(function, given, **{name: spoil(value)})
                if not (message and re.search(mend, message)):
                    missed.append(f"{function.__qualname__}({name}), {mistake}: {message}")
    assert not missed, "\n".join(missed)


@pytest.mark.parametrize("wrong", ["reach.csv", object(), [[1, 2], [3]], None], ids=type)
def test_a_value_of_the_wrong_kind_is_refused_by_every_argument(wrong):
    missed = []
    for function, given in calls():
        for name in given:
            refused = outcome(function, given, **{name: wrong})
            if not refused and wrong is not None:  # which often means the default
                missed.append(f"{function.__qualname__}({name})")
    assert not missed, "\n".join(missed)


@pytest.mark.parametrize(
    "read",
    [
        *(motion.read_markers, motion.read_landmarks, motion.MarkerMapping.load, read_recording),
        lambda path: load_study("Swivel support", path),
    ],
)
def test_a_mistyped_path_is_named_and_nothing_is_created(read, tmp_path):
    folder = tmp_path / "lab"
    folder.mkdir()
    for path in (folder / "mistyped", folder):
        with pytest.raises(BrachiaError, match=f"{path.name}.*the path") as refusal:
            read(path)
        assert isinstance(refusal.value, ValueError)
    with pytest.raises(InputError, match="one path"):
        read([folder / "a", folder / "b"])
    assert not list(folder.iterdir())


def test_a_mistyped_usual_folder_is_not_created(tmp_path, monkeypatch):
    monkeypatch.setenv("BRACHIA_DATA", str(tmp_path / "mistyped"))
    with pytest.raises(InputError, match="no Brachia data folder"):
        load_study("Swivel support")
    assert not (tmp_path / "mistyped").exists()


def test_what_only_resembles_a_mistake_is_taken():
    pose = SEVEN.forward(ANGLES)
    points = SHOULDER, SHOULDER + pose.elbow, SHOULDER + pose.wrist
    in_mm = kinematics.swivel_angle(*(1000 * point for point in points))
    np.testing.assert_allclose(in_mm, pose.swivel)
    assert analysis.sparc([SPEED] * 3, "50") == pytest.approx([analysis.sparc(SPEED, 50)] * 3)

    points[2][7] = 90  # a stray marker
    arm = motion.Landmarks(np.sort(TIME.round(1)), *points)  # with repeated times
    assert arm[7:8].swivel.shape == (1,)
    assert len(motion.Landmarks(TIME[::50], *(point[::50] for point in points))) == 3
    with pytest.raises(InputError, match="backwards"):
        arm[::-1]
