from dataclasses import replace
from datetime import date

import pytest

from brachia.calibration import Calibration, JointRange
from brachia.errors import InputError
from brachia.estimation import SwivelModel
from brachia.estimation.wrist_offset import WristOffset
from brachia.export import export
from brachia.records.protocol import Condition, StudyProtocol
from brachia.records.store import Store
from brachia.records.studies import Studies, Study
from brachia.records.trials import Results, TrialSettings
from brachia.results.trial_analysis import ANALYSIS_VERSION
from brachia.sessions.imported import store_imported
from tests.export.test_exports import table
from tests.recordings import elbow_bends
from tests.records.folders import SOMEONE


@pytest.mark.parametrize("format", ["csv", "bids"])
def test_a_study_brings_its_protocol_design_and_calibration(tmp_path, format):
    store = Store()
    subject, studies = store.save_subject(SOMEONE), Studies(store)
    offset = WristOffset((0, 0, 0), (1, 1, 1), (0.5, 0.3, 0.2), (0.6, 0.2, 0.2), 0.5)
    swivel = SwivelModel("right", (0.05, 0.3), wrist_offset=offset)
    fitted = Calibration("right", SOMEONE.segments, swivel=swivel, swivel_errors={"criterion": 0.1})
    store.save_calibration(subject, fitted.with_range(5, "passive", JointRange(0, 2)))
    conditions = Condition("Free"), Condition("Led", "guided", {"speed": 0.08})
    protocol = StudyProtocol(("V shape",), 2, conditions=conditions, distance=0.12)
    study = studies.save(Study("Pilot", protocol))
    slots = protocol.schedule(studies.enrol(study, subject))
    for slot in (slots[0], slots[5]):
        trial = store_imported(store, subject, elbow_bends()[:20], "Reach")
        settings = TrialSettings(help={"speed": "0.08"}, predictor="criterion")
        store.save_results(trial, Results(ANALYSIS_VERSION, settings=settings))
        studies.add_attempt(study, trial, slot)
    folder = export(store, store.trials(), format, tmp_path / "out").folder

    def read(name, bids):
        return table(folder / f"{name}.csv") if format == "csv" else table(folder / bids, "\t")

    def cells(rows, *keys):
        return [tuple(row[key].replace("n/a", "") for key in keys) for row in rows]

    rows = read("protocols", "sourcedata/protocols.tsv")
    found = cells(rows, "condition", "setting", "value", "unit")
    assert len(found) == len(set(found))
    assert set(found) >= {
        *(("", "sets.1", "V shape", ""), ("", "repetitions", "2", ""), ("", "rest", "5", "s")),
        *(("", "distance", "0.12", "m"), ("Free", "baseline", "true", "")),
        *(("Led", "mode", "guided", ""), ("Led", "options.speed", "0.08", "m/s")),
    }
    found = cells(read("calibrations", "sourcedata/calibrations.tsv"), "quantity", "value", "unit")
    assert len(found) == len(set(found))
    assert set(found) >= {
        ("segments.forearm", "", "m"),  # it came from the height
        ("passive.elbow.high", "114.591559", "deg"),
        ("swivel.head_offset.up", "0.3", "m"),
        ("swivel.wrist_offset.raising.pronation", "0.5", ""),
        ("swivel_errors.criterion", "5.729577951", "deg"),
    }
    keys = "study_block", "study_repetition", "study_counted", "predictor", "speed_m_per_s"
    assert cells(read("trials", "sub-P1/sub-P1_scans.tsv"), *keys) == [
        ("1", "", "false", "criterion", "0.08"),
        ("2", "2", "true", "criterion", "0.08"),
    ]


def test_age_is_by_the_birth_or_else_as_at_enrolment():
    day = date(2020, 3, 23)
    ages = {"": 40, "1958-03-23": 62, "1958-03-24": 61, "1958": 61}
    assert {born: replace(SOMEONE, born=born, age=40).age_on(day) for born in ages} == ages
    assert SOMEONE.age_on(day) is None
    for wrong in ({"age": 1958}, {"sex": "F"}, {"dominant_hand": "R"}):
        with pytest.raises(InputError, match=next(iter(wrong))):
            Store().save_subject(replace(SOMEONE, **wrong))
