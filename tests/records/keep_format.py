"""Keep a small data folder of today's format, which every later version must open whole.

Run: python -m tests.records.keep_format, once for each new format. Never make an old one again.
"""

import json
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from brachia.calibration import Calibration, JointRange
from brachia.control.guidance import Mode
from brachia.estimation import fit_swivel
from brachia.game.plan import first_plan
from brachia.game.protocol import StudyProtocol
from brachia.game.reaching import Reaching
from brachia.game.targets import TargetSet
from brachia.records.database import MIGRATIONS
from brachia.records.sessions import Sessions, Tally
from brachia.records.studies import Studies, Study
from brachia.station.demo import DEMO
from brachia.station.imported import store_imported
from brachia.station.results.trial_analysis import analysed
from brachia.station.unattended import await_trial
from tests import movements
from tests.benches import handle_bench, ready_station

FORMATS = Path(__file__).parent / "formats"


def short_trial(station, mode):
    centre = station.bench.loop.arm.palm
    targets = TargetSet("V shape", centre, centre[None] + 0.02, 0.015, per_line=1)
    task = Reaching(targets, countdown=0, patience=0.5)
    station.start(task, mode, notes={"targets": targets.describe()})
    return analysed(station.store, await_trial(station))


def fill(folder):
    movement = movements.reaching(lambda wrist: -0.4 - wrist[:, 2], "left", seconds=2)
    calibration = Calibration("left", DEMO.segments, swivel=fit_swivel(movement), simulated=True)
    calibration = calibration.with_range(5, "passive", JointRange(0.1, 2.4))
    with ready_station(calibration, choice=handle_bench(), folder=folder) as station:
        trial, sessions = short_trial(station, Mode.TRANSPARENT), Sessions(station.store)
        sessions.save_plan(first_plan())
        number = sessions.begin(station.subject, first_plan())
        sessions.save_set(number, trial, 0.5, 0.6, Tally(2, 1, 1, 1))
        sessions.annotate(number, "Élan, 肘", 2, None)
        sessions.end(number)
    with ready_station(calibration, folder=folder) as station:
        store, studies = station.store, Studies(station.store)
        study = studies.save(Study("Pilot", StudyProtocol(("V shape",), 1, 0)))
        slot = next(
            s for s in study.protocol.schedule(studies.enrol(study, station.subject)) if s.supported
        )
        studies.add_attempt(study, short_trial(station, Mode.SWIVEL), slot)
        subject = store.save_subject(replace(station.subject, born="1958", archived=True))
        analysed(store, store_imported(store, subject, movement, "Wandering"))
        station.save_choice(handle_bench())
        station.save_limits(station.limits.model_copy(update={"force": 30.0}))
    return store


def facts(store):
    """What a user would miss, in terms that do not depend on how it is stored."""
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
        (kept / "facts.json").write_text(json.dumps(facts(store)) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
