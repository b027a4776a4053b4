import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brachia.errors import StorageError
from brachia.records.disk.tables import CSV, TSV, save_table
from tests.records.folders import no_file_over

TEXT = st.text(" \t\r\n\"',;=+-@a1é") | st.text(st.characters(codec="utf-8", min_codepoint=1))


@given(st.lists(TEXT, min_size=2, max_size=4))
def test_text_comes_back_and_is_never_a_formula(row):
    (read,) = csv.reader(io.StringIO(CSV.line(row), newline=""))
    assert all(cell in (text, f"'{text}") for cell, text in zip(read, row, strict=True))
    (line,) = TSV.line(row).splitlines()
    assert len(line.split("\t")) == len(row)
    assert not any(cell.strip().startswith(tuple("=+-@")) for cell in read + line.split("\t"))


def test_numbers_stay_numbers(tmp_path):
    save_table(tmp_path / "t.csv", ["°"], [[-1.5, np.int64(-2), np.nan, None, True, "-1", "a;=b"]])
    assert (tmp_path / "t.csv").read_bytes().decode() == '°\n-1.5,-2,,,true,\'-1,"a;=b"\n'


def test_leading_cells_are_not_taken_for_formats_or_gaps(tmp_path):
    CSV.append_numbers(tmp_path / "t.csv", [np.array([0.1, np.nan])], ["%r"], ["banana 5%d"])
    assert (tmp_path / "t.csv").read_text() == "banana 5%d,0.1\nbanana 5%d,\n"


def test_a_failed_save_keeps_the_earlier_file(tmp_path):
    (path := tmp_path / "t.csv").write_text("earlier")
    with no_file_over(50_000), pytest.raises(StorageError, match="Choose another place"):
        save_table(path, ["n"], [[n] for n in range(50_000)])
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]
