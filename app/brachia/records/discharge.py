"""End a course of therapy, or take a subject back."""

from dataclasses import replace
from datetime import date

from brachia.errors import InputError
from brachia.records.caseload import caseload
from brachia.records.dates import typed_day
from brachia.records.store import Store
from brachia.records.subjects import Subject


def discharge(store: Store, subject: Subject, day: str, summary: str) -> Subject:
    """It archives them. Calling it again corrects the ISO `day` or the summary."""
    day, today = typed_day(day).isoformat(), date.today().isoformat()
    entry = next((each for each in caseload(store) if each.subject.id == subject.id), None)
    if entry is None:
        raise InputError(f"{subject.code} is no longer in the record.")
    if day != entry.subject.discharged and day < entry.last_visit <= today:
        raise InputError(
            f"The last visit was on {entry.last_visit}. Give that day, or a later one."
        )
    return store.save_subject(
        replace(entry.subject, discharged=day, summary=summary, archived=True)
    )


def readmit(store: Store, subject: Subject) -> Subject:
    """The log keeps the date, and the summary is there to start the next from."""
    return store.save_subject(replace(subject, discharged="", archived=False))
