"""Pair a trial with a marker file of the same movement."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from brachia.analysis.alignment import align
from brachia.errors import InputError
from brachia.kinematics.body import Side
from brachia.motion import read_markers
from brachia.records.pairings import Pairing, save_pairing
from brachia.records.store import Store
from brachia.records.trials import Trial
from brachia.results.samples.replay import trial_landmarks
from brachia.sessions.importing import Conversion, Recipe, convert, provenance

MARGIN = 1.0  # s of the file that are kept on either side of the trial
AS_IT_IS = Recipe()


def pair(store: Store, trial: Trial, path: Path, recipe: Recipe = AS_IT_IS) -> Pairing:
    """Read, align and store it. A refusal leaves the trial's earlier pairing as it was."""
    own = trial_landmarks(store.recording(trial))
    made = _converted(path, recipe, own.side)
    try:
        if made.landmarks is None:
            mend = " To choose its markers, save a mapping in Import." * bool(made.mapping)
            raise InputError(made.problem + mend)
        marks, alignment = align(own, made.landmarks)
    except InputError as error:
        raise InputError(f"{path.name} was not paired with trial {trial.id}. {error}") from error
    during = (marks.time > own.time[0] - MARGIN) & (marks.time < own.time[-1] + MARGIN)
    pairing = Pairing(marks[during], alignment, provenance(made))
    save_pairing(store, trial, pairing)
    return pairing


def _converted(path: Path, recipe: Recipe, side: Side) -> Conversion:
    """The trial's arm if the file has it, and else the one that it has."""
    read = cache(read_markers)
    made = convert(path, replace(recipe, side=side), read)
    if made.landmarks is None and (other := convert(path, recipe, read)).landmarks is not None:
        return other
    return made
