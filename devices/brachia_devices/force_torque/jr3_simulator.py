"""A JR3 behind its serial bridge, with the firmware's quirks. It shares no code with the driver."""

import struct
from collections import deque
from math import exp, inf, tau

import numpy as np

from brachia.control import STEP, Simulator, Stage
from brachia_devices.force_torque.gauge import Gauge
from brachia_devices.force_torque.settings import Jr3Settings
from brachia_devices.serial_end import serial_end
from brachia_devices.sockets import due

START, STOP, ZERO, SET_FILTER, GET_STATE, GET_SCALES, RESET = range(2, 9)
FULL_SCALES = (200, 200, 400, 120, 120, 120)  # N, and tenths of a N·m
COUNTS = 16384  # at full scale
READING = 128.5e-6  # s between the sensor's own readings, which the counter counts
SENDING = 40e-6  # s that the firmware spends on a frame, before it pauses for the period
SLEEP = 1.0  # s after each command
BOOT = 10.0  # s from power-up to the first read of the port
READ_SIZE, BUFFER = 32, 256  # bytes taken in one read, and kept for it
DATA = struct.Struct("<3s6hHc")


class Jr3Simulator(Simulator):
    """It begins booted and idle. `obeyed` lists the last operations that it took a read for."""

    def __init__(self, stage: Stage, settings: Jr3Settings) -> None:
        self._stage, self._wire_time = stage, 10 * DATA.size / settings.baud
        full_scale = np.divide(FULL_SCALES, (1, 1, 1, 10, 10, 10))
        self._per_count = full_scale / COUNTS * settings.signs
        self.gauge = Gauge(stage.wearer.seed, full_scale.tolist(), (full_scale / COUNTS).tolist())
        self.obeyed: deque[int] = deque(maxlen=100)
        self._filtered = [0.0] * 6
        self._share = 1.0  # of the difference, by which the filter moves in a step
        self._spacing, self._next_frame = 0.0, inf  # it is stopped while no frame is due
        self._unread, self._wakes = b"", -inf
        self._boot_output: deque[tuple[float, bytes]] = deque()
        self._prompted = stage.now + STEP  # a host in lockstep speaks in the step after this
        self.end = serial_end(stage)
        self.settings = settings.model_copy(update={"port": self.end.port})

    def power_up(self) -> None:
        """Boot, as after a loss of power. What the host sends meanwhile piles up."""
        now = self._stage.now
        self._next_frame, self._unread, self._wakes = inf, b"", now + BOOT
        self._boot_output = deque((now + 5 + n, b"booting %d/5\n" % n) for n in range(5))
        self._boot_output.append((now + BOOT - STEP, b"sensor found\n<10>"))

    def step(self, now: float) -> None:
        if self._boot_output and now >= self._boot_output[0][0]:
            self.end.send(self._boot_output.popleft()[1])
        patience = self._stage.patience if due(now, self._prompted, STEP) else 0.0
        self._unread = (self._unread + self.end.receive(patience))[:BUFFER]
        if self._unread and now > self._wakes - STEP / 2:
            taken, self._unread = self._unread[:READ_SIZE], self._unread[READ_SIZE:]
            self._obey(now, *_first_command(taken))
            self._wakes = now + SLEEP
        if self._next_frame < inf:
            self._stream(now)

    def close(self) -> None:
        self.end.close()

    def _obey(self, now: float, operation: int, payload: bytes) -> None:
        self.obeyed.append(operation)
        if not START <= operation <= RESET:
            self.end.send(b"unsupported command: %d\n" % operation)
            return
        if operation in (START, SET_FILTER):
            cutoff = int.from_bytes(payload[:2], "little") / 100 if len(payload) >= 2 else 0
            self._share = 1 - exp(-tau * cutoff * STEP) if cutoff else 1.0
        if operation == START:
            period = int.from_bytes(payload[2:6], "little") / 1e6 if len(payload) >= 6 else 0
            self._spacing, self._next_frame = max(period + SENDING, self._wire_time), now
            self._filtered = list(self._stage.handle_wrench)
        elif operation in (STOP, RESET):
            self._next_frame = inf
        elif operation == ZERO:
            self.gauge.zero(self._stage.handle_wrench)
        scales = struct.pack("<6H", *FULL_SCALES) if operation == GET_SCALES else b""
        self.end.send(b"received command %d\n<01\x00%b>" % (operation, scales))

    def _stream(self, now: float) -> None:
        pairs = zip(self._filtered, self._stage.handle_wrench, strict=True)
        self._filtered = [old + self._share * (new - old) for old, new in pairs]
        while self._next_frame <= now:
            reading = self.gauge.sense(self._filtered)[0][0]
            counts = map(round, (reading / self._per_count).tolist())
            counter = int(self._next_frame / READING) % 2**16
            self.end.send(DATA.pack(b"<09", *counts, counter, b">"))
            self._next_frame += self._spacing


def _first_command(taken: bytes) -> tuple[int, bytes]:
    """Up to the first `>`, less every `<`. Any two bytes pass for the operation's digits."""
    text = taken.partition(b">")[0].replace(b"<", b"")
    tens, units = text.ljust(2, b"0")[:2]
    return 10 * (tens - ord("0")) + units - ord("0"), text[2:]
