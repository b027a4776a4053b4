import csv
import json
from argparse import ArgumentParser
from datetime import datetime

import pytest

from brachia.calibration import Calibration, JointRange
from brachia.cli import workspace
from brachia.errors import InputError
from brachia.kinematics import Segments
from brachia.kinematics.clinical import JOINTS
from brachia.records.store import Store
from brachia.records.subjects import Subject
from brachia.results.workspace_crank import GRIP_NAMES
from brachia.workspace.crank import GRIPS


def run(*words):
    parser = ArgumentParser()
    parser.add_argument("--data")
    workspace.add_parser(parser.add_subparsers())
    arguments = parser.parse_args(["workspace", *map(str, words)])
    return arguments.run(arguments)


@pytest.fixture
def patient():
    """An elbow that straightens between March and May, to as much as the other one does."""
    records, segments = Store(), Segments.from_height(1.7)
    subject = records.save_subject(Subject("P001", "left", 1.7, 70, segments))
    for day, side, low in (("03-01", "left", 70), ("03-01", "right", 30), ("05-01", "left", 30)):
        elbow = JointRange.from_degrees(JOINTS[5], low, 150)
        calibration = Calibration(side, segments).with_range(5, "active", elbow)
        records.save_calibration(subject, calibration, datetime.fromisoformat(f"2025-{day}T10:00"))


def test_a_subject_against_the_other_arm_and_an_earlier_date(patient, capsys):
    assert run("--subject", "P001", "--other-arm", "--since", "2025-04-01", "--json") == 0
    rows = json.loads(capsys.readouterr().out)["measures"]
    litres = {(row["measure"], row["of"]): row["value"] for row in rows if row["unit"] == "L"}
    assert litres["volume", "lost"] == 0
    assert litres["change", "gained"] > 200
    kept_and_gained = litres["change", "kept"] + litres["change", "gained"]
    assert kept_and_gained == pytest.approx(litres["volume", "alone"], rel=0.005)


def test_a_brace_is_worn_on_both_dates(patient, capsys):
    run("--subject", "P001", "--since", "2025-05-02", "--braced", "--json")
    rows = json.loads(capsys.readouterr().out)["measures"]
    assert {row["value"] for row in rows if row["measure"] == "change" and row["of"] != "kept"} == {
        0
    }


def test_every_grip_is_offered():
    assert workspace.GRIPS == tuple(GRIPS) == tuple(GRIP_NAMES)


def test_a_simulated_calibration_is_marked(patient, capsys):
    subject = Store().subject("P001")
    Store().save_calibration(subject, Calibration("left", subject.segments, simulated=True))
    run("--subject", "P001")
    out, err = capsys.readouterr()
    assert out.startswith("SIMULATED")
    assert "assumed, not measured" in err


def test_a_limits_file_is_summed_up_and_saved(tmp_path, capsys):
    ranges = {joint.name: joint.normal for joint in JOINTS} | {"elbow flexion": (60, 150)}
    rows = [f"{name},{low},{high}" for name, (low, high) in ranges.items()]
    (tmp_path / "limits.csv").write_text("\n".join(["joint,low,high", *rows]))
    out, crank = tmp_path / "out", ("--crank", "coronal", 160, 350, -100, 100)
    run("--limits", tmp_path / "limits.csv", "--out", out, "--slice", "coronal", -50, *crank)
    printed = capsys.readouterr().out
    assert "Worth treating\n  Elbow extension" in printed
    assert "Crank of 100 mm, coronal: 100 % feasible" in printed
    saved = {path.name for path in out.iterdir()}
    assert saved >= {"sheet.png", "sheet.svg", "coronal_-50.svg", "active.stl", "crank1_100.csv"}
    first = next(csv.DictReader((out / "figures.csv").read_text().splitlines()))
    assert f"{first['value']} L" in printed


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--subject P002", "no subject 'P002'.*P001"),
        ("--subject P001 --date 2024-12-31", "first calibrated on 2025-03-01"),
        ("--subject P001 --date 2025-04-01 --since 2025-06-01", "Swap them"),
        ("--subject P001 --side left", "--side works only with --limits"),
        ("--limits absent.csv --height 1.7", "800 to 2400 mm"),
        ("--limits absent.csv", "Cannot read absent.csv"),
        ("--published --grip overhand", "only with --scenario or --crank"),
        ("--published --scenario 2 --grip overhand", "no joint that is the forearm's pronation"),
        ("--published --crank coronal 0 400 0 wide", "'wide' is not a number"),
    ],
)
def test_mistakes_are_explained(patient, words, message):
    with pytest.raises(InputError, match=message):
        run(*words.split())
