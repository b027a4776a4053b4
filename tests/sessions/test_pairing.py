from dataclasses import replace

import numpy as np
import pytest

from brachia.errors import InputError
from brachia.records.erase import erase
from brachia.records.pairings import remove_pairing, stored_pairing
from brachia.records.store import Store
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.restore import restore
from brachia.results.reference_check import check_trial
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from brachia.sessions.pairing import pair
from tests.motion.marker_files import RATE, c3d_bytes
from tests.movements import landmark_text, reaching


def swivelled(degrees, **options):
    return reaching(lambda wrist: np.full(len(wrist), np.radians(degrees)), **options)


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def trial(store):
    return store_imported(store, store.save_subject(DEMO), swivelled(-30), "Wandering")


def c3d(path, **arms):
    """With y up, from 2 s into the movement."""
    names = [side + name for side in arms for name in ("SJC", "EJC", "WJC")]
    points = [each for arm in arms.values() for each in (arm.shoulder, arm.elbow, arm.wrist)]
    path.write_bytes(
        c3d_bytes(1000 * np.stack(points, axis=1)[2 * RATE :, :, [1, 2, 0]] + 500, names)
    )
    return path


def test_a_pairing_is_measured_kept_backed_up_removed_and_erased(store, trial, tmp_path):
    assert check_trial(store, trial).comparison is None
    left = swivelled(-30, side="left", shoulder=(-0.36, 0, 0), phase=1.0)
    path = c3d(tmp_path / "Full Name.c3d", R=swivelled(-36), L=left)
    assert pair(store, trial, path).alignment.start == pytest.approx(2, abs=0.002)
    path.unlink()
    back_up(store, tmp_path / "backup.zip")
    remove_pairing(store, trial)
    assert not check_trial(store, trial).paired

    restore(store.folder, tmp_path / "backup.zip")
    check = check_trial(store := Store(), trial)
    [error] = check.errors
    assert np.degrees([error.rms[7], error.mean[7], error.rms[3]]) == pytest.approx(
        [6, 6, 0], abs=0.05
    )
    assert np.isnan(error.rms[4:7]).all()
    assert error.seconds == pytest.approx(10, abs=0.1)
    assert "need markers on the hand" in check.remarks
    assert "Full Name" not in check.title
    assert not check.comparison.simulated

    erase(store, DEMO.code)
    assert b"Full Name" not in (store.folder / "brachia.sqlite").read_bytes()
    assert stored_pairing(store, trial) is None


def test_a_refused_file_leaves_the_pairing_as_it_was(store, trial, tmp_path):
    (same := tmp_path / "same.csv").write_text(landmark_text(swivelled(-30, rate=60), 1000))
    pair(store, trial, same)
    left = swivelled(-30, side="left")
    (tmp_path / "left.csv").write_text(landmark_text(left))
    (tmp_path / "slow.csv").write_text(
        landmark_text(replace(own := swivelled(-30), time=1.4 * own.time))
    )
    (tmp_path / "notes.txt").write_text("No markers here")
    c3d(tmp_path / "left.c3d", L=left)
    for name, why in {
        "left.c3d": "a left arm, and the trial a right",
        "left.csv": "a left arm, and the trial a right",
        "slow.csv": "another movement",
        "notes.txt": "",
    }.items():
        with pytest.raises(InputError, match=f"{name} was not paired with trial 1. .*{why}"):
            pair(store, trial, tmp_path / name)
    assert stored_pairing(store, trial).provenance["file"] == "same.csv"


def test_a_damaged_pairing_is_reported_and_can_be_removed(store, trial):
    with store.transaction() as db:
        db.execute("INSERT INTO pairings VALUES (?, '{}', x'00')", [trial.id])
    check = check_trial(store, trial)
    assert check.paired
    assert "is damaged. Pair it again" in check.remarks
