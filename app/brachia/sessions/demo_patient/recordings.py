"""Play a real exercise with the kinematic hand, and store it as a bench would."""

from dataclasses import asdict, dataclass
from datetime import datetime
from math import nan, pi
from typing import Any

import numpy as np

from brachia import __version__
from brachia.arrays import Array
from brachia.calibration import Calibration
from brachia.errors import InputError, StorageError
from brachia.estimation.arm_weight import ArmWeight
from brachia.exercises.drinking import Drinking
from brachia.exercises.elbow_stiffness import ELBOW, ElbowStretch
from brachia.exercises.reaching import Reaching
from brachia.exercises.task import Task
from brachia.motion import Landmarks
from brachia.plugins.roles import ANGLES, FIELDS, Role
from brachia.records.plan import Step
from brachia.records.recorder import Recorder
from brachia.records.sessions import Tally
from brachia.records.store import CALIBRATION, SavedCalibration, Store
from brachia.records.subjects import Subject
from brachia.records.trials import Trial
from brachia.results.trial_settings import leading
from brachia.runtime.snapshot import ARM_FIELDS, ARM_STREAM
from brachia.sessions.demo_patient.ability import Ability
from brachia.sessions.demo_patient.mover import Mover, arm_angles
from brachia.sessions.imported import store_imported
from brachia.signals.arm_state import ArmState
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Phase, Play

BENCH = "Kinematic model"
FILMED = "Drinking"  # it is imported, as from motion capture, which sees the trunk
QUICK, SLOW = 0.02, 0.08  # s between samples: where smoothness is measured, and elsewhere
LONGEST = 600.0  # s of one exercise
NOISE, TORQUE_NOISE = 3e-5, 0.03  # m and N·m
SLACK_ELBOW = pi / 2  # where its tissues pull neither way
UNMEASURED = ("swivel_doubt", "predicted")
NO_GOAL = nan, nan, nan


@dataclass(frozen=True, eq=False)
class Played:
    time: Array
    palms: Array
    cues: Array  # (samples, 5): the goal, the phase and the leg
    end: Play


@dataclass(frozen=True)
class Sitting:
    """The patient on one day."""

    store: Store
    subject: Subject
    saved: SavedCalibration
    ability: Ability
    random: np.random.Generator

    def record(self, step: Step, started: datetime) -> tuple[Trial, Tally]:
        task = step.task(self.saved.calibration, SafetyLimits(), rounds=step.repetitions, seed=0)
        played = self._play(task, step.help.speed)
        outward = played.end.outcomes[:: played.end.legs_per_try]
        unaided = 0 if step.help.passive else sum(outward)
        tally = Tally(played.end.score, len(outward), sum(outward), unaided)
        if step.exercise == FILMED:
            body, made = self._leaning(played), {"generated": BENCH}
            return store_imported(self.store, self.subject, body, task.name, made, started), tally
        return self._store(task, step, played, started), tally

    def _play(self, task: Task, speed: float | None) -> Played:
        calibration, period = (
            self.saved.calibration,
            QUICK if isinstance(task, Reaching | Drinking) else SLOW,
        )
        mover, rows = Mover(self.ability, calibration, period, self.random), []
        arm = ArmState(calibration.seven_joint_arm(), calibration.segments)
        for now in np.arange(0, LONGEST, period).tolist():
            arm.move_hand(now, mover.step(task, speed))
            task.step(now, arm)
            goal = NO_GOAL if task.goal is None else task.goal.tolist()
            rows.append((now, *arm.palm, *goal, task.phase, task.leg))
            if task.phase is Phase.DONE:
                time, palms, cues = np.split(np.array(rows), [1, 4], axis=1)
                palms = palms + self.random.normal(0, NOISE, palms.shape)
                return Played(time[:, 0], palms, cues, task.play(now))
        raise InputError(f"The demo patient could not finish {task.name}. Try the demo subject.")

    def _leaning(self, played: Played) -> Landmarks:
        """The trunk makes up part of the way forward."""
        calibration, forward = self.saved.calibration, played.palms[:, 1]
        share = ((forward - forward[-1]) / (forward.max() - forward[-1])).clip(0) ** 2
        shoulder = np.outer(share, (0, self.ability.lean, 0))
        angles = arm_angles(played.palms - shoulder, calibration.segments)
        pose, chest = (
            calibration.seven_joint_arm().forward(angles),
            (-calibration.segments.clavicle, 0, 0),
        )
        elbow, wrist, sternum = (shoulder + each for each in (pose.elbow, pose.wrist, chest))
        return Landmarks(played.time, shoulder, elbow, wrist, sternum, simulated=True)

    def _store(self, task: Task, step: Step, played: Played, started: datetime) -> Trial:
        store, time, help = self.store, played.time, step.help
        angles = arm_angles(played.palms, self.saved.calibration.segments)
        streams = {ARM_STREAM: (ARM_FIELDS, _arm_rows(played, angles, self.saved.calibration))}
        if isinstance(task, ElbowStretch):
            streams[Role.CUFFS] = FIELDS[Role.CUFFS], self._wrenches(time, angles[:, ELBOW])
        trial = store.begin_trial(
            self.subject, self.saved.id, task.name, help.mode, BENCH, True, started, help.speed
        )
        fields = {str(name): names for name, (names, _) in streams.items()}
        recorder = Recorder(
            store.recording_path(trial.id), fields, self._setup(task, step) | trial.marks
        )
        for name, (_, rows) in streams.items():
            for sample, (now, row) in enumerate(zip(time.tolist(), rows.tolist(), strict=True)):
                recorder.add(name, now, sample, now, row)
        outcomes = list(map(bool, played.end.outcomes))
        try:
            recorder.close(
                {"status": "complete", "reason": "", "lost_samples": 0, "outcomes": outcomes}
            )
        except StorageError as error:
            store.salvage_trial(trial.id, str(error))
            raise
        return store.end_trial(trial.id, "complete", "", float(time[-1]), 0)

    def _setup(self, task: Task, step: Step) -> dict[str, Any]:
        calibration, help = self.saved.calibration, step.help
        return {
            **{"version": __version__, "task": task.name, "mode": help.mode, "simulated": True},
            **{
                "options": help.settings(),
                "leading": leading(help.mode),
                "settings": step.settings,
            },
            "generated": BENCH,
            "calibration": CALIBRATION.dump_python(calibration, mode="json"),
            "arm_weight": asdict(ArmWeight.from_mass(self.subject.mass, calibration.segments)),
            "rig": {"sites": [0.0] * 3, "zero": [0.0] * len(FIELDS[Role.CUFFS])},
            **task.describe(),
        }

    def _wrenches(self, time: Array, elbow: Array) -> Array:
        """Of a weightless arm: the cuffs on either side of the elbow turn it."""
        torque = self.ability.stiffness * (elbow - SLACK_ELBOW)
        torque += self.ability.damping * np.gradient(elbow, time)
        wrenches = np.zeros((len(time), 3, 6))
        wrenches[:, 0, 3], wrenches[:, 1, 3] = -torque, torque
        wrenches[..., 3:] += self.random.normal(0, TORQUE_NOISE, (len(time), 3, 3))
        return wrenches.reshape(len(time), -1)


def _arm_rows(played: Played, angles: Array, calibration: Calibration) -> Array:
    """No help acts, so what is not given here is zero."""
    pose = calibration.seven_joint_arm().forward(angles)
    names = (
        *ANGLES,
        "swivel",
        "palm_x",
        "palm_y",
        "palm_z",
        "goal_x",
        "goal_y",
        "goal_z",
        "phase",
        "leg",
    )
    rows = np.zeros((len(angles), len(ARM_FIELDS)))
    given = angles, pose.swivel, pose.palm(calibration.segments.palm), played.cues
    rows[:, [ARM_FIELDS.index(name) for name in names]] = np.column_stack(given)
    rows[:, [ARM_FIELDS.index(name) for name in UNMEASURED]] = nan
    return rows
