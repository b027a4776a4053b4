"""Which trials to export."""

import json
from collections.abc import Sequence

from brachia.errors import InputError
from brachia.records.store import Store
from brachia.records.studies import Studies
from brachia.records.trials import Trial

AMONG = "IN (SELECT value FROM json_each(?))"  # one parameter, however many are chosen


def choose_trials(
    store: Store, ids: Sequence[int] = (), subjects: Sequence[str] = (), studies: Sequence[str] = ()
) -> list[Trial]:
    """Those that meet every choice given: of any of these subjects, in any of these studies."""
    named = store.trials_where(f"trials.id {AMONG}", json.dumps(list(ids)), aside=True)
    if aside := [trial.id for trial in named if trial.aside]:
        raise InputError(f"Trial {aside[0]} is set aside. Bring it back first, or leave it out.")
    known = {trial.id for trial in named}
    if unknown := [number for number in ids if number not in known]:
        raise InputError(f"There is no finished trial {unknown[0]}. `brachia trials` lists them.")
    chosen = {
        f"trials.id {AMONG}": list(ids),
        f"subject_id {AMONG}": [store.known_subject(code).id for code in subjects],
        f"trials.id IN (SELECT trial_id FROM study_trials WHERE study_id {AMONG})": [
            Studies(store).named(name).id for name in studies
        ],
    }
    given = {condition: json.dumps(values) for condition, values in chosen.items() if values}
    return store.trials_where(" AND ".join(given) or "1", *given.values())
