"""Keep a small data folder of today's format, which every later version must open whole.

Run: python -m tests.records.keep_format, once for each new format. Never make an old one again.
"""

import json
import shutil
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from brachia.analysis.alignment import Alignment
from brachia.calibration import Calibration, JointRange
from brachia.estimation import fit_swivel
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import TargetSet
from brachia.records.changes.corrections import set_aside
from brachia.records.changes.history import history
from brachia.records.database import MIGRATIONS
from brachia.records.pairings import Pairing, save_pairing, stored_pairing
from brachia.records.plan import first_plan
from brachia.records.protocol import StudyProtocol
from brachia.records.scales import FUGL_MEYER
from brachia.records.scores import Score, add_score, scores
from brachia.records.sessions import Sessions, Tally
from brachia.records.studies import Studies, Study
from brachia.results.trial_analysis import analysed
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from brachia.sessions.unattended import await_trial
from tests import movements
from tests.workstations import handle_bench, ready_workstation

FORMATS = Path(__file__).parent / "formats"


def short_trial(workstation, mode):
    centre = np.array(workstation.runtime.loop.arm.palm)
    targets = TargetSet("V shape", centre, centre[None] + 0.02, 0.015, per_line=1)
    task = Reaching(targets, countdown=0, patience=0.5)
    workstation.start(task, mode)
    return analysed(workstation.store, await_trial(workstation))


def fill(folder):
    movement = movements.reaching(lambda wrist: -0.4 - wrist[:, 2], "left", seconds=2)
    calibration = Calibration("left", DEMO.segments, swivel=fit_swivel(movement), simulated=True)
    calibration = calibration.with_range(5, "passive", JointRange(0.1, 2.4))
    with ready_workstation(calibration, choice=handle_bench(), folder=folder) as workstation:
        trial, sessions = short_trial(workstation, "transparent"), Sessions(workstation.store)
        workstation.store.who = "Therapist 1"
        sessions.save_plan(first_plan())
        number = sessions.begin(workstation.subject, first_plan())
        sessions.save_set(number, trial, 0.5, 0.6, Tally(2, 1, 1, 1))
        sessions.annotate(number, "Élan, 肘", 2, None)
        sessions.end(number)
    with ready_workstation(calibration, folder=folder) as workstation:
        store, studies = workstation.store, Studies(workstation.store)
        store.who = "Therapist 1"
        study = studies.save(Study("Pilot", StudyProtocol(("V shape",), 1, 0)))
        slot = next(
            s
            for s in study.protocol.schedule(studies.enrol(study, workstation.subject))
            if s.supported
        )
        studies.add_attempt(study, short_trial(workstation, "swivel support"), slot)
        subject = store.save_subject(replace(workstation.subject, born="1958", archived=True))
        analysed(store, store_imported(store, subject, movement, "Wandering"))
        correct_and_score(store, subject, movement)
        workstation.save_choice(handle_bench())
        workstation.save_limits(workstation.limits.model_copy(update={"force": 30.0}))
    return store


def correct_and_score(store, subject, movement):
    details = {"sex": "female", "diagnosis": "Stroke", "onset": "2025-01", "language": "de"}
    subject = store.save_subject(replace(subject, **details), "From the referral")
    add_score(store, subject, Score(FUGL_MEYER, 24, date(2025, 3, 1), "left", simulated=True))
    stray = store_imported(store, subject, movement[:100], "Wandering")
    set_aside(store, "trial", [stray.id], "Another patient's")
    alignment = Alignment(0.0, 1.0, 0.0, 0.002, 1.0, False)
    save_pairing(store, store.trial(1), Pairing(movement[:20], alignment, {"file": "a.c3d"}))


def facts(store, version):
    """What a user would miss, in terms that do not depend on how it is stored."""
    return _first_facts(store) | (_second_facts(store) if version >= 2 else {})


def _second_facts(store):
    subjects, trials = store.subjects(archived=True), store.trials(aside=True)
    pairings = filter(None, (stored_pairing(store, trial) for trial in trials))
    return {
        "details": [[s.uid, s.label, s.sex, s.diagnosis, s.onset, s.language] for s in subjects],
        "scores": [[e.scale.name, e.value, str(e.day)] for s in subjects for e in scores(store, s)],
        "history": [[e.made, e.who, e.what, e.why] for s in subjects for e in history(store, s)],
        "set aside": [[trial.uid, trial.aside] for trial in trials],
        "references": [[len(each.landmarks), each.alignment.misfit] for each in pairings],
    }


def _first_facts(store):
    sessions, studies, subjects = Sessions(store), Studies(store), store.subjects(archived=True)
    trials = [store.trial(trial.id) for trial in store.trials()]
    return {
        "subjects": [[s.code, s.side, s.born, s.archived, s.segments.forearm] for s in subjects],
        "calibrations": [
            [c.made, c.calibration.ranges("passive").round(6).tolist(), _predicted(c.calibration)]
            for subject in subjects
            for c in store.calibrations(subject)
        ],
        "trials": [
            [t.id, t.subject, t.started, t.task, t.mode, t.status, t.simulated] for t in trials
        ],
        "samples": [
            {
                name: [len(s), round(float(s.values[:, :6].sum()), 6)]
                for name, s in store.recording(t).streams.items()
            }
            for t in trials
        ],
        "plans": [[plan.name, len(plan.steps)] for plan in sessions.plans()],
        "sessions": [
            [e.notes, e.pain, e.effort, e.score] for s in subjects for e in sessions.of(s)
        ],
        "studies": [
            [s.name, [a.trial.id for a in studies.attempts(s) if a.counts]] for s in studies.all()
        ],
    }


def _predicted(calibration):
    return round(float(calibration.swivel_model().predict([0, 0, 0], [0, 0.35, -0.1])), 6)


def main():
    kept = FORMATS / str(len(MIGRATIONS))
    if kept.exists():
        return f"{kept} is kept already."
    with TemporaryDirectory() as scratch:
        store = fill(scratch)
        shutil.copytree(store.folder, kept / "data", ignore=shutil.ignore_patterns("*.lock"))
        (kept / "facts.json").write_text(json.dumps(facts(store, len(MIGRATIONS))) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
