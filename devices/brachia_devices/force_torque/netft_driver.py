"""The host's end of the Net F/T's UDP stream."""

from collections import deque
from math import inf, isclose
from operator import mul

from brachia.control import STEP, Driver, Role, Sample
from brachia.errors import DeviceError, InputError
from brachia_devices.force_torque import netft_codec as codec
from brachia_devices.force_torque.gauge import SATURATED
from brachia_devices.force_torque.netft_page import PageRequest
from brachia_devices.force_torque.netft_rate import RateMeter
from brachia_devices.force_torque.settings import SLOWEST, NetFtSettings, Scale
from brachia_devices.sockets import connect_udp, due, packets, patience_for, send

RETRY = 0.2  # s between requests, until the first record
PAGE_WAIT = 1.0  # s for which records are held back, until their scale is known
MOST_HELD = 350  # records: the last 50 ms of a new box's
WRAP = 2**32


class NetFtDriver(Driver):
    """`period` is measured. `note` says where the counts and units came from."""

    def __init__(self, settings: NetFtSettings) -> None:
        self._settings, self.period = settings, 1 / settings.rate
        self._meter = RateMeter(self.period)
        self.note, self._misread = "", ""
        self._per_count: list[float] = []
        self._held: deque[tuple[float, codec.Record]] = deque(maxlen=MOST_HELD)
        self._page: PageRequest | None = None
        self._asked = self._began = self._heard = -inf  # the request; the first and last record
        self._sample: int | None = None  # its counter, carried on through the wrap
        self._socket = connect_udp("Net F/T", settings.host, settings.port)

    def read(self, now: float) -> list[Sample]:
        timed = [(self._time(record), record) for record in self._receive(now)]
        if timed:
            if self._began == -inf:  # not sooner, as a box that is still booting serves no page
                address = self._socket.getpeername()[0]
                self._began, self._page = now, PageRequest(address, self._settings.web_port)
            self._judge(now, timed)
        elif self._heard == -inf and now - self._asked >= RETRY:
            self._asked = now
            self._send(codec.STREAM)
        if self._page:
            self._await_page(now, self._page)
        if not self._per_count:
            self._held += timed
            return []
        if self._held:
            timed = [*self._held, *timed]
            self._held.clear()
        role, per_count = Role.HAND_WRENCH, self._per_count
        return [
            Sample(role, record.sequence, time, tuple(map(mul, record.counts, per_count)))
            for time, record in timed
        ]

    def close(self) -> None:
        self._close_page()
        if self._socket.fileno() >= 0:
            try:
                self._send(codec.STOP)
            except DeviceError as error:
                self.fault = str(error)  # a sensor left streaming harms nobody
            self._socket.close()

    def _await_page(self, now: float, page: PageRequest) -> None:
        try:
            scale = page.poll(self.patience if now - self._began < 1.5 * STEP else 0.0)
        except InputError as error:
            self._close_page()
            self._use_typed(str(error))
            return
        if scale:
            self._close_page()
            self._use_page(scale)
        elif not self._per_count and now - self._began >= PAGE_WAIT:
            self._use_typed("does not answer")

    def _use_typed(self, why: str) -> None:
        scale = self._settings.scale
        self._per_count = scale.per_count(self._settings.signs)
        self.note = f"Its web page {why}, so the typed settings are used: {scale}. Check them."

    def _use_page(self, scale: Scale) -> None:
        typed, self._per_count = self._per_count, scale.per_count(self._settings.signs)
        self.note = f"Its web page gives {scale}."
        if not all(map(isclose, typed, self._per_count)):  # any zero was taken at the wrong scale
            self.fault = self._misread = (
                f"its web page answered late, with {scale}. Type these in, and connect again."
            )

    def _close_page(self) -> None:
        if self._page:
            self._page.close()
        self._page = None

    def _receive(self, now: float) -> list[codec.Record]:
        wait, expected, records = 0.0, 1, []
        if self._heard > -inf:
            expected = max(int(STEP / self.period + 1e-6), 1)
            wait = self.patience and patience_for(self.patience, now - self._heard, self.period)
        elif due(now, self._asked):
            wait = self.patience
        for packet in packets(self._socket, wait, expected):
            try:
                records += codec.decode_records(packet)
                self.rejection = ""
            except InputError as error:
                self.rejected, self.rejection = self.rejected + 1, str(error)
        return records

    def _send(self, command: int) -> None:
        # If it is lost, it is asked for again.
        send(self._socket, codec.encode_request(command))

    def _time(self, record: codec.Record) -> float:
        last = record.sample if self._sample is None else self._sample
        self._sample = last + (record.sample - last + WRAP // 2) % WRAP - WRAP // 2
        return self._sample / self._settings.sample_rate

    def _judge(self, now: float, timed: list[tuple[float, codec.Record]]) -> None:
        for time, record in (timed[0], timed[-1]) if self._heard == -inf else timed[-1:]:
            self._meter.take(now, time, record.sequence)
        self._heard, self.period = now, self._meter.period
        self.fault = self._misread
        for _, record in timed:
            self.fault = self.fault or (_fault(record.status) if record.status else "")
        if not self.fault and round(1 / self.period) < SLOWEST:
            self.fault = (
                f"it sends only {1 / self.period:.0f} records a second. On its web page, set the "
                f"RDT output rate to {SLOWEST} or more."
            )


def _fault(status: int) -> str:
    if status & codec.SATURATION:
        return SATURATED
    if status & codec.ERROR and status != codec.THRESHOLD:
        return f"it reports status {status:#010x}. See its web page, and check the sensor's cable."
    return ""
