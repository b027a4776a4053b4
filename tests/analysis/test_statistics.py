import numpy as np
import pytest
from scipy import stats

from brachia.analysis import change_between, study_table, summarise
from brachia.errors import InputError


def trials_of(energy):
    """From (subject, set, supported, repetition)."""
    return [
        (who, f"Set {n + 1}", bool(on), joules)
        for (who, n, on, _), joules in np.ndenumerate(energy)
    ]


def test_the_table_agrees_with_scipy(rng):
    energy = rng.normal(12, 1, (10, 4, 2, 5)) + rng.normal(0, 3, (10, 1, 1, 1))
    energy[:, :, 1] -= 0.5
    table = study_table(trials_of(energy))
    assert [column.name for column in table] == ["Set 1", "Set 2", "Set 3", "Set 4", "Overall"]
    means = [*energy.mean(axis=3).transpose(1, 2, 0), energy.mean(axis=(1, 3)).T]
    for column, (without, supported) in zip(table, means, strict=True):
        paired = stats.ttest_rel(without, supported)
        for summary, test in (
            (column.saving, paired),
            (column.with_support, stats.ttest_1samp(supported, 0)),
            (column.without_support, stats.ttest_1samp(without, 0)),
        ):
            assert summary.count == 10
            assert (summary.low, summary.high) == pytest.approx(tuple(test.confidence_interval()))
        assert column.p_value == pytest.approx(paired.pvalue)
        assert column.improvement == pytest.approx(100 * (1 - supported.mean() / without.mean()))


def test_one_subject_has_kims_improvement_and_no_interval():
    column, _ = study_table(
        [("a", "1", True, 8.5), ("a", "1", True, 8.56), ("a", "1", False, 10.84)]
    )
    assert column.improvement == pytest.approx(21.3, abs=0.05)
    assert np.isnan([column.saving.low, column.with_support.high, column.p_value]).all()


def test_a_missing_condition_cannot_pass_for_an_improvement():
    trials = [("a", "easy", True, 5), ("a", "easy", False, 5), ("a", "hard", False, 50)]
    easy, hard, overall = study_table(
        [*trials, ("b", "easy", False, 30), ("b", "easy", True, np.nan)]
    )
    assert (easy.without_support.count, easy.saving.count) == (2, 1)
    assert easy.improvement == overall.improvement == 0
    assert hard.with_support.count == 0
    assert np.isnan(hard.improvement)
    assert study_table([]) == []


@pytest.mark.parametrize(
    "trial", [("a", "1", "False", 8.5), ("a", "1", True, "8.5"), ("a", "1", 8.5), 8.5]
)
def test_a_trial_that_is_still_text_or_lacks_a_part_is_named(trial):
    with pytest.raises(InputError, match="Trial 1 must be"):
        study_table([("a", "1", True, 8.0), trial])


def test_change_agrees_with_welch(rng):
    earlier, later = rng.normal(1, 0.1, 6), rng.normal(1.5, 0.3, 11)
    change = change_between([*earlier, np.nan], later)
    welch = stats.ttest_ind(later, earlier, equal_var=False).confidence_interval()
    assert (change.low, change.high) == pytest.approx(tuple(welch))
    assert change.exceeds_noise


def test_noise_is_read_as_change_one_time_in_twenty(rng):
    alarms = [change_between(*rng.normal(size=(2, 8))).exceeds_noise for _ in range(1000)]
    assert np.mean(alarms) == pytest.approx(0.05, abs=0.02)


def test_too_few_repeats_show_no_change():
    assert not change_between([1], [5, 6]).exceeds_noise
    assert not change_between([1, 1], [1, 1]).exceeds_noise
    assert summarise([]).count == 0
