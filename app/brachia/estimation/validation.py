"""How well the swivel predictors do on frames that they were not fitted to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from brachia.arrays import Array
from brachia.estimation.posture_fit import Frames, circular_median
from brachia.estimation.swivel_model import SwivelModel, fit_swivel, population_swivel
from brachia.estimation.wrist_offset import WristOffset
from brachia.geometry import wrap
from brachia.motion import Landmarks

FOLDS = 4
# Neighbouring frames are near copies, so whole stretches, about a reach long, are held out.
STRETCH = 1.5  # s


def mean_error(predicted: Array | float, measured: Array) -> float:
    """Mean absolute difference, over the frames that have both."""
    return float(np.nanmean(np.abs(wrap(predicted - measured))))


@dataclass(frozen=True)
class HeldOut:
    """The recordings end to end. Each prediction comes from a fit that never saw its frame."""

    time: Array
    measured: Array
    predicted: dict[str, Array]  # by predictor, and "constant"
    part: Array  # which recording each frame is of, from 0
    wrist_angles: Array  # (frames, 3) joints 5 to 7
    references: dict[str, Array]  # what a wrist offset adds to: "personal" and "criterion"

    @property
    def errors(self) -> dict[str, float]:
        return {
            name: mean_error(swivel, self.measured)
            for name, swivel in self.predicted.items()
            if np.isfinite(swivel + self.measured).any()
        }

    def differences(self, name: str, part: int) -> Array:
        """Predicted minus measured, in those frames of one part that have both."""
        found = wrap(self.predicted[name] - self.measured)[self.part == part]
        return np.asarray(found[np.isfinite(found)])

    def by_offset(self, offset: WristOffset) -> dict[str, Array]:
        """The predictions of the two predictors that add it."""
        return {
            f"{name}+wrist": wrap(swivel + np.nan_to_num(offset.offset(self.wrist_angles, swivel)))
            for name, swivel in self.references.items()
        }

    def with_offset(self, offset: WristOffset) -> "HeldOut":
        """For one that was fitted to other movement."""
        return replace(self, predicted=self.predicted | self.by_offset(offset))


def cross_validate(recordings: Sequence[Landmarks]) -> HeldOut:
    time, part = end_to_end(recordings)
    folds, measured = in_stretches(time), np.concatenate([r.swivel for r in recordings])
    names = "personal", "population", "criterion", "constant"
    predicted = {name: np.empty(len(time)) for name in names}
    bases = {"personal": np.empty(len(time)), "criterion": predicted["criterion"]}
    for fold in range(FOLDS):
        out = folds == fold
        model = fit_swivel([r[~out[part == at]] for at, r in enumerate(recordings)])
        held = [r[out[part == at]] for at, r in enumerate(recordings)]
        predicted["personal"][out] = np.concatenate([model.predict_recording(r) for r in held])
        for name, swivel in references(model, held).items():
            bases[name][out] = swivel
        predicted["constant"][out] = circular_median(measured[~out & np.isfinite(measured)])
    others = population_swivel(*Frames.of(recordings).lengths, recordings[0].side)
    predicted["population"] = np.concatenate([others.predict_recording(r) for r in recordings])
    angles = np.concatenate([r.posture.model_angles()[:, 4:] for r in recordings])
    return HeldOut(time, measured, predicted, part, angles, bases)


def end_to_end(recordings: Sequence[Landmarks]) -> tuple[Array, Array]:
    """For each frame: its time, were they played one after another, and its recording."""
    starts = np.cumsum([0.0] + [recording.seconds for recording in recordings])
    times = [r.time - r.time[0] + start for r, start in zip(recordings, starts, strict=False)]
    return np.concatenate(times), np.repeat(np.arange(len(times)), list(map(len, times)))


def in_stretches(time: Array) -> Array:
    """Each frame's fold."""
    return np.asarray((time // min(STRETCH, time[-1] / (2 * FOLDS))).astype(int) % FOLDS)


def references(model: SwivelModel, recordings: Sequence[Landmarks]) -> dict[str, Array]:
    """The personal model's swivel and the criterion's, from the wrist's position alone."""
    return {
        name: np.concatenate([each.predict(r.shoulder, r.wrist, r.chest) for r in recordings])
        for name, each in (("personal", model), ("criterion", replace(model, personal=None)))
    }
