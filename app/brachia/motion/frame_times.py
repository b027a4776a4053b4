"""When each row of a table was recorded, whatever its clock counts in."""

import re
from datetime import date

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.motion.headings import split_unit
from brachia.motion.text import Row, Sheet, fold

UNITS = {
    1.0: "s|secs?|seconds?",
    1e-3: "ms|msecs?|millis|milliseconds?",
    1e-6: "[uμ]s|usecs?|micros|microseconds?",
    1e-9: "ns|nsecs?|nanos|nanoseconds?",
}
GUESSES = {1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}
ANY_UNIT = "|".join(UNITS.values())
TIME = re.compile(
    rf"(?:(?:unix|epoch|elapsed|relative|frame|device|system|date)?time(?:stamp)?|elapsed|t)"
    rf"(?:in)?({ANY_UNIT})?|(seconds|ms|millis|milliseconds)"
)
FRAME = re.compile(r"(?:frame|sample)s?(?:number|num|no|nr|index|idx|id|count)?")
CLOCK = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ])?(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(Z|[+-].+)?")
OR_GIVE_RATE = "If that is wrong, give the frame rate."
LONGEST_STEP = 2.0  # s between frames, unless the file says that its times are seconds
USUAL_RATES = (14, 260)  # Hz, within which a unit may be told from the times' steps


class RateNeededError(InputError):
    """The file does not say how fast its frames came."""


def time_column(sheet: Sheet, header: Row) -> int | None:
    """`time` before its other spellings."""
    names = [fold(split_unit(cell)[0]) for cell in header.cells]
    if names.count("time") > 1:
        raise sheet.error(header.line, "the column time appears twice. Keep one.")
    found = [column for column, name in enumerate(names) if TIME.fullmatch(name)]
    return min(found, key=lambda column: names[column] != "time", default=None)


def frame_column(header: Row) -> int | None:
    return next((column for column, key in enumerate(header.keys) if FRAME.fullmatch(key)), None)


def clock_microseconds(cell: str) -> str | None:
    """A time of day such as `2025-03-24T10:15:02.033`, as a number. None for any other cell."""
    if ":" not in cell or not (match := CLOCK.fullmatch(cell)):
        return None
    try:
        days = (date.fromisoformat(match[1]) - date(2020, 1, 1)).days if match[1] else 0
    except ValueError:
        return None  # and it is then refused as no number
    minutes = (24 * days + int(match[2] or 0)) * 60 + int(match[3])
    return str(60_000_000 * minutes + round(1e6 * float(match[4].replace(",", "."))))


def check_rising(sheet: Sheet, time: Array, lines: Array) -> None:
    if len(time) < 2:
        raise sheet.error(lines[0], "there is only one frame. A recording needs at least two.")
    if (backwards := np.diff(time) <= 0).any():
        row = backwards.argmax() + 1
        raise sheet.error(
            lines[row],
            f"the time {time[row]:g} is not later than {time[row - 1]:g} above it. "
            "Sort the rows by time, and keep one recording to a file.",
        )


def in_seconds(
    where: str, heading: str, unit: str, stamps: Array, rate: float | None, guess: bool
) -> tuple[Array, list[str]]:
    """Rising `stamps` as seconds, and notes. `heading` is empty where the table has no clock.

    `rate` serves only where the file leaves a doubt. Without it, `guess` allows the one unit that
    gives a camera's usual rate.
    """
    name, stated = split_unit(heading)
    match = TIME.fullmatch(fold(name))
    unit = fold(stated or unit) or ((match[1] or match[2] or "") if match else "frame")
    counted = bool(FRAME.fullmatch(unit))
    scale = next((scale for scale, names in UNITS.items() if re.fullmatch(names, unit)), None)
    if unit and not scale and not counted:
        raise InputError(f"{where}: the time is in {unit!r}. Give it in s or ms.")
    step, elapsed = float(np.median(np.diff(stamps))), stamps - stamps[0]
    counted |= not unit and step in (1, 2) and not (stamps % 1).any()
    if scale or (step <= LONGEST_STEP and not counted):
        own_zero = fold(name) == "time" and (scale or 1) >= 1e-3
        return (stamps if own_zero else elapsed) * (scale or 1), []
    if rate is not None:
        frames = np.cumsum(np.maximum(np.round(np.diff(stamps) / step), 1))
        return np.append(0, frames) / rate, [f"The rows are taken to come at {rate:g} Hz."]
    if counted:
        fault = "holds frame numbers" if heading else "is missing"
        raise RateNeededError(
            f"{where}: the column {name or 'time'} {fault}, so the frame rate is unknown. Give the "
            "rate when you import it, or a column 'time (s)'."
        )
    likely = [each for each in GUESSES if USUAL_RATES[0] <= 1 / (each * step) <= USUAL_RATES[1]]
    if likely and guess:
        return elapsed * likely[0], [
            f"The times are {step:g} apart and have no unit. They are taken as "
            f"{GUESSES[likely[0]]}, which gives {1 / (likely[0] * step):.4g} Hz. {OR_GIVE_RATE}"
        ]
    raise RateNeededError(
        f"{where}: the times are {step:g} apart and have no unit. Name the column 'time (ms)', "
        "or with s, us or ns, or give the frame rate when you import it."
    )


def numbered_frames(
    frames: Array, times: Array, rate: float, every: int, notes: list[str]
) -> tuple[Array, float]:
    """Settle a marker table's frames and rate between its header's `rate` and its `times`.

    `frames` counts from 0, and `every` is above 1 where every nth frame was exported. A pause in
    the times becomes skipped frames.
    """
    with np.errstate(all="ignore"):
        steps = np.diff(times) / np.diff(frames)
    sound = np.isfinite(steps) & (steps >= 0)
    if not (rising := steps[sound & (steps > 0)]).size:
        return frames, rate / every
    usual = float(np.percentile(rising, 50, method="lower"))
    if rate > 2 and (usual == every or abs(usual * rate / every / 1000 - 1) < 0.1):
        held = "frame numbers" if usual == every else "milliseconds"
        notes.append(f"The Time column holds {held}, so the header's {rate:g} Hz is used.")
        return frames, rate / every
    if (steps < 0).any():
        notes.append("The times run backwards, so the frame numbers give the order.")
    # Rounded or jittery times fall short of the usual step as often as they exceed it.
    spread = usual - np.percentile(steps[sound], 10)
    pauses = sound & (steps > usual + max(0.75 * usual, 3 * spread))
    even = sound & ~pauses
    seconds, count = np.diff(times)[even].sum(), np.diff(frames)[even].sum()
    if not abs(seconds * rate - count) <= 0.01 * (count + rate):  # times are rounded
        notes.append(
            f"The header says {rate:g} Hz, but the times give {count / seconds:.5g} Hz, "
            "which is used."
        )
        rate = float(count / seconds)
    lost = np.where(pauses, np.round(np.diff(times) * rate) - np.diff(frames), 0).clip(0, 1e12)
    if lost.any():
        longest = lost.argmax()
        notes.append(
            f"The time jumps from {times[longest]:g} to {times[longest + 1]:g} s. "
            f"All {lost.sum():,.0f} frames that such jumps skip count as gaps."
        )
    return frames + np.append(0, np.cumsum(lost)).astype(np.int64), rate
