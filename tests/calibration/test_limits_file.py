import numpy as np
import pytest

from brachia.calibration.limits_file import read_limits
from brachia.errors import InputError
from brachia.kinematics import Segments

TABLE = """joint,low,high,passive low,passive high
shoulder flexion,-20,85,-40,130
shoulder abduction,-10,60.5,-30,90
shoulder external rotation,-60,10,-70,45
elbow flexion,45,120,20,140
forearm pronation,-20,70,,
wrist flexion,15,15,-40,70
wrist radial deviation,-15,5,,
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "limits.csv").write_bytes(text.encode(encoding))
        return read_limits(tmp_path / "limits.csv", Segments.from_height(1.7))

    return read


def test_readings_become_the_models_limits(read):
    found = read(TABLE)
    active = np.degrees(found.nine_joint_arm("active").limits[2:8])
    expected = [[-20, 85], [29.5, 100], [30, 100], [45, 120], [-20, 70], [15, 15]]
    np.testing.assert_allclose(active, expected)
    np.testing.assert_allclose(np.degrees(found.ranges("passive")[5:7]), [[20, 140], [-20, 70]])
    assert [each.source for each in found.active[:3]] == ["assumed", "assumed", "typed"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n"), "utf-8-sig"),
        (TABLE.replace(",", ";").replace("60.5", "60,5°"), "utf-8"),
        (TABLE.replace(",", "\t").replace("-", "−").upper(), "utf-16"),
        (TABLE.replace("high\n", "high\n,deg,deg,(°),(°)\n"), "utf-8"),
        ("Goniometer, Zoë\n\n" + TABLE.replace("85", "85°").replace("low", "Min (°)"), "cp1252"),
    ],
)
def test_files_as_people_save_them(read, text, encoding):
    assert read(text, encoding) == read(TABLE)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("elbow flexion,120,45", "line 5: Elbow flexion.*reversed"),
        ("elbow flexion,45,", "Elbow flexion: the high limit is missing"),
        ("elbow flexion,45,120,20,", "Elbow flexion: the high limit is missing"),
        ("elbow flexion,0.79,2.09", "elbow flexion.*look like radians"),
        ("elbow flexion,450,1200", "Elbow flexion.*in degrees"),
        ("elbow flexion,full,120", "'full' in elbow flexion is not a number"),
        ("elbow flexion,45,5,120,20,140", "elbow flexion has more cells"),
        ("knee flexion,45,120", "'knee flexion' is not a joint.*elbow flexion"),
        ("wrist,0,10", "wrist flexion is given twice"),
        ("", "missing for elbow flexion"),
    ],
)
def test_a_fault_names_its_joint(read, row, message):
    with pytest.raises(InputError, match=message):
        read(TABLE.replace("elbow flexion,45,120,20,140", row))


def test_a_degree_sign_vouches_for_a_tiny_range(read):
    found = read(TABLE.replace("-15,5", "0.2°,1.7°"))
    np.testing.assert_allclose(np.degrees(found.ranges("active")[8]), [0.2, 1.7])


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("name,low,high,,", "no header"),
        ("joint,low,end,,", "no 'high' column"),
        ("joint,low,high,passive low,", "no 'passive high' column"),
        ("joint,low (rad),high (rad),,", "in radians"),
        ("joint,low,high,low,high", "repeats a column"),
    ],
)
def test_a_bad_header_is_explained(read, header, message):
    with pytest.raises(InputError, match=message):
        read(TABLE.replace(TABLE.splitlines()[0], header))
