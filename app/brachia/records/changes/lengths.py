"""Carry a corrected length from a subject's details into the calibrations that trials use."""

from dataclasses import replace

from brachia.calibration import Calibration
from brachia.kinematics import Segments
from brachia.kinematics.body import SIDES
from brachia.records.changes.corrections import replace_calibration
from brachia.records.drafts import keep_draft, kept_draft
from brachia.records.store import Store
from brachia.records.subjects import Subject

SAME = 0.00051  # m: lengths are typed in whole millimetres


def unlike(used: Segments, entered: Segments) -> dict[str, float]:
    """By name, those of `used` that are not as entered."""
    return {k: v for k, v in vars(used).items() if abs(v - getattr(entered, k)) > SAME}


def corrected(calibration: Calibration, old: Segments, new: Segments) -> Calibration:
    """Lengths that were `old`'s become `new`'s. Any other was measured, and stays."""
    changed = unlike(new, old)
    for name in unlike(calibration.segments, old):
        changed.pop(name, None)
    if not changed:
        return calibration
    return replace(calibration, segments=replace(calibration.segments, **changed), coverage=None)


def carry_lengths(store: Store, subject: Subject, old: Segments, why: str = "") -> bool:
    """Into each arm's latest calibration and draft. Whether the treated arm's was replaced.

    Trials that are recorded already keep the lengths that they were played with.
    """
    replaced = {side: _carry(store, replace(subject, side=side), old, why) for side in SIDES}
    return replaced[subject.side]


def use_entered_lengths(store: Store, subject: Subject) -> None:
    """For the treated arm, even in place of measured ones."""
    if saved := store.latest_calibration(subject):
        _carry(store, subject, saved.calibration.segments, "")


def _carry(store: Store, subject: Subject, old: Segments, why: str) -> bool:
    if draft := kept_draft(store, subject):
        keep_draft(store, subject, corrected(draft, old, subject.segments))
    if (saved := store.latest_calibration(subject)) is None:
        return False
    if (right := corrected(saved.calibration, old, subject.segments)) is saved.calibration:
        return False
    reason = f"Its lengths now follow the subject’s details. {why}"
    replace_calibration(store, saved.id, store.save_calibration(subject, right).id, reason)
    return True
