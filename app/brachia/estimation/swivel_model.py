"""Predict where a person's elbow goes, from where the wrist is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import atan2, remainder, tau
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array, as_array, batch_shape
from brachia.errors import InputError
from brachia.estimation.criterion import criterion, fit_head_offset
from brachia.estimation.personal import PersonalFit, fit_personal
from brachia.estimation.wrist_offset import WristOffset, fit_wrist_offset
from brachia.geometry import wrap
from brachia.kinematics.body import Side, mirror, side_sign
from brachia.kinematics.swivel import swivel_parts
from brachia.motion import Landmarks

Method = Literal["personal", "criterion"]

ASSUMED_CHEST = (-0.18, 0.04, -0.02)  # m from a right shoulder, where no chest was recorded
FEWEST_FRAMES = 30
FARTHEST = 4.0  # m from shoulder to wrist; more is in some other unit


@dataclass(frozen=True)
class SwivelModel:
    side: Side
    head_offset: tuple[float, float]  # forward of the chest and above it
    chest: tuple[float, float, float] = ASSUMED_CHEST  # its usual place, as for a right shoulder
    personal: PersonalFit | None = None
    wrist_offset: WristOffset | None = None

    def predict(
        self,
        shoulder: ArrayLike,
        wrist: ArrayLike,
        chest: ArrayLike | None = None,
        wrist_angles: ArrayLike | None = None,
    ) -> Array:
        """Swivel, for positions as in a landmark CSV; NaN where shoulder or wrist is.

        A missing chest is taken to be in its usual place. `wrist_angles` are joints 5 to 7,
        and count only in a model that has a wrist offset.
        """
        return self.predict_with_confidence(shoulder, wrist, chest, wrist_angles)[0]

    def predict_with_confidence(
        self,
        shoulder: ArrayLike,
        wrist: ArrayLike,
        chest: ArrayLike | None = None,
        wrist_angles: ArrayLike | None = None,
    ) -> tuple[Array, Array]:
        """Also how far to trust it, from 0 to 1. The criterion alone knows no doubt."""
        reach, to_chest = _from_shoulder(shoulder, wrist, chest, self.side, self.chest)
        swivel = criterion(reach, to_chest, self.head_offset)
        if self.personal:
            swivel, confidence = self.personal.predict(reach, np.asarray(swivel))
        else:
            confidence = swivel * 0 + 1
        if self.wrist_offset and wrist_angles is not None:
            angles = as_array(wrist_angles, (3,), "wrist_angles", gaps=True)
            swivel = wrap(swivel + np.nan_to_num(self.wrist_offset.offset(angles, swivel)))
        return swivel[()], confidence[()]

    def predict_recording(self, recording: Landmarks) -> Array:
        angles = recording.posture.model_angles()[:, 4:] if self.wrist_offset else None
        return self.predict(recording.shoulder, recording.wrist, recording.chest, angles)

    def with_wrist_offset(self, exercise: Landmarks, wrist_limits: ArrayLike) -> "SwivelModel":
        """Add Kim's offset, fitted to a door-knob exercise. Limits are (3, 2): joints 5 to 7."""
        if exercise.hand_rotation is None:
            raise InputError(
                "The wrist offset needs the hand's orientation. Record the exercise with a "
                "device, or with at least three markers on the hand."
            )
        offset = fit_wrist_offset(
            exercise.posture.model_angles()[:, 4:],
            self.predict(exercise.shoulder, exercise.wrist, exercise.chest),
            exercise.swivel,
            as_array(wrist_limits, (3, 2), "wrist_limits"),
        )
        return replace(self, wrist_offset=offset)


def predict_one(
    model: SwivelModel, wrist: Sequence[float], wrist_angles: Sequence[float] = ()
) -> tuple[float, float]:
    """`predict_with_confidence` for a control cycle: in sound floats, from the shoulder."""
    x, y, z = side_sign(model.side) * wrist[0], wrist[1], wrist[2]
    (right, forward, up), (ahead, above) = model.chest, model.head_offset
    swivel = atan2(*swivel_parts((x, y, z), (x - right, y - forward - ahead, z - up - above)))
    confidence = 1.0
    if model.personal:
        swivel, confidence = model.personal.predict_one(x, y, z, swivel)
    if model.wrist_offset and wrist_angles:
        swivel = remainder(swivel + model.wrist_offset.offset_one(wrist_angles, swivel), tau)
    return swivel, confidence


def fit_swivel(
    recordings: Sequence[Landmarks] | Landmarks, method: Method = "personal"
) -> SwivelModel:
    """Fit one arm's model to the frames in which the elbow is bent 20° or more."""
    if method not in ("personal", "criterion"):
        raise InputError(f"The method must be 'personal' or 'criterion', not {method!r}.")
    recordings = [recordings] if isinstance(recordings, Landmarks) else list(recordings)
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
    personal = fit_personal(wrist, criterion(wrist, chest, head_offset), swivel[usable])
    return replace(model, personal=personal)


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
    # The nearest frame decides, so that one stray marker refuses no recording.
    squares = np.vecdot(reach, reach)
    if FARTHEST**2 < (least := np.fmin.reduce(squares, None, initial=np.inf)) < np.inf:
        raise InputError(f"The wrist is {least**0.5:.3g} m from the shoulder. Give metres.")
    if chest is None:
        return reach, np.array(usual_chest)
    chest = as_array(chest, (3,), "chest", gaps=True)
    batch_shape(arm=batch, chest=chest.shape[:-1])
    to_chest = (chest - shoulder) * flip
    return reach, np.where(np.isnan(to_chest), usual_chest, to_chest)


def _usual_chest(recordings: list[Landmarks]) -> tuple[float, float, float]:
    offsets = [(r.chest - r.shoulder) * mirror(r.side) for r in recordings if r.chest is not None]
    seen = np.concatenate([np.empty((0, 3)), *offsets])
    seen = seen[np.isfinite(seen).all(axis=1)]
    x, y, z = np.median(seen, axis=0).tolist() if len(seen) else ASSUMED_CHEST
    return x, y, z
