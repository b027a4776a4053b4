"""The target computer's end: physics behind the same packets."""

import socket
from collections.abc import Iterator
from math import inf, isfinite, tau

import numpy as np

from brachia.arrays import Array
from brachia.control import STEP, Simulator, Stage, next_place
from brachia.errors import InputError
from brachia_devices.exoskeleton.build import Build
from brachia_devices.exoskeleton.machine import Machine
from brachia_devices.exoskeleton.profiles import load_profile
from brachia_devices.exoskeleton.settings import Settings
from brachia_devices.sockets import listen, readable, send_to, steps

WATCHDOG = 0.05  # s without a new command, after which the motors only compensate
STRONGEST = 20.0  # N·m
ENCODER_STEP = tau / 2**17
COUNTS = np.array([4000, 4000, 6000, 8000, 8000, 8000] * 3, float)  # the Mini40's, to full scale
LEAST_COUNTS = -COUNTS
NOISE, BIAS = 1.5, 1.0  # steps, one standard deviation
NOISE_BLOCK = 256


class ExoskeletonSimulator(Simulator):
    """It answers the first host that sends a valid command, until that host goes silent."""

    def __init__(self, stage: Stage, settings: Settings) -> None:
        self._state, self._command, self._axes = load_profile(settings.profile)
        sites = {name: value for name, value in settings if name.endswith("_site")}
        self.machine = Machine(stage.wearer, Build.numbered(settings.build), sites)
        self.person = stage.person = self.machine.person
        self._angles, self.torques = self.machine.angles, np.zeros(7)  # as last commanded
        self.status = 0
        self._unit = np.tile(settings.full_scale, 3) / COUNTS
        mirror = [1] * 6 if stage.wearer.side == "right" else [-1, 1, 1, 1, -1, -1]
        self._per_unit = np.tile(mirror, 3) / self._unit
        self._noise = _noise(np.random.default_rng([stage.wearer.seed, 2]))
        self._every = steps(1 / settings.rate)
        self._steps = self._sequence = self._last_command = 0
        self._commanded, self._patience = -inf, stage.patience
        self._peer: tuple[str, int] | None = None
        self._socket = listen(next_place(stage), socket.SOCK_DGRAM)
        host, port = self._socket.getsockname()
        self.settings = settings.model_copy(update={"host": host, "port": port, "local_port": 0})

    def step(self, now: float) -> None:
        self._take_commands(now)
        if now - self._commanded > WATCHDOG or self.status:
            self.torques[:] = 0
        self.machine.step(self.torques)
        self._steps += 1
        if self._steps % self._every == 0:
            self._sequence += 1
            if self._peer:
                self.send(self._state.encode((self._sequence, now, self.status, *self._sense())))

    def send(self, packet: bytes) -> None:
        send_to(self._socket, packet, self._peer)

    def close(self) -> None:
        self._socket.close()

    def _take_commands(self, now: float) -> None:
        wait = self._patience if now - self._commanded < 1.5 * STEP else 0.0
        while readable(self._socket, wait):
            wait = 0.0
            try:
                packet, sender = self._socket.recvfrom(65536)
                sequence, _, *torques = self._command.decode(packet)
            except BlockingIOError:
                return
            except (InputError, ConnectionError):
                continue  # not a command, so the watchdog runs on
            if not isfinite(sequence + sum(torques)):
                continue
            newer = 0 < (sequence - self._last_command) % self._command.modulus < 2**15
            if now - self._commanded > WATCHDOG or (newer and sender == self._peer):
                self._peer, self._last_command, self._commanded = sender, int(sequence), now
                if max(map(abs, torques)) > STRONGEST:
                    torques = [max(-STRONGEST, min(STRONGEST, t)) for t in torques]
                self.torques[:] = self._axes.model_torques(self._angles.tolist(), torques)

    def _sense(self) -> list[float]:
        counts = np.rint(self.machine.wrenches * self._per_unit + next(self._noise))
        wrenches = np.minimum(np.maximum(counts, LEAST_COUNTS), COUNTS) * self._unit
        angles = self._axes.motor_angles(self._angles.tolist())
        return [round(each / ENCODER_STEP) * ENCODER_STEP for each in angles] + wrenches.tolist()


def _noise(random: np.random.Generator) -> Iterator[Array]:
    """Each sample's error at the eighteen gauges, in steps."""
    bias = random.normal(0, BIAS, 18)
    while True:
        yield from bias + random.normal(0, NOISE, (NOISE_BLOCK, 18))
