"""Fit the wrist offset to turns of the hand at one place or several, and test it on others."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.estimation.posture_fit import Frames, circular_median
from brachia.estimation.swivel_model import SwivelModel, population_swivel
from brachia.estimation.validation import HeldOut, end_to_end, in_stretches, references
from brachia.estimation.wrist_offset import WristOffset, fit_wrist_offset, wrist_angles_of
from brachia.motion import Landmarks

WINDOW, DRIFT = 0.5, 0.05  # s either way, in which a wrist that stays put moves fewer metres
SHORTEST, LONGEST_BREAK = 2.5, 0.5  # s, of a stay at one position and of a pause within it


@dataclass(frozen=True)
class DoorKnobFit:
    offset: WristOffset  # from every position
    held_out: HeldOut  # whose parts are the positions
    by_position: tuple[WristOffset | None, ...]  # from each alone; None if it turned too little


def fit_door_knob(
    model: SwivelModel, recordings: Sequence[Landmarks], limits: Array
) -> DoorKnobFit:
    """`limits` is (3, 2), for joints 5 to 7.

    Each position is predicted from the others. A single one is split into stretches instead.
    """
    model = replace(model, wrist_offset=None)
    stays = [stay for recording in recordings for stay in hand_positions(recording)]
    angles = np.concatenate([wrist_angles_of(stay) for stay in stays])
    time, position = end_to_end(stays)
    measured, bases = np.concatenate([stay.swivel for stay in stays]), references(model, stays)

    def fit(frames: Array) -> WristOffset:
        columns = angles[frames], bases["personal"][frames], measured[frames]
        return fit_wrist_offset(*columns, limits, position[frames])

    def fit_if_turned(frames: Array) -> WristOffset | None:
        try:
            return fit(frames)
        except InputError:  # a part may lack a turn that the whole has; it then gets no figure
            return None

    offset = fit(np.ones(len(time), bool))
    others = population_swivel(*Frames.of(stays).lengths, model.side)
    predicted = {
        name: np.concatenate([each.predict_recording(stay) for stay in stays])
        for name, each in (("personal", model), ("population", others))
    }
    predicted["criterion"] = bases["criterion"]
    held_out, several = HeldOut(time, measured, predicted, position, angles, bases), len(stays) > 1
    folds = position if several else in_stretches(time)
    for fold in np.unique(folds):
        out = folds == fold
        found = held_out.by_offset(part) if (part := fit_if_turned(~out)) else {}
        seen = measured[~out & np.isfinite(measured)]
        if several and len(seen):  # at a single place, a constant would have seen the answer
            found["constant"] = np.full(len(time), circular_median(seen))
        for name, swivel in found.items():
            predicted.setdefault(name, np.full(len(time), np.nan))[out] = swivel[out]
    alone = tuple(fit_if_turned(position == each) for each in range(len(stays)))
    return DoorKnobFit(offset, held_out, alone)


def hand_positions(recording: Landmarks) -> list[Landmarks]:
    """The spells in which the wrist stays put. A recording that is mostly travel is kept whole."""
    seen = recording[recording.complete]
    if len(seen) < 2:
        return [recording]
    time, wrist = seen.time, seen.wrist - seen.shoulder
    # Frames may be missing between positions, and a window must not look across those.
    spell = np.cumsum(np.diff(time, prepend=time[0]) > LONGEST_BREAK)
    first, last = np.searchsorted(spell, spell), np.searchsorted(spell, spell, "right") - 1
    before, after = (
        np.clip(np.searchsorted(time, time + lag), first, last) for lag in (-WINDOW, WINDOW)
    )
    still = np.flatnonzero(np.linalg.norm(wrist[after] - wrist[before], axis=1) < DRIFT)
    runs = np.split(still, np.flatnonzero(np.diff(time[still]) > LONGEST_BREAK) + 1)
    stays = [seen[run] for run in runs if len(run) and np.ptp(time[run]) >= SHORTEST]
    return stays if 3 * sum(map(len, stays)) > len(seen) else [recording]
