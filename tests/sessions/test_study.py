import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from brachia.analysis import Work
from brachia.calibration import Calibration
from brachia.errors import InputError
from brachia.estimation import fit_swivel
from brachia.exercises.exercise import make_task
from brachia.exercises.reaching import Reaching
from brachia.records.protocol import StudyProtocol
from brachia.records.store import Store
from brachia.records.studies import Studies, Study
from brachia.records.trials import Results
from brachia.results.study_data import load_study, study_data
from brachia.results.trial_analysis import ANALYSIS_VERSION
from brachia.safety.supervisor import State
from brachia.sessions import study as study_runner
from brachia.sessions.demo import DEMO
from brachia.sessions.runner import RunnerState
from brachia.sessions.study import StudyRunner
from tests.movements import reaching
from tests.scripted import scripted_workstation, tick, tick_until
from tests.workstations import ready_workstation

SHORT = StudyProtocol(("Turned line", "V shape"), repetitions=2, rest=1, block_rest=3)
NAME = "Swivel'); DROP TABLE studies; --"


@pytest.fixture(scope="module")
def calibration():
    model = fit_swivel(reaching(lambda wrist: -0.5), "criterion")
    return Calibration("right", DEMO.segments, swivel=model, predictor="criterion")


@pytest.fixture
def workstation(calibration):
    with scripted_workstation(calibration) as workstation:
        yield workstation


@pytest.fixture
def studies():
    return Studies(Store())


@pytest.fixture
def study(studies):
    return studies.save(Study(NAME, SHORT))


def test_it_follows_the_schedule_and_zeroes_before_each_block(workstation, studies, study):
    tick_until(StudyRunner(workstation, study))
    attempts, begun = studies.attempts(study), workstation.runtime.begun
    assert [attempt.slot for attempt in attempts] == SHORT.schedule(0)
    assert [order.help.mode == "swivel support" for order in begun] == [
        a.slot.supported for a in attempts
    ]
    assert {order.setup["predictor"] for order in begun} == {"criterion"}
    orders = [name for name in workstation.runtime.orders if name in ("zero", "begin")]
    assert orders == ["zero", "begin", "begin", "begin"] * 4
    assert sum(attempt.counts for attempt in attempts) == 8
    assert workstation.runtime.state is State.WATCHING  # the power is off
    assert tick(StudyRunner(workstation, study)).status is RunnerState.FINISHED


def test_the_two_conditions_look_the_same(workstation, study):
    runner, seen = StudyRunner(workstation, study), {False: [], True: []}
    while (view := tick(runner)).done < 6:
        if play := workstation.snapshot.play:
            shown = vars(play) | {
                "scene": vars(play.scene) | {"targets": play.scene.targets.describe()}
            }
            seen[runner.slot.supported].append((view.exercise, view.problem, shown))
    assert seen[False]
    assert seen[False] == seen[True]


def test_it_resumes_where_it_stopped_and_keeps_the_broken_trial(workstation, studies, study):
    runner = StudyRunner(workstation, study)
    tick_until(runner, lambda view: view.done == 4 and view.status is RunnerState.PLAYING)
    workstation.stop()
    tick_until(runner, RunnerState.HALTED)
    runner.end()
    workstation.reset()
    workstation.enable()
    tick(runner)
    workstation.runtime.orders.clear()

    later = StudyRunner(workstation, Studies(Store()).named(NAME))
    assert (later.slot.number, later.view.done, later.view.total) == (4, 4, 12)
    tick_until(later)
    assert workstation.runtime.orders.index("zero") < workstation.runtime.orders.index("begin")
    attempts = studies.attempts(study)
    assert [a.trial.status for a in attempts if a.slot.number == 4] == ["stopped", "complete"]
    bench = attempts[0].trial.bench
    assert len(studies.filled(study, workstation.subject, bench, simulated=True)) == 12
    assert not studies.filled(study, workstation.subject, bench, simulated=False)


def test_redoing_and_excluding_need_a_reason_and_overwrite_nothing(workstation, studies, study):
    runner = StudyRunner(workstation, study)
    tick_until(runner, lambda view: view.done == 3)
    _, sneezed, slipped = workstation.store.trials()
    with pytest.raises(InputError, match="reason"):
        studies.set_aside(sneezed, " ")
    studies.set_aside(sneezed, "Sneezed", redo=True)
    runner.redo(sneezed)
    studies.set_aside(slipped, "A strap slipped")
    tick_until(runner)
    assert [(a.slot.number, a.why, a.counts) for a in studies.attempts(study)[1:4]] == [
        (1, "Sneezed", False),
        (2, "A strap slipped", False),
        (1, "", True),
    ]
    assert workstation.store.trials()[1:3] == [sneezed, slipped]
    with pytest.raises(InputError, match="redone"):
        studies.set_aside(sneezed, "Again")


@pytest.mark.parametrize("trouble", ["shaking", "refuses_zero"])
def test_no_block_starts_unzeroed_unless_the_operator_says_so(workstation, study, trouble):
    setattr(workstation.runtime, trouble, True)
    runner = StudyRunner(workstation, study)
    assert "not zeroed" in tick_until(runner, RunnerState.HALTED).problem
    assert not workstation.runtime.begun
    runner.resume_unzeroed()
    tick_until(runner, RunnerState.PLAYING)
    assert workstation.runtime.begun[0].setup["study"]["zeroed"] is False


@pytest.mark.parametrize("interruption", ["pause", "skip"])
def test_a_zero_whose_answer_passed_unseen_is_asked_for_again(workstation, study, interruption):
    runner = StudyRunner(workstation, study)
    tick_until(runner, lambda _: "zero" in workstation.runtime.orders)
    getattr(runner, interruption)()
    tick(runner, 3)
    if interruption == "pause":
        runner.resume()
    tick_until(runner, RunnerState.PLAYING)
    assert workstation.runtime.begun[0].setup["study"]["zeroed"] is True


def test_a_pause_does_not_use_up_the_time_to_keep_still(workstation, study):
    workstation.runtime.shaking, runner = True, StudyRunner(workstation, study)
    tick_until(runner, lambda _: runner.zeroing)
    runner.pause()
    tick(runner, 60)
    runner.resume()
    assert tick(runner, 4).status is RunnerState.RESTING


def test_a_protocol_is_editable_until_its_first_trial(workstation, studies, study):
    study = studies.save(replace(study, protocol=replace(SHORT, predictor="criterion+wrist")))
    with pytest.raises(InputError, match="Fit it in Calibration"):
        StudyRunner(workstation, study)
    study = studies.save(replace(study, protocol=SHORT))
    tick_until(StudyRunner(workstation, study), RunnerState.PLAYING)
    with pytest.raises(InputError, match="fixed"):
        studies.save(replace(study, protocol=replace(SHORT, seed=1)))
    with pytest.raises(InputError, match="already"):
        studies.save(Study(NAME.upper(), SHORT))
    assert studies.save(replace(study, name="Pilot")) == studies.named("pilot")


def fill(store, study, joules, bench="Exoskeleton", simulated=False):
    """`joules` is (subjects, sets, 2, repetitions). Familiarisation costs absurdly much."""
    studies = Studies(store)
    for number, own in enumerate(joules):
        code = f"S{number}"
        subject = store.subject(code) or store.save_subject(replace(DEMO, code=code))
        for slot in SHORT.schedule(studies.enrol(study, subject)):
            trial = store.begin_trial(subject, None, slot.exercise, "", bench, simulated)
            studies.add_attempt(study, trial, slot)
            cell = SHORT.sets.index(slot.exercise), int(slot.supported), slot.repetition
            work = Work((1e6 if slot.repetition is None else float(own[cell]),), (0.0,))
            trial = store.end_trial(trial.id, "complete", "", 1, 0)
            store.save_results(trial, Results(ANALYSIS_VERSION, work))


def test_the_table_agrees_with_scipy_and_pools_nothing(rng, studies, study):
    store, joules = Store(), rng.uniform(5, 15, (3, 2, 2, 2))
    fill(store, study, joules)
    fill(store, study, 100 * joules[:1], simulated=True)
    fill(store, study, 100 * joules[:1], bench="Another")
    with pytest.raises(InputError, match="never pooled"):
        load_study(NAME, simulated=False)
    real = load_study(NAME, simulated=False, bench="Exoskeleton")
    studies.set_aside(store.trial(int(real.trials[1, 0, 1, 0])), "Coughed")
    joules[1, 0, 1, 0] = np.nan

    real, *others = study_data(store, study)
    assert [len(other.subjects) for other in others] == [1, 1]
    np.testing.assert_array_equal(real.energy, joules)
    means = np.nanmean(joules, axis=-1)
    for row, pairs in zip(real.table, [*means.swapaxes(0, 1), means.mean(axis=1)], strict=True):
        without, supported = pairs.T
        test = stats.ttest_rel(without, supported)
        assert (row.saving.low, row.saving.high) == pytest.approx(test.confidence_interval())
        assert row.p_value == pytest.approx(test.pvalue)
        assert row.improvement == pytest.approx(100 * (1 - supported.mean() / without.mean()))
        assert [each.with_support for each in row.subjects] == pytest.approx(supported)
    assert re.fullmatch(r"[\d.]+ \[[−\d.]+, [\d.]+\]", real.cells()[0][2])
    assert others[0].cells()[0][-1] == "–"


def test_a_study_on_the_simulated_exoskeleton_loads_as_the_docs_show(
    calibration, studies, capsys, monkeypatch
):
    def one_line(context):
        targets = make_task(context).targets
        return Reaching(replace(targets, ends=targets.ends[:1]), countdown=0.1)

    monkeypatch.setattr(study_runner, "make_task", one_line)
    protocol = StudyProtocol(("Turned line",), 1, 0, rest=0, block_rest=0, difficulty=0)
    with ready_workstation(calibration) as workstation:
        tick_until(StudyRunner(workstation, studies.save(Study("Swivel support", protocol))))
    zeros = [
        workstation.store.recording(t).setup["rig"]["zero"] for t in workstation.store.trials()
    ]
    assert all(map(any, zeros))
    assert zeros[0] != zeros[1]
    assert max(map(abs, zeros[0] + zeros[1])) < 0.41  # the wearer leans with newtons

    page = (Path(__file__).parents[2] / "docs" / "python-api.md").read_text(encoding="utf-8")
    [example] = re.findall(r"## Loading a study\n.*?```python\n(.*?)```", page, re.DOTALL)
    exec(example, names := {})
    assert (names["study"].energy > 0).all()
    assert "Overall" in capsys.readouterr().out
