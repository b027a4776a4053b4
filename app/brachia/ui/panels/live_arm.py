"""The arm in 3D, live from the devices or replayed, with its elbow circle and plots."""

from functools import partial
from math import isfinite, nan

import numpy as np
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from brachia.arrays import Array
from brachia.kinematics import Segments
from brachia.kinematics.body import Side
from brachia.kinematics.clinical import ARM_JOINTS
from brachia.kinematics.overhead import SteadyAngles
from brachia.kinematics.posture import ISB_NAMES
from brachia.plugins.simulation import Wearer
from brachia.results.arm_picture import ArmPicture, Replay
from brachia.signals.cues import Rest, Wander
from brachia.ui.colours import GREEN, MEASURED, PREDICTED
from brachia.ui.importing.source_button import Source, SourceButton
from brachia.ui.presenter import Presenter
from brachia.ui.scene import figure
from brachia.ui.scene.shapes import ball
from brachia.ui.scene.view import SceneView
from brachia.ui.widgets import (
    button,
    card,
    choice,
    column,
    hint,
    in_degrees,
    key,
    label,
    named,
    row,
)
from brachia.ui.widgets.arm_plots import ArmPlots
from brachia.ui.widgets.timeline import Timeline
from brachia.ui.widgets.worker import Worker

NAMES = {"Clinical": [joint.name for joint in ARM_JOINTS], "ISB": list(ISB_NAMES)}


class LiveArmPanel(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._steady = SteadyAngles()
        self._presenter, self._workstation = presenter, presenter.workstation
        self.replay: Replay | None = None
        self.view, self.timeline = SceneView(), Timeline()
        self.plots = ArmPlots("angles", "wrist", "swivel", "forces")
        self.worker = Worker(presenter.complain)
        self.source = SourceButton("Replay", presenter, self.worker, self._open)
        self.live = button("Back to live", self._go_live)
        self.wander = QCheckBox("Simulated person moves")
        self.wander.setChecked(True)
        self.wander.toggled.connect(self._cue)
        self.circle, self.ellipsoid = QCheckBox("Elbow circle"), QCheckBox("Manipulability")
        self.circle.setChecked(True)
        self.convention = named(choice(NAMES.keys(), self._redraw), "Angles")
        for box in (self.circle, self.ellipsoid):
            box.toggled.connect(self._redraw)
        self._title, self._status = label(kind="heading"), hint()
        self._title.setMinimumWidth(60)
        self.measured, self.predicted, self._trust = (label(kind="figure") for _ in range(3))
        self._names, self.angles = [hint() for _ in range(7)], [label() for _ in range(7)]
        readout = QGridLayout()
        readout.setVerticalSpacing(2)
        for at, (name, angle) in enumerate(zip(self._names, self.angles, strict=True)):
            name.setWordWrap(False)
            angle.setFixedWidth(44)
            readout.addWidget(name, at % 4, 2 * (at // 4))
            readout.addWidget(angle, at % 4, 2 * (at // 4) + 1)
        readout.addWidget(self.convention, 3, 2, 1, 2)
        swivels = row(
            (column(key("━", MEASURED, "Measured swivel"), self.measured, spacing=0), 1),
            (column(key("━●", PREDICTED, "Predicted"), self.predicted, spacing=0), 1),
            (column(hint("Confidence"), self._trust, spacing=0), 1),
        )
        stage = card(
            row((self._title, 1), self.worker, self.wander, self.live, self.source),
            (self.view, 1),
            self._status,
            row(self.circle, self.ellipsoid, None, key("━", GREEN, "All joints within limits")),
            self.timeline,
        )
        numbers = card(swivels, readout, (self.plots, 1), width=480)
        self.setLayout(row((stage, 1), numbers, spacing=12))
        self.timeline.moved.connect(self._redraw)
        presenter.ticked.connect(self._tick)
        presenter.subject_changed.connect(self._go_live)
        presenter.replay_wanted.connect(self.source.load)
        self._cued: Wearer | None = None
        self._go_live()

    def showEvent(self, event: QShowEvent) -> None:
        self._cued = None
        if self.replay or not self._workstation.snapshot.arm:  # or else the next tick draws
            self._redraw()

    def hideEvent(self, event: QHideEvent) -> None:
        self._cue()

    def _cue(self) -> None:
        if not self._workstation.trial:
            self._workstation.cue(
                Wander() if self.wander.isChecked() and self.isVisible() else Rest()
            )

    def _go_live(self) -> None:
        self.replay, self._arm = None, self._workstation.calibration.seven_joint_arm()
        self.worker.cancel()  # it may be reading another subject's trial
        self._title.setText("Live")
        self.timeline.hide()
        self.live.hide()
        self.plots.clear()
        self._redraw()

    def _open(self, sources: list[Source]) -> None:
        source = sources[0]
        job = partial(Replay.of, source.landmarks, source.recording, self._workstation.calibration)
        self.worker.run("Reading", job, partial(self._play, source))

    def _play(self, source: Source, replay: Replay) -> None:
        self.replay = replay
        self._title.setText(source.title + " (SIMULATED)" * source.simulated)
        # A file's name may name the person, so it goes on no figure.
        title = source.title if source.recording else "A recorded movement"
        self.plots.draw(replay.curves, title, source.simulated)
        for widget in (self.timeline, self.live):
            widget.show()
        self.wander.hide()
        self.timeline.set_length(source.landmarks.seconds)
        self.timeline.go_to(0)
        self.timeline.set_playing(True)
        gaps = source.landmarks.describe_gaps()
        self._presenter.tell(f"Replaying {source.title}, a {source.landmarks.side} arm. {gaps}")

    def _tick(self) -> None:
        if self.replay or not self.isVisible():
            return
        workstation = self._workstation
        self.wander.setVisible(workstation.simulated_wearer is not None and not workstation.trial)
        wearer = (
            workstation.simulated_wearer
            if workstation.snapshot.arm and not workstation.trial
            else None
        )
        if wearer != self._cued:
            self._cued = wearer
            self._cue()
        self._redraw()
        self.plots.follow(workstation)

    def _redraw(self) -> None:
        if self.replay:
            frame = self.replay.frame_at(self.timeline.seconds)
            picture, palm = self.replay.picture(frame), self.replay.palm(frame)
            self.plots.point_at(self.timeline.seconds)
            self._draw(picture, palm, self.replay.segments, self.replay.landmarks.side)
            absence = "A gap: the arm was not seen at this moment."
        else:
            view, live = self._workstation.snapshot.arm, self._workstation.snapshot.palm
            picture = ArmPicture.live(view, self._arm) if view else None
            palm = None if live is None else np.array(live)
            self._draw(picture, palm, self._workstation.calibration.segments, self._arm.side)
            absence = "No data from a device yet. Connect one, or replay a recording."
            if self._workstation.snapshot.unseen:
                absence = "The arm is hidden during this test, so that the patient cannot see it."
        absence = absence if palm is None else "Only the hand is seen."
        self._status.setText(_remark(picture) if picture else absence)
        self._read_out(picture)

    def _draw(
        self, picture: ArmPicture | None, palm: Array | None, segments: Segments, side: Side
    ) -> None:
        scene, shoulder = figure.body(segments, side).copy(), figure.shoulder_at(segments, side)
        if p := picture:
            scene |= figure.arm(segments, side, shoulder, p.elbow, p.wrist, p.hand)
            if self.circle.isChecked() and (circle := p.circle(shoulder)):
                scene |= figure.elbow_circle(circle, p.arcs, p.swivel, p.predicted, p.uncertainty)
            if self.ellipsoid.isChecked() and p.ellipsoid:
                scene["ellipsoid"] = figure.manipulability(shoulder + p.wrist, p.ellipsoid)
        elif palm is not None:
            scene["palm"] = ball(shoulder + palm, 0.035, MEASURED)
        self.view.set_home(figure.WHOLE_FIGURE, side)
        self.view.draw(scene)

    def _read_out(self, picture: ArmPicture | None) -> None:
        clinical, angles = self.convention.value == "Clinical", [nan] * 7
        measured = predicted = trust = "–"
        if picture:
            posture = picture.posture
            angles = (self._steady.of(posture) if clinical else posture.isb_angles()).tolist()
            measured, predicted = in_degrees(picture.swivel), in_degrees(picture.predicted)
            measured += f" ± {in_degrees(2 * picture.uncertainty)}" if picture.uncertainty else ""
            trust = f"{100 * picture.confidence:.0f} %" if isfinite(picture.predicted) else "–"
        self.measured.setText(measured)
        self.predicted.setText(predicted)
        self._trust.setText(trust)
        for at, name in enumerate(NAMES[self.convention.value]):
            self._names[at].setText(name.capitalize())
            self.angles[at].setText(in_degrees(angles[at]))


def _remark(picture: ArmPicture) -> str:
    if not isfinite(picture.swivel):
        return "The elbow is nearly straight, so it has no swivel to speak of."
    if not picture.arcs:
        return "With the hand here, no place of the elbow keeps every joint within its limits."
    if not isfinite(picture.predicted):
        return "To see a predicted swivel, fit this arm's model in Calibration."
    return "Swivel is 0° with the elbow lowest, and negative with the elbow out."
