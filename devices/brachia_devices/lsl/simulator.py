"""A real outlet, on this computer only, that publishes a body as one of four systems would."""

from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np

from brachia.control import STEP, Simulator, Stage
from brachia.plugins.lab_streaming import load_pylsl
from brachia.plugins.listening import PlacedStage
from brachia.signals.cues import Wander
from brachia_devices.lsl.body import RecordedBody, SimulatedBody, reflected
from brachia_devices.lsl.publishers import PUBLISHERS
from brachia_devices.lsl.settings import Settings, SimulatedSettings

DROPOUT = (0.02, 0.4)  # s, the shortest and the longest
ARM = ("elbow", "epicondyle", "wrist", "radial", "ulnar", "hand")  # what gets hidden
CONNECT = 10.0  # s of real time that lockstep waits for the driver


class LslSimulator(Simulator):
    """Only when run alone does it take the stream's name: the real one may be running too."""

    def __init__(self, stage: Stage, settings: Settings) -> None:
        self._lsl, self._stage, self._given = load_pylsl(simulated=True), stage, settings
        alone, wearer = isinstance(stage, PlacedStage), stage.wearer
        self.body: RecordedBody | SimulatedBody
        if settings.recording:
            self.body = RecordedBody(wearer, Path(settings.recording))
        else:
            self.body = SimulatedBody(wearer, settings.compensation)
            stage.person = self.body.person
            if alone:
                stage.act(Wander())
        self._publisher = PUBLISHERS[settings.publisher](self.body.at(0))
        self._sources = list(self._publisher.sources.values())
        self._arm = [part for name in ARM if (part := f"{wearer.side} {name}") in self._sources]
        self._random = np.random.default_rng([wearer.seed, 12])
        self._hidden_until = np.zeros(len(self._sources))
        self._began = self._due = stage.now
        self._frames = 0
        self._name = (alone and settings.stream) or f"Simulated {uuid4().hex[:8]}"
        own = SimulatedSettings.model_validate(settings.for_recording() | {"stream": self._name})
        self.settings, self._count = own, own.count
        self._outlet: Any = None
        self.restart()

    def hide(self, part: str, seconds: float) -> None:
        """Take a point out of sight, such as "right elbow"."""
        self._hidden_until[np.equal(self._sources, part)] = self._stage.now + seconds

    def restart(self) -> None:
        """As when the publisher's program is opened, or opened again after `close`."""
        self.close()
        publisher, lsl = self._publisher, self._lsl
        described = list(publisher.channels())
        kind = lsl.cf_double64 if publisher.own_clock else lsl.cf_float32
        about = self._name, publisher.type, len(described), publisher.declared_rate
        stream = lsl.StreamInfo(*about, kind, self._name)
        if any(described):
            channels = stream.desc().append_child("channels")
            for fields in described:
                channel = channels.append_child("channel")
                for name, value in fields.items():
                    channel.append_child_value(name, value)
        self._outlet, self._awaited = lsl.StreamOutlet(stream), not self._stage.patience
        # A stamp of 0 would mean "now". Lockstep repeats exactly, whatever the computer's clock.
        own_clock = publisher.own_clock or self._stage.patience
        self._epoch = (1.0 if own_clock else lsl.local_clock()) - self._stage.now

    def step(self, now: float) -> None:
        if now < self._due - STEP / 2:
            return
        publisher, random = self._publisher, self._random
        period = 1 / publisher.rate
        body = self.body.at(self._frames * period)
        points = publisher.place(reflected(body) if self._stage.mirrored else body)
        self._frames += 1
        stamp, self._due = self._due, self._began + self._frames * period
        self._due += random.uniform(0, publisher.delay)
        points += random.normal(0, self._given.noise * publisher.noise, points.shape)
        if publisher.hides and random.random() < self._given.dropouts * period / 60:
            self.hide(self._arm[random.integers(len(self._arm))], random.uniform(*DROPOUT))
        if self._outlet is None:
            return
        if not self._awaited:
            self._awaited = True
            self._outlet.wait_for_consumers(CONNECT)
        hidden = (self._hidden_until > now) | np.isnan(points).any(axis=1)
        self._count.sent += self._outlet.have_consumers()
        sample = publisher.encode(now, points, hidden).tolist()
        self._outlet.push_sample(sample, self._epoch + stamp)

    def close(self) -> None:
        self._outlet = None  # pylsl closes an outlet as it is let go of
