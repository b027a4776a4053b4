from dataclasses import replace

import numpy as np
import pytest

from brachia.cli import main
from brachia.motion import MarkerMapping, read_landmarks
from brachia.records.store import Store
from brachia.results.samples.replay import trial_landmarks
from brachia.sessions.demo import DEMO
from tests.motion.lab import GAP, WRIST, write_trial, write_two_people


@pytest.fixture
def store():
    store = Store()
    store.save_subject(DEMO)
    return store


@pytest.fixture
def drink(tmp_path):
    return write_trial(tmp_path / "drink.c3d")


def run(*arguments):
    return main(["import", *map(str, arguments)])


def test_a_bad_file_is_reported_and_the_others_are_stored(store, drink, tmp_path, capsys):
    cut = tmp_path / "cut.c3d"
    cut.write_bytes(drink.read_bytes()[:-2000])
    options = "--subject", "DEMO", "--movement", "Drinking", "--date", "2024-05-06"
    assert run(cut, drink, tmp_path / "absent.trc", *options) == 1
    (trial,) = store.trials()
    assert (trial.task, trial.started[:10]) == ("Drinking", "2024-05-06")
    assert np.isnan(trial_landmarks(store.recording(trial)).wrist[GAP]).all()
    out, err = capsys.readouterr()
    assert "drink.c3d: trial 1 of DEMO" in out
    for words in ("cut.c3d", "absent.trc", "2 of 3 files", "Missing: wrist"):
        assert words in err


def test_a_dry_run_stores_nothing_and_its_mapping_is_reused(store, drink, tmp_path, capsys):
    saved = tmp_path / "lab.json"
    assert (
        run(drink, "--subject", "DEMO", "--side", "left", "--dry-run", "--save-mapping", saved) == 0
    )
    assert not store.trials()
    assert "LELB" in capsys.readouterr().out
    assert run(drink, "--dry-run", "--save-mapping", saved) == 1
    assert MarkerMapping.load(saved).side == "left"
    assert run(drink, "--subject", "DEMO", "--mapping", saved, "--side", "right") == 1
    assert run(drink, "--subject", "DEMO", "--mapping", saved) == 0
    assert "DEMO's right is treated" in capsys.readouterr().err


def test_a_recording_is_stored_twice_only_if_asked(store, drink, tmp_path, capsys):
    copy = write_trial(tmp_path / "copy.c3d")
    assert run(drink, copy, "--subject", "DEMO") == 1
    assert "copy.c3d: It is stored already, as trial 1 of DEMO" in capsys.readouterr().err
    assert run(drink, "--subject", "DEMO", "--side", "left") == 0
    assert run(drink, "--subject", "DEMO", "--again") == 0
    for number in (1, 3):
        store.recording_path(number).unlink()
    assert run(drink, "--subject", "DEMO") == 0
    assert [trial.id for trial in store.trials()] == [2, 4]  # the lost ones do not count as well
    assert len(store.trials(aside=True)) == 4


def test_another_subjects_recording_is_noticed_whichever_arm_is_taken(store, drink, capsys):
    store.save_subject(replace(DEMO, code="P2"))
    assert run(drink, "--subject", "DEMO") == 0
    assert run(drink, "--subject", "P2", "--side", "left") == 1
    with store.transaction() as db:  # as an older release stored it
        db.execute("UPDATE trials SET arm_digest = '', source_digest = ''")
    assert run(drink, "--subject", "P2") == 1
    assert capsys.readouterr().err.count("stored already, as trial 1 of DEMO") == 2
    assert main(["correct", "set-aside", "--trial", "1", "--why", "A stranger's"]) == 0
    assert run(drink, "--subject", "P2") == 0


def test_landmark_csvs_read_back_and_replace_nothing(drink, tmp_path, data_folder):
    assert run(drink, "--csv", tmp_path / "out") == 0
    written = read_landmarks(tmp_path / "out" / "drink_right_landmarks.csv")
    np.testing.assert_allclose(written.wrist, WRIST, atol=1e-5)
    assert run(drink, "--csv", tmp_path / "out") == 1
    assert run(drink, "--csv", tmp_path / "out", "--replace") == 0
    assert not data_folder.exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "--subject CODE"),
        (("--subject", "P9"), "The codes are: DEMO"),
        (("--subject", "DEMO", "--date", "6 May"), "is no date"),
        (("--subject", "DEMO", "--date", "2999-01-01"), "today"),
        (("--subject", "DEMO", "--static", "absent.c3d"), "absent.c3d"),
        (("--subject", "DEMO", "--save-mapping", "drink.c3d"), "would replace"),
    ],
)
def test_bad_options_change_nothing(store, drink, capsys, monkeypatch, options, words):
    monkeypatch.chdir(drink.parent)
    assert run(drink, *options) == 1
    assert words in capsys.readouterr().err
    assert not store.trials()


def test_a_mapping_without_clusters_gets_them_from_the_static_trial(data, store, tmp_path):
    trial, static = (data / "marker-clusters" / f"ADL001{n}.csv" for n in ("DR1", "_static"))
    markers = {"shoulder": ("RGTH",), "elbow": ("RLEP", "RMEP"), "wrist": ("RSPR", "RSPU")}
    MarkerMapping(markers, facing="+y").save(saved := tmp_path / "lab.json")
    assert run(trial, "--subject", "DEMO", "--mapping", saved) == 1
    assert run(trial, "--subject", "DEMO", "--mapping", saved, "--static", static) == 0


def test_a_file_of_two_people_needs_a_choice(tmp_path, capsys):
    pair = write_two_people(tmp_path / "pair.c3d")
    assert run(pair, "--csv", tmp_path) == 1
    assert "'P03' and 'Aid'. Choose the person. Add --person" in capsys.readouterr().err
    assert run(pair, "--csv", tmp_path, "--person", "p03") == 0
    written = read_landmarks(tmp_path / "pair_right_landmarks.csv")
    np.testing.assert_allclose(written.wrist, WRIST, atol=1e-5)
