"""The host's end of the Net F/T's UDP stream."""

from math import inf
from operator import mul

from brachia.control import Driver, Role, Sample
from brachia.errors import DeviceError, InputError
from brachia_devices.force_torque import netft_codec as codec
from brachia_devices.force_torque.gauge import SATURATED
from brachia_devices.force_torque.settings import NetFtSettings
from brachia_devices.sockets import connect_udp, due, packets, send

RETRY = 0.2  # s between requests, until the first record
WRAP = 2**32


class NetFtDriver(Driver):
    def __init__(self, settings: NetFtSettings) -> None:
        self.period, self._sample_rate = 1 / settings.rate, settings.sample_rate
        self._per_count = settings.per_count
        self._asked = self._heard = -inf
        self._sample = 0  # its counter, carried on through the wrap
        self._socket = connect_udp("Net F/T", settings.host, settings.port)

    def read(self, now: float) -> list[Sample]:
        awaited = self.patience and (due(now, self._heard, self.period) or due(now, self._asked))
        if records := self._receive(self.patience if awaited else 0.0):
            self._heard, self.fault = now, ""
            for record in records:
                self.fault = self.fault or _fault(record.status)
        elif self._heard == -inf and now - self._asked >= RETRY:
            self._asked = now
            self._send(codec.STREAM)
        return [self._to_sample(record) for record in records]

    def close(self) -> None:
        if self._socket.fileno() >= 0:
            try:
                self._send(codec.STOP)
            except DeviceError as error:
                self.fault = str(error)  # a sensor left streaming harms nobody
            self._socket.close()

    def _receive(self, wait: float) -> list[codec.Record]:
        records = []
        for packet in packets(self._socket, wait):
            try:
                records += codec.decode_records(packet)
                self.rejection = ""
            except InputError as error:
                self.rejected, self.rejection = self.rejected + 1, str(error)
        return records

    def _send(self, command: int) -> None:
        # If it is lost, it is asked for again.
        send(self._socket, codec.encode_request(command))

    def _to_sample(self, record: codec.Record) -> Sample:
        self._sample += (record.sample - self._sample + WRAP // 2) % WRAP - WRAP // 2
        wrench = tuple(map(mul, record.counts, self._per_count))
        return Sample(Role.HAND_WRENCH, record.sequence, self._sample / self._sample_rate, wrench)


def _fault(status: int) -> str:
    if status & codec.SATURATION:
        return SATURATED
    if status & codec.ERROR and status != codec.THRESHOLD:
        return f"it reports status {status:#010x}. See its web page, and check the sensor's cable."
    return ""
