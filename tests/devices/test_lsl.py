"""The motion-capture plugin and `brachia watch`, over real outlets on loopback."""

import subprocess
import sys
import threading
from contextlib import closing
from dataclasses import replace
from queue import Empty
from unittest.mock import Mock
from uuid import uuid4

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.cli import main
from brachia.control import Stage, Wearer
from brachia.control.contract import simulated
from brachia.errors import DeviceError, InputError
from brachia.motion import read_landmarks
from brachia.motion.stream_arm import POINTS, StreamArm
from brachia.motion.stream_layout import Channel, stream_layout
from brachia.motion.stream_mapping import StreamMapping
from brachia.plugins import lab_streaming
from brachia.plugins.lab_streaming import load_pylsl
from brachia.plugins.simulation import PATIENCE
from brachia.sessions.doctor import _streaming
from brachia.sessions.stream_choice import StreamReading
from brachia.signals.cues import Wander
from brachia_devices.lsl import PLUGIN
from brachia_devices.lsl.inlet import Inlet, StreamClock

KINECT = {
    "shoulder": "Shoulder{Side}",
    "elbow": "Elbow{Side}",
    "wrist": "Wrist{Side}",
    "other": "Shoulder{Other}",
    "chest": "SpineShoulder",
    "head": "Head",
    "waist": "SpineBase",
}
PLUG_IN_GAIT = {
    **{"shoulder": "{S}SHO", "elbow": "{S}ELB", "radial": "{S}WRA", "ulnar": "{S}WRB"},
    **{"other": "{O}SHO", "chest": "CLAV", "back": "C7", "sternum": "STRN", "t10": "T10"},
}
ARM_ALONE = {name: KINECT[name] for name in ("shoulder", "elbow", "wrist")}


def body(time, side="right", lift=0.5):
    """An upright person, in the body frame, whose arm swings forward by up to twice `lift`."""
    swing = lift * (1 - np.cos(2 * time))
    along = lambda angle: np.c_[0 * angle, np.sin(angle), -np.cos(angle)]  # noqa: E731
    points = {"shoulder": (0.18, 0, 0), "other": (-0.18, 0, 0), "chest": (0, 0.05, 0)}
    points |= {"head": (0, 0.02, 0.22), "waist": (0, 0, -0.5), "back": (0, -0.07, 0.05)}
    points |= {"sternum": (0, 0.1, -0.18), "t10": (0, -0.1, -0.2)}
    points = {name: np.tile(at, (len(time), 1)).astype(float) for name, at in points.items()}
    points["elbow"] = points["shoulder"] + 0.3 * along(swing)
    points["wrist"] = wrist = points["elbow"] + 0.25 * along(swing / 2 + np.pi / 2)
    points |= {"radial": wrist + np.r_[0, 0, 0.025], "ulnar": wrist - np.r_[0, 0, 0.025]}
    return {name: at * (1 if side == "right" else -1, 1, 1) for name, at in points.items()}


def laid_out(points, names, side, turn, scale=1.0):
    own, other = side.title(), "Left" if side == "right" else "Right"
    words = {"Side": own, "Other": other, "S": own[0], "O": other[0]}
    labels = [f"{name.format(**words)}_{axis}" for name in names.values() for axis in "XYZ"]
    return labels, scale * np.hstack([turn.apply(points[n]) + np.r_[1.5, 0.9, 2] for n in names])


def outlet(name, labels):
    lsl = load_pylsl()
    stream = lsl.StreamInfo(name, "MoCap", len(labels), 0, lsl.cf_double64, "")
    stream.set_channel_labels(labels)
    return lsl.StreamOutlet(stream)


def watched(capsys, tmp_path, side, *arguments):
    assert main(["watch", *arguments, "--side", side]) == 0
    (path := tmp_path / "watched.csv").write_text(capsys.readouterr().out)
    return read_landmarks(path, side), np.genfromtxt(path, delimiter=",", names=True)


@pytest.mark.parametrize(
    ("names", "side", "turn", "scale"),
    [
        (KINECT, "right", Rotation.from_euler("zx", [140, -112], degrees=True), 1),
        (PLUG_IN_GAIT, "left", Rotation.from_euler("zy", [-63, 90], degrees=True), 1000),
    ],
)
def test_watch_gives_every_frame_of_a_strange_stream(capsys, tmp_path, names, side, turn, scale):
    time, name = np.arange(70) / 30, f"Lab's {uuid4().hex}"
    truth = body(time, side)
    labels, samples = laid_out(truth, names, side, turn, scale)
    samples[:2, 3:6], samples[20:25, 3:6] = np.nan, 0  # the elbow
    stream = outlet(name, labels)

    def publish():
        stream.wait_for_consumers(30)
        stream.push_chunk(samples.tolist(), (5 + time).tolist())

    (publisher := threading.Thread(target=publish)).start()
    _, table = watched(
        capsys, tmp_path, side, "lsl", "--set", f"stream={name}", "--seconds", "1.99"
    )
    publisher.join()
    np.testing.assert_allclose(table["time"], time[:60], atol=1e-5)
    truth["elbow"][:2] = truth["elbow"][20:25] = np.nan
    for part in ("elbow", "wrist", "chest"):
        seen = np.column_stack([table[f"{part}_{a}"] - table[f"shoulder_{a}"] for a in "xyz"])
        np.testing.assert_allclose(seen, (truth[part] - truth["shoulder"])[:60], atol=1e-4)


def test_watch_works_on_a_robot_and_marks_a_simulator(capsys, tmp_path):
    arm, _ = watched(capsys, tmp_path, "left", "exoskeleton", "--simulated", "--seconds", "0.5")
    assert (arm.simulated, len(arm)) == (True, pytest.approx(50, abs=1))
    assert arm.length("shoulder", "elbow") == pytest.approx(Wearer().segments.upper_arm, abs=1e-4)
    assert main(["watch", "lsl"]) == main(["watch", "lsl", "--set", "steam=x"]) == 1
    assert "No stream is chosen" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("publisher", "rate", "off_centre"),
    [
        ("qualisys", 100, 0.031),
        ("optitrack", 120, 0.031),
        ("kinect", 30, 0.003),
        ("xsens", 60, 0.003),
    ],
)
def test_each_publishers_layout_gives_the_arm_at_its_measured_rate(publisher, rate, off_centre):
    stage = Stage(Wearer("left"), PATIENCE)
    with simulated(PLUGIN, stage, publisher=publisher, noise=0, dropouts=0) as pair:
        pair.driver.side = "left"
        stage.act(Wander())
        samples = pair.run(1.2)
        assert 1 / pair.driver.period == pytest.approx(rate, rel=0.03)
        assert len(samples) == pytest.approx(1.2 * rate, abs=1.5)
        shoulder, _, wrist = np.reshape(samples[-1].values, (-1, 3))[:3]
        true = stage.person.segment("hand")[:, 3]
        assert np.linalg.norm(wrist - shoulder - true) < off_centre
        if publisher != "xsens":
            pair.simulator.hide("left epicondyle" if rate >= 100 else "left elbow", 0.1)
            elbows = np.array([each.values[3] for each in pair.run(0.2)])
            assert np.isnan(elbows).mean() == pytest.approx(0.5, abs=0.17)
            assert np.isfinite(elbows[-1])


def test_a_publisher_that_returns_with_other_channels_is_read_anew():
    name, labels = uuid4().hex, [f"{point}_{axis}" for point in "AB" for axis in "XYZ"]
    with closing(Inlet(name)) as inlet:
        frames = []
        for order, stamp in ((labels, 500.0), (labels[3:] + labels[:3], 1.0)):
            stream = outlet(name, order)
            assert stream.wait_for_consumers(30)
            stream.push_sample([1, 2, 3, 4, 5, 6], stamp)
            frames.append(inlet.frames.get(timeout=30))
            del stream
    assert [frame.layout.names for frame in frames] == [("A", "B"), ("B", "A")]
    assert 0 == frames[0].time < frames[1].time < 30


def test_streams_are_listed_and_two_of_one_name_are_refused():
    name, labels = uuid4().hex, ["A_X", "A_Y", "A_Z"]
    outlets = [outlet(name, labels) for _ in range(2)]
    found = [each for each in PLUGIN.browser.find() if each.name == name]
    assert [each.channels for each in found] == [3] * len(outlets)
    with closing(Inlet(name)) as inlet:
        with pytest.raises(Empty):
            inlet.frames.get(timeout=1.5)
        assert "2 streams are called" in inlet.problem


def test_stamps_that_stand_or_step_give_way_to_arrival():
    clock = StreamClock()
    stamps, arrivals = [7, 7.1, 7.1, 7.2, 2, 2.1, 9e9], [0, 0.13, 0.2, 0.31, 0.5, 0.6, 0.7]
    times = list(map(clock.time, stamps, arrivals))
    assert times == pytest.approx([0, 0.1, 0.17, 0.27, 0.46, 0.56, 0.66])


def heard(points, names, turn):
    labels, samples = laid_out(points, names, "right", turn)
    return stream_layout("Lab", "MoCap", [Channel(label) for label in labels]), samples


def placed(arm, time, samples, keep_axes=True):
    frames = [f for t, s in zip(time, samples, strict=True) for f in arm.add(t, s, 1.0, keep_axes)]
    points = np.reshape([frame.points for frame in frames], (len(frames), len(POINTS), 3))
    return points[:, 2] - points[:, 0]


def test_an_arm_alone_needs_one_held_pose_which_is_remembered():
    time, turn = np.arange(60) / 30, Rotation.from_euler("zx", [35, -90], degrees=True)
    layout, moving = heard(truth := body(time), ARM_ALONE, turn)
    unaided = StreamArm(layout, "right", None)
    placed(unaided, time, moving)
    assert "hold the pose" in unaided.problem
    reading = StreamReading.proposed(layout.markers(time, moving), "right")
    assert "no trunk or head" in reading.obstacle
    with pytest.raises(InputError, match="The arm moved"):
        reading.posed(reading.heard)
    reading = reading.posed(layout.markers(time, heard(body(time, lift=0), ARM_ALONE, turn)[1]))
    assert not reading.obstacle
    stored = PLUGIN.settings().choosing("Lab", reading.chosen).model_dump_json()
    chosen = PLUGIN.settings.model_validate_json(stored).remembered["Lab"]["right"]
    arm = StreamArm(layout, "right", chosen)
    np.testing.assert_allclose(
        placed(arm, time, moving), truth["wrist"] - truth["shoulder"], atol=1e-9
    )
    assert not arm.problem
    gone = StreamArm(layout, "right", StreamMapping(replace(chosen.mapping, markers={})))
    assert not len(placed(gone, time, moving))
    assert "no right arm is found" in gone.problem


@pytest.mark.parametrize("keep_axes", [False, True])
def test_forward_follows_a_turned_chair_but_not_within_a_trial(keep_axes):
    time = np.arange(150) / 30
    turns = Rotation.from_euler("z", 40 * np.clip(time - 1.5, 0, 1)[:, None], degrees=True)
    layout, samples = heard(truth := body(time), KINECT, turns)
    reach = (truth["wrist"] - truth["shoulder"])[-1]
    found = placed(StreamArm(layout, "right", None), time, samples, keep_axes)
    np.testing.assert_allclose(found[-1], turns[-1].apply(reach) if keep_axes else reach, atol=1e-6)


def test_without_pylsl_the_rest_works_and_says_why(monkeypatch, capsys):
    assert _streaming().verdict == "ok"
    monkeypatch.setitem(sys.modules, "pylsl", None)
    assert _streaming().verdict == "warning"
    assert "pylsl did not load (ModuleNotFoundError" in _streaming().text
    assert main(["watch", "lsl", "--set", "stream=Lab"]) == 1
    assert "PYLSL_LIB" in capsys.readouterr().err
    loads = (
        "import sys, brachia.control as c; c.installed()['lsl']; sys.exit('pylsl' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", loads], check=True)


def test_a_simulator_keeps_to_loopback_unless_a_configuration_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "pylsl", library := Mock())
    monkeypatch.setattr(lab_streaming, "_scopes", [])
    load_pylsl(simulated=True)
    monkeypatch.setenv("LSLAPICFG", str(tmp_path / "missing.cfg"))
    with pytest.raises(DeviceError, match="which is no file"):
        load_pylsl(simulated=True)
    library.set_config_content.assert_not_called()
    monkeypatch.delenv("LSLAPICFG")
    load_pylsl(simulated=True)
    assert "ResolveScope = machine" in library.set_config_content.call_args.args[0]
    with pytest.raises(DeviceError, match="both simulated streams and the lab's"):
        load_pylsl()
