"""Files that are too large, cut off, repeated or without a rate, through the commands."""

import re
import shutil

import pytest

from brachia import memory
from brachia.cli import main
from brachia.motion import read_landmarks
from brachia.records.recording import RecordingError, read_recording, unpacked_size
from brachia.records.store import Store
from brachia.sessions.demo import DEMO
from tests.motion.lab import write_trial
from tests.movements import landmark_text, reaching


@pytest.fixture
def store():
    store = Store()
    store.save_subject(DEMO)
    return store


@pytest.fixture
def drink(tmp_path):
    return write_trial(tmp_path / "drink.c3d")


@pytest.fixture
def said(capsys):
    def said(*arguments, status=1):
        assert main([*map(str, arguments)]) == status
        return capsys.readouterr().err

    return said


def test_frame_numbers_need_the_rate(said, tmp_path):
    header, *rows = landmark_text(reaching(lambda wrist: -0.5, seconds=0.6)).splitlines()
    numbered = (f"{number},{row.partition(',')[2]}" for number, row in enumerate(rows))
    (path := tmp_path / "a.csv").write_text("\n".join([header, *numbered, ""]))
    assert "--rate HZ" in said("import", path, "--csv", tmp_path)
    said("import", path, "--csv", tmp_path, "--side", "right", "--rate", 50, status=0)
    assert read_landmarks(tmp_path / "a_right_landmarks.csv").seconds == pytest.approx(0.58)


def test_a_recording_twice_in_a_batch_is_noticed(store, drink, said, tmp_path):
    copy = shutil.copy(drink, tmp_path / "copy.c3d")
    same = "same recording as drink.c3d"
    assert same in said("import", drink, copy, "--csv", tmp_path, status=0)
    (rounded,) = tmp_path.glob("copy_*.csv")
    assert same in said("import", drink, rounded, "--dry-run", status=0)
    assert same in said("import", drink, copy, "--subject", "DEMO", "--dry-run")
    assert same in said("import", drink, copy, "--subject", "DEMO")
    assert len(store.trials()) == 1


def test_what_would_not_fit_in_memory_is_refused(store, drink, said, monkeypatch, tmp_path):
    said("import", drink, "--subject", "DEMO", status=0)
    (stream,) = store.recording(store.trials()[0]).streams.values()
    assert 1 < unpacked_size(store.recording_path(1)) / stream.values.nbytes < 1.5
    assert memory.free_memory() > 1e6
    monkeypatch.setattr(memory, "SMALL", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 1000)
    refusal = "too large for this computer's memory: it needs about"
    assert refusal in said("import", drink, "--dry-run")
    assert refusal in said("export", "--subject", "DEMO", tmp_path / "out")


def test_memory_that_runs_out_all_the_same_gives_a_message(
    store, drink, said, monkeypatch, tmp_path
):
    def exhausted(*arguments):
        raise MemoryError

    said("import", drink, "--subject", "DEMO", status=0)
    monkeypatch.setattr("brachia.motion.formats.read_c3d", exhausted)
    monkeypatch.setattr("brachia.export.tidy.TidyLayout.add", exhausted)
    assert "drink.c3d is too large" in said("import", drink, "--dry-run")
    assert "Trial 1 is too large" in said("export", "--subject", "DEMO", tmp_path / "out")


def test_a_recording_says_that_it_is_cut_short_wherever_the_cut_is(
    store, drink, said, tmp_path, capsys
):
    said("import", drink, "--subject", "DEMO", status=0)
    path = store.recording_path(1)
    whole = path.read_bytes()
    for length in (0, 5, 100, len(whole) // 3, len(whole) - 3):
        path.write_bytes(whole[:length])
        main(["export", str(tmp_path / "out")])
        assert re.search("cut (short|off)", "".join(capsys.readouterr())), length
    path.write_bytes(whole[:8] + bytes(4096))
    with pytest.raises(RecordingError, match="cut off"):
        read_recording(path)
