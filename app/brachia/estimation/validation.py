"""How well the swivel predictors do on frames that they were not fitted to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from brachia.arrays import Array
from brachia.estimation.posture_fit import Frames, circular_median
from brachia.estimation.swivel_model import fit_swivel, population_swivel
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
    predicted: dict[str, Array]  # "personal", "population", "criterion" and "constant"

    @property
    def errors(self) -> dict[str, float]:
        return {name: mean_error(swivel, self.measured) for name, swivel in self.predicted.items()}


def cross_validate(recordings: Sequence[Landmarks]) -> HeldOut:
    starts = np.cumsum([0.0] + [recording.seconds for recording in recordings])
    times = [r.time - r.time[0] + start for r, start in zip(recordings, starts, strict=False)]
    stretch = min(STRETCH, starts[-1] / (2 * FOLDS))
    folds = [(time // stretch).astype(int) % FOLDS for time in times]
    measured, every_fold = np.concatenate([r.swivel for r in recordings]), np.concatenate(folds)
    names = "personal", "population", "criterion", "constant"
    predicted = {name: np.empty(len(measured)) for name in names}
    for fold in range(FOLDS):
        model = fit_swivel([r[which != fold] for r, which in zip(recordings, folds, strict=True)])
        held = [r[which == fold] for r, which in zip(recordings, folds, strict=True)]
        out = every_fold == fold
        for name, each in (("personal", model), ("criterion", replace(model, personal=None))):
            predicted[name][out] = np.concatenate([each.predict_recording(r) for r in held])
        predicted["constant"][out] = circular_median(measured[~out & np.isfinite(measured)])
    others = population_swivel(*Frames.of(recordings).lengths, recordings[0].side)
    predicted["population"] = np.concatenate([others.predict_recording(r) for r in recordings])
    return HeldOut(np.concatenate(times), measured, predicted)
