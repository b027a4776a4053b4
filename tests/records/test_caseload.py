from dataclasses import replace
from datetime import date, timedelta

import pytest

from brachia.errors import InputError
from brachia.kinematics import Segments
from brachia.records.caseload import caseload, in_order
from brachia.records.changes.corrections import set_aside
from brachia.records.changes.history import history
from brachia.records.changes.lengths import carry_lengths, use_entered_lengths
from brachia.records.discharge import discharge, readmit
from brachia.records.drafts import keep_draft, keep_typing, kept_draft, kept_typing
from brachia.records.erase import erase
from brachia.records.store import Store
from brachia.results import progress
from brachia.sessions.demo import DEMO
from tests.clinic import add_calibration, add_session, week

TALL = replace(DEMO, code="P1", height=1.75, segments=Segments.from_height(1.75), notes="")


@pytest.fixture
def store():
    return Store()


def test_the_caseload_counts_sorts_and_searches(store):
    ten = store.save_subject(replace(TALL, code="P10", name="Zoë Full", born="1958-03-24"))
    two = store.save_subject(replace(TALL, code="p2", therapist="Named", notes="Frozen shoulder"))
    store.save_subject(replace(TALL, code="P1", name="Other Name", born="1961", archived=True))
    for number, store.who in enumerate(["Earlier", "Later", "Mistaken"]):
        last = add_session(store, ten, number)
    set_aside(store, "session", [last.id], "The wrong patient")
    add_calibration(store, two, week(5), {})
    entries = caseload(store)
    assert [(e.code, e.last_visit, e.sessions, e.therapist) for e in in_order(entries, "code")] == [
        ("P1", "", 0, ""),
        ("p2", "2025-04-07", 0, "Named"),
        ("P10", "2025-03-10", 2, "Later"),
    ]
    for column, descending, codes in (
        ("last_visit", False, "P10 p2 P1"),
        ("last_visit", True, "p2 P10 P1"),
        ("sessions", True, "P10 P1 p2"),
        ("therapist", False, "P10 p2 P1"),
    ):
        assert [each.code for each in in_order(entries, column, descending)] == codes.split()
    for search, codes in (
        *(("full, zoe", "P10"), ("1961", "P1"), ("p1 1958", "P10"), ("shoul", "p2")),
        *(("later", "P10"), ("archived", "P1"), ("oulder", ""), ("(%", "")),
    ):
        assert [each.code for each in entries if each.matches(search)] == codes.split()


def test_a_discharge_is_checked_and_every_edit_is_logged(store):
    subject, store.who = store.save_subject(TALL), "Therapist"
    add_session(store, subject, 1)
    for day in ("soon", "2025-03-09", str(date.today() + timedelta(1))):
        with pytest.raises(InputError):
            discharge(store, subject, day, "Dresses alone")
    subject = discharge(store, subject, "2025-03-10", "Dresses alone")
    assert (store.subject("P1").status, store.subjects()) == ("discharged", [])
    subject = store.save_subject(readmit(store, subject))  # which changes nothing more
    store.save_subject(replace(subject, height=1.57, side="left"), "Misread")
    assert [(each.who, each.what, each.why) for each in history(store, subject)][:2] == [
        (
            "Therapist",
            "Arm treated changed from “right” to “left”. Height changed from 175 to 157 cm.",
            "Misread",
        ),
        ("Therapist", "Brought back. Discharge date “2025-03-10” removed.", ""),
    ]


def test_corrected_lengths_replace_entered_ones_and_show_as_no_change(store, monkeypatch):
    monkeypatch.setattr(progress, "_volumes", lambda active, _: {"active": active[0].upper_arm})
    subject = store.save_subject(TALL)
    measured = replace(subject, segments=replace(subject.segments, forearm=0.27))
    for number, low in enumerate((70, 30)):
        add_calibration(store, measured, week(number), {"elbow": (low, 130)})
    keep_draft(store, subject, store.latest_calibration(subject).calibration)
    subject = store.save_subject(replace(subject, height=1.57, segments=Segments.from_height(1.57)))
    assert carry_lengths(store, subject, TALL.segments)
    saved = store.latest_calibration(subject)
    assert saved.calibration.segments == replace(subject.segments, forearm=0.27)
    assert kept_draft(store, subject) == saved.calibration
    assert (saved.made[:10], len(store.calibrations(subject))) == ("2025-03-10", 2)
    [volumes] = progress.workspace_progress(store, subject)
    assert [day.values for day in volumes.days] == [(0.186 * 1.57,)] * 2
    use_entered_lengths(store, subject)
    assert store.latest_calibration(subject).calibration.segments == subject.segments


def test_unsaved_typing_goes_with_an_erased_subject(store):
    subject = store.save_subject(TALL)
    keep_typing(store, subject.id, "details", {"notes": "Private"})
    assert kept_typing(Store(), subject.id, "details") == {"notes": "Private"}
    erase(store, "P1")
    assert not kept_typing(Store(), subject.id, "details")
