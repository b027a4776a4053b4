"""Calibrations and text that were begun and not saved, so that closing Brachia loses none."""

from typing import Any

from brachia.calibration import Calibration
from brachia.records.store import CALIBRATION, Store
from brachia.records.subjects import Subject


def kept_typing(store: Store, subject_id: int, place: str) -> dict[str, Any]:
    """By field, what was typed in one form and not saved. A new subject's id is 0."""
    return dict(store.setting(f"typed/{subject_id}", {}).get(place, {}))


def keep_typing(store: Store, subject_id: int, place: str, typed: dict[str, Any]) -> None:
    """An empty `typed` forgets it."""
    key = f"typed/{subject_id}"
    places = store.setting(key, {})
    if places.get(place, {}) != typed:
        store.save_setting(key, {k: v for k, v in (places | {place: typed}).items() if v})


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
