"""A study of any conditions, each set against the first."""

import csv
import json
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from brachia.errors import DeviceError, InputError
from brachia.export.catalogue import Catalogue
from brachia.records.protocol import KIMS, Condition, StudyProtocol
from brachia.records.store import Store
from brachia.records.studies import Studies, Study
from brachia.records.trials import Arrivals, TrialSettings
from brachia.results.comparison import compare
from brachia.results.study_results import save_study_table, study_results
from brachia.sessions.demo import DEMO
from brachia.sessions.study import StudyRunner
from brachia.studies import load_study
from tests.clinic import add_study, add_trial
from tests.scripted import scripted_workstation, tick, tick_until
from tests.workstations import handle_bench, ready_workstation

FREE = Condition("Free")
HALF = Condition("Half", "force feedback", {"lightness": 50})
FULL = Condition("Full", "force feedback")
LED = Condition("Led", "guided", {"speed": 0.05})
NEEDED = Condition("As needed", "assist as needed")
# The orders that the first release gave its first subjects. A capital is with support.
RELEASED = ["AabBcC", "CcaABb", "bBAacC", "CcBbaA", "bBcCAa", "aACcBb", "aABbCc", "cCAabB"]


@pytest.fixture
def store():
    return Store()


def saved(store, *conditions, **design):
    protocol = StudyProtocol(("V shape",), 1, 0, rest=0, block_rest=0, conditions=conditions)
    return Studies(store).save(Study("Pilot", replace(protocol, **design)))


def stored_as(store, protocol):
    with store.transaction() as db:
        db.execute("INSERT INTO studies (name, protocol) VALUES ('Old', ?)", [json.dumps(protocol)])
    return Studies(store).named("Old")


def test_a_study_stored_without_conditions_keeps_its_schedule(store):
    old = {"sets": ["A", "B", "C"], "repetitions": 1, "familiarisation": 0, "seed": 7}
    protocol = stored_as(store, old).protocol
    assert (protocol.conditions, protocol.cycle) == (KIMS, 12)
    assert [
        "".join(s.exercise if s.condition else s.exercise.lower() for s in protocol.schedule(place))
        for place in range(8)
    ] == RELEASED


@pytest.mark.parametrize("sets", [1, 3, 4])
@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_conditions_are_balanced_in_position_and_succession(sets, count):
    conditions = [FREE, HALF, FULL, LED, NEEDED][:count]
    protocol = StudyProtocol(tuple("ABCD"[:sets]), 1, 0, seed=count, conditions=conditions)
    orders = [protocol.schedule(place) for place in range(protocol.cycle)]
    places = Counter((s.number, s.exercise, s.condition) for order in orders for s in order)
    assert (len(places), len(set(places.values()))) == ((sets * count) ** 2, 1)
    group = orders[: count * (1 + count % 2)]  # as many subjects as the square has rows
    for name in protocol.sets:
        played = [[s.condition for s in order if s.exercise == name] for order in group]
        follows = Counter(pair for order in played for pair in pairwise(order))
        assert (len(follows), len(set(follows.values()))) == (count * (count - 1), 1)


@pytest.mark.parametrize(
    ("conditions", "words"),
    [
        ([FREE], "two conditions or more"),
        ([FREE, replace(FULL, label=" free")], "its own label"),
        ([FREE, FULL, Condition("Again", FULL.mode, {"lightness": 100})], "same help"),
        ([FREE, Condition("Typo", "force feedbak")], "Condition “Typo”.*force feedback"),
        ([FREE, Condition("Much", FULL.mode, {"lightness": 300})], "Condition “Much”"),
    ],
)
def test_conditions_that_compare_nothing_are_refused(store, conditions, words):
    with pytest.raises(InputError, match=words):
        saved(store, *conditions)
    assert not Studies(store).all()


def test_a_study_whose_controller_is_gone_still_loads_but_does_not_start(store):
    study = stored_as(store, {"conditions": [{"label": "Free"}, {"label": "Lab", "mode": "curl"}]})
    with scripted_workstation() as workstation, pytest.raises(InputError, match=r"“Lab”.*curl"):
        StudyRunner(workstation, study)
    assert not Studies(store).subjects(study)


def test_each_condition_gets_its_own_help_and_the_same_screen(store):
    study = saved(store, FREE, HALF, FULL, LED)
    with scripted_workstation() as workstation:  # which has no swivel model fitted
        runner, seen = StudyRunner(workstation, study), [[], [], [], []]
        while (view := tick(runner)).exercise:
            assert not view.problem
            if play := workstation.snapshot.play:
                scene = vars(play.scene) | {"targets": play.scene.targets.describe()}
                seen[runner.slot.condition].append(vars(play) | {"scene": scene})
        begun = {order.setup["study"]["label"]: order for order in workstation.runtime.begun}
    assert seen[0]
    assert seen == [seen[0]] * 4
    assert {label: order.help.mode for label, order in begun.items()} == {
        each.label: each.mode for each in (FREE, HALF, FULL, LED)
    }
    assert [begun[name].setup["options"]["lightness"] for name in ("Half", "Full")] == [50, 100]
    assert begun["Led"].help.speed == 0.05


def test_a_speed_over_the_limit_is_refused_before_the_first_trial(store):
    study = saved(store, FREE, LED)
    with scripted_workstation() as workstation:
        workstation.limits = workstation.limits.model_copy(update={"guided_speed": 0.04})
        with pytest.raises(InputError, match=r"“Led”.*safety limit"):
            StudyRunner(workstation, study)


def test_a_handle_starts_the_studies_that_fit_it(store):
    with ready_workstation(choice=handle_bench()) as workstation:
        study = saved(store, FREE, NEEDED, FULL)
        with pytest.raises(DeviceError, match=r"“Full”.*This bench cannot"):
            StudyRunner(workstation, study)
        assert not Studies(store).subjects(study)
        fitting = replace(study.protocol, conditions=(FREE, NEEDED))
        runner = StudyRunner(workstation, Studies(store).save(replace(study, protocol=fitting)))
        runner.skip_rest()
        tick_until(runner, lambda _: workstation.snapshot.play)


def test_every_condition_is_set_against_the_first(store, rng, tmp_path):
    sets, joules = ("V shape", "Turned line"), rng.uniform(5, 15, (4, 2, 3, 2))

    def energy(place, slot):
        return float(joules[place, sets.index(slot.exercise), slot.condition, slot.repetition])

    design = {"sets": sets, "repetitions": 2, "familiarisation": 0}
    study = add_study(store, "Pilot", energy, 4, conditions=(FREE, HALF, FULL), **design)
    attempts = Studies(store).attempts(study)
    for each in attempts:
        own = {"lightness": str(each.slot.condition)} if each.slot.condition else {}
        changes = {
            "settings": TrialSettings(help=own),
            "arrivals": Arrivals(each.slot.condition, 4),
        }
        store.save_results(each.trial, replace(each.trial.results, **changes))
    data = load_study("Pilot")
    np.testing.assert_array_equal(data.energy, joules)
    assert (data.conditions, list(data.tables)) == (("Free", "Half", "Full"), ["Half", "Full"])
    assert data.table == data.tables["Half"]

    save_study_table(tmp_path / "table.csv", data)
    rows = list(csv.DictReader((tmp_path / "table.csv").read_text().splitlines()))
    assert len(rows) == 6
    least = min(rows[:4], key=lambda row: float(row["p_value"]))  # of two sets in two conditions
    assert float(least["p_holm"]) == pytest.approx(min(1, 4 * float(least["p_value"])))
    means = joules.mean(axis=(1, 3))
    for condition, row in enumerate(rows[-2:], 1):
        assert (row["baseline"], row["condition"]) == ("Free", data.conditions[condition])
        test = stats.ttest_rel(means[:, 0], means[:, condition])
        assert float(row["p_value"]) == pytest.approx(test.pvalue)
        assert float(row["t"]) == pytest.approx(test.statistic)
        assert int(row["degrees_of_freedom"]) == test.df
        assert float(row["saving_low_j"]) == pytest.approx(test.confidence_interval().low)
        assert int(row["with_support_reaches_missed"]) == 16 * condition

    full = next(each.trial for each in attempts if each.slot.condition == 2)
    exported = Catalogue(store, False).trial_row(full, None, "")
    assert (exported["study_condition"], exported["study_baseline"]) == ("Full", "Free")


def test_the_pool_with_the_baseline_is_the_one_that_counts(store):
    design = {"sets": ["V shape"], "repetitions": 1, "familiarisation": 0}
    conditions = FREE, HALF, FULL, LED
    study = add_study(store, "Pilot", lambda *_: 5.0, 1, conditions=conditions, **design)
    for each in Studies(store).attempts(study):
        course = (4, 800 if each.slot.condition in (0, 2) else 500)
        store.save_results(each.trial, replace(each.trial.results, course=course))
    [results] = study_results(store, study)
    assert np.isfinite(results.data.energy).ravel().tolist() == [True, False, True, False]
    assert [each.why[:18] for each in results.left_out] == ["The course differs"] * 2


def test_outside_a_study_any_help_is_set_against_transparent(store):
    subject = store.save_subject(DEMO)
    for mode, joules in (("force feedback", 4), ("transparent", 10), ("swivel support", 9)):
        add_trial(store, subject, "V shape", mode, joules)
    odd = add_trial(store, subject, "V shape", "guided", 2)
    store.save_results(odd, replace(odd.results, course=(4, 500)))
    assert [(row.mode, row.cells()[-1]) for row in compare(store.trials())] == [
        ("force feedback", "60.0 %"),
        ("swivel support", "10.0 %"),
        ("guided", "–"),
    ]
