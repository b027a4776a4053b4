"""Which references a stored trial has, its comparison with one, and what to know in reading it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import degrees

import numpy as np

from brachia.errors import StorageError
from brachia.records.pairings import Pairing, stored_pairing
from brachia.records.store import Store
from brachia.records.trials import Trial
from brachia.results.reference import (
    PartError,
    ReferenceComparison,
    compare_with_reference,
    has_truth,
)
from brachia.results.samples.mihelj_angles import TWO_SENSORS

TRUTH = "the simulator’s truth"
CLOSE = 0.005  # m RMS; few repetitions of a reach are as alike
NO_REFERENCE = "This trial has no reference. Pair it with a marker file of the same movement."


@dataclass(frozen=True, eq=False)
class ReferenceCheck:
    trial: Trial
    sources: dict[bool, str]  # their names, by whether each is the truth
    paired: bool
    remarks: str
    against_truth: bool = False
    comparison: ReferenceComparison | None = None
    errors: Sequence[PartError] = ()

    @property
    def title(self) -> str:
        """For a figure, so without the file's name, which may name the person."""
        return f"Trial {self.trial.id} against {TRUTH if self.against_truth else 'markers'}"


def check_trial(
    store: Store, trial: Trial, truth: bool = False, variant: str = TWO_SENSORS
) -> ReferenceCheck:
    """Against its marker file, unless it has none or the `truth` is asked for."""
    recording = store.recording(trial)
    try:
        pairing, damage = stored_pairing(store, trial), ""
    except StorageError as error:
        pairing, damage = None, f"{error} "
    sources = {False: str(pairing.provenance["file"])} if pairing else {}
    sources |= {True: TRUTH} if has_truth(recording) else {}
    check = ReferenceCheck(trial, sources, bool(pairing or damage), damage or NO_REFERENCE)
    if not sources:
        return check
    pairing = None if truth and True in sources else pairing
    found = compare_with_reference(recording, pairing, variant)
    remarks = damage + " ".join(filter(None, [*_remarks(found, pairing), recording.damage]))
    return replace(
        check, remarks=remarks, against_truth=not pairing, comparison=found, errors=found.errors()
    )


def _remarks(found: ReferenceComparison, pairing: Pairing | None) -> Iterator[str]:
    if found.simulated:
        yield "SIMULATED."
    if pairing is None:
        yield "The reference is the simulated person's own arm, which the control loop never sees."
    else:
        fit = pairing.alignment
        yield (
            f"The file starts at {fit.start:.2f} s of the trial, its clock runs "
            f"{100 * abs(1 / fit.pace - 1):.2f} % {'slow' if fit.pace > 1 else 'fast'}, and its "
            f"axes are turned {degrees(fit.turn):.0f}°. Over {fit.seconds:.1f} s the wrists agree "
            f"to {1000 * fit.misfit:.1f} mm RMS."
        ).replace("at -", "at −")
        if fit.misfit > CLOSE:
            yield "⚠ Another repetition can fit as well as that. Check that it is the right file."
        if fit.by_elbow:
            yield (
                "⚠ The wrist kept to one line through the shoulder, so the elbow settled the "
                "axes, and a constant error of swivel is hidden."
            )
        if np.isnan(found.reference.angles[:, 4:7]).all():
            yield "The last three angles need markers on the hand and both styloids."
    if np.isnan(found.own.angles).all():
        yield "This bench sees only the hand, so it has no angles to compare."
    elif len(found.methods) == 1:
        yield "Mihelj's method needs a handle and accelerometers. These are the trial's angles."
