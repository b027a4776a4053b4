"""A Mini40 behind ATI's Net Box."""

import select
import socket

from brachia.control import STEP, Simulator, Stage, next_place
from brachia.errors import InputError
from brachia_devices.force_torque import netft_codec as codec
from brachia_devices.force_torque.gauge import Gauge
from brachia_devices.force_torque.settings import NetFtSettings
from brachia_devices.sockets import due, listen, send_to, steps

FULL_SCALE = (80.0, 80.0, 240.0, 4.0, 4.0, 4.0)  # N and N·m: the SI-80-4 calibration
RESOLUTION = (0.02, 0.02, 0.04, 0.0005, 0.0005, 0.0005)
MOST_COUNTS = 2**31 - 1


class NetFtSimulator(Simulator):
    """It streams to whoever asked last."""

    def __init__(self, stage: Stage, settings: NetFtSettings) -> None:
        self._stage, self._per_count = stage, settings.per_count
        self._every, self._sample_rate = steps(1 / settings.rate), settings.sample_rate
        self.gauge = Gauge(stage.wearer.seed, FULL_SCALE, RESOLUTION)
        self.status = 0
        self._peer: tuple[str, int] | None = None
        self._steps = self._sequence = self._wanted = 0
        self._prompted = stage.now + STEP  # a host in lockstep speaks in the step after this
        self._socket = listen(next_place(stage), socket.SOCK_DGRAM)
        host, port = self._socket.getsockname()
        self.settings = settings.model_copy(update={"host": host, "port": port})

    def step(self, now: float) -> None:
        if self._stage.patience and due(now, self._prompted, STEP):
            select.select([self._socket], [], [], self._stage.patience)
        self._take_requests()
        if self._peer and self._steps % self._every == 0:
            self._sequence += 1
            self.send(codec.encode_record(self._sense(now)))
            if self._sequence == self._wanted:
                self._peer = None
        self._steps += 1

    def send(self, packet: bytes) -> None:
        send_to(self._socket, packet, self._peer)

    def close(self) -> None:
        self._socket.close()

    def _take_requests(self) -> None:
        while True:
            try:
                packet, sender = self._socket.recvfrom(65536)
                command, count = codec.decode_request(packet)
            except BlockingIOError:
                return
            except (InputError, ConnectionError):
                continue  # not a request, so nothing changes
            if command == codec.STREAM:
                self._peer, self._wanted, self._steps, self._sequence = sender, count, 0, 0
            elif command in (codec.STOP, codec.BIAS):
                self._peer = None
            if command == codec.BIAS:
                self.gauge.bias[:] = [-part for part in self._stage.handle_wrench]

    def _sense(self, now: float) -> codec.Record:
        reading, saturated = self.gauge.sense(self._stage.handle_wrench)
        counts = [round(x / unit) for x, unit in zip(reading, self._per_count, strict=True)]
        saturated |= max(map(abs, counts)) > MOST_COUNTS
        return codec.Record(
            self._sequence % 2**32,
            round(now * self._sample_rate) % 2**32,
            self.status | (codec.ERROR | codec.SATURATION if saturated else 0),
            tuple(max(-MOST_COUNTS, min(MOST_COUNTS, count)) for count in counts),
        )
