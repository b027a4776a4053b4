"""Calibrations that were begun and not saved, so that closing Brachia loses none."""

from brachia.calibration import Calibration
from brachia.records.store import CALIBRATION, Store
from brachia.records.subjects import Subject


def kept_draft(store: Store, subject: Subject) -> Calibration | None:
    """Of the arm that is being treated."""
    content = store.setting(f"draft/{subject.id}", {}).get(subject.side)
    return CALIBRATION.validate_json(content) if content else None


def keep_draft(store: Store, subject: Subject, calibration: Calibration | None) -> None:
    """None forgets it. A draft is never used for anything until it is saved."""
    key = f"draft/{subject.id}"
    content = calibration and CALIBRATION.dump_json(calibration).decode()
    drafts = store.setting(key, {})
    if drafts.get(subject.side) != content:
        store.save_setting(key, drafts | {subject.side: content})
