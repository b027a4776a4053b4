"""The driver against a bridge written from the firmware's facts, and the simulator's quirks."""

import struct
from contextlib import closing, contextmanager
from math import inf

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from brachia.control.contract import simulated
from brachia.errors import DeviceError
from brachia.plugins.link import Link
from brachia.plugins.single_device import stand_alone
from brachia_devices.force_torque import JR3, jr3_codec
from brachia_devices.force_torque.jr3_codec import Operation, Parser
from brachia_devices.serial_line import SerialLine
from tests.devices.wires import cable, over_both, stage

READING = 128.5e-6
FULL_SCALES = (62, 100, 200, 50, 50, 60)  # 62 is ">", and 60 is "<"
COUNTS = (8192, -4096, 0x3C3E, 8192, 0, -8192)
NEWTONS = (31, -25, 15422 / 16384 * 200, 2.5, 0, -3)
SCALES = b"<01\x00" + struct.pack("<6H", *FULL_SCALES) + b">"


def data(counter):
    return b"<09" + struct.pack("<6hH", *COUNTS, counter % 2**16) + b">"


def start(cutoff, period):
    return b"<02" + struct.pack("<HI", cutoff, period) + b">"


def as_read(piece):
    """The operation and payload that the firmware makes of one read."""
    kept = [byte for byte in piece[: piece.index(b">")] if byte != ord("<")] + [0, 0]
    return (kept[0] - 48) * 10 + kept[1] - 48, bytes(kept[2:-2])


class Bridge:
    """The firmware, in place of the driver's line, so that no time goes on sockets."""

    def __init__(self, overhead=30e-6, wakes=0.0, unread=b"", streaming=None, state=0):
        self.overhead, self.wakes, self.unread, self.state = overhead, wakes, unread, state
        self.pause, self.due = streaming, 0.0 if streaming else inf
        self.now, self.out, self.is_open = 0.0, b"", True
        self.sent, self.obeyed, self.frames, self.most_unread = [], [], [], 0
        self.deaf = self.mute = False

    def write(self, command):
        self.sent.append((self.now, command))
        self.unread += b"" if self.deaf else command

    def read(self, patience):
        out, self.out = self.out, b""
        return out

    def close(self):
        self.is_open = False

    def step(self):
        self.now += 0.001
        self.most_unread = max(self.most_unread, len(self.unread))
        if self.unread and self.now >= self.wakes:
            (operation, payload), self.unread = as_read(self.unread[:32] + b">"), self.unread[32:]
            self.obeyed.append(operation)
            self.wakes = self.now + 1
            if operation == 2:
                self.pause, self.due = struct.unpack("<HI", payload)[1] / 1e6, self.now
            elif operation == 3:
                self.due = inf
            scales = SCALES[4:-1] if operation == 7 else b""
            self.out += b"received a JR3 command (%d)\r\n<01%c%b>" % (operation, self.state, scales)
        while self.due <= self.now:
            self.frames.append(self.due)
            self.out += b"" if self.mute else data(int(self.due / READING) + 60000)
            self.due += self.pause + self.overhead


class Bench:
    def __init__(self, monkeypatch, bridge=None, **settings):
        self.bridge = bridge or Bridge()
        line = "brachia_devices.force_torque.jr3_driver.SerialLine"
        monkeypatch.setattr(line, lambda *arguments: self.bridge)
        self.driver = JR3.driver(JR3.settings(**settings))
        self.link = Link("JR3", JR3.roles, self.driver)

    def run(self, seconds):
        samples = []
        for _ in range(round(1000 * seconds)):
            self.bridge.step()
            samples += self.link.read(self.bridge.now)
        return samples


@pytest.fixture
def streaming(monkeypatch):
    bench = Bench(monkeypatch)
    assert bench.run(1.2)
    return bench


@pytest.mark.parametrize("overhead", [0, 30e-6, 1.56e-3])  # the last is a frame's time on the wire
@pytest.mark.parametrize(
    "settings", [{}, {"cutoff": 39, "rate": 65}, {"rate": 500, "counts_samples": True}]
)
def test_frames_are_counted_by_one_and_timed_through_the_wrap(monkeypatch, settings, overhead):
    bench = Bench(monkeypatch, Bridge(overhead), **settings)
    samples, bridge, driver = bench.run(3), bench.bridge, bench.driver
    assert bridge.obeyed == [7, 2]
    assert bridge.pause == pytest.approx(1 / settings.get("rate", 250), rel=0.01)
    assert [sample.sequence for sample in samples] == list(range(1, len(bridge.frames) + 1))
    times = np.array(bridge.frames) - bridge.frames[0]
    assert [sample.device_time for sample in samples] == pytest.approx(times, abs=READING)
    assert driver.period == pytest.approx(bridge.pause + overhead, rel=0.003)
    assert samples[-1].values == pytest.approx(NEWTONS)
    assert (driver.rejected, driver.fault) == (0, "")
    driver.close()
    assert [command[:3] for _, command in bridge.sent] == [b"<07", b"<02", b"<03"]


@pytest.mark.parametrize("seconds", [0.004, 0.008, 0.1, 5, 9])
def test_true_losses_are_counted_and_timed(streaming, seconds):
    bridge, before = streaming.bridge, len(streaming.bridge.frames)
    bridge.mute = True
    streaming.run(seconds)
    bridge.mute, lost = False, len(bridge.frames) - before
    last = streaming.run(0.1)[-1]
    assert lost
    assert last.sequence == pytest.approx(len(bridge.frames), abs=lost // 500)
    assert last.device_time == pytest.approx(bridge.frames[-1] - bridge.frames[0], abs=READING)


def test_a_host_that_stalls_for_longer_than_the_wrap_loses_nothing(streaming):
    for _ in range(9000):
        streaming.bridge.step()
    assert streaming.run(0.01)[-1].sequence == len(streaming.bridge.frames)


@pytest.mark.parametrize(
    ("noise", "rejected"),
    [
        (b"setting new cutoff frequency: 50.0 Hz\n", 0),
        (b"<01\x00>", 0),
        (b"\xff\x00", 1),
        (b"<09", 1),
        (b"<99>", 1),
        (data(9)[:-4], 1),
        (data(30000), 1),  # a spoilt counter
    ],
)
def test_text_is_no_error_and_garbage_is(streaming, noise, rejected):
    streaming.bridge.out += noise
    assert streaming.run(0.1)[-1].sequence == len(streaming.bridge.frames)
    assert (min(streaming.driver.rejected, 1), streaming.link.lost) == (rejected, 0)


def test_readings_that_stand_still_are_no_samples(streaming):
    streaming.bridge.mute = True
    streaming.bridge.out += data(int(streaming.bridge.frames[-1] / READING) + 60000) * 5
    assert streaming.run(0.1) == []
    assert "stand still" in streaming.link.silence()


@pytest.mark.parametrize(
    "earlier",
    [
        {"streaming": 0.02},
        {"streaming": 0.002, "wakes": 0.9},
        {"streaming": 0.002, "wakes": 0.9, "unread": b"<03>"},
        {"wakes": 0.9, "unread": start(100, 20000) + b"<03>"},
        {"wakes": 0.5, "unread": b"<07>" * 8},
    ],
)
def test_it_takes_over_from_an_earlier_host(monkeypatch, earlier):
    bench = Bench(monkeypatch, Bridge(**earlier))
    bench.bridge.out = data(5)[7:] if "streaming" in earlier else b""
    samples = bench.run(3.2)
    assert np.diff([sample.device_time for sample in samples]) == pytest.approx(0.004, abs=0.0002)
    assert len(samples) > 50
    assert (bench.driver.rejected, bench.link.lost) == (0, 0)
    assert not {4, 8} & set(bench.bridge.obeyed)


@pytest.mark.parametrize("deaf", [True, False])
def test_it_waits_out_a_boot_with_slow_retries(monkeypatch, deaf):
    bench = Bench(monkeypatch, Bridge(wakes=11))
    bridge = bench.bridge
    bridge.deaf = deaf
    assert bench.run(10.99) == []
    assert min(np.diff([when for when, _ in bridge.sent])) > 1.4
    bridge.deaf, bridge.out = False, b"booting 5/5\n\n[00] 3C 3E\n<10>"
    assert bench.run(1.6)
    assert bridge.obeyed == [7, 2]
    assert bridge.most_unread <= 32
    assert bench.driver.rejected == 0


def test_a_lost_start_is_sent_again_only_to_a_sleeping_bridge(monkeypatch):
    bench = Bench(monkeypatch)
    bench.run(0.5)
    bench.bridge.unread = b""
    assert bench.run(2.2)
    assert [command[:3] for _, command in bench.bridge.sent] == [b"<07", b"<02"] * 2


def test_no_sensor_is_a_fault_until_there_is_one(monkeypatch):
    bench = Bench(monkeypatch, Bridge(state=1))
    assert bench.run(2) == []
    assert "no sensor" in bench.driver.fault
    bench.bridge.state = 0
    assert bench.run(2.2)
    assert not bench.driver.fault


def test_a_restart_is_not_resumed_from(streaming):
    streaming.bridge.out += b"<10>"
    streaming.run(0.01)
    assert "restarted" in streaming.link.fault


def test_closing_before_a_start_sends_no_stop(monkeypatch):
    bench = Bench(monkeypatch, Bridge(wakes=1))
    bench.run(0.1)
    bench.driver.close()
    assert bench.bridge.unread == b"<07>"


@given(st.floats(1, 500), st.floats(50, 500))
@example(39, 65)
@example(155, 63)
@example(159, 73)
def test_no_setting_spoils_a_start_and_no_piece_of_one_is_a_command(cutoff, rate):
    frame, period = jr3_codec.encode_start(cutoff, 1 / rate)
    operation, payload = as_read(frame)
    sent = struct.unpack("<HI", payload)
    assert (operation, sent[1] / 1e6) == (2, period)
    assert sent == pytest.approx((100 * cutoff, 1e6 / rate), rel=0.03)
    assert not any(2 <= as_read(frame[at:])[0] <= 8 for at in range(2, 10))


@given(st.lists(st.binary(max_size=9) | st.sampled_from([b"<01", b"<09", b">", data(1), SCALES])))
def test_any_bytes_parse_alike_however_they_are_split(pieces):
    whole, split = Parser(), Parser()
    stream = b"".join([*pieces, bytes(20), data(77)])
    frames = whole.feed(stream)
    assert frames == [frame for byte in stream for frame in split.feed(bytes([byte]))]
    assert (frames[-1].operation, frames[-1].values[-1]) == (Operation.DATA, 77)
    assert whole.garbage == split.garbage


@over_both
def test_the_bytes_on_a_real_line(pty):
    with closing(cable(pty)) as end:
        with closing(JR3.driver(JR3.settings(port=end.port, reversed_axes="Tz"))) as driver:
            driver.patience = 1.0
            driver.read(0.0)
            assert end.receive(1.0) == b"<07>"
            end.send(SCALES)
            driver.read(0.001)
            assert end.receive(1.0) == start(5000, 4000)
            end.send(b"<01\x00>" + data(1))
            assert driver.read(1.001)[0].values == pytest.approx((*NEWTONS[:5], 3))
        assert end.receive(1.0) == b"<03>"


@over_both
def test_unplugged(pty):
    with simulated(JR3, stage(pty)) as pair:
        assert pair.run(1.05)
        pair.simulator.close()
        with pytest.raises(DeviceError, match="JR3 bridge was unplugged"):
            pair.run(0.01)


@contextmanager
def by_hand():
    """The simulator, and a function that sends it bytes and gives what comes back."""
    with closing(stage()) as played:
        simulator = stand_alone(played, JR3, JR3.settings())
        with closing(SerialLine("it", simulator.settings.port, 115200)) as line:

            def run(sent, seconds):
                line.write(sent)
                come = b""
                for _ in range(round(1000 * seconds)):
                    played.step()
                    come += line.read()
                return come + line.read(0.02)

            yield simulator, run


def counters(stream):
    frames = Parser().feed(stream)
    return np.array([values[-1] for kind, values in frames if kind is Operation.DATA])


def test_the_simulator_counts_readings_and_runs_a_little_slow():
    with by_hand() as (_, run):
        stream = run(start(5000, 4000), 9)
    assert stream.index(b"\n<01\x00>") > 5  # text comes first
    steps = np.diff(counters(stream))
    assert set(steps % 2**16) == {31, 32}
    assert (steps < 0).sum() == 1
    assert 240 < len(steps) / 9 < 249


@pytest.mark.parametrize("spoilt", [start(3900, 4000), start(5000, 15385), start(5000, 0x0F3E)])
def test_the_simulator_floods_the_line_after_a_spoilt_start(spoilt):
    with by_hand() as (_, run):
        assert len(counters(run(spoilt, 0.2))) == pytest.approx(0.2 * 11520 / 18, abs=3)


def test_the_simulator_sleeps_and_takes_a_piece_of_a_start_for_a_reset():
    with by_hand() as (simulator, run):
        assert b"<01" in run(b"<07>", 0.01)
        assert run(b"<06>" * 7 + start(0x3000 + 7, ord("8")), 0.98) == b""
        run(b"", 1.1)
        assert list(simulator.obeyed) == [7, 6, 8]


def test_the_driver_connects_to_a_simulator_that_is_booting():
    with simulated(JR3) as pair:
        pair.simulator.power_up()
        assert pair.run(10.9) == []
        assert pair.run(0.2)
        assert (list(pair.simulator.obeyed), pair.driver.rejected) == ([7, 2], 0)
