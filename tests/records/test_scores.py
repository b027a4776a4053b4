from dataclasses import replace
from datetime import date, timedelta

import pytest

from brachia.errors import InputError
from brachia.records.changes.corrections import undo
from brachia.records.changes.history import history
from brachia.records.disk.folder import database_path
from brachia.records.erase import erase
from brachia.records.scales import ARAT, ASHWORTH, BOX_AND_BLOCK, FUGL_MEYER, STANDARD, Scale
from brachia.records.scores import (
    Score,
    add_score,
    bring_score_back,
    correct_score,
    known_scales,
    scores,
    set_score_aside,
)
from brachia.records.store import Store
from brachia.records.transfer.merge import merge
from brachia.records.transfer.package import pack, record_fault
from brachia.results.score_progress import score_progress
from brachia.results.trends import verdict
from brachia.sessions.demo import DEMO

DAY = date(2025, 3, 3)
PEGS = Scale("Peg time", 0, 300, "lower")
SCORE = Score(FUGL_MEYER, 24, DAY, "right")


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def subject(store):
    details = {"diagnosis": "Pontine infarct", "onset": "2025-01", "precautions": "Subluxation"}
    return store.save_subject(replace(DEMO, born="1958", **details))


def weekly(store, subject, scale, *values, part=""):
    for week, value in enumerate(values):
        add_score(
            store, subject, Score(scale, value, DAY + timedelta(7 * week), subject.side, part)
        )


def test_a_typed_score_is_checked_against_its_scale():
    good = [(FUGL_MEYER, " 66"), (ARAT, "0"), (ASHWORTH, "1 +"), (PEGS, "41,5")]
    assert [scale.read(text) for scale, text in good] == [66, 0, 1.5, 41.5]
    bad = {FUGL_MEYER: ["67", "-1", "3.5", "", "nan", "inf"], ARAT: ["58"], BOX_AND_BLOCK: ["151"]}
    for scale, texts in (bad | {ASHWORTH: ["1.5", "2+", "5"], PEGS: ["301", "x"]}).items():
        for text in texts:
            with pytest.raises(InputError, match=scale.name):
                scale.read(text)


def test_what_would_spoil_a_series_is_refused(store, subject):
    add_score(store, subject, SCORE)
    add_score(store, subject, replace(SCORE, scale=PEGS))
    for words, change in {
        "Correct it instead": {"value": 25},
        "0 to 66": {"value": 70},
        "today": {"day": date.today() + timedelta(1)},
        "muscle group": {"scale": ASHWORTH, "value": 2},
        "standard scale": {"scale": Scale("arat", 0, 100)},
        "Peg time already": {"scale": Scale("peg  time", 0, 100)},
        "in order": {"scale": Scale("Own", 30, 10)},
    }.items():
        with pytest.raises(InputError, match=words):
            add_score(store, subject, replace(SCORE, **change))
    assert len(scores(store, subject)) == 2
    assert known_scales(store) == [*STANDARD, PEGS]
    for onset in ("2025-13", "1957-12", "2999", "20250301", "last May"):
        assert "onset" in replace(subject, onset=onset).problems()
    assert "baseline_end" in replace(subject, baseline_end="2025-03").problems()


def test_a_correction_is_logged_and_can_be_undone(store, subject):
    stored = add_score(store, subject, SCORE)
    with pytest.raises(InputError, match="reason"):
        correct_score(store, replace(stored, value=42), " ")
    correct_score(store, replace(stored, value=42), "Digits swapped")
    line = history(store, subject)[0]
    assert all(words in line.what for words in ("24 of 66", "42 of 66"))
    assert [each.value for each in scores(store, subject)] == [42]
    undo(store, line.id, "It was right")
    set_score_aside(store, stored.id, "Wrong patient")
    assert not score_progress(store, subject)
    bring_score_back(store, stored.id, "Right patient")
    assert scores(store, subject) == [stored]
    assert len(history(store, subject)) == 5


def test_the_record_travels_and_is_erased_with_the_patient(store, subject, tmp_path):
    stored = add_score(store, subject, replace(SCORE, scale=PEGS))
    pack(store, subject, tmp_path / "first")
    other = Store(tmp_path / "other")
    merged = merge(other, tmp_path / "first")
    assert (merged.news, merged.subject) == ("1 score", subject)
    correct_score(other, replace(stored, value=42.5), "Misread")
    pack(other, merged.subject, tmp_path / "second")
    merge(store, tmp_path / "second")
    assert scores(store, subject) == [replace(stored, value=42.5)]

    with other.transaction() as db:
        db.execute("UPDATE scores SET value = 301")
    assert "0 to 300" in record_fault(other, merged.subject)
    erase(store, subject.code)
    left = database_path(store.folder).read_bytes()
    assert not any(words in left for words in (b"Peg time", b"Pontine", b"Subluxation"))


def test_scores_are_judged_by_their_scales_published_change(store, subject):
    weekly(store, subject, FUGL_MEYER, 24, 30)
    weekly(store, subject, ARAT, 20, 16)
    weekly(store, subject, BOX_AND_BLOCK, 10, 16)
    weekly(store, subject, ASHWORTH, 3, 1.5, part="Elbow flexors")
    weekly(store, subject, PEGS, 90, 20)
    weekly(store, subject.other_arm, BOX_AND_BLOCK, 50, 57)

    def judged(who):
        return [verdict(each) for each in score_progress(store, who)]

    found = judged(subject)
    briefs = ["≈ No clear change", "✗ Worse", "✓ Better", "? No band known", "? No band known"]
    assert [each.brief for each in found] == briefs
    assert "±6.8 (published: Huynh 2023" in found[0].sentence
    assert found[3].sentence.startswith("3 → 1+ since")
    assert judged(replace(subject, onset="2023"))[0].better
    assert [(v.brief, v.band.change) for v in judged(subject.other_arm)] == [(briefs[0], 7.8)]


def test_measuring_the_other_arm_never_changes_which_is_treated(store, subject):
    saved = store.save_subject(replace(subject.other_arm, notes="Seen"))
    assert (saved.side, saved.comparing, store.subject(DEMO.code).side) == ("right", False, "right")
