"""The driver against a box played by hand, whose ports are all the test's own."""

import socket
import struct
from contextlib import ExitStack, closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brachia.control.contract import simulated
from brachia.errors import InputError
from brachia_devices.force_torque import NETFT, netft_codec
from brachia_devices.sockets import readable
from tests.devices.wires import PATIENCE

POUND, POUND_INCH = 4.448222, 0.1129848
IMPERIAL = (POUND, -2 * POUND, 0, 10 * POUND_INCH, 0, 0)
TYPED = (0.001, -0.002, 0, 0.0005, 0, 0)


def record(sequence=1, sample=7000, status=0):
    return struct.pack(">3I6i", sequence % 2**32, sample % 2**32, status, 1000, -2000, 0, 500, 0, 0)


def page(per_force="1000", force="lbf", per_torque="50", torque="lbf-in"):
    return (
        f'HTTP/1.1 200 OK\r\n\r\n<?xml version="1.0"?>\n<netft><cfgfu>1</cfgfu><scfgfu>{force}'
        f"</scfgfu><scfgtu>{torque}</scfgtu><cfgcpf>{per_force}</cfgcpf><cfgcpt>{per_torque}"
        "</cfgcpt><comrdtrate>7000</comrdtrate></netft>"
    ).encode()


class Box:
    def __init__(self, undo, serves, settings):
        self.undo, self.now = undo, 0.0
        self.udp = undo.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        self.web = undo.enter_context(socket.socket())
        for each in (self.udp, self.web):
            each.bind(("127.0.0.1", 0))
            each.settimeout(PATIENCE)
        if serves:
            self.web.listen()
        ports = {"port": self.udp.getsockname()[1], "web_port": self.web.getsockname()[1]}
        settings = NETFT.settings(host="127.0.0.1", **ports, **settings)
        self.driver = undo.enter_context(closing(NETFT.driver(settings)))
        self.driver.read(0.0)
        request, self.host = self.udp.recvfrom(100)
        assert request == bytes.fromhex("1234 0002 00000000")

    def send(self, *packets, after=0.001):
        for packet in packets:
            self.udp.sendto(packet, self.host)
        self.now += after
        return self.driver.read(self.now)

    def answer(self, *pieces):
        """The samples that come meanwhile."""
        samples, browser = self.send(), self.undo.enter_context(self.web.accept()[0])
        assert browser.recv(1000).startswith(b"GET /netftapi2.xml HTTP/1.0\r\n")
        for piece in pieces:
            browser.sendall(piece) if piece else browser.close()
            samples += self.send() + self.send()
        return samples


@pytest.fixture
def connect():
    with ExitStack() as undo:
        yield lambda serves=False, **settings: Box(undo, serves, settings)


@pytest.fixture
def box(connect):
    """With no page, and the wait for one over."""
    box = connect()
    assert box.send(record(0, 6999)) + box.send(after=1.01)
    return box


def test_the_page_s_counts_and_units_win_from_the_first_sample(connect, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        monkeypatch.setenv("http_proxy", "http://{}:{}".format(*proxy.getsockname()))
        box = connect(serves=True)
        assert box.send(record()) == []
        (sample,) = box.answer(page()[:9], page()[9:130], page()[130:])
        assert not readable(proxy)
    assert sample.values == pytest.approx(IMPERIAL, abs=1e-5)
    assert sample.device_time == 1
    assert box.driver.note == "Its web page gives 1000 counts per lbf and 50 per lbf·in."


@pytest.mark.parametrize(
    ("force", "torque", "newtons", "newton_metres"),
    [
        ("N", "Nm", 1, 1),
        ("kN", "N-mm", 1000, 0.001),
        ("klbf", "lbf-ft", 1000 * POUND, 12 * POUND_INCH),
        ("kgf", "Kg-cm", 9.80665, 0.0980665),
        ("gf", "kN·m", 0.00980665, 1000),
    ],
)
def test_units_in_any_spelling(force, torque, newtons, newton_metres):
    scale = netft_codec.decode_page(page("1", force, "1", torque))
    assert scale.per_count([1] * 6) == pytest.approx([newtons] * 3 + [newton_metres] * 3)


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (b"HTTP/1.1 302 Found\r\nLocation: /other\r\n\r\n", "was not served"),
        (page()[:100], "lacks the counts"),
        (page(per_force="0"), "gives '0' counts"),
        (page(per_torque="nan"), "gives 'nan' counts"),
        (page(force="stone"), "unknown unit 'stone'"),
    ],
)
def test_a_page_that_is_no_use_leaves_the_typed_settings_and_says_why(connect, reply, words):
    box = connect(serves=True)
    (sample,) = box.send(record()) + box.answer(reply, b"")
    assert sample.values == pytest.approx(TYPED)
    assert words in box.driver.note
    assert "typed settings" in box.driver.note


def test_with_no_page_the_typed_units_are_used(connect):
    box = connect(
        counts_per_force=1000, force_unit="lbf", counts_per_torque=50, torque_unit="lbf·in"
    )
    (sample,) = box.send(record()) + box.send(after=1.01)
    assert sample.values == pytest.approx(IMPERIAL, abs=1e-5)
    assert "does not answer, so the typed settings" in box.driver.note


@pytest.mark.parametrize("late", [page(), page("1000000", "N", "1000000", "Nm")])
def test_a_late_page_is_a_fault_if_it_changes_the_scale(connect, late):
    box = connect(serves=True)
    assert box.send(record()) == []
    assert box.send(after=1.01)[0].values == pytest.approx(TYPED)
    box.answer(late)
    box.send(record(2, 7001))
    assert ("answered late" in box.driver.fault) == (late == page())


@pytest.mark.parametrize("counter_rate", [7000, 8000, 0])
@pytest.mark.parametrize("rate", [7000, 3000, 500, 50])
def test_the_rate_is_measured_whatever_is_typed_or_lost(connect, rate, counter_rate):
    box, sent = connect(rate=1000), 0
    for step in range(1, 700):
        numbers, sent = range(sent, step * rate // 1000), step * rate // 1000
        kept = [n for n in numbers if n % 5 != 3]
        box.send(*(record(n - 20, round(n * counter_rate / rate) - 99) for n in kept))
        if step == 100 and counter_rate == 7000:
            assert box.driver.period == pytest.approx(1 / rate, rel=0.01)
    assert box.driver.period == pytest.approx(1 / rate, rel=0.01)
    assert not box.driver.fault


def test_a_rate_too_slow_to_guard_a_force_is_a_fault(box):
    for n in range(1, 20):
        box.send(record(n, 6999 + 700 * n), after=0.1)
    assert "only 10 records a second" in box.driver.fault


def test_time_runs_on_through_the_wrap_of_its_counter(box):
    first, second = box.send(record(1, -7) + record(2, 7))
    assert second.device_time - first.device_time == pytest.approx(0.002)


@pytest.mark.parametrize(
    ("status", "words"),
    [(0x80020000, "saturated"), (0x80000400, "0x80000400"), (0x80010400, "0x"), (0x80010000, "")],
)
def test_status_is_a_fault_even_in_the_middle_of_a_batch(connect, status, words):
    box = connect()
    box.send(record(1), record(2, status=status), record(3))
    assert words in box.driver.fault if words else not box.driver.fault
    box.send(record(4))
    assert not box.driver.fault


def test_it_ignores_strangers_counts_garbage_and_stops_the_stream(box):
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.sendto(record(), box.host)
    assert (box.send(), box.driver.rejected) == ([], 0)
    assert (box.send(record()[:-1], b""), box.driver.rejected) == ([], 2)
    box.driver.close()
    assert box.udp.recv(100) == bytes.fromhex("1234 0000 00000000")


@given(st.binary(max_size=80) | st.binary(min_size=36, max_size=36))
def test_any_bytes_give_records_or_our_error(packet):
    try:
        assert len(netft_codec.decode_records(packet)) == len(packet) / 36
    except InputError:
        assert not packet or len(packet) % 36


@pytest.mark.parametrize(("settings", "rate"), [({}, 7000), ({"rate": 300}, 300)])
def test_the_simulated_box_sends_at_its_own_rate_and_serves_its_page(settings, rate):
    with simulated(NETFT, **settings, torque_unit="N·mm", counts_per_torque=1000) as pair:
        samples = pair.run(0.5)
        assert "page gives 1000000 counts per N and 1000 per N·mm" in pair.driver.note
        assert len(samples) == pytest.approx(rate / 2, rel=0.01)
        pair.simulator.rate, pair.driver.patience = 100, 0.0
        pair.run(1.6)
        assert pair.driver.period == pytest.approx(0.01)
        pair.simulator.close()
        assert pair.run(0.01) == []


def test_the_simulated_box_stops_after_a_bias_and_then_reads_zero():
    with simulated(NETFT) as pair, socket.socket(type=socket.SOCK_DGRAM) as other:
        pair.stage.simulators.pop("person")
        pair.stage.handle_wrench = [10, 0, 0, 0, 0, 0]
        assert pair.run(0.01)[-1].values[0] > 8
        other.settimeout(PATIENCE)
        other.connect((pair.simulator.settings.host, pair.simulator.settings.port))
        other.send(bytes.fromhex("1234 0042 00000000"))
        assert pair.run(0.01) == []
        other.send(bytes.fromhex("1234 0002 00000005"))
        pair.run(0.01)
        records = np.array([struct.unpack(">3I6i", other.recv(99)) for _ in range(5)])
        assert not readable(other)
    assert records[:, 0].tolist() == [1, 2, 3, 4, 5]
    assert np.abs(records[:, 3]).max() < 200_000
