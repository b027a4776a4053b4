"""Can this arm turn that crank? The feasible arcs in 3D, and each joint's path."""

from functools import partial
from math import degrees, tau

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from brachia.arrays import Array
from brachia.kinematics import NineJointArm
from brachia.kinematics.nine_joint import clinical_angles
from brachia.results.workspace_answer import Answer, joint_centres
from brachia.results.workspace_question import clinical_ranges
from brachia.ui.colours import GREEN, GREY, ORANGE, VERMILION
from brachia.ui.panels.workspace.crank_form import CrankForm
from brachia.ui.panels.workspace.explorer import Explorer, Tab
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.figure import arm, body, resting_arm
from brachia.ui.scene.shapes import Curve, Scene, Tag, ball
from brachia.ui.scene.view import SceneView
from brachia.ui.widgets import card, column, hint, label, named, row
from brachia.ui.widgets.plots import Plot, pen
from brachia.workspace.crank import STEPS, Crank, CrankCheck, check_crank

AROUND_CRANK = Camera((0.12, 0.25, -0.18), 0.58, 125, 14)
GROUPS = {"Girdle": (0, 1), "Shoulder": (2, 3, 4), "Elbow": (5, 6), "Wrist": (7, 8)}


class CrankTab(Tab):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer)
        self.check: CrankCheck | None = None
        self._centres, self._worker = np.empty((0, 3, 3)), explorer.new_worker()
        self._scene: Scene = {}
        self.form, self.view = CrankForm(), SceneView()
        self.form.changed.connect(self._check_again)
        self._verdict, self._arcs, self._angle = label(kind="title"), hint(), label()
        self._angle.setMinimumWidth(34)
        self._turn = named(QSlider(Qt.Orientation.Horizontal), "Crank angle")
        self._turn.setRange(0, STEPS - 1)
        self._turn.valueChanged.connect(self._pose)
        last = list(GROUPS)[-1]
        self._plots = [Plot(f"{name} (°)", "Crank angle (°)" * (name == last)) for name in GROUPS]
        self._cursors = [pg.InfiniteLine(pen=pen(GREY, 2)) for _ in GROUPS]
        for plot in self._plots:
            plot.area.setXRange(0, 360, padding=0.04)
            plot.bottom.setTickSpacing(90, 90)
        turning = row(label("Crank angle"), (self._turn, 1), self._angle)
        solid = card(column(self._verdict, self._arcs, spacing=2), (self.view, 1), turning)
        paths = card(*((plot, 6 if plot is self._plots[-1] else 5) for plot in self._plots))
        self.setLayout(
            column(card(self.form), (row((solid, 1), (paths, 1), spacing=10), 1), spacing=10)
        )
        explorer.asked.connect(self._outdate)
        self._clear()

    def present(self, answer: Answer | None) -> None:
        if answer is None:
            self._clear()
        elif not answer.rough and answer.question is self.explorer.question:
            shown = answer.question.active
            self.form.set_side(shown.side)
            shown = shown.braced() if self.form.braced.isChecked() else shown
            job = partial(_turned, shown, self.form.crank)
            self._worker.run("Turning the crank", job, self._show, cancellable=False)

    def _outdate(self) -> None:
        """The picture stays until the next is ready, but is no longer one to save."""
        self._worker.cancel()
        self.check = None

    def _check_again(self) -> None:
        self._outdate()
        self.renew()

    def _clear(self) -> None:
        self._verdict.setText("One moment")
        self._arcs.clear()
        self.view.draw({})
        for plot in self._plots:
            plot.lines([])

    def _show(self, turned: tuple[CrankCheck, Array]) -> None:
        check, self._centres = turned
        self.check = check
        self._verdict.setText(f"{100 * check.share:.0f} % of the turn is feasible")
        self._arcs.setText(_describe(check))
        # A gap where the posture changes, so that no line is drawn across the leap.
        starts = np.flatnonzero(check.restarts)
        turns = np.insert(np.degrees(check.turns), starts, np.degrees(check.turns[starts]))
        angles = np.insert(np.degrees(clinical_angles(check.angles)), starts, np.nan, axis=0)
        for plot, cursor, joints in zip(self._plots, self._cursors, GROUPS.values(), strict=True):
            names = [_short(check.arm.joint_names[joint]) for joint in joints]
            for curve, joint in zip(plot.lines(names), joints, strict=True):
                if check.share:
                    curve.setData(turns, angles[:, joint])
            plot.area.addItem(cursor, ignoreBounds=True)
            limits = np.degrees(clinical_ranges(check.arm)[list(joints)])
            plot.area.setYRange(limits.min() - 1, limits.max() + 1, padding=0.12)
        self._scene = body(check.arm.segments, check.arm.side) | _circle(check)
        self.view.set_home(AROUND_CRANK, check.arm.side)
        if check.share and not check.feasible[self._turn.value()]:
            self._turn.setValue(int(check.feasible.argmax()))
        self._pose()

    def _pose(self) -> None:
        if (check := self.check) is None:
            return
        step = self._turn.value()
        self._angle.setText(f"{degrees(check.turns[step]):.0f}°")
        for cursor in self._cursors:
            cursor.setValue(degrees(check.turns[step]))
        handle = check.crank.handle(check.turns[step : step + 1])[0]
        scene = dict(self._scene)
        scene["spoke"] = Curve(np.array([check.crank.centre, handle]), GREY, 0.004)
        scene["handle"] = ball(handle, 0.02, ORANGE)
        if check.feasible[step]:
            shoulder, elbow, wrist = self._centres[step]
            limb = check.arm.segments, check.arm.side, shoulder, elbow - shoulder, wrist - shoulder
            scene |= arm(*limb, None)
        else:
            scene |= resting_arm(check.arm.segments, check.arm.side)
            scene["miss"] = Tag(handle + np.array([0, 0, 0.06]), "Not feasible")
        self.view.draw(scene)


def _turned(shown: NineJointArm, crank: Crank) -> tuple[CrankCheck, Array]:
    check = check_crank(shown, crank)
    return check, joint_centres(shown, np.nan_to_num(check.angles))


def _circle(check: CrankCheck) -> Scene:
    """Thick where the palm can follow, and thin where it cannot."""
    crank = check.crank
    scene: Scene = {
        "circle": Curve(crank.handle(np.linspace(0, tau, 73)), VERMILION, 0.002),
        "hub": ball(np.array(crank.centre), 0.012, GREY),
    }
    for index, (first, last) in enumerate(check.arcs):
        turns = np.linspace(first - tau / STEPS / 2, last + tau / STEPS / 2, 73)
        scene[f"arc {index}"] = Curve(crank.handle(turns), GREEN, 0.008)
    return scene


def _describe(check: CrankCheck) -> str:
    arcs = [f"{degrees(first):.0f}° to {round(degrees(last)) % 360}°" for first, last in check.arcs]
    if check.share == 1:
        text = "The palm can hold the handle all the way round."
    elif arcs:
        text = f"The thick arc{'s' * (len(arcs) > 1)}: {', '.join(arcs)}."
    else:
        text = "The palm cannot hold the handle anywhere."
    if (changes := int(check.restarts.sum()) - len(arcs)) > 0:
        text += f" The posture must change {'once' if changes == 1 else f'{changes} times'}."
    return text + " The handle passes through the body." * bool(check.in_body.any())


def _short(joint: str) -> str:
    """Without the part that its plot's title gives."""
    part, _, movement = joint.partition(" ")
    return movement if part in ("scapular", "shoulder", "elbow", "wrist") else joint
