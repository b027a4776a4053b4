"""Seeded sequences of a clinic's slips and corrections, against a plain model of the record."""

import random
from contextlib import nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from itertools import count
from unittest.mock import patch

import numpy as np
import pytest

from brachia.errors import InputError, StorageError
from brachia.records.changes import corrections as fix
from brachia.records.changes.history import history
from brachia.records.erase import erase
from brachia.records.recorder import Recorder
from brachia.records.store import Store
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.merge import merge
from brachia.records.transfer.package import pack
from brachia.records.transfer.restore import restore
from brachia.results.progress import range_progress, reach_progress
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from tests.clinic import add_calibration
from tests.recordings import elbow_bends
from tests.records.folders import contents

CODES = ("P1", "P-1", "p1", "Ö1", "ö1", "李", "王")
FIRST_DAY, STEPS = date(2025, 3, 1), 45


@dataclass
class Patient:
    code: str
    label: str
    side: str = "right"
    lines: int = 0  # of history, at least


@dataclass
class Entry:
    """A trial, or a calibration of the elbow."""

    owner: str
    side: str
    day: date
    value: float  # seconds of each movement, or degrees of arc
    aside: bool = False


@dataclass
class Model:
    patients: dict = field(default_factory=dict)  # by name
    entries: dict = field(default_factory=dict)  # by kind and number
    recordings: dict = field(default_factory=dict)  # bytes, by trial
    labels: set = field(default_factory=set)  # ever given
    undoable: list = field(default_factory=list)  # whose history, and the entries before

    def counting(self, kind, name):
        found = (each for (of, _), each in self.entries.items() if of == kind and not each.aside)
        return [e for e in found if (e.owner, e.side) == (name, self.patients[name].side)]


class Clinic:
    def __init__(self, seed, scratch):
        self.draw, self.scratch, self.numbers = random.Random(seed), scratch, count(1)
        self.store, self.model, self.saved = Store(), Model(), None

    def subject(self, name):
        return self.store.known_subject(self.model.patients[name].code)

    def someone(self):
        return self.draw.choice(list(self.model.patients))

    def taken(self, code, by_other_than=None):
        others = (p for name, p in self.model.patients.items() if name != by_other_than)
        return code.casefold() in {each.code.casefold() for each in others}

    def admit(self):
        code, name = self.draw.choice(CODES), f"Private{next(self.numbers)}name"
        with refused(self.taken(code)):
            label = self.store.save_subject(replace(DEMO, code=code, name=name)).label
            assert label.lower() not in self.model.labels
            self.model.labels.add(label.lower())
            self.model.patients[name] = Patient(code, label)

    def edit(self):
        name = self.someone()
        patient, code = self.model.patients[name], self.draw.choice(CODES)
        side = self.draw.choice(["right", "right", "left"])
        with refused(self.taken(code, name)):
            self.store.save_subject(replace(self.subject(name), code=code, side=side))
            patient.lines += (code, side) != (patient.code, patient.side)
            patient.code, patient.side = code, side

    def calibrate(self):
        name, number = self.someone(), next(self.numbers)
        subject, day = self.subject(name), FIRST_DAY + timedelta(number // 3)
        add_calibration(self.store, subject, noon(day), {"elbow": (0, 40 + number)})
        saved = max(each.id for each in self.store.calibrations(subject))
        self.model.entries["calibration", saved] = Entry(name, subject.side, day, 40 + number)

    def take_in(self):
        name, seconds = self.someone(), 0.7 + 0.01 * next(self.numbers)
        subject, day = self.subject(name), self.some_day()
        movement = elbow_bends(seconds, side=subject.side)
        trial = store_imported(self.store, subject, movement, "Bends", recorded=noon(day))
        self.model.entries["trial", trial.id] = Entry(name, subject.side, day, seconds)
        self.model.recordings[trial.id] = self.store.recording_path(trial.id).read_bytes()

    def fail_to_take_in(self):
        full = patch.object(Recorder, "add", side_effect=[*[None] * 50, StorageError("Full.")])
        with full, pytest.raises(StorageError):
            store_imported(self.store, self.subject(self.someone()), elbow_bends(), "Bends")

    def some_day(self):
        return FIRST_DAY + timedelta(self.draw.randrange(5))

    def correct(self):
        if not self.model.entries:
            return
        (kind, number), entry = self.draw.choice(list(self.model.entries.items()))
        before, owner = deepcopy(entry), entry.owner
        to, day = self.someone(), self.some_day()
        how = self.draw.choice(["aside", "move", "redate"]) if kind == "trial" else "aside"
        with refused(how == "move" and to == owner):
            if how == "move":
                fix.move(self.store, kind, [number], self.subject(to), f"It is not {owner}")
                entry.owner = to
            elif how == "redate":
                fix.redate(self.store, kind, [number], day, "The clock was wrong")
                entry.day = day
            else:
                turn = fix.bring_back if entry.aside else fix.set_aside
                turn(self.store, kind, [number], f"{owner} asked")
                entry.aside = not entry.aside
            self.model.undoable.append(((kind, number), before))
            self.model.patients[owner].lines += kind == "calibration"  # a moved trial's may go

    def undo(self):
        if self.model.undoable:
            key, before = self.model.undoable.pop()
            lines = history(self.store, self.subject(before.owner))
            fix.undo(self.store, next(each.id for each in lines if each.undoable), "A slip")
            self.model.entries[key] = before

    def erase(self):
        name, model = self.someone(), self.model
        assert erase(self.store, model.patients.pop(name).code).complete
        model.entries = {key: each for key, each in model.entries.items() if each.owner != name}
        model.undoable = []
        left = contents(self.store.folder)
        assert not [path for path, content in left.items() if name.encode() in content]

    def back_up(self):
        back_up(self.store, self.scratch / "all.zip", replace=bool(self.model.patients))
        self.saved = deepcopy(self.model)

    def restore(self):
        if self.saved:
            restore(self.store.folder, self.scratch / "all.zip")
            self.store, self.model = Store(), deepcopy(self.saved)

    def hand_over(self):
        """There, there again, and back: the record is the same in both places."""
        name, folder = self.someone(), self.scratch / f"away{next(self.numbers)}"
        away, package = Store(folder), folder.with_suffix(".zip")
        pack(self.store, self.subject(name), package)
        arrived = merge(away, package).subject
        assert not merge(away, package).news
        self.check_figures(away, arrived, name)
        pack(away, arrived, package, replace=True)
        merge(self.store, package)

    def check(self):
        store, model = self.store, self.model
        stored = {s.name: (s.code, s.label, s.side) for s in store.subjects()}
        assert stored == {name: (p.code, p.label, p.side) for name, p in model.patients.items()}
        trials = {n: each for (kind, n), each in model.entries.items() if kind == "trial"}
        assert {
            t.id: (t.subject, t.started[:10], bool(t.aside)) for t in store.trials(aside=True)
        } == {n: (model.patients[e.owner].code, str(e.day), e.aside) for n, e in trials.items()}
        files = {path: path.read_bytes() for path in store.recording_path(1).parent.glob("*.mcap")}
        assert files == {store.recording_path(n): model.recordings[n] for n in trials}
        for name, patient in model.patients.items():
            assert len(history(store, self.subject(name))) >= patient.lines
            self.check_figures(store, self.subject(name), name)

    def check_figures(self, store, subject, name):
        calibrations = self.model.counting("calibration", name)
        arcs = [
            (day.date, round(np.degrees(value)))
            for series in range_progress(store, subject)
            for day in series.days
            for value in day.values
        ]
        assert sorted(arcs) == sorted((each.day, each.value) for each in calibrations)
        in_use = store.latest_calibration(subject)
        assert (in_use and in_use.made[:10]) == (str(calibrations[-1].day) if arcs else None)
        reaches = [
            (day.date, value)
            for series in reach_progress(store, subject)
            if series.key == "max_speed"
            for day in series.days
            for value in day.values
        ]
        # Least jerk peaks at 1.875 times the mean speed, and the elbow bends and straightens.
        arc = np.radians(60) * DEMO.segments.forearm  # of the wrist
        wanted = sorted(
            2 * [(e.day, 1.875 * arc / e.value) for e in self.model.counting("trial", name)]
        )
        assert sorted(reaches) == [(day, pytest.approx(top, rel=0.02)) for day, top in wanted]


WEIGHTS = {
    **{Clinic.admit: 3, Clinic.edit: 2, Clinic.calibrate: 3, Clinic.take_in: 4},
    **{Clinic.fail_to_take_in: 1, Clinic.correct: 7, Clinic.undo: 3, Clinic.erase: 1},
    **{Clinic.back_up: 1, Clinic.restore: 1, Clinic.hand_over: 1},
}


def noon(day):
    return datetime.combine(day, time(12)).astimezone()


def refused(expected):
    return pytest.raises(InputError) if expected else nullcontext()


@pytest.mark.parametrize("seed", range(4))
def test_the_record_and_its_figures_follow_any_sequence_of_actions(seed, tmp_path):
    clinic = Clinic(seed, tmp_path)
    for action in clinic.draw.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS):
        if not clinic.model.patients:
            clinic.admit()
        print(action.__name__)  # the sequence so far, for a failure's report
        action(clinic)
        clinic.check()
