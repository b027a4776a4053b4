"""A JR3 behind its serial bridge."""

from math import exp, tau
from operator import mul

from brachia.control import STEP, Simulator, Stage
from brachia_devices.force_torque import jr3_codec as codec
from brachia_devices.force_torque.gauge import Gauge
from brachia_devices.force_torque.jr3_codec import Operation
from brachia_devices.force_torque.settings import Jr3Settings
from brachia_devices.serial_end import serial_end
from brachia_devices.sockets import due, steps

FULL_SCALES = (200, 200, 400, 120, 120, 120)  # N, and tenths of a N·m
SENSOR_RATE = 8000  # Hz, for a counter that follows the sensor and not the samples sent


class Jr3Simulator(Simulator):
    def __init__(self, stage: Stage, settings: Jr3Settings) -> None:
        self._stage, self._counts_samples = stage, settings.counts_samples
        resolution = codec.per_count(FULL_SCALES)
        self._per_count = list(map(mul, resolution, settings.signs))
        full_scale = [codec.FULL_SCALE * each for each in resolution]
        self.gauge = Gauge(stage.wearer.seed, full_scale, resolution)
        self._parser = codec.Parser()
        self._filtered = [0.0] * 6
        self._share = 1.0  # of the difference, by which the filter moves in a step
        self._every = self._steps = self._counter = 0  # it is stopped while `_every` is 0
        self._prompted = stage.now + STEP  # a host in lockstep speaks in the step after this
        self.end = serial_end(stage)
        self.settings = settings.model_copy(update={"port": self.end.port})

    def step(self, now: float) -> None:
        if self._every:
            self._stream(now)
        patience = self._stage.patience if due(now, self._prompted, STEP) else 0.0
        for operation, values in self._parser.feed(self.end.receive(patience)):
            self._obey(now, operation, values)

    def close(self) -> None:
        self.end.close()

    def _obey(self, now: float, operation: Operation, values: tuple[int, ...]) -> None:
        scales: tuple[int, ...] = ()
        if operation is Operation.START:
            cutoff, period = values[0] / 100, values[1] / 1e6
            self._share = 1 - exp(-tau * cutoff * STEP) if cutoff else 1.0
            self._every, self._steps = steps(period), 0
            self._filtered = list(self._stage.handle_wrench)
        elif operation is Operation.STOP:
            self._every = 0
        elif operation is Operation.ZERO:
            self.gauge.bias[:] = [-part for part in self._stage.handle_wrench]
        elif operation is Operation.FULL_SCALES:
            scales, self._prompted = FULL_SCALES, now
        else:
            return
        self.end.send(codec.encode(Operation.ACKNOWLEDGE, codec.READY, *scales))

    def _stream(self, now: float) -> None:
        pairs = zip(self._filtered, self._stage.handle_wrench, strict=True)
        self._filtered = [old + self._share * (new - old) for old, new in pairs]
        self._steps += 1
        if self._steps % self._every == 0:
            self._counter = self._counter + 1 if self._counts_samples else round(now * SENSOR_RATE)
            reading, _ = self.gauge.sense(self._filtered)
            counts = [round(x / unit) for x, unit in zip(reading, self._per_count, strict=True)]
            self.end.send(codec.encode(Operation.DATA, *counts, self._counter % 2**16))
