"""One device's connection: which samples to believe, and how healthy it is."""

from dataclasses import dataclass, field
from math import inf, isfinite, tau

from brachia.control.plugins.roles import FIELDS, Command, Driver, Role, Sample
from brachia.errors import DeviceError

WRAP = 2**32
RESYNC = 0.25  # s of silence after which a device may count from anywhere, as after a restart
WINDOW = 1.0  # s over which rate and latency are taken


@dataclass(frozen=True)
class Health:
    title: str
    live: bool
    rate: float  # Hz
    latency: float  # s: the most that a sample was held up, beyond the quickest
    lost: int
    rejected: int  # unreadable, repeated or out of order
    fault: str
    readings: dict[Role, tuple[float, ...]] = field(default_factory=dict)  # the latest, as FIELDS


class Link:
    def __init__(self, title: str, roles: frozenset[Role], driver: Driver) -> None:
        self.title, self.roles, self.driver = title, roles, driver
        self.lost = 0
        self.heard = -inf  # when the last good sample came
        self._sequences: dict[Role, int] = {}
        self._counted = min((role for role in roles if role in FIELDS), default=None)
        self._dropped = 0
        self._readings: dict[Role, tuple[float, ...]] = {}
        self._stamp = self._came = -inf  # of the last sample, by its clock and by ours
        self._broken = self._nonsense = ""
        self._opened, self._count, self._quickest, self._slowest = 0.0, 0, inf, -inf
        self._rate = self._latency = 0.0

    @property
    def fault(self) -> str:
        fault = self._broken or self._nonsense or self.driver.fault
        return fault and f"{self.title}: {fault}"

    def late(self, now: float) -> float:
        """How long the next sample is overdue. A device that only acts is never late."""
        return now - self.heard - self.driver.period if self._counted else 0.0

    def silence(self) -> str:
        """What to tell the operator when nothing usable comes."""
        if self.driver.rejection:
            return f"{self.title} sends data that cannot be read: {self.driver.rejection}"
        if self._came > self.heard:
            return f"{self.title} has a clock that does not advance. Check the time that it sends."
        return f"{self.title} has gone silent. Check its cable and power."

    def read(self, now: float) -> list[Sample]:
        if self._broken:
            return []
        try:
            samples = self.driver.read(now)
        except DeviceError as error:
            self._broken = str(error)
            return []
        if now - self.heard > RESYNC:
            self._sequences.clear()
        if samples:
            self._nonsense = ""
        if now - self._opened >= WINDOW:
            self._close_window(now)
        return [sample for sample in samples if self._believe(now, sample)]

    def write(self, now: float, command: Command | None) -> None:
        if not self._broken:
            try:
                self.driver.write(now, command)
            except DeviceError as error:
                self._broken = str(error)

    def health(self, now: float) -> Health:
        live, rejected = self.late(now) < RESYNC, self.driver.rejected + self._dropped
        unusable = self.driver.rejection or self._came > self.heard
        fault = self.fault or (self.silence() if unusable and not live else "")
        figures = self._rate, self._latency, self.lost, rejected
        return Health(self.title, live, *figures, fault, self._readings.copy())

    def _believe(self, now: float, sample: Sample) -> bool:
        role, sequence, device_time, values = sample
        if not isfinite(device_time + sum(values)):
            self._nonsense = "a reading is not a number. Check its sensors, then restart it."
            self._dropped += 1
            return False
        if role is Role.JOINTS and max(map(abs, values)) > tau:
            self._nonsense = "it reports an angle that no joint can have. Check its packet profile."
            self._dropped += 1
            return False
        step = (sequence - self._sequences.get(role, sequence - 1)) % WRAP
        if not 0 < step < WRAP // 2:
            self._dropped += role is self._counted
            return False
        self._sequences[role], self._readings[role] = sequence, values
        if role is self._counted:
            if device_time > self._stamp:  # or no speed could be told, so it counts as silence
                self.heard = now
            self._stamp, self._came, delay = device_time, now, now - device_time
            self.lost += step - 1
            self._count += 1
            self._quickest, self._slowest = min(self._quickest, delay), max(self._slowest, delay)
        return True

    def _close_window(self, now: float) -> None:
        self._rate = self._count / (now - self._opened)
        self._latency = max(self._slowest - self._quickest, 0.0)
        self._opened, self._count, self._quickest, self._slowest = now, 0, inf, -inf
