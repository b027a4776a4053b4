"""A table of goniometer readings: a row for each joint, in clinical degrees.

The columns are `joint`, `low` and `high`, and optionally `passive low` and `passive high`.
"""

import re
from math import isnan

from brachia.calibration.calibration import Calibration
from brachia.calibration.ranges import Effort, JointRange
from brachia.errors import InputError
from brachia.kinematics.body import Segments, Side
from brachia.kinematics.clinical import GIRDLE, JOINTS, Joint
from brachia.motion.text import FilePath, Row, Sheet, fold

HEADING = re.compile(
    r"(active|passive)?(?:(low|lower|min|minimum)|high|upper|max|maximum)(?:limit)?"
    r"(?:in)?(?:deg|degrees|(rad|radians))?"
)
DEGREE_SIGN = re.compile(r"\s*(°|º|deg|degrees)$", re.IGNORECASE)
NAMES = {
    fold(name): index
    for index, joint in enumerate(JOINTS)
    for name in (joint.key, joint.name, f"{joint.part} {joint.key}")
}
UNITS = {"", "deg", "degrees"}  # a row of only these is a second header
RADIANS = 3.5  # no joint's limit is larger than this in radians


def read_limits(path: FilePath, segments: Segments, side: Side = "right") -> Calibration:
    """The two scapular joints may be left out, and then have their normal ranges."""
    sheet = Sheet(path)
    header = sheet.find("joint")
    if header is None:
        raise sheet.error(None, "no header was found. Begin the table with: joint, low, high.")
    columns = _columns(sheet, header)
    calibration, seen = Calibration(side, segments), set()
    for row in sheet.rows(header.line):
        if set(row.keys) <= UNITS:
            continue
        index = _joint(sheet, row, header)
        if index in seen:
            raise sheet.error(row.line, f"{JOINTS[index].name} is given twice. Delete one row.")
        seen.add(index)
        for effort, pair in columns.items():
            found = _range(sheet, row, JOINTS[index], pair, required=effort == "active")
            calibration = calibration.with_range(index, effort, found)
    if missing := [joint.name for i, joint in enumerate(JOINTS) if i >= GIRDLE and i not in seen]:
        raise sheet.error(None, f"limits are missing for {', '.join(missing)}. Add a row for each.")
    return calibration


def _columns(sheet: Sheet, header: Row) -> dict[Effort, tuple[int, int]]:
    """Where each effort's low and high limits are."""
    found: dict[tuple[str, str], int] = {}
    for column, key in enumerate(header.keys):
        name = header.cell(column)
        if match := HEADING.fullmatch(key):
            if match[3]:
                raise sheet.error(header.line, f"{name!r} is in radians. Give degrees.")
            heading = match[1] or "active", "low" if match[2] else "high"
            if found.setdefault(heading, column) != column:
                raise sheet.error(header.line, f"{name!r} repeats a column. Delete one.")
        elif "passive" in key:
            raise sheet.error(header.line, f"name {name!r} 'passive low' or 'passive high'.")
    efforts: list[Effort] = ["active"]
    if any(effort == "passive" for effort, _ in found):
        efforts.append("passive")
    try:
        return {effort: (found[effort, "low"], found[effort, "high"]) for effort in efforts}
    except KeyError as error:
        name = " ".join(error.args[0]).removeprefix("active ")
        raise sheet.error(header.line, f"there is no {name!r} column. Add it.") from error


def _joint(sheet: Sheet, row: Row, header: Row) -> int:
    name = row.cell(header.keys.index("joint"))
    if fold(name) not in NAMES:
        known = ", ".join(joint.name for joint in JOINTS)
        raise sheet.error(row.line, f"{name[:40]!r} is not a joint. Use one of: {known}.")
    if any(row.cells[len(header.cells) :]):
        raise sheet.error(row.line, f"{name} has more cells than the header. Check its commas.")
    return NAMES[fold(name)]


def _range(
    sheet: Sheet, row: Row, joint: Joint, columns: tuple[int, int], required: bool
) -> JointRange | None:
    bare = Row(row.line, [DEGREE_SIGN.sub("", cell) for cell in row.cells])
    for cell in map(bare.cell, columns):
        if cell.startswith("("):
            raise sheet.error(
                row.line,
                f"{cell[:40]!r} in {joint.name} is in brackets, which on a chart may mean negative "
                "or passive. Write a negative angle with a minus sign.",
            )
    ends = [sheet.number(bare, column, joint.name) for column in columns]
    if not required and all(map(isnan, ends)):
        return None
    marked = any(bare.cell(column) != row.cell(column) for column in columns)
    # A goniometer is read to half a degree at best, so small fractions betray radians.
    if not marked and all(abs(end) <= RADIANS for end in ends) and any(end % 0.5 for end in ends):
        raise sheet.error(
            row.line,
            f"the limits of {joint.name}, {ends[0]:g} to {ends[1]:g}, look like radians. "
            "Give degrees, or write ° after them if that is what they are.",
        )
    try:
        return JointRange.from_degrees(joint, *ends)
    except InputError as error:
        raise sheet.error(row.line, str(error)) from error
