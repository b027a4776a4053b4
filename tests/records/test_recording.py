import struct
import tracemalloc
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mcap.reader import make_reader
from mcap.writer import MCAP0_MAGIC, Writer

from brachia.errors import StorageError
from brachia.records import read_recording, recorder
from brachia.records.recorder import Recorder
from brachia.records.recording import LARGEST_FILE
from brachia.records.store import Store
from tests.records.folders import WHOLE, begin, enrol, no_file_over

STREAMS, SETUP = {"pair": ["a", "b"], "silent": ["c"]}, {"task": "Réach", "gain": 1.25}
VALUES = np.random.default_rng(1).normal(size=(60, 2))
VALUES[7, 0] = np.nan


def write(path, values=VALUES):
    writer = Recorder(path, STREAMS, SETUP)
    for number, row in enumerate(values):
        writer.add("pair", number / 1000, 2**32 - 5 + number, 100 + number / 1000, row)
    writer.close(WHOLE)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """The bytes of a recording in several chunks, and a path to try others at."""
    path = tmp_path_factory.mktemp("recording") / "sample.mcap"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recorder, "Writer", lambda file: Writer(file, chunk_size=700))
        write(path)
    return path.read_bytes(), path


def true_samples(path, data):
    """How many samples these bytes give. What they give must be what was written."""
    path.write_bytes(data)
    try:
        recording = read_recording(path)
    except StorageError:
        return 0
    stream = recording.streams.get("pair")
    count = len(stream) if stream else 0
    assert recording.setup.items() >= SETUP.items()
    assert not recording.end or recording.end.items() >= WHOLE.items()
    assert count == len(VALUES) or recording.damage
    if count:
        assert {row.tobytes() for row in stream.values} <= {row.tobytes() for row in VALUES}
    return count


def test_what_is_written_is_read_back(sample):
    data, path = sample
    path.write_bytes(data)
    recording = read_recording(path)
    stream = recording.streams["pair"]
    assert (recording.setup, recording.end, recording.damage) == (SETUP, WHOLE, "")
    np.testing.assert_array_equal(stream.values, VALUES)
    np.testing.assert_array_equal(stream.time, np.arange(60) / 1000)
    assert stream.sequence[4:6].tolist() == [2**32 - 1, 0]
    assert len(recording.streams["silent"]) == 0


def test_mcaps_own_reader_agrees(tmp_path):
    write(path := tmp_path / "trial.mcap")
    with path.open("rb") as file:
        found = list(make_reader(file, validate_crcs=True).iter_messages())
    assert found[0][0].data == b"uint32 sequence\nfloat64 device_time\nfloat64 a\nfloat64 b"
    rows = [struct.unpack("<I3d", message.data)[2:] for _, _, message in found]
    np.testing.assert_array_equal(rows, VALUES)


def test_a_file_cut_anywhere_gives_all_the_chunks_before_the_cut(sample):
    data, path = sample
    counts = [true_samples(path, data[:size]) for size in range(0, len(data), 11)]
    assert counts == sorted(counts)
    assert counts[-1] == len(VALUES)
    assert len(set(counts)) > 4


def test_a_flipped_bit_never_gives_a_wrong_value(sample):
    data, path = sample
    for at in range(0, len(data), 5):
        true_samples(path, data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :])


@settings(max_examples=300)
@given(st.floats(0, 1), st.integers(0, 300), st.binary(max_size=200), st.booleans())
def test_any_bytes_give_a_recording_or_our_error(sample, where, removed, added, alone):
    data, path = sample
    at = int(where * len(data))
    path.write_bytes(added if alone else data[:at] + added + data[at + removed :])
    with suppress(StorageError):
        assert read_recording(path).seconds >= 0


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.mcap").open("wb") as file:
        file.write(MCAP0_MAGIC)
        file.truncate(LARGEST_FILE + 2**30)  # sparse
    with pytest.raises(StorageError, match="the most is 8"):
        read_recording(path)
    path.unlink()


def test_a_small_file_cannot_unpack_into_much_memory(tmp_path):
    with (path := tmp_path / "bomb.mcap").open("wb") as file:
        writer = Writer(file)
        writer.start()
        writer.add_metadata("setup", {})
        writer.add_message(writer.register_channel("/pair", "ros1", 0), 0, bytes(2**25), 0)
        writer.finish()
    tracemalloc.start()
    damage, (_, peak) = read_recording(path).damage, tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert "too large" in damage
    assert peak < 2**22


def test_a_recording_is_never_written_over(tmp_path):
    (path := tmp_path / "trial.mcap").write_text("precious")
    with pytest.raises(StorageError, match="exists"):
        write(path)
    assert path.read_text() == "precious"


def test_a_disk_that_fills_is_reported_and_leaves_a_readable_start(tmp_path, rng):
    values, path = rng.normal(size=(50_000, 2)), tmp_path / "trial.mcap"
    with no_file_over(1_200_000), pytest.raises(StorageError, match="Free some space"):
        write(path, values)
    stream = read_recording(path).streams["pair"]
    assert len(stream) > 1000
    np.testing.assert_array_equal(stream.values, values[: len(stream)])


@pytest.mark.parametrize(
    ("share", "status"), [(0, "interrupted"), (0.4, "interrupted"), (1, "complete")]
)
def test_the_next_start_closes_a_trial_by_what_its_file_holds(sample, share, status):
    store = Store()
    path = store.recording_path(begin(store, enrol(store, "P1")).id)
    count = true_samples(path, sample[0][: int(share * len(sample[0]))])
    del store  # and its lock with it, as when a process dies
    (trial,) = Store().trials()
    assert (trial.status, trial.seconds) == (status, max(count - 1, 0) / 1000)
