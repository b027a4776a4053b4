import struct
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brachia.errors import InputError
from brachia_devices.staubli.codec import STOP, Codec, Comm, Kind, RobotStatus

# REP-I0006's own examples, which are big-endian.
STATUS = bytes.fromhex(
    "00000028 0000000D 00000001 00000000 00000001 FFFFFFFF 00000000 00000000 00000000 00000002"
    "00000001"
)
POINT = bytes.fromhex(
    "00000040 0000000B 00000002 00000000 00000001 A7600000 3EA7CDE8 BF5D9E57 C0490FDB 3F34815F"
    "C0490FDB 00000000 00000000 00000000 00000000 3DCCCCCD 40A00000"
)
JOINTS = (-3.1086245e-15, 0.327742815, -0.865697324, -3.141592741, 0.705099046, -3.141592741)


def ordered(frames, byte_order):
    """Every field is four bytes long."""
    words = [frames[at : at + 4] for at in range(0, len(frames), 4)]
    return b"".join(word[:: 1 if byte_order == "big" else -1] for word in words)


@pytest.mark.parametrize("order", ["big", "little"])
def test_the_published_examples_are_read_and_written(order):
    codec = Codec(order)
    status, point = codec.decode(ordered(STATUS + POINT, order))
    assert status[:3] == (13, 1, 0)
    assert RobotStatus(*status.body) == RobotStatus(1, -1, 0, 0, 0, mode=2, motion_possible=1)
    assert point.body == pytest.approx((1, *JOINTS, 0, 0, 0, 0, 0.1, 5))
    assert codec.point(1, JOINTS, 0.1, 5) == ordered(POINT, order)
    assert codec.encode(Kind.STATUS, Comm.TOPIC, status.body) == ordered(STATUS, order)


@given(st.lists(st.integers(0, 2 * len(STATUS + POINT))))
def test_pieces_give_the_same_messages(cuts):
    stream, codec = 2 * (STATUS + POINT), Codec("big")
    ends = [0, *sorted(cuts), len(stream)]
    pieces = [stream[a:b] for a, b in pairwise(ends)]
    assert [m for piece in pieces for m in codec.decode(piece)] == [*Codec("big").decode(stream)]


def test_the_velocity_extension_has_its_documented_layout():
    stop = struct.pack("<4ii6fi", 44, 1641, 2, 0, -4, 1, 2, 3, 4, 5, 6, 1)
    assert Codec().velocity(STOP, (1, 2, 3, 4, 5, 6)) == stop
    setup = struct.unpack("<4ii16f", Codec().velocity_setup(0.5, 2))
    assert (*setup[:5], *setup[-2:]) == (80, 1640, 2, 0, 1, 0.5, 2)


def test_a_status_may_have_either_servers_length_and_no_other():
    fork = struct.pack("<12i", 44, 13, 1, 0, 1, 0, 0, 1, 0, 2, 1, 0)
    short, long = (
        RobotStatus(*each.body) for each in Codec().decode(ordered(STATUS, "little") + fork)
    )
    assert (short.finished, long) == (None, RobotStatus(1, 0, 0, 1, 0, 2, 1, finished=0))
    with pytest.raises(InputError, match="length 48, where 40 is due"):
        list(Codec().decode(struct.pack("<13i", 48, 13, 1, *[0] * 10)))


def test_the_wrong_byte_order_is_named():
    with pytest.raises(InputError, match="byte order"):
        list(Codec("little").decode(STATUS))


def test_an_unknown_type_is_passed_over_in_step():
    unknown = struct.pack(">5i", 16, 65000, 1, 0, 7)
    assert [each.kind for each in Codec("big").decode(unknown + STATUS)] == [65000, 13]


def test_values_that_fit_no_field_are_refused():
    with pytest.raises(InputError, match="type 1641"):
        Codec().velocity(0, (1e300,) * 6)


@given(st.binary(max_size=200), st.integers(0, len(STATUS + POINT)), st.booleans())
def test_any_bytes_give_messages_or_our_own_error(noise, at, overwrite):
    good = STATUS + POINT
    try:
        messages = list(
            Codec("big").decode(good[:at] + noise + good[at + overwrite * len(noise) :])
        )
    except InputError:
        return
    assert all(1 <= each.comm <= 3 for each in messages)
