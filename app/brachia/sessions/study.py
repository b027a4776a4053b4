"""Take one subject through a study, from wherever they last stopped."""

import numpy as np

from brachia.calibration.calibration import PREDICTORS, Calibration
from brachia.errors import DeviceError, InputError
from brachia.exercises.exercise import ExerciseContext, exercise_refusal, make_task
from brachia.exercises.reaching import Reaching
from brachia.exercises.task import Task
from brachia.plugins.roles import ANGLES
from brachia.records.protocol import Slot, StudyProtocol
from brachia.records.studies import Studies, Study
from brachia.records.trials import Trial
from brachia.runtime.snapshot import TRACE, ZEROED
from brachia.sessions.runner import Runner
from brachia.sessions.workstation import Events, Workstation
from brachia.signals.capabilities import Capability
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Play
from brachia.signals.stillness import RESTING_ROWS, at_rest
from brachia.signals.surface import Surface

JOINTS = [TRACE.index(name) for name in ANGLES]
LONGEST_WAIT = 10.0  # s for the arm to come to rest


def prepare_study(
    study: Study, calibration: Calibration, limits: SafetyLimits, surface: Surface | None = None
) -> None:
    """Fit the targets, which is slow the first time. A window does this off its own thread."""
    for name in study.protocol.sets:
        _task(study.protocol, name, calibration, limits, surface)


def _task(
    protocol: StudyProtocol,
    name: str,
    calibration: Calibration,
    limits: SafetyLimits,
    surface: Surface | None,
) -> Task:
    """The same in every condition, with time enough for the one that leads most slowly."""
    helps = [condition.help for condition in protocol.conditions]
    speed = min(filter(None, (help.speed for help in helps)), default=None)
    distance, passive = protocol.distance_for(calibration.segments.reach), protocol.passive
    fit = name, calibration, limits, protocol.difficulty
    task = make_task(
        ExerciseContext(*fit, speed=speed, passive=passive, distance=distance, surface=surface)
    )
    if distance and not (
        isinstance(task, Reaching) and np.allclose(task.targets.lengths, distance)
    ):
        raise InputError(
            f"{name} cannot keep to a fixed distance. Leave it out of the study, or let the study "
            "fit its distances to each subject."
        )
    return task


def _check_fit(study: Study, workstation: Workstation) -> None:
    """Before anyone is enrolled, so that no study stops at a block that cannot be played."""
    protocol, able = study.protocol, workstation.capabilities
    if workstation.subject and workstation.subject.comparing:
        raise InputError("A study takes the treated arm. Go back to it in Subjects.")
    protocol.check_conditions(workstation.limits)
    for condition in protocol.conditions:
        if refusal := condition.help.refusal(able, predicts=True):
            raise DeviceError(
                f"This study's condition “{condition.label}” gives {condition.mode}. "
                f"{refusal.partition('. ')[0]}. Connect another bench, or choose another study."
            )
    for name in protocol.sets:
        if refusal := exercise_refusal(name, able):
            raise DeviceError(refusal)
    if protocol.predicts and workstation.calibration.swivel_model(protocol.predictor) is None:
        raise InputError(
            f"{study.name} uses the predictor “{PREDICTORS[protocol.predictor]}”, which is not "
            f"fitted for {workstation.chosen_subject().code}. Fit it in Calibration"
            f"{', with the door-knob exercise' * ('+' in protocol.predictor)}."
        )


class StudyRunner(Runner):
    """Enrols the subject. All conditions run with power on, and look alike on every screen.

    Only `slot` tells the condition, so keep that from the subject. A skipped slot comes back at
    the next sitting.
    """

    def __init__(self, workstation: Workstation, study: Study) -> None:
        super().__init__(workstation)
        self._studies = Studies(workstation.store)
        if study not in self._studies.all():
            raise InputError(f"{study.name} has changes that are not saved. Save it first.")
        self.study, protocol = study, study.protocol
        _check_fit(study, workstation)
        prepare_study(study, workstation.calibration, workstation.limits, workstation.surface)
        self._source = workstation.source
        self._schedule = protocol.schedule(self._studies.enrol(study, self.subject))
        self._filled = self._studies.filled(study, self.subject, *self._source)
        self._skipped: set[Slot] = set()
        self._block: int | None = None  # that the sensors are ready for
        self._zeroed = False
        self._settling: float | None = None  # since when, on the runner's clock
        self._asked = False
        self._slots: list[Slot] = []
        self._refresh()

    @property
    def slot(self) -> Slot | None:
        """Being played, or next."""
        return self._slots[0] if self._slots else None

    @property
    def zeroing(self) -> bool:
        """Whether the subject should keep still, for the sensors' sake."""
        return self._settling is not None

    def redo(self, trial: Trial) -> None:
        """Its slot comes next. For a trial that `Studies.set_aside` has marked to be redone."""
        self._filled.pop(trial.id, None)
        self._cancel_start()
        if not self._trial:
            self._refresh()

    def resume(self) -> None:
        if self._halt:  # the straps may have moved, or the devices been connected anew
            self._block = None
        self._abandon_zeroing()
        super().resume()

    def resume_unzeroed(self) -> None:
        """For an arm that cannot keep still. This block's trials record that it was not zeroed."""
        self.resume()
        self._block, self._zeroed = self.slot.block if self.slot else None, False

    def _position(self) -> tuple[str, int, int]:
        total = len(self._schedule)
        return self.slot.exercise if self.slot else "", total - len(self._slots), total

    def _needs_power(self) -> bool:
        return True

    def _obstacle(self) -> str:
        if self.workstation.connected and self.workstation.source != self._source:
            return "The bench has changed. Connect the one that this began on, or end it."
        return super()._obstacle()

    def _start(self, events: Events) -> None:
        slot, protocol = self._slots[0], self.study.protocol
        # A handle is zeroed before Enable, with no hand on it, and cannot be under power.
        if slot.block != self._block and Capability.BACKDRIVE in self.workstation.capabilities:
            self._zero(slot, events)
            return
        condition = protocol.conditions[slot.condition]
        entry = {"name": self.study.name, "zeroed": self._zeroed, **vars(slot)}
        entry |= {"label": condition.label, "supported": slot.supported}
        self._starting = self.workstation.start_soon(
            _task(
                protocol,
                slot.exercise,
                self.workstation.calibration,
                self.workstation.limits,
                self.workstation.surface,
            ),
            self._started,
            condition.help,
            protocol.predictor,
            notes={"study": entry, "fixed_distance": protocol.distance_text},
            link=lambda trial: self._studies.add_attempt(self.study, trial, slot),
        )

    def _zero(self, slot: Slot, events: Events) -> None:
        """Wait for the arm to rest, ask, and wait for the loop's answer."""
        if self._settling is None:
            self._settling = self._clock
        if not self._asked:
            if self._still():
                self.workstation.zero(strapped=True)
                self._asked = True
            elif self._clock - self._settling > LONGEST_WAIT:
                raise DeviceError(
                    "The arm did not keep still, so the sensors were not zeroed. Steady it and "
                    "resume, or go on without zeroing."
                )
        elif events.problems:
            raise DeviceError(" ".join(events.problems))
        elif events.fresh and ZEROED in self.workstation.snapshot.done:
            self._block, self._zeroed, self._settling, self._asked = slot.block, True, None, False

    def _abandon_zeroing(self) -> None:
        """The loop answers only once, and nobody listens in a pause or a rest. So begin anew."""
        self._settling, self._asked = None, False

    def _still(self) -> bool:
        calibration, angles = (
            self.workstation.calibration,
            self.workstation.history[-RESTING_ROWS:, JOINTS],
        )
        if len(angles) < RESTING_ROWS or not np.isfinite(angles).all():
            return False
        return at_rest(
            calibration.seven_joint_arm().forward(angles).palm(calibration.segments.palm)
        )

    def _take(self, trial: Trial, play: Play | None) -> None:
        played, protocol = self._slots[0], self.study.protocol
        if trial.status == "complete":
            self._filled[trial.id] = played
            self._refresh()
            same_block = self.slot is not None and self.slot.block == played.block
            self._rest = protocol.rest if same_block else protocol.block_rest

    def _pass_over(self) -> None:
        self._skipped.add(self._slots[0])
        self._refresh()

    def _refresh(self) -> None:
        behind = self._skipped.union(self._filled.values())
        self._slots = [slot for slot in self._schedule if slot not in behind]
        self._abandon_zeroing()
