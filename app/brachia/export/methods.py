"""A study's protocol and a calibration as long tables: a row for each value, with its unit.

The rows follow the records' own fields, so a new field is exported with no change here.
"""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from math import degrees
from typing import Any

from brachia.kinematics.clinical import JOINTS
from brachia.kinematics.shoulder import PLANES
from brachia.records.store import SavedCalibration
from brachia.records.studies import Study

Row = dict[str, object]
Names = tuple[str, ...]  # of a value, and of the fields that hold it, outermost first

# By the innermost of a value's names that is listed. Radians are exported as degrees.
UNITS = {
    **dict.fromkeys(("segments", "head_offset", "chest", "length_scale"), "m"),
    **dict.fromkeys(("active", "passive", "middle", "half_range", "rise"), "rad"),
    **dict.fromkeys(("swivel_errors", "knob_errors"), "rad"),
    **dict.fromkeys(("rest", "block_rest"), "s"),
    "speed": "m/s",
    "weight": "N m",
}
WRIST = tuple(joint.key for joint in JOINTS[-3:])
PARTS = {
    **dict.fromkeys(("active", "passive"), tuple(joint.key for joint in JOINTS)),
    **dict.fromkeys(("middle", "half_range", "raising", "lowering"), WRIST),
    "head_offset": ("forward", "up"),
    "chest": ("x", "y", "z"),
}


def protocol_rows(study: Study) -> Iterator[Row]:
    """Each condition's own settings follow those of the whole study."""
    whole = {k: v for k, v in _members(study.protocol).items() if k != "conditions"}
    settings = {"": whole}
    for place, each in enumerate(study.protocol.conditions):
        own = {k: v for k, v in _members(each).items() if k != "label"}
        settings[each.label] = {"baseline": place == 0} | own
    units = UNITS | {"distance": whole.pop("distance_unit")}
    for condition, values in settings.items():
        for names, value in _values(values):
            cells = _cells("setting", names, value, units)
            yield {"study": study.name, "condition": condition} | cells


def calibration_rows(saved: SavedCalibration, subject: str) -> Iterator[Row]:
    calibration = replace(saved.calibration, predictor=saved.calibration.predictor_in_use)
    keys: Row = {"calibration": saved.id, "subject": subject, "simulated": calibration.simulated}
    keys |= {"made": saved.made, "side": calibration.side}
    values = {k: v for k, v in _members(calibration).items() if k not in keys}
    values["elevations"] = {
        effort: {f"plane_{degrees(plane):.0f}": at for plane, at in zip(PLANES, each, strict=True)}
        for effort, each in calibration.elevations.items()
    }
    if saved.aside:
        values["withdrawn"] = True
    if calibration.swivel:
        # The personal model's coefficients mean nothing one by one. A recording's setup has them.
        values["swivel"] = _members(calibration.swivel) | {"personal": None, "side": None}
    for names, value in _values(values):
        yield keys | _cells("quantity", names, value)


def _members(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def _values(value: Any, names: Names = ()) -> Iterator[tuple[Names, object]]:
    if is_dataclass(value):
        value = _members(value)
    elif isinstance(value, tuple | list):
        numbers = map(str, range(1, len(value) + 1))
        value = dict(zip(PARTS.get(names[-1], numbers), value, strict=False))
    if isinstance(value, Mapping):
        for name, part in value.items():
            yield from _values(part, (*names, name))
    elif value is not None:
        yield names, value


def _cells(heading: str, names: Names, value: object, units: Mapping[str, str] = UNITS) -> Row:
    unit = ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        unit = next((units[name] for name in reversed(names) if name in units), "")
        if unit == "rad":
            value, unit = degrees(value), "deg"
    return {heading: ".".join(names), "value": value, "unit": unit}
