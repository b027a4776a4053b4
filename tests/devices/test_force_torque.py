import socket
import struct
from contextlib import closing, contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brachia.control.contract import simulated
from brachia.control.link import Link
from brachia.control.plugins.catalogue import checked
from brachia.errors import DeviceError, InputError
from brachia_devices.force_torque import JR3, NETFT, jr3_codec, netft_codec
from brachia_devices.force_torque.jr3_codec import Operation, Parser
from tests.devices.wires import PATIENCE, cable, over_both, stage

SCALES = b"<01\x00" + struct.pack("<6H", 62, 100, 200, 50, 50, 60) + b">"  # 62 is ">"
both_sensors = pytest.mark.parametrize("plugin", [JR3, NETFT], ids=["jr3", "netft"])


def data(counter, counts=(8192, -4096, 0x3C3E, 8192, 0, -8192)):
    return b"<09" + struct.pack("<6hH", *counts, counter) + b">"


def record(sequence=1, sample=7000, status=0, counts=(1000, -2000, 0, 500, 0, 0)):
    return struct.pack(">3I6i", sequence, sample, status, *counts)


@contextmanager
def bridge(pty, **settings):
    """A driver that has asked for the full scales, and the bridge's end of its cable."""
    end = cable(pty)
    with closing(end), closing(JR3.driver(JR3.settings(port=end.port, **settings))) as driver:
        driver.read(0.0)
        assert end.receive(PATIENCE) == b"<07>"
        yield driver, end


@contextmanager
def streaming(pty, **settings):
    with bridge(pty, **settings) as (driver, end):
        end.send(SCALES)
        driver.read(0.001)
        assert end.receive(PATIENCE) == b"<02" + struct.pack("<HI", 5000, 4000) + b">"
        end.send(b"<01\x00>")
        yield driver, end


@contextmanager
def net_box(**settings):
    """Gives a driver, and a function that sends it packets and reads them."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as box:
        box.bind(("127.0.0.1", 0))
        box.settimeout(PATIENCE)
        address = {"host": "127.0.0.1", "port": box.getsockname()[1]}
        with closing(NETFT.driver(NETFT.settings(**address, **settings))) as driver:
            driver.read(0.0)
            request, host = box.recvfrom(100)
            assert request == bytes.fromhex("1234 0002 00000000")

            def send(*packets, sender=box):
                for packet in packets:
                    sender.sendto(packet, host)
                return driver.read(0.01)

            yield driver, send
        assert box.recv(100) == bytes.fromhex("1234 0000 00000000")


@over_both
def test_jr3_counts_become_newtons_even_a_byte_at_a_time(pty):
    with streaming(pty, reversed_axes="Tz") as (driver, end):
        samples = []
        for byte in data(65535) + data(0) + data(3):
            end.send(bytes([byte]))
            samples += driver.read(0.01)
        assert samples[0].values == pytest.approx((31, -25, 15422 / 16384 * 200, 2.5, 0, 3))
        assert np.diff([sample.sequence for sample in samples]).tolist() == [1, 3]
        assert (driver.rejected, driver.fault) == (0, "")
        driver.close()
        assert end.receive(PATIENCE) == b"<03>"


@over_both
@pytest.mark.parametrize("garbage", [b"\xff\x00>>", b"<09", data(9)[:-4], b"<99>"])
def test_jr3_finds_its_step_after_garbage(pty, garbage):
    with streaming(pty) as (driver, end):
        end.send(data(1) + garbage + data(2) + data(3))
        assert [sample.sequence for sample in driver.read(0.01)] == [1, 2, 3]
        assert driver.rejected == 1


@over_both
def test_jr3_unplugged(pty):
    with simulated(JR3, stage(pty)) as pair:
        assert pair.run(0.05)
        pair.simulator.close()
        with pytest.raises(DeviceError, match="JR3 bridge was unplugged"):
            pair.run(0.01)


def test_jr3_joins_a_bridge_that_another_host_left_streaming():
    with bridge(False) as (driver, end):
        end.send(data(5)[7:] + data(6) + b"<01\x00>" + SCALES + data(7))
        (sample,) = driver.read(0.001)
        assert sample.values[0] == 31


def test_jr3_without_a_sensor_is_a_fault_until_it_has_one():
    with bridge(False) as (driver, end):
        end.send(b"<10><01\x01" + bytes(12) + b">")
        driver.read(0.3)
        assert "no sensor" in driver.fault
        assert end.receive(PATIENCE) == b"<07>"
        end.send(SCALES)
        driver.read(0.31)
        assert not driver.fault


def test_jr3_that_restarts_does_not_resume_by_itself():
    with streaming(False) as (driver, end):
        end.send(data(1) + b"<10>")
        with pytest.raises(DeviceError, match="restarted"):
            driver.read(0.01)


def test_jr3_with_a_counter_of_its_own_loses_nothing_and_drops_a_stuck_reading():
    with streaming(False, counts_samples=False) as (driver, end):
        link = Link("JR3", JR3.roles, driver)
        end.send(data(32) + data(64) + data(64) + data(97))
        assert (len(link.read(0.01)), link.lost) == (3, 0)


@given(st.floats(1, 500), st.floats(0.002, 0.02))
def test_jr3_start_never_holds_the_closing_byte(cutoff, period):
    for frame in jr3_codec.encode_start(cutoff, period), jr3_codec.encode_start(159.0, 0.0159):
        assert frame.index(b">") == 9


@given(
    st.lists(st.binary(max_size=9) | st.sampled_from([b"<01", b"<09", b">", data(1), SCALES])),
    st.booleans(),
)
def test_jr3_any_bytes_parse_alike_however_they_are_split(pieces, scales_due):
    whole, split = Parser(), Parser()
    whole.scales_due = split.scales_due = scales_due
    pieces = [*pieces, bytes(20), data(77)]
    frames = whole.feed(b"".join(pieces))
    assert frames == [frame for piece in pieces for frame in split.feed(piece)]
    assert (frames[-1].operation, frames[-1].values[-1]) == (Operation.DATA, 77)


@given(st.binary(max_size=80) | st.binary(min_size=36, max_size=36) | st.binary(max_size=8))
@pytest.mark.parametrize("decode", [netft_codec.decode_records, netft_codec.decode_request])
def test_netft_any_bytes_give_a_value_or_our_error(decode, packet):
    try:
        assert decode(packet)
    except InputError:
        return


def test_netft_counts_become_newtons_in_any_units():
    units = {"force_unit": "lbf", "torque_unit": "lbf·in"}
    with net_box(counts_per_force=1000, counts_per_torque=50, **units) as (_, send):
        (sample,) = send(record())
    assert sample.values == pytest.approx((4.44822, -8.89644, 0, 1.129848, 0, 0), abs=1e-5)
    assert sample.device_time == 1


def test_netft_time_runs_on_through_the_wrap_of_its_counter():
    with net_box() as (_, send):
        first, second = send(record(1, 2**32 - 7) + record(2, 7))
    assert second.device_time - first.device_time == pytest.approx(0.002)


@pytest.mark.parametrize(
    ("status", "words"),
    [(0x80020000, "saturated"), (0x80000400, "0x80000400"), (0x80010400, "0x"), (0x80010000, "")],
)
def test_netft_status_is_a_fault_even_in_the_middle_of_a_batch(status, words):
    with net_box() as (driver, send):
        send(record(1), record(2, status=status), record(3))
        assert words in driver.fault if words else not driver.fault
        send(record(4))
        assert not driver.fault


def test_netft_ignores_strangers_and_counts_garbage():
    with net_box() as (driver, send), socket.socket(type=socket.SOCK_DGRAM) as stranger:
        assert send(record(), sender=stranger) == []
        assert driver.rejected == 0
        assert send(record()[:-1], b"") == []
        assert driver.rejected == 2


def leaned_on(pair, wrench):
    pair.stage.simulators.pop("person", None)
    pair.stage.handle_wrench = wrench
    pair.run(0.05)
    return np.array([sample.values for sample in pair.run(0.3)])


@both_sensors
def test_the_simulator_adds_bias_and_noise_to_the_handle_s_wrench(plugin):
    wrench = [10, -20, 30, 0.5, -1, 1.5]
    with simulated(plugin, reversed_axes="fy, tx") as pair:
        rest, loaded = leaned_on(pair, [0] * 6), leaned_on(pair, wrench)
    assert loaded.mean(axis=0) - rest.mean(axis=0) == pytest.approx(wrench, abs=0.03)
    assert 0.1 < np.abs(rest.mean(axis=0)).max() < 2
    assert 0.02 < rest[:, 0].std() < 0.08


@both_sensors
def test_saturation_is_a_fault_while_it_lasts(plugin):
    with simulated(plugin) as pair:
        assert leaned_on(pair, [-500, 0, 0, 0, 0, 0])[:, 0].min() >= -200
        assert "saturated" in pair.driver.fault
        leaned_on(pair, [0] * 6)
        assert not pair.driver.fault


def test_an_unknown_axis_is_refused():
    with pytest.raises(InputError, match="Reversed axes: 'mz' is no axis"):
        checked(JR3.settings, {"reversed_axes": "fx mz"})
