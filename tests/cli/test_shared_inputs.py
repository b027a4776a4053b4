"""Small files made after public ones, each of which was once misread, through the command."""

import re

import numpy as np
import pytest

from brachia.analysis import measure_reach, split_reaches
from brachia.cli import main
from brachia.motion import read_landmarks
from brachia.records.store import Store
from brachia.sessions.demo import DEMO

# Elbow and wrist from the shoulder, in the last row.
REACH = [[0.070, 0.263, -0.127], [0.137, 0.510, -0.082]]
HIGH_REACH = [[0.064, 0.237, 0.172], [0.087, 0.323, 0.416]]
CLEAN = """clean.trc clean.c3d clean.csv blank-name.trc inches.csv time-frames.trc names.trc
    lateral-as-left.trc plain-table.csv trc-spacing.trc repeated-parameter.c3d motive-bones.csv
    motive-bones-only.csv xsens-names.trc axis-first.csv timestamp-ns.csv long-table.csv
    mirrored.trc landmarks-y-up.csv"""


@pytest.fixture
def inputs(data):
    if not (folder := data.parent / "inputs").is_dir():
        pytest.skip("the small marker files are absent: put them in `inputs`, beside the data")
    return folder


@pytest.fixture
def imported(inputs, tmp_path, capsys):
    def imported(name, *options):
        """The arm, or None if it is refused, and what was said."""
        sided = name.endswith(".csv") and not name.startswith("motive") and not options
        options = ("--side", "right") if sided else options
        failed = main(["import", str(inputs / name), "--csv", str(tmp_path), *options])
        written = tmp_path / f"{name.rpartition('.')[0]}_right_landmarks.csv"
        return None if failed else read_landmarks(written), capsys.readouterr().err

    return imported


def assert_ends(arm, at=0.39, reach=REACH):
    ends = np.array([arm.elbow[-1], arm.wrist[-1]]) - arm.shoulder[-1]
    assert np.linalg.norm(ends - reach, axis=1).max() < 0.005
    assert arm.time[-1] == pytest.approx(at)


@pytest.mark.parametrize("name", CLEAN.split())
def test_these_are_clean(name, imported):
    arm, _ = imported(name)
    assert_ends(arm)
    assert arm.complete.all()


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("zeros.csv", 15, 19),
        ("low-confidence.csv", 15, 19),
        ("swapped-frames.trc", 18, 20),
        ("time-pause.trc", 20, 119),
    ],
)
def test_these_have_gaps(name, first, last, imported):
    arm, _ = imported(name)
    assert np.flatnonzero(~arm.complete).tolist() == list(range(first, last + 1))
    assert_ends(arm, 1.39 if name == "time-pause.trc" else 0.39)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("flat.trc", (), "two-dimensional"),
        ("other-arm.csv", ("--side", "left"), "right"),
        ("two-people.c3d", (), "(?=.*P03)(?=.*Carer).*--person"),
    ],
)
def test_these_are_refused(name, options, words, imported):
    arm, said = imported(name, *options)
    assert arm is None
    assert re.search(words, said)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("tilt.trc", "tilt"),
        ("repeated-label.trc", "RWrist"),
        ("image-units.csv", "picture"),
        ("held-frames.trc", "25 Hz"),
    ],
)
def test_these_are_remarked_on(name, words, imported):
    assert words in imported(name)[1].replace(name, "")


def test_the_right_arm_is_found_among_others_and_without_a_waist(imported):
    assert_ends(imported("two-people.c3d", "--person", "P03")[0])
    assert_ends(imported("repeated-label.trc")[0])
    assert_ends(imported("no-waist-up.trc")[0], reach=HIGH_REACH)


@pytest.mark.parametrize(
    ("name", "peak"), [("glitch-30hz.csv", 0.35), ("arrival-times.csv", 0.35), ("clean.csv", 1.17)]
)
def test_a_cameras_faults_leave_one_reach_of_one_unit(name, peak, imported):
    arm, _ = imported(name)
    (part,) = split_reaches(arm.time, arm.wrist)
    reach = measure_reach(arm.time[part], arm.wrist[part])
    assert (reach.max_speed, reach.movement_units) == (pytest.approx(peak, rel=0.06), 1)


def test_a_circling_elbow_is_exported_back_where_it_began(inputs, tmp_path):
    Store().save_subject(DEMO)
    assert (
        main(["import", str(inputs / "arm-out.csv"), "--side", "right", "--subject", "DEMO"]) == 0
    )
    assert main(["export", "--subject", "DEMO", "--format", "opensim", str(tmp_path)]) == 0
    rows = next(tmp_path.rglob("*.mot")).read_text().partition("endheader\n")[2].splitlines()
    first, last = (np.array(row.split()[1:], float) for row in (rows[1], rows[-1]))
    np.testing.assert_allclose(last, first, atol=1)
