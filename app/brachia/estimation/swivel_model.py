"""Predict where a person's elbow goes, from where the wrist is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import atan2, remainder, tau
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array, as_array, batch_shape
from brachia.checks import (
    FARTHEST,
    FARTHEST_ON_BODY,
    as_angles,
    check_distance,
    check_orientations,
    check_type,
)
from brachia.errors import InputError
from brachia.estimation.criterion import criterion, fit_head_offset
from brachia.estimation.personal import PersonalFit
from brachia.estimation.posture_fit import Frames, fit_person, shipped_population
from brachia.estimation.posture_model import NO_HAND, PostureModel
from brachia.estimation.wrist_offset import WristOffset, fit_wrist_offset, wrist_angles_of
from brachia.geometry import wrap
from brachia.kinematics import SevenJointArm
from brachia.kinematics.body import Side, mirror, side_sign
from brachia.kinematics.clinical import ARM_JOINTS
from brachia.kinematics.limits import check_limits
from brachia.kinematics.swivel import swivel_parts
from brachia.motion import Landmarks

Method = Literal["personal", "criterion"]

ASSUMED_CHEST = (-0.18, 0.04, -0.02)  # m from a right shoulder, where no chest was recorded
USUAL_HEAD = (-0.12, 0.29)  # m forward of the chest and above it, as in Kim's papers
FEWEST_FRAMES = 30


@dataclass(frozen=True)
class SwivelModel:
    """Where one arm's elbow goes. `fit_swivel` and `population_swivel` make one.

    Args:
        side: "right" or "left".
        head_offset: (2,) forward of the chest and above it, in metres.
        chest: (3,) its usual place, in metres from the shoulder, as for a right arm.
        personal: What those two fitted, or None for Kim's criterion alone.
        wrist_offset: What `with_wrist_offset` adds, or None.
    """

    side: Side
    head_offset: tuple[float, float]
    chest: tuple[float, float, float] = ASSUMED_CHEST
    personal: PostureModel | PersonalFit | None = None
    wrist_offset: WristOffset | None = None

    def __post_init__(self) -> None:
        side_sign(self.side)
        for name, size, most in (("head_offset", 2, FARTHEST_ON_BODY), ("chest", 3, FARTHEST)):
            offset = as_array(getattr(self, name), (size,), name)
            if offset.ndim > 1 or np.abs(offset).max() > most:
                raise InputError(f"{name} must be {size} lengths, not {offset}. Give metres.")
            object.__setattr__(self, name, tuple(offset.tolist()))
        for name, kind in (("personal", PostureModel), ("wrist_offset", WristOffset)):
            part = getattr(self, name)
            if part is not None and not (name == "personal" and isinstance(part, PersonalFit)):
                check_type(name, part, kind, "Fit the model with `fit_swivel`.")

    def predict(
        self,
        shoulder: ArrayLike,
        wrist: ArrayLike,
        chest: ArrayLike | None = None,
        wrist_angles: ArrayLike | None = None,
        hand_rotation: ArrayLike | None = None,
    ) -> Array:
        """The swivel that this person would choose.

        Args:
            shoulder, wrist: (..., 3) in metres, in the body's axes and about any one origin.
            chest: Likewise. Where it is missing, it is taken to be in its usual place.
            wrist_angles: (..., 3) joints 5 to 7, in radians. They count only with a wrist offset,
                and then in place of `hand_rotation`.
            hand_rotation: (..., 3, 3) as in `Landmarks`, with NaN in gaps. It may also be given
                fourth: rotation matrices are never taken for angles. Kim's criterion ignores it.

        Returns:
            (...) in radians, and NaN where shoulder or wrist is.
        """
        return self.predict_with_confidence(shoulder, wrist, chest, wrist_angles, hand_rotation)[0]

    def predict_with_confidence(
        self,
        shoulder: ArrayLike,
        wrist: ArrayLike,
        chest: ArrayLike | None = None,
        wrist_angles: ArrayLike | None = None,
        hand_rotation: ArrayLike | None = None,
    ) -> tuple[Array, Array]:
        """Also how far to trust it, from 0 to 1. The criterion alone always gives 1.

        Args:
            shoulder, wrist: (..., 3) in metres, in the body's axes and about any one origin.
            chest: Likewise. Where it is missing, it is taken to be in its usual place.
            wrist_angles: (..., 3) joints 5 to 7, in radians, as in `predict`.
            hand_rotation: (..., 3, 3) rotation matrices, as in `predict`.
        """
        reach, to_chest = _from_shoulder(shoulder, wrist, chest, self.side, self.chest)
        batch = np.broadcast_shapes(reach.shape, to_chest.shape)[:-1]
        angles, hand = _hand_inputs(batch, wrist_angles, hand_rotation)
        offset = None if angles is None else self.wrist_offset
        if isinstance(self.personal, PostureModel):
            flip = mirror(self.side)
            hand = None if offset or hand is None else hand * np.outer(flip, flip)
            swivel, confidence = self.personal.predict(np.broadcast_to(reach, (*batch, 3)), hand)
        else:
            swivel = np.asarray(criterion(reach, to_chest, self.head_offset))
            confidence = np.asarray(swivel * 0 + 1)
            if self.personal:
                swivel, confidence = self.personal.predict(reach, swivel)
        if offset and angles is not None:
            swivel = np.asarray(wrap(swivel + np.nan_to_num(offset.offset(angles, swivel))))
        return swivel[()], confidence[()]

    def predict_recording(self, recording: Landmarks) -> Array:
        """`predict` for each frame, with the hand's rotation if it was recorded.

        Args:
            recording: `Landmarks` of the same arm.

        Returns:
            (frames,) in radians.
        """
        self._check_recording(recording)
        angles = recording.posture.model_angles()[:, 4:] if self.wrist_offset else None
        points = recording.shoulder, recording.wrist, recording.chest
        return self.predict(*points, angles, recording.hand_rotation)

    def with_wrist_offset(self, exercise: Landmarks, wrist_limits: ArrayLike) -> "SwivelModel":
        """Add Kim's offset, fitted to a door-knob exercise.

        Args:
            exercise: `Landmarks` of the same arm, with the hand's rotation.
            wrist_limits: (3, 2) low and high of joints 5 to 7, in radians.
        """
        self._check_recording(exercise)
        limits = check_limits(wrist_limits, [joint.name for joint in ARM_JOINTS[4:]])
        offset = fit_wrist_offset(
            wrist_angles_of(exercise),
            self.predict(exercise.shoulder, exercise.wrist, exercise.chest),
            exercise.swivel,
            limits,
        )
        return replace(self, wrist_offset=offset)

    def _check_recording(self, recording: Landmarks) -> None:
        check_type("The recording", recording, Landmarks, "Read it with `read_landmarks`.")
        if recording.side != self.side:
            raise InputError(
                f"The model is of a {self.side} arm. Fit one to the {recording.side} arm."
            )


def predict_one(
    model: SwivelModel,
    wrist: Sequence[float],
    wrist_angles: Sequence[float] = (),
    hand: Sequence[float] = NO_HAND,
    turn: float = 0.0,
) -> tuple[float, float]:
    """`predict_with_confidence` for a control cycle: in sound floats, from the shoulder.

    `hand` is its rotation, row by row. It counts as it was before the arm swivelled by `turn`.
    """
    sign, fit = side_sign(model.side), model.personal
    x, y, z = float(sign * wrist[0]), float(wrist[1]), float(wrist[2])
    offset = model.wrist_offset if wrist_angles else None
    if isinstance(fit, PostureModel):
        a, b, c, d, e, f, g, h, i = NO_HAND if offset else hand
        mirrored = a, sign * b, sign * c, sign * d, e, f, sign * g, h, i
        swivel, confidence = fit.predict_one((x, y, z), mirrored, turn)
    else:
        (right, forward, up), (ahead, above) = model.chest, model.head_offset
        swivel = atan2(*swivel_parts((x, y, z), (x - right, y - forward - ahead, z - up - above)))
        swivel, confidence = fit.predict_one(x, y, z, swivel) if fit else (swivel, 1.0)
    if offset:
        swivel = remainder(swivel + offset.offset_one(wrist_angles, swivel), tau)
    return swivel, confidence


def population_swivel(upper_arm: float, forearm: float, side: Side = "right") -> SwivelModel:
    """A model for someone who is not yet calibrated: what ten healthy adults do, at their size.

    Args:
        upper_arm, forearm: Their lengths, in metres.
        side: "right" or "left".

    Example:
        >>> swivel = population_swivel(0.30, 0.26).predict([0, 0, 0], [0, 0.35, -0.15])
        >>> bool(-45 < np.degrees(swivel) < 0)
        True
    """
    arm = SevenJointArm(upper_arm, forearm, side=side)  # which checks all three
    sized = replace(shipped_population(), upper_arm=arm.upper_arm, forearm=arm.forearm)
    return SwivelModel(side, USUAL_HEAD, personal=sized)


def fit_swivel(
    recordings: Sequence[Landmarks] | Landmarks, method: Method = "personal"
) -> SwivelModel:
    """Fit one arm's model to the frames in which the elbow is bent 20° or more.

    Args:
        recordings: `Landmarks` of one arm, or a list of them. The hand's rotation is used where
            they have it.
        method: "personal", which starts from `population_swivel`, or Kim's "criterion" alone.

    Example:
        >>> from brachia.kinematics import SevenJointArm
        >>> angles = np.linspace([0, -0.5, 0, 1.6, 0, 0, 0], [1, -0.5, 0, 0.9, 0, 0, 0], 50)
        >>> pose, shoulder = SevenJointArm(0.30, 0.26).forward(angles), np.zeros((50, 3))
        >>> model = fit_swivel(Landmarks(np.arange(50) / 50, shoulder, pose.elbow, pose.wrist))
        >>> bool(abs(model.predict(shoulder, pose.wrist) - pose.swivel).mean() < np.radians(1))
        True
    """
    if not isinstance(method, str) or method not in ("personal", "criterion"):
        raise InputError(f"The method must be 'personal' or 'criterion', not {method!r}.")
    recordings = list(recordings) if isinstance(recordings, Iterable) else [recordings]
    if not all(isinstance(recording, Landmarks) for recording in recordings):
        raise InputError("The recordings must be landmarks. Read each with `read_landmarks`.")
    if len({recording.side for recording in recordings}) != 1:
        raise InputError("Give at least one recording, and all of the same arm.")
    side = recordings[0].side
    swivel = np.concatenate([recording.swivel for recording in recordings])
    if (usable := np.isfinite(swivel)).sum() < FEWEST_FRAMES:
        raise InputError(
            f"Only {usable.sum()} frames show the whole arm with the elbow bent 20° or more, and "
            f"the fit needs {FEWEST_FRAMES}. Record some reaching with a bent elbow."
        )
    usual = _usual_chest(recordings)
    vectors = [_from_shoulder(r.shoulder, r.wrist, r.chest, side, usual) for r in recordings]
    wrist = np.concatenate([reach for reach, _ in vectors])[usable]
    chest = np.concatenate([np.broadcast_to(to, reach.shape) for reach, to in vectors])[usable]
    head_offset = fit_head_offset(wrist, chest, swivel[usable])
    model = SwivelModel(side, head_offset, usual)
    if method == "criterion":
        return model
    return replace(model, personal=fit_person(shipped_population(), Frames.of(recordings)))


def _hand_inputs(
    batch: tuple[int, ...], wrist_angles: ArrayLike | None, hand_rotation: ArrayLike | None
) -> tuple[Array | None, Array | None]:
    angles = hand = None
    if wrist_angles is not None:
        angles = as_array(wrist_angles, (3,), "wrist_angles", gaps=True)
        if hand_rotation is None and _are_rotations(angles, batch):
            angles, hand_rotation = None, angles
        else:
            angles = as_angles(angles, (3,), "wrist_angles", gaps=True)
            batch_shape(arm=batch, wrist_angles=angles.shape[:-1])
    if hand_rotation is not None:
        hand = as_array(hand_rotation, (3, 3), "hand_rotation", gaps=True)
        batch_shape(arm=batch, hand_rotation=hand.shape[:-2])
        check_orientations("hand_rotation", hand)
    return angles, hand


def _are_rotations(fourth: Array, batch: tuple[int, ...]) -> bool:
    """By shape where that settles it. Else by value: no three wrist postures are orthonormal."""
    if fourth.shape[-2:] != (3, 3):
        return False
    if batch[-1:] not in ((), (1,), (3,)):
        return True
    matrices = fourth.reshape(-1, 3, 3)
    if not len(matrices := matrices[np.isfinite(matrices).all(axis=(1, 2))]):
        return fourth.shape[:-2] == batch
    skew = np.abs(matrices @ matrices.swapaxes(1, 2) - np.eye(3)).max(axis=(1, 2))
    return bool(np.median(skew) < 0.05)


def _from_shoulder(
    shoulder: ArrayLike,
    wrist: ArrayLike,
    chest: ArrayLike | None,
    side: Side,
    usual_chest: tuple[float, float, float],
) -> tuple[Array, Array]:
    flip, shoulder = mirror(side), as_array(shoulder, (3,), "shoulder", gaps=True)
    wrist = as_array(wrist, (3,), "wrist", gaps=True)
    batch = batch_shape(shoulder=shoulder.shape[:-1], wrist=wrist.shape[:-1])
    reach = (wrist - shoulder) * flip
    check_distance("The wrist", reach, "the shoulder", FARTHEST_ON_BODY)
    if chest is None:
        return reach, np.array(usual_chest)
    chest = as_array(chest, (3,), "chest", gaps=True)
    batch_shape(arm=batch, chest=chest.shape[:-1])
    to_chest = (chest - shoulder) * flip
    check_distance("The chest", to_chest, "the shoulder")
    return reach, np.where(np.isnan(to_chest), usual_chest, to_chest)


def _usual_chest(recordings: list[Landmarks]) -> tuple[float, float, float]:
    offsets = [(r.chest - r.shoulder) * mirror(r.side) for r in recordings if r.chest is not None]
    seen = np.concatenate([np.empty((0, 3)), *offsets])
    seen = seen[np.isfinite(seen).all(axis=1)]
    x, y, z = np.median(seen, axis=0).tolist() if len(seen) else ASSUMED_CHEST
    return x, y, z
