"""The host's end of the JR3's serial bridge."""

from math import inf
from operator import mul

from brachia.control import Driver, Role, Sample
from brachia.errors import DeviceError
from brachia_devices.force_torque import jr3_codec as codec
from brachia_devices.force_torque.gauge import SATURATED
from brachia_devices.force_torque.jr3_codec import Operation
from brachia_devices.force_torque.settings import Jr3Settings
from brachia_devices.serial_line import SerialLine
from brachia_devices.sockets import due

RETRY = 0.2  # s between requests, until the first sample
WRAP = 2**16


class Jr3Driver(Driver):
    """It asks for the full scales, then for the stream. Samples bear their time of arrival."""

    def __init__(self, settings: Jr3Settings) -> None:
        self._settings, self.period = settings, 1 / settings.rate
        self._line = SerialLine("the JR3 bridge", settings.port, settings.baud)
        self._parser = codec.Parser()
        self._parser.scales_due = True
        self._per_count: list[float] = []
        self._asked = self._heard = -inf
        self._counter: int | None = None  # of the last sample
        self._sequence = 0

    def read(self, now: float) -> list[Sample]:
        awaited = self.patience and (due(now, self._heard, self.period) or due(now, self._asked))
        data = self._line.read(self.patience if awaited else 0.0)
        samples = self._take(now, data) if data else []
        if self._counter is None and now - self._asked >= RETRY:
            self._ask(now)
        return samples

    def close(self) -> None:
        if self._line.is_open:
            try:
                self._line.write(codec.encode(Operation.STOP))
            except DeviceError as error:
                self.fault = str(error)  # a sensor left streaming harms nobody
            self._line.close()

    def _take(self, now: float, data: bytes) -> list[Sample]:
        skipped = self._parser.skipped
        frames = self._parser.feed(data)
        if self._parser.skipped > skipped:
            self.rejected += 1
            self.rejection = "some bytes are no JR3 frame. Check the port and the baud rate."
        samples, saturated = [], False
        for operation, values in frames:
            if operation is Operation.DATA and self._per_count:
                *counts, counter = values
                saturated |= max(map(abs, counts)) >= codec.FULL_SCALE
                wrench = tuple(map(mul, counts, self._per_count))
                samples.append(Sample(Role.HAND_WRENCH, self._count(counter), now, wrench))
            elif operation is Operation.ACKNOWLEDGE and self._counter is None:
                self._acknowledged(now, *values)
            elif operation is Operation.BOOTED and self._counter is not None:
                raise DeviceError("the bridge restarted. Check its power, then connect again.")
        if samples:
            self._heard, self.fault, self.rejection = now, SATURATED if saturated else "", ""
        return samples

    def _ask(self, now: float) -> None:
        self._asked = now
        if self._per_count:
            self._line.write(codec.encode_start(self._settings.cutoff, self.period))
        else:
            self._line.write(codec.encode(Operation.FULL_SCALES))

    def _acknowledged(self, now: float, state: int, *scales: int) -> None:
        if state != codec.READY or 0 in scales:
            self.fault = (
                "the bridge finds no sensor. Check the sensor's cable, and reset the bridge."
            )
        elif scales:
            self._per_count = list(map(mul, codec.per_count(scales), self._settings.signs))
            self._parser.scales_due, self.fault = False, ""
            self._ask(now)
        else:
            self._heard = now  # the first sample is a period away

    def _count(self, counter: int) -> int:
        """The sequence number. A counter that stands still repeats it, so the link drops it."""
        last = counter - 1 if self._counter is None else self._counter
        step = (counter - last + WRAP // 2) % WRAP - WRAP // 2
        self._sequence += step if self._settings.counts_samples else step != 0
        self._counter = counter
        return self._sequence % 2**32
