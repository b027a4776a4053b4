import socket
import struct
from contextlib import closing, contextmanager
from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from brachia.control import FIELDS, Command, Role
from brachia.control.contract import simulated
from brachia.errors import InputError
from brachia.plugins.link import Link
from brachia_devices.exoskeleton import PLUGIN
from brachia_devices.exoskeleton.codec import parse_profile
from brachia_resources import read_text

OURS = read_text("exoskeleton-profile.toml")
CUFFS = ", ".join(
    f'{{ name = "{name}", type = "int16", scale = 0.01 }}' for name in FIELDS[Role.CUFFS]
)
THEIRS = f"""
byte_order = "big"
align = 4
state = [
    {{ type = "uint8", value = 165 }},
    {{ name = "q4", type = "int16", scale = -0.001, offset = 1.5 }},
    {{ name = "time", type = "uint32", scale = 1e-6 }},
    "q7", "q6", "q5", "q3", "q2", {{ name = "q1", type = "single" }},
    {{ type = "int8" }},
    {{ name = "sequence", type = "uint8" }},
    {CUFFS},
]
command = [
    "tau7", "tau6", "tau5", {{ name = "tau4", type = "int16", scale = -0.001 }},
    "tau3", "tau2", "tau1", {{ name = "sequence", type = "uint16" }},
]
"""
X, Y, Z = np.eye(3)
LABS = {
    "another order": (np.array([Y, -X, Z]), np.array([-Z, X, Y])),
    "Euler": (np.array([Z, X, Z]), np.array([Z, Y, X])),
    "tilted": (np.array([[1, 0, 1], [-1, 1, 1], [0, 0, 2]]), np.array([Z, -Y, X])),
}
MODEL = np.array([X, Y, Z]), np.array([Z, Y, X])
each_lab = pytest.mark.parametrize("lab", LABS.values(), ids=LABS)


def their_state(sequence):
    head = struct.pack(">B3xh2xI5df", 165, 500, 2_500_000, 0.7, 0.6, 0.5, 0.3, 0.2, 0.125)
    return head + struct.pack(">b3xB3x" + "h2x" * 18, -1, sequence, *range(-9, 9))


def our_state(sequence=1, status=0, angles=(0,) * 7, force=0):
    return struct.pack("<29d", 4711, sequence, 0.5, status, *angles, force, *[0] * 17)


def with_axes(lab, strongest=20):
    keys = f"shoulder_axes = {lab[0].tolist()}\nwrist_axes = {lab[1].tolist()}\n"
    return f"{keys}strongest = {strongest}\n{OURS}"


def turned(lab, angles):
    """The shoulder's rotation and the wrist's, by SciPy."""
    axes = np.vstack([lab[0], X, lab[1]])
    r = Rotation.from_rotvec(axes / np.linalg.norm(axes, axis=1)[:, None] * np.c_[angles])
    return np.array([(r[0] * r[1] * r[2]).as_matrix(), (r[4] * r[5] * r[6]).as_matrix()])


@contextmanager
def target(tmp_path, profile=OURS):
    """Gives a driver, and the target's socket, connected to it."""
    (path := tmp_path / "lab.toml").write_text(profile)
    with socket.socket(type=socket.SOCK_DGRAM) as end:
        end.bind(("127.0.0.1", 0))
        end.settimeout(1)
        settings = PLUGIN.settings(host="127.0.0.1", port=end.getsockname()[1], profile=str(path))
        with closing(PLUGIN.driver(settings)) as driver:
            driver.write(0, None)
            end.connect(end.recvfrom(1000)[1])
            yield driver, end


def test_our_own_packets_are_plain_doubles(tmp_path):
    with target(tmp_path) as (driver, end):
        end.send(our_state(9, angles=range(7), force=3))
        joints, cuffs = driver.read(0)
        assert joints[1:] == (9, 0.5, tuple(range(7)))
        assert cuffs.values[0] == 3
        driver.write(0, Command(torques=(1, 2, 3, 4, 5, 6, 7)))
        assert end.recv(1000) == struct.pack("<10d", 4712, 2, 1, 1, 2, 3, 4, 5, 6, 7)
        driver.close()
        assert end.recv(1000) == struct.pack("<10d", 4712, 3, *[0] * 8)


def test_another_order_type_scale_sign_byte_order_and_alignment(tmp_path):
    with target(tmp_path, THEIRS) as (driver, end):
        for sequence in (254, 255, 1):
            end.send(their_state(sequence))
        samples = driver.read(0)
        assert samples[0].values == pytest.approx((0.125, 0.2, 0.3, 1.0, 0.5, 0.6, 0.7))
        assert samples[0].device_time == pytest.approx(2.5)
        assert samples[1].values == pytest.approx(np.arange(-9, 9) / 100)
        assert (np.diff([each.sequence for each in samples[::2]]) % 2**32).tolist() == [1, 2]
        for count, (elbow, sent) in enumerate([(1.5, -1500), (-40, 32767)], start=2):
            driver.write(0, Command(torques=(1, 2, 3, elbow, 5, 6, 7)))
            assert end.recv(1000) == struct.pack(">3dh2x3dH2x", 7, 6, 5, sent, 3, 2, 1, count)


def test_packets_from_another_socket_are_ignored(tmp_path):
    with target(tmp_path) as (driver, end), socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.sendto(our_state(1, status=1), end.getpeername())
        end.send(our_state(2))
        assert {sample.sequence for sample in driver.read(0)} == {2}
        assert (driver.fault, driver.rejected) == ("", 0)


@pytest.mark.parametrize(
    ("packet", "words"),
    [
        (our_state(status=1), "emergency stop"),
        (our_state(force=80), "saturated"),
        (our_state(angles=[np.inf] * 7), "not a number"),
    ],
    ids=["stop", "saturated", "infinite"],
)
def test_faults_reach_the_link(tmp_path, packet, words):
    with target(tmp_path, with_axes(LABS["tilted"])) as (driver, end):
        link = Link("Exoskeleton", PLUGIN.roles, driver)
        end.send(packet)
        link.read(0)
        assert words in link.fault


@given(st.data())
@pytest.mark.parametrize("text", [OURS, THEIRS], ids=["ours", "theirs"])
def test_any_bytes_give_values_or_our_error(text, data):
    packet = our_state() if text is OURS else their_state(0)
    rest = st.binary(min_size=len(packet) - 8, max_size=len(packet) - 8)
    drawn = data.draw(st.binary(max_size=300) | rest.map(lambda tail: packet[:8] + tail))
    try:
        assert len(parse_profile(text).state.decode(drawn)) == 28
    except InputError:
        return


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (OURS.replace('"q3", ', ""), "lacks q3"),
        (OURS.replace('"q3"', '"q2"'), "'q2' is unknown or repeated"),
        (OURS.replace("{ value = 4711.0", '{ type = "uint8", value = 4711.0'), "does not fit"),
        (OURS.replace('"q3"', '{ name = "q3", scale = 0 }'), "must not be zero"),
        ('shoulder_axes = ["x", "-x", "z"]\n' + OURS, "20° or more"),
        ('wrist_axes = ["x", "y"]\n' + OURS, "three axes"),
        ('wrist_axes = ["x", "w", "z"]\n' + OURS, "'w' is no axis"),
        ('wrist_axes = ["x", [0, 0, 0], "z"]\n' + OURS, "is no axis"),
        ("state = [", "not TOML"),
    ],
    ids=range(9),
)
def test_a_bad_profile_says_what_is_wrong(text, words):
    with pytest.raises(InputError, match=words):
        parse_profile(text)


@each_lab
def test_converted_angles_give_the_same_pose(lab, rng):
    axes = parse_profile(with_axes(lab)).axes
    for motors in rng.uniform(-pi, pi, (50, 7)).tolist():
        model = axes.model_angles(motors)
        assert turned(MODEL, model) == pytest.approx(turned(lab, motors), abs=1e-7)
        assert abs(model[1]) <= pi / 2
        assert model[3] == motors[3]
        assert turned(lab, axes.motor_angles(model)) == pytest.approx(turned(lab, motors), abs=1e-6)


@each_lab
def test_converted_torques_do_the_same_work(lab, rng):
    axes = parse_profile(with_axes(lab)).axes
    for motors in rng.uniform(-0.6, 0.6, (30, 7)):
        torques, nudge = rng.uniform(-2, 2, 7), rng.normal(0, 1e-6, 7)
        moved = np.subtract(axes.model_angles(motors + nudge), axes.model_angles(motors - nudge))
        work = np.dot(axes.motor_torques(motors, torques), 2 * nudge)
        assert work == pytest.approx(torques @ moved, rel=1e-4, abs=1e-10)


def test_through_a_right_angle_of_abduction_the_pose_is_exact_and_the_torque_bounded():
    lab = np.array([-Y, X, Z]), MODEL[1]
    axes = parse_profile(with_axes(lab, strongest=5)).axes
    for abduction in pi / 2 + np.array([-0.2, -0.17, -1e-3, -1e-9, 0, 1e-9, 1e-3, 0.2]):
        motors = [abduction, 0, 0.4, 1, 0, 0, 0]
        model = axes.model_angles(motors)
        assert turned(MODEL, model) == pytest.approx(turned(lab, motors), abs=1e-7)
        assert np.abs(axes.motor_torques(motors, [3, 3, 3, 0, 0, 0, 0])).max() <= 5 + 1e-12
        if abs(abduction - pi / 2) < 0.01:  # no moment gives these torques, so none is made up
            assert np.abs(axes.motor_torques(motors, [1, 0, 1, 0, 0, 0, 0])).max() < 1.1


def test_the_simulated_wearer_moves_alike_in_another_lab_s_machine(tmp_path):
    (path := tmp_path / "lab.toml").write_text(with_axes(LABS["another order"]))
    postures = []
    for profile, torque in (("", 0), ("", 1), (str(path), 1)):
        with simulated(PLUGIN, profile=profile) as pair:
            for _ in range(300):
                pair.stage.step()
                samples = pair.driver.read(pair.stage.now)
                pair.driver.write(pair.stage.now, Command(torques=(torque,) * 7))
        postures.append(samples[0].values)
    assert postures[2] == pytest.approx(postures[1], abs=0.002)
    assert postures[0] != pytest.approx(postures[1], abs=0.05)
