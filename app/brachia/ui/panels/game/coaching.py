"""Choose how an exercise is coached, and see the patient's posture as they play."""

from PySide6.QtWidgets import QCheckBox, QLabel, QPushButton

from brachia.signals.coaching import TEMPOS, THRESHOLDS, USUAL_COACHING, Coaching
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import OptionalSpin, form, hint
from brachia.ui.widgets.dialog import Dialog

ABOUT = (
    "Past a threshold the patient gets a gentle cue, and that movement earns half its stars. "
    "Posture cues and the mirror need motion capture. Assessments are never coached."
)
MIRROR = "The other arm plays, and is drawn as the treated one. None of it counts as that arm's."


class CoachingButton(QPushButton):
    def __init__(self, coaching: Coaching = USUAL_COACHING) -> None:
        super().__init__()
        self.setAutoDefault(False)
        self.clicked.connect(lambda: CoachingDialog(self))
        self.choose(coaching)

    def choose(self, coaching: Coaching) -> None:
        self.coaching = coaching
        usual = "Usual…" if coaching == USUAL_COACHING else "Changed…"
        self.setText("Mirror…" if coaching.mirror else usual)
        self.setToolTip("Posture cues, a rhythm and mirror therapy")


class CoachingDialog(Dialog):
    def __init__(self, owner: CoachingButton) -> None:
        super().__init__(owner, "Coaching", "Use", lambda: owner.choose(self._chosen()))
        before = owner.coaching
        self.lean, self.hike = _threshold_spin(before.lean), _threshold_spin(before.hike)
        self.tempo = OptionalSpin(*TEMPOS, before.tempo, "None", " beats a minute", 5)
        self.mirror = QCheckBox("Mirror therapy")
        self.mirror.setChecked(before.mirror)
        cues = {"Cue leaning forward past": self.lean, "Cue a shoulder hike past": self.hike}
        self.show_with(
            form(cues | {"Rhythm to move to": self.tempo}), hint(ABOUT), self.mirror, hint(MIRROR)
        )

    def _chosen(self) -> Coaching:
        lean, hike = (box.given and box.given / 1000 for box in (self.lean, self.hike))
        return Coaching(lean, hike, self.tempo.given, self.mirror.isChecked())


class PostureLine(QLabel):
    """It is there only while a trial runs and the trunk is in view."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._workstation = presenter.workstation
        self.hide()
        presenter.ticked.connect(self._refresh)

    def _refresh(self) -> None:
        snapshot = self._workstation.snapshot
        self.setVisible(bool(snapshot.play and snapshot.compensation))
        if snapshot.compensation:
            lean, hike = (max(round(1000 * each), 0) for each in snapshot.compensation)
            self.setText(f"Leaning forward {lean} mm · Shoulder hike {hike} mm")


def _threshold_spin(metres: float | None) -> OptionalSpin:
    least, most = (round(1000 * each) for each in THRESHOLDS)
    return OptionalSpin(least, most, round(1000 * metres) if metres else None, "Never", " mm", 5)
