"""The landmark CSV: a `time` column, and `<name>_x`, `_y`, `_z` for each landmark."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from brachia.arrays import Array
from brachia.checks import (
    as_file_path,
)
from brachia.errors import InputError
from brachia.kinematics.body import Side, side_sign
from brachia.motion.c3d_file import is_c3d
from brachia.motion.landmarks import NAMES, REQUIRED, Landmarks, metres_per_unit
from brachia.motion.text import FilePath, Row, Sheet, fold, read_bytes

LANDMARK_CSV = "landmark CSV"
UNIT = re.compile(r"\s*[(\[](.*)[)\]]\s*$")
SECONDS_PER_UNIT = {"": 1.0, "s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 0.001}
LONGEST_STEP = 2.0  # s between frames, unless the file says that its times are seconds
INWARD = np.radians(10)  # a mean swivel beyond this is the other arm's, seen mirrored


def read_landmarks(path: FilePath, side: Side = "right") -> Landmarks:
    """Read a landmark CSV into the body frame, in metres. Gaps stay NaN.

    Args:
        path: The file, as text or a `Path`. Its positions may be in m, cm or mm.
        side: "right" or "left".
    """
    side_sign(side)
    if is_c3d(read_bytes(path := as_file_path(path), 512)):
        raise InputError(
            f"{path.name} is a C3D file, not a landmark CSV. Import it to choose its landmarks."
        )
    sheet = Sheet(path)
    time, points = read_columns(sheet)
    try:
        marked = says_simulated(sheet)
        return Landmarks(time, side=side, simulated=marked, **points).facing_forward()
    except InputError as error:
        raise sheet.error(None, str(error)) from error


def read_either_side(path: FilePath, likely: Side | None = None) -> Landmarks:
    """As `read_landmarks`, for the arm that the file shows, or else for the likely one.

    With no trunk to go by and none likely, it is the right, unless its elbow would stay well in.
    """
    landmarks = read_landmarks(path, likely or "right")
    if landmarks.faces_backwards():
        return replace(landmarks, side="right" if likely == "left" else "left").facing_forward()
    inward = landmarks.other_shoulder is None and np.nansum(landmarks.swivel - INWARD) > 0
    side = landmarks.apparent_side() or likely or ("left" if inward else "right")
    return replace(landmarks, side=side)


def write_landmarks(path: Path, landmarks: Landmarks) -> None:
    """In metres, with empty cells in gaps. The format has no place for the hand's rotation."""
    header = ["time", *(f"{name}_{axis}" for name in landmarks.points for axis in "xyz")]
    table = np.column_stack([landmarks.time, *landmarks.points.values()])
    rows = (",".join(f"{value:.6f}" for value in row).replace("nan", "") for row in table.tolist())
    if landmarks.simulated:
        header, rows = [*header, "simulated"], (f"{row},1" for row in rows)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join([",".join(header), *rows, ""]), encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Check the path.") from error


def find_header(sheet: Sheet) -> Row | None:
    """The row that names the most landmark columns."""
    known = {fold(name) + axis for name in NAMES for axis in "xyz"}
    header = max(sheet.head, key=lambda row: len(known & set(_keys(row))), default=None)
    return header if header and known & set(_keys(header)) else None


def says_simulated(sheet: Sheet) -> bool:
    """Whether a column `simulated` is true in any row."""
    header = find_header(sheet)
    if header is None or "simulated" not in header.keys:
        return False
    column = header.keys.index("simulated")
    cells = (fold(row.cell(column)) for row in sheet.rows(header.line))
    return any(cell.strip("0") not in ("", "false", "no") for cell in cells)


def read_columns(sheet: Sheet) -> tuple[Array, dict[str, Array]]:
    """Time, and each landmark in metres in the file's own axes."""
    header = find_header(sheet)
    if header is None:
        raise sheet.error(
            None,
            "this is not a landmark CSV, which has the columns time, shoulder_x, shoulder_y, "
            "shoulder_z, elbow_x and so on. Import a marker file to choose its landmarks.",
        )
    keys = _keys(header)
    names = [n for n in NAMES if n in REQUIRED or any(fold(n) + axis in keys for axis in "xyz")]
    wanted = ["time"] + [f"{name}_{axis}" for name in names for axis in "xyz"]
    for column in wanted:
        if (count := keys.count(fold(column))) != 1:
            fault = "is missing. Add it" if count == 0 else "appears twice. Keep one"
            raise sheet.error(header.line, f"the column {column} {fault}.")
    columns = [keys.index(fold(column)) for column in wanted]
    units = _units_row(sheet, header)
    table, lines = sheet.numbers(_data_rows(sheet, header, (units or header).line), columns)
    time = _in_seconds(sheet, header, units, columns[0], _checked_time(sheet, table[:, 0], lines))
    positions = table[:, 1:].reshape(len(time), len(names), 3)
    positions[np.isnan(positions).any(axis=2)] = np.nan
    if (wild := np.abs(positions) > 1e7).any():
        line = lines[wild.any(axis=(1, 2)).argmax()]
        raise sheet.error(line, "a position is kilometres away. Correct it, or empty the cell.")
    try:
        positions *= metres_per_unit(positions[:, 0], positions[:, 1], positions[:, 2])
    except InputError as error:
        raise sheet.error(None, str(error)) from error
    seen = np.isfinite(positions).sum(axis=(0, 2))
    return time, {name: positions[:, i] for i, name in enumerate(names) if seen[i]}


def _keys(row: Row) -> list[str]:
    return [fold(UNIT.sub("", cell[:100])) for cell in row.cells]


def _units_row(sheet: Sheet, header: Row) -> Row | None:
    """A row such as `s, mm, mm, mm` below the names."""
    row = next(sheet.rows(header.line), None)
    return row if row and set(row.keys) <= {*SECONDS_PER_UNIT, "m", "cm", "mm"} else None


def _data_rows(sheet: Sheet, header: Row, after: int) -> Iterator[Row]:
    width = max(index for index, cell in enumerate(header.cells) if cell) + 1
    short = None
    for row in sheet.rows(after):
        if short:
            raise sheet.error(
                short.line,
                f"{len(short.cells)} cells where the header has {width}. Mend or delete the line.",
            )
        if any(row.cells[width:]):
            raise sheet.error(
                row.line,
                f"more cells than the header's {width}. If commas are both the delimiter and the "
                "decimal mark, save the file with semicolons.",
            )
        # Some programs leave off the empty cells at a row's end, but never part of a landmark.
        short = row if (width - min(len(row.cells), width)) % 3 else None
        yield row


def _checked_time(sheet: Sheet, time: Array, lines: Array) -> Array:
    if (missing := ~(np.abs(time) < 1e15)).any():
        raise sheet.error(lines[missing.argmax()], "the time is missing. Every row needs one.")
    if len(time) < 2:
        raise sheet.error(lines[0], "there is only one frame. A recording needs at least two.")
    if (backwards := np.diff(time) <= 0).any():
        row = backwards.argmax() + 1
        raise sheet.error(
            lines[row],
            f"the time {time[row]:g} is not later than {time[row - 1]:g} above it. "
            "Sort the rows by time, and keep one recording to a file.",
        )
    return time


def _in_seconds(sheet: Sheet, header: Row, units: Row | None, column: int, time: Array) -> Array:
    match = UNIT.search(header.cells[column])
    unit = fold(match[1] if match else units.cell(column) if units else "")
    if unit not in SECONDS_PER_UNIT:
        raise sheet.error(header.line, f"the time is in {unit!r}. Give it in s or ms.")
    if not unit and (step := np.median(np.diff(time))) > LONGEST_STEP:
        raise sheet.error(
            header.line,
            f"the times are {step:g} apart, which looks like milliseconds. "
            "Name the column 'time (ms)' or 'time (s)'.",
        )
    return time * SECONDS_PER_UNIT[unit]
