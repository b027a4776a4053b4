"""A pointer's path, by its events' own times and not by when a busy window passed them on."""

import numpy as np

from brachia.analysis.filters import resample
from brachia.analysis.hand_path import LONGEST_GAP
from brachia.arrays import Array
from brachia.plugins.pointer_feed import Tool
from brachia.records.recording import Stream
from brachia.signals.surface import MIDDLE

STEP = 0.005  # m; a pointer that sets off from rest moves less in its first event
RESTED = 3  # usual intervals without an event, which a moving pointer would have sent


def pointer_palm(pointer: Stream, time: Array) -> Array:
    """(n, 3) at the recording's `time`. NaN where the pointer leapt, as a lifted pen does."""
    present = pointer["tool"] != Tool.NONE
    if not present.any():
        return np.full((len(time), 3), np.nan)
    used = present & (pointer["event"] == 1)
    used[present.argmax()] = True  # where it was before its first event
    clock = pointer.device_time + (pointer.time - pointer.device_time).min()
    taken = np.maximum.accumulate(clock[used])
    places = np.column_stack([pointer["x"], pointer["y"], np.zeros(len(pointer))])[used] + MIDDLE
    last = np.diff(taken, append=np.inf) > 5e-4  # of those that share a tick of a coarse clock
    taken, places = taken[last], places[last]
    if len(taken) < 2:
        return np.tile(places, (len(time), 1))
    waits, steps = np.diff(taken), np.linalg.norm(np.diff(places, axis=0), axis=1)
    usual = min(float(np.median(waits)), LONGEST_GAP / RESTED)
    leapt = (waits > LONGEST_GAP) & (steps > STEP)
    unknown = np.r_[False, leapt, False][np.searchsorted(taken, time)]
    rested = np.flatnonzero((waits > RESTED * usual) & (steps <= STEP)) + 1
    held = np.insert(places, rested, places[rested - 1], axis=0)
    palm = resample(time, np.insert(taken, rested, taken[rested] - usual), held)
    return np.where(unknown[:, None], np.nan, palm)


def main_tool(pointer: Stream, time: Array) -> str:
    """Such as "mouse": the one in use at most of these times, since a therapist's may stray in."""
    latest = np.searchsorted(pointer.time, time, "right") - 1
    counts = np.bincount(pointer["tool"][latest[latest >= 0]].astype(int), minlength=len(Tool))[1:]
    return Tool(1 + int(counts.argmax())).name.lower() if counts.any() else ""
