from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from brachia.analysis import change_between, study_table, summarise
from brachia.analysis.statistics import corrected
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
        assert (column.t, column.degrees_of_freedom) == pytest.approx((paired.statistic, paired.df))
        assert column.saving.deviation == pytest.approx(stats.tstd(without - supported))
        assert column.effect_size == pytest.approx(1 / stats.variation(without - supported, ddof=1))
        assert column.improvement_low < column.improvement < column.improvement_high
        for end in (column.improvement_low, column.improvement_high):  # each is just rejected
            test = stats.ttest_rel(without * (1 - end / 100), supported)
            assert test.pvalue == pytest.approx(0.05)
        assert column.improvement == pytest.approx(100 * (1 - supported.mean() / without.mean()))


def test_holms_correction_spans_sets_and_conditions_as_a_closed_bonferroni_test(rng):
    energy = rng.normal(12, 1, (3, 6, 3, 2, 1))
    energy[..., 1, :] -= 1
    energy[2, 1:, 2] = np.nan  # one subject makes no test
    tables = corrected([study_table(trials_of(each)) for each in energy])
    sets = [row for table in tables for row in table[:-1]]
    assert np.isnan(sets.pop().p_corrected)
    for family in (sets, [table[-1] for table in tables]):
        p = [row.p_value for row in family]
        groups = [group for n in range(len(p)) for group in combinations(p, n + 1)]
        closed = [min(1, max(len(g) * min(g) for g in groups if own in g)) for own in p]
        assert [row.p_corrected for row in family] == pytest.approx(closed)


def test_a_percentage_of_a_baseline_that_may_be_zero_has_no_interval():
    column, _ = study_table(trials_of(np.array([[1, 0.5], [9, 8]]).reshape(2, 1, 2, 1)))
    assert column.improvement == pytest.approx(15)
    assert np.isnan([column.improvement_low, column.improvement_high]).all()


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
