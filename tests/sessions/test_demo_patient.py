from dataclasses import replace

import pytest

from brachia.records.changes.queries import queries
from brachia.records.scores import scores
from brachia.records.store import Store
from brachia.results.trial_analysis import analyse
from brachia.sessions.demo_patient import course, demo_patient
from brachia.sessions.demo_patient.ability import AT_FIRST


def test_it_goes_on_after_a_cancel_and_its_recordings_give_back_its_deficits(monkeypatch):
    def cancel(done, total):
        if done == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(course, "COURSE", course.COURSE[:1])
    store = Store()
    namesake = store.save_subject(replace(course.PATIENT, notes="A real person"))
    with pytest.raises(KeyboardInterrupt):
        demo_patient(store, cancel)
    subject = demo_patient(store)
    assert demo_patient(store, cancel) == subject != namesake
    assert not store.trials(namesake)
    assert not queries(store, subject)

    trials, arms = store.trials(subject), [s.calibration for s in store.calibrations(subject)]
    assert (len(trials), len({each.task for each in trials}), len(arms)) == (6, 6, 2)
    assert all(each.simulated for each in (*trials, *arms, *scores(store, subject)))
    found = {}
    for trial in trials:
        again = analyse(store.recording(trial))
        assert (again.problem, again.repeats) == ("", trial.results.repeats)
        found |= again.repeats[0].values if again.repeats else {}
    assert found["elbow_stiffness"] == pytest.approx(AT_FIRST.stiffness, rel=0.1)
    assert found["elbow_damping"] == pytest.approx(AT_FIRST.damping, rel=0.15)
    assert found["trunk_displacement"] == pytest.approx(AT_FIRST.lean, rel=0.1)
    assert found["answers"] == 8  # a quick start was once taken for the answer's end
    assert found["work_area"] < found["supported_work_area"]
