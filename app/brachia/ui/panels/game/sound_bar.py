"""The volume and the mute, which are remembered, and the sounding of each tone."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSlider, QWidget

from brachia.sessions.workstation import Events
from brachia.sound.cues import SoundCues, tempo
from brachia.sound.speaker import Speaker
from brachia.sound.tones import Tone
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, column, hint, label, named, row

SETTING, USUAL = "sound", {"volume": 70, "muted": False}
APART = 0.4  # s between tones that fall due together


class SoundBar(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self._cues, self.speaker = presenter, SoundCues(), Speaker()
        self.volume = named(QSlider(Qt.Orientation.Horizontal), "Volume")
        self.volume.setMaximum(100)
        self.volume.setTracking(False)
        self.mute, self.problem = QCheckBox("Mute"), hint()
        self.problem.hide()
        test = button("Try the sound", self._try, "small")
        self.setLayout(
            column(row(label("Volume"), (self.volume, 1), self.mute, test), self.problem, spacing=2)
        )
        self._load()
        self.volume.valueChanged.connect(presenter.guarded(self._save))
        self.mute.toggled.connect(presenter.guarded(self._save))
        presenter.data_replaced.connect(self._load)
        presenter.polled.connect(self._follow)
        presenter.closing.connect(self.speaker.close)
        self.speaker.open()

    def _load(self) -> None:
        kept = USUAL | self._presenter.store.setting(SETTING, {})
        self.volume.setValue(kept["volume"])
        self.mute.setChecked(kept["muted"])
        self._set_volume()

    def _save(self) -> None:
        self._set_volume()
        chosen = {"volume": self.volume.value(), "muted": self.mute.isChecked()}
        self._presenter.store.save_setting(SETTING, chosen)

    def _set_volume(self) -> None:
        self.speaker.mixer.volume = 0.0 if self.mute.isChecked() else self.volume.value() / 100

    def _try(self) -> None:
        self.speaker.open()
        self.speaker.mixer.add(Tone.SUCCESS)

    def _follow(self, events: Events) -> None:
        snapshot, speaker = self._presenter.workstation.snapshot, self.speaker
        for number, tone in enumerate(self._cues.due(snapshot)):
            speaker.play(tone, number * APART)
        speaker.mixer.tempo = tempo(snapshot)
        self.problem.setText(speaker.problem)
        self.problem.setVisible(bool(speaker.problem))
