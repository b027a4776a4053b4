"""A touch screen on a table, under the simulated person's hand."""

import numpy as np

from brachia.arrays import Array
from brachia.control import STEP, Simulator, Stage
from brachia.plugins.listening import next_place
from brachia.plugins.pointer_feed import PointerFeed, Tool
from brachia.signals.cues import Cue
from brachia.signals.surface import MIDDLE
from brachia_devices.pointer.driver import PERIOD, PointerSettings
from brachia_devices.sockets import steps
from brachia_devices.wearer.intent import Intent

HALF_SCREEN = (0.265, 0.15)  # m, of a 24-inch monitor
PIXEL = 0.000276  # m
UPTIME = 5000.0  # s by which the events' clock is ahead


class PointerSimulator(Simulator):
    """Like a window system, it tells only of a move of a whole pixel, to the millisecond."""

    def __init__(self, stage: Stage, settings: PointerSettings) -> None:
        place = next_place(stage)
        self._feed, self._stage = PointerFeed(place), stage
        self.settings = PointerSettings(host=place.host, port=self._feed.port)
        self._own = _Pointing(stage) if stage.person is None else None
        stage.person = self._person = stage.person or self._own
        self._pixel: list[int] | None = None
        self.lifted = False  # the finger, for as long as a test likes

    def step(self, now: float) -> None:
        if (round(now / STEP) - 1) % steps(PERIOD):
            return
        assert self._person is not None
        hand = self._own.move(now) if self._own else self._person.segment("hand")[:, 3]
        place = (hand - MIDDLE)[:2]
        if self.lifted or (np.abs(place) > HALF_SCREEN).any():
            self._pixel = None
            self._feed.lift(now)
        elif (pixel := np.rint(place / PIXEL).astype(int).tolist()) != self._pixel:
            self._pixel, stamp = pixel, round(now + UPTIME, 3)
            self._feed.move(now, stamp, PIXEL * pixel[0], PIXEL * pixel[1], Tool.TOUCH)
        self._feed.keep_alive(now, PERIOD / 2)

    def close(self) -> None:
        self._feed.close()


class _Pointing:
    """With nothing strapped to it, the hand goes where the person means it to."""

    def __init__(self, stage: Stage) -> None:
        self._intent = Intent(stage.wearer)
        self._flip = np.array([1 if stage.wearer.side == "right" else -1, 1, 1])
        self._aim = self._intent.limb.posed(self._intent.rest.tolist())

    def act(self, cue: Cue) -> None:
        self._intent.act(cue)

    def move(self, now: float) -> Array:
        """The palm."""
        self._aim = self._intent.aim(now, self._aim[:3])
        return self._aim[:3] * self._flip

    def segment(self, name: str) -> Array:
        """A screen shows no arm."""
        return np.full((3, 4), np.nan)
