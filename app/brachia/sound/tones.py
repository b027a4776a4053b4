"""Soft, bell-like tones, and their mixing. They keep below 2 kHz, where old ears hear best."""

import enum
from collections import deque
from functools import cache

import numpy as np

from brachia.arrays import Array

RATE = 44_100  # samples a second
ATTACK = 0.008  # s; a sharper one clicks
PEAK = 0.4  # of full scale, so that two tones at once do not clip


class Tone(enum.Enum):
    """Each is its pitches in Hz, the seconds between them, their length, and its loudness."""

    GO = (659.3,), 0.0, 0.3, 0.9
    NEAR = (880.0,), 0.0, 0.15, 0.4
    SUCCESS = (523.3, 659.3, 784.0), 0.08, 0.4, 1.0
    REST = (523.3, 392.0, 261.6), 0.25, 0.9, 0.8
    POSTURE = (349.2, 440.0), 0.2, 0.5, 0.5
    BEAT = (440.0,), 0.0, 0.07, 0.8


@cache
def samples(tone: Tone) -> Array:
    pitches, apart, seconds, loudness = tone.value
    time, step = np.arange(round(seconds * RATE)) / RATE, round(apart * RATE)
    envelope = np.minimum(time / ATTACK, 1) * (1 - time / seconds) ** 3
    wave = np.zeros(len(time) + step * (len(pitches) - 1))
    for number, pitch in enumerate(pitches):
        phase = 2 * np.pi * pitch * time
        wave[number * step :][: len(time)] += envelope * (np.sin(phase) + np.sin(2 * phase) / 4)
    return PEAK * loudness * wave / np.abs(wave).max()


class Mixer:
    """One thread calls `add` and sets `volume` and `tempo`, while another calls `render`.

    The beat is counted in samples, so it is even however busy the window is.
    """

    def __init__(self) -> None:
        self.volume = 1.0  # from 0 to 1
        self.tempo: int | None = None  # beats a minute
        self._asked: deque[tuple[Tone, float]] = deque(maxlen=4)
        self._ahead = np.zeros(0)  # what is still to sound
        self._to_beat = 0  # samples

    def add(self, tone: Tone, delay: float = 0.0) -> None:
        self._asked.append((tone, delay))

    def render(self, count: int) -> Array:
        """The next `count` samples, as float32 from −1 to 1."""
        while self._asked:
            tone, delay = self._asked.popleft()
            self._lay(tone, round(delay * RATE))
        tempo = self.tempo
        while tempo and self._to_beat < count:
            self._lay(Tone.BEAT, self._to_beat)
            self._to_beat += round(60 * RATE / tempo)
        self._to_beat = max(self._to_beat - count, 0)
        due, self._ahead = self._ahead[:count], self._ahead[count:]
        block = np.zeros(count, np.float32)
        block[: len(due)] = np.clip(due, -1, 1) * self.volume**2  # the square sounds even
        return block

    def _lay(self, tone: Tone, start: int) -> None:
        wave = samples(tone)
        self._ahead = np.pad(self._ahead, (0, max(start + len(wave) - len(self._ahead), 0)))
        self._ahead[start : start + len(wave)] += wave
