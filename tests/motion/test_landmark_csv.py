from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from brachia.errors import InputError
from brachia.motion import Landmarks, read_landmarks
from brachia.motion.landmark_csv import read_either_side
from tests.movements import landmark_text, reaching

CLEAN = reaching(lambda wrist: -0.5, shoulder=(0.2, -0.1, 0.4), seconds=0.6)
CLEAN.elbow[5:8] = np.nan
TEXT = landmark_text(CLEAN)
HEADER, *ROWS = TEXT.splitlines()


def european(text):
    return text.replace(",", ";").replace(".", ",")


def quoted(text):
    return "\n".join(",".join(f'"{c}"' for c in row.split(",")) for row in text.splitlines())


SAVED_AS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 big-endian, no mark": TEXT.encode("utf-16-be"),
    "Excel's Unicode text": TEXT.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons and decimal commas": european(TEXT).encode(),
    "quoted decimal commas": quoted(TEXT).replace(".", ",").encode(),
    "upper case": TEXT.upper().encode(),
    "spaces in names": TEXT.replace("_", " ").title().encode(),
    "title row": ("Prise de données, bras droit\n\n" + TEXT).encode("cp1252"),
    "Excel's delimiter hint": ("sep=;\n" + european(TEXT)).encode(),
    "units row": "\n".join([HEADER, "s" + ",m" * 12, *ROWS]).encode(),
    "blank rows": TEXT.replace("\n", "\n\n,,,\n").encode(),
    "Windows line ends": TEXT.replace("\n", "\r\n").encode(),
    "old Mac line ends": TEXT.replace("\n", "\r").encode(),
    "no last line end": TEXT.rstrip().encode(),
    "trailing delimiters": TEXT.replace("\n", ",,\n").encode(),
    "spaces after commas": TEXT.replace(",", ", ").encode(),
    "gaps as NaN": TEXT.replace(",,,,", ",NaN,NaN,NaN,").encode(),
    "millimetres": landmark_text(CLEAN, 1000).encode(),
    "all at once": ("Trial 1\n\n" + european(TEXT).upper()).replace("\n", "\r\n").encode("utf-16"),
}


@pytest.fixture
def save(tmp_path):
    def save(content):
        path = tmp_path / "trial.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_reads_the_same(form, save):
    read = read_landmarks(save(SAVED_AS[form]))
    np.testing.assert_allclose(read.time, CLEAN.time, atol=1e-9)
    assert read.points.keys() == CLEAN.points.keys()
    for name, points in CLEAN.points.items():
        np.testing.assert_allclose(read.points[name], points, atol=1e-5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (HEADER + "\n", "no rows of data"),
        (TEXT[:-30], "line 31: the file ends in mid-row"),
        (TEXT[:-3], "line 31: the file ends in mid-row"),
        (TEXT.encode("utf-16")[:-31], "cut short"),
        (TEXT.replace("wrist_y", "wrst_y"), "line 1: the column wrist_y is missing"),
        (TEXT.replace("chest_x", "elbow_x"), "elbow_x appears twice"),
        (TEXT.replace("0.04000,0.2", "0.04000,O.2"), "line 4: 'O.20000'"),
        ("\n".join([HEADER, *ROWS[:9], *ROWS[7:]]), "line 11: the time 0.14 is not later"),
        (TEXT.replace(".", ","), "save the file with semicolons"),
        ("name,age\nA,3\n", "not a landmark CSV"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        (b"\x02\x50" + bytes(510), "is a C3D file, not a landmark CSV"),
        (b"PK\x03\x04\x14\x00", "Save the table as CSV"),
        (landmark_text(CLEAN, 10), "make no arm"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_a_fault_is_named(content, message, save):
    with pytest.raises(InputError, match=message):
        read_landmarks(save(content))


def test_a_time_in_milliseconds_must_say_so(save):
    text = landmark_text(SimpleNamespace(time=1000 * CLEAN.time, points=CLEAN.points))
    with pytest.raises(InputError, match=r"line 1: .* 20 apart.*time \(ms\)"):
        read_landmarks(save(text))
    read = read_landmarks(save(text.replace("time", "time (ms)")))
    np.testing.assert_allclose(read.time, CLEAN.time, atol=1e-9)


def test_landmarks_may_be_made_from_lists_of_one_length():
    columns = [each.tolist() for each in (CLEAN.time, CLEAN.shoulder, CLEAN.elbow, CLEAN.wrist)]
    np.testing.assert_array_equal(Landmarks(*columns).complete, CLEAN.complete)
    with pytest.raises(InputError, match=r"wrist must have shape \(30, 3\)"):
        Landmarks(*columns[:3], columns[3][1:])


def test_gaps_are_reported(save):
    read = read_landmarks(save(TEXT))
    assert [(gap.landmark, gap.start, gap.frames) for gap in read.gaps()] == [("elbow", 0.1, 3)]
    assert read.describe_gaps() == "Missing: elbow 10.0% (1 gap)."
    assert np.isnan(read.swivel).sum() == 3


@pytest.mark.parametrize("side", ["right", "left"])
def test_the_shoulders_give_the_facing_direction(side, save):
    upright = reaching(lambda wrist: -0.5, side, seconds=0.6)
    upright = replace(upright, other_shoulder=upright.chest * [2, 0, 0])
    turned = upright.turned(Rotation.from_euler("z", 130, degrees=True).as_matrix())
    read = read_landmarks(save(landmark_text(turned)), side)
    np.testing.assert_allclose(read.wrist, upright.wrist, atol=1e-4)


def test_the_chest_tells_which_arm(save):
    left = reaching(lambda wrist: -0.5, "left", seconds=0.6)
    read = read_either_side(save(landmark_text(left)))
    assert read.side == "left"
    np.testing.assert_allclose(read.swivel, -0.5, atol=1e-3)


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("likely", ["right", "left", None])
@pytest.mark.parametrize("chest", [True, False])
def test_with_both_shoulders_the_bodys_front_tells_which_arm(side, likely, chest, save):
    upright = reaching(lambda wrist: -0.5, side, seconds=0.6)
    upright = replace(upright, other_shoulder=upright.chest * [2, 0, 0])
    turned = upright.turned(Rotation.from_euler("z", 130, degrees=True).as_matrix())
    text = landmark_text(turned if chest else replace(turned, chest=None))
    read = read_either_side(save(text), likely)
    assert read.side == side
    np.testing.assert_allclose(read.wrist, upright.wrist, atol=1e-4)


@pytest.mark.parametrize("side", ["right", "left"])
def test_with_no_trunk_the_elbow_tells_which_arm_unless_one_is_likely(side, save):
    path = save(landmark_text(replace(reaching(lambda wrist: -0.5, side, seconds=0.6), chest=None)))
    assert read_either_side(path).side == side
    assert read_either_side(path, "right").side == "right"


def test_an_elbow_that_hangs_a_little_inward_is_still_a_right_one(save):
    bare = replace(reaching(lambda wrist: 0.1, seconds=0.6), chest=None)
    assert read_either_side(save(landmark_text(bare))).side == "right"


@given(st.integers(0, len(TEXT)), st.integers(0, 40), st.binary(max_size=20))
def test_damage_gives_a_value_or_our_own_error(tmp_path_factory, start, lost, junk):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(TEXT.encode()[:start] + junk + TEXT.encode()[start + lost :])
    try:
        outcome = len(read_landmarks(path)) >= 2
    except InputError as error:
        outcome = "damaged.csv" in str(error)
    assert outcome


def test_real_recordings_have_human_arms(data):
    paths = [*data.glob("reaching/*_1.csv"), *data.glob("range-of-motion/*.csv")]
    assert len(paths) > 60
    for path in paths:
        side = "left" if "left" in path.name else "right"
        read = read_landmarks(path, side)
        assert read_either_side(path).side == side, path.name
        assert 0.2 < read.length("shoulder", "elbow") < 0.4, path.name
        assert (np.nanmedian((read.shoulder - read.chest)[:, 0]) > 0) == (side == "right")
