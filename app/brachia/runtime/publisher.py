"""Publish the loop's events and the arm's state over Lab Streaming Layer.

A cycle only notes the time and queues the values. A thread pushes them, with that time.
"""

import socket
import threading
from collections import deque
from math import nan
from time import perf_counter, sleep
from typing import Any
from uuid import NAMESPACE_DNS, uuid5

from brachia.errors import DeviceError
from brachia.plugins.lab_streaming import load_pylsl
from brachia.plugins.roles import ANGLES
from brachia.runtime.events import EventWatch
from brachia.runtime.run import Run
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability
from brachia.signals.play import TrialStatus

EVENTS, ARM = "Brachia events", "Brachia arm"
RATE = 100.0  # Hz, of the arm
CHANNELS = {
    **{f"palm_{axis}": "meters" for axis in "xyz"},
    **dict.fromkeys((*ANGLES, "swivel"), "radians"),
    **{f"trunk_{axis}": "meters" for axis in "xyz"},
    **{f"force_{axis}": "newtons" for axis in "xyz"},
}
ABSENT = (nan, nan, nan)
PUSH_EVERY = 0.01  # s
MOST_WAITING = 10_000  # samples of the arm; events are few, and none is dropped
LAST_WORDS = 0.1  # s for a recorder to be sent the last events, before the streams close


class Publisher:
    """Making one is slow, and raises DeviceError if LSL cannot be had."""

    def __init__(self, capabilities: frozenset[Capability], simulated: bool) -> None:
        self._lsl, self._feels = load_pylsl(simulated), Capability.HAND_FORCE in capabilities
        try:
            self._events = self._outlet(EVENTS, "Markers", {"event": ""}, 0, "string", simulated)
            self._arm = self._outlet(ARM, "Kinematics", CHANNELS, RATE, "double64", simulated)
        except RuntimeError as error:
            raise DeviceError(
                f"The streams could not be opened ({error}). Check the firewall."
            ) from error
        self.fault = ""  # why it has given up, until that is told
        self._watch, self._closing = EventWatch(), threading.Event()
        self._labels: deque[tuple[float, tuple[str]]] = deque()
        self._states: deque[tuple[float, tuple[float, ...]]] = deque(maxlen=MOST_WAITING)
        self._thread = threading.Thread(target=self._push, name="publisher", daemon=True)
        self._thread.start()

    def note_changes(self, run: Run | None, seen: bool, stopped: bool) -> None:
        if labels := self._watch.changes(run, seen, stopped):
            self._queue(labels)

    def note_end(self, run: Run, status: TrialStatus) -> None:
        self._queue(self._watch.ending(run, status))

    def note_arm(self, arm: ArmState) -> None:
        """What the bench does not see is NaN."""
        values = (nan,) * len(CHANNELS)
        if arm.seen:
            force = arm.hand_force if self._feels else ABSENT
            values = (*arm.palm, *arm.angles, arm.swivel, *(arm.trunk or ABSENT), *force)
        self._states.append((perf_counter(), values))

    def close(self) -> None:
        self._closing.set()
        self._thread.join(2)
        self._events = self._arm = None  # which is how pylsl closes an outlet

    def _queue(self, labels: list[str]) -> None:
        now = perf_counter()
        self._labels.extend((now, (label,)) for label in labels)

    def _outlet(
        self, name: str, kind: str, units: dict[str, str], rate: float, format: str, simulated: bool
    ) -> Any:
        """Its source is the same at every connection, so a recorder takes it up again."""
        name += " (simulated)" * simulated
        source = uuid5(NAMESPACE_DNS, f"{name}.{socket.gethostname()}").hex
        info = self._lsl.StreamInfo(name, kind, len(units), rate, format, source)
        channels = info.desc().append_child("channels")
        for label, unit in units.items():
            channel = channels.append_child("channel")
            channel.append_child_value("label", label)
            channel.append_child_value("unit", unit)
        return self._lsl.StreamOutlet(info)

    def _push(self) -> None:
        try:
            closing = False
            while not closing:
                closing, offset = self._closing.wait(PUSH_EVERY), self._clock_offset()
                for outlet, waiting in ((self._events, self._labels), (self._arm, self._states)):
                    while waiting:
                        time, values = waiting.popleft()
                        outlet.push_sample(list(values), time + offset)
            if self._events.have_consumers():
                sleep(LAST_WORDS)
        except Exception as error:  # noqa: BLE001 (the window is told, and the trial goes on)
            self.fault = f"Publishing has stopped ({error!r}). Connect again."

    def _clock_offset(self) -> float:
        """From `perf_counter` to LSL's clock, by the reading that was held up least."""
        readings = [(perf_counter(), self._lsl.local_clock(), perf_counter()) for _ in range(3)]
        before, theirs, after = min(readings, key=lambda each: each[2] - each[0])
        return float(theirs - (before + after) / 2)
