"""A stop outlasts the control loop that it was latched in. Only Reset clears it."""

from dataclasses import replace

from brachia.runtime.snapshot import Snapshot
from brachia.safety.supervisor import State


class StopLatch:
    """A bench has one snapshot on its way at any time, which may predate the latest order."""

    def __init__(self) -> None:
        self.reason = ""  # of the first stop since the last reset
        self._confirmed = False  # by a loop, which may know of an earlier stop than we did
        self._just_reset = False  # so the next snapshot may still tell of the old stop
        self.heard = False  # whether the present loop has sent a snapshot

    def stop(self, reason: str) -> None:
        self.reason = self.reason or reason

    def reset(self) -> None:
        self.reason, self._confirmed, self._just_reset = "", False, True

    def without_loop(self) -> Snapshot:
        """What stands for a snapshot until a new loop sends one."""
        self.heard = False
        return Snapshot(State.STOPPED, self.reason) if self.reason else Snapshot()

    def take(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot, with any stop that a new loop has not heard of yet."""
        if snapshot.reason and not (self._confirmed or self._just_reset):
            self.reason, self._confirmed = snapshot.reason, True
        first, self.heard, self._just_reset = not self.heard, True, False
        if first and self.reason:
            return replace(snapshot, state=State.STOPPED, reason=self.reason)
        return snapshot
