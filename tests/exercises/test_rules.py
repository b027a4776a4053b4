import pickle
from collections import Counter
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest

from brachia.errors import InputError
from brachia.exercises.centre_out import CENTRE_OUT, CentreOut
from brachia.exercises.difficulty import adapted
from brachia.exercises.exercise import exercises
from brachia.exercises.reaching import Reaching
from brachia.records.plan import Plan, Step
from brachia.records.protocol import StudyProtocol
from brachia.signals.play import Phase
from tests.patients import place_targets, true_calibration

TICK = 0.01


@pytest.fixture(scope="module")
def compass():
    return place_targets(CENTRE_OUT, true_calibration())


def plays(task, hand):
    """`hand(now)` says where the palm is."""
    for now in np.arange(0, 200, TICK):
        task.step(now, SimpleNamespace(palm=hand(now)))
        yield now, task.play(now)
        if task.phase is Phase.DONE:
            return


def test_centre_out_shows_each_target_once_a_round_after_an_unforeseeable_wait(compass):
    task = pickle.loads(pickle.dumps(CentreOut(compass, rounds=2, seed=1)))
    shown, waits, since = [], [], 0
    for (_, before), (now, play) in pairwise(plays(task, lambda _: task.goal)):
        if play.phase in (Phase.HOME, Phase.COUNTDOWN):
            assert (play.scene.goal, play.scene.touched) == (0, frozenset())
            assert not play.message.isdigit()
        if play.phase is Phase.COUNTDOWN is not before.phase:
            since = now
        if play.phase is Phase.OUT is not before.phase:
            shown.append(play.scene.goal)
            waits.append(now - since)
    assert sorted(shown[:8]) == sorted(shown[8:]) == list(range(1, 9))
    assert shown[:8] != shown[8:]
    assert 1.25 <= min(waits) < max(waits) - 0.2 < 1.56
    assert (play.phase, play.progress, play.outcomes) == (Phase.DONE, 1, (True,) * 32)


def test_a_false_start_gets_no_cue(compass):
    fidget = plays(CentreOut(compass), lambda now: compass.centre + 0.05 * (now % 1.6 > 1.5))
    assert {play.phase for _, play in fidget} == {Phase.HOME, Phase.COUNTDOWN}


def test_a_hand_that_never_leaves_the_centre_misses_every_outward_leg():
    targets = place_targets("V shape", true_calibration())
    *_, (_, play) = plays(Reaching(targets, patience=6), lambda _: targets.centre)
    assert (play.outcomes, play.reached, play.missed) == ((False, True) * 2, 2, 2)


@pytest.mark.parametrize("wanted", [0.6, 0.8, 0.9])
@pytest.mark.parametrize("tries", [2, 15])
def test_difficulty_holds_the_success_rate(rng, wanted, tries):
    difficulty, rates = 0.9, []
    for _ in range(3000 // tries):
        successes = rng.binomial(tries, 1 / (1 + np.exp(12 * (difficulty - 0.55))))
        difficulty = adapted(difficulty, successes, tries, wanted)
        rates.append(successes / tries)
    assert np.mean(rates[10:]) == pytest.approx(wanted, abs=0.02)


def blocks(protocol, place):
    return list(dict.fromkeys((s.exercise, s.supported) for s in protocol.schedule(place)))


def test_kims_protocol_is_forty_trials_after_familiarisation():
    slots = StudyProtocol().schedule(3)
    counted = Counter((s.exercise, s.supported) for s in slots if s.repetition is not None)
    assert list(counted.values()) == [5] * 8
    assert [s.repetition for s in slots[:7]] == [None, 0, 1, 2, 3, 4, None]
    assert [s.number for s in slots] == list(range(48))


@pytest.mark.parametrize("count", range(1, 7))
def test_a_cycle_of_subjects_balances_position_succession_and_condition(count):
    protocol = StudyProtocol(list(exercises().plugins)[:count], seed=count)
    orders = [blocks(protocol, place) for place in range(protocol.cycle)]
    positions = Counter(pair for order in orders for pair in enumerate(order))
    follows = Counter((a[0], b[0]) for order in orders for a, b in pairwise(order[::2]))
    assert (len(positions), len(set(positions.values()))) == ((2 * count) ** 2, 1)
    assert len(follows) == count * (count - 1)
    assert len(set(follows.values())) <= 1
    for one, other in zip(orders[::2], orders[1::2], strict=True):
        assert not set(one[::2]) & set(other[::2])  # each pair already balances the conditions


def test_the_seed_alone_decides_the_order():
    orders = [tuple(blocks(StudyProtocol(seed=seed), 0)) for seed in (*range(8), 0)]
    assert orders[0] == orders[-1]
    assert len(set(orders)) > 4


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Step("V shape", sets=0), "sets must"),
        (lambda: Step("V shape", rest=float("nan")), "rest must"),
        (lambda: Step("V shape", speed=1), "guided speed"),
        (lambda: Plan("Mine", ()), "Add an exercise"),
        (lambda: Plan(" ", (Step("V shape"),)), "a name"),
        (lambda: Plan("Mine", (Step("V shape"),), 80), "success rate"),
        (lambda: StudyProtocol(("V shape", "V shape")), "listed once"),
        (lambda: StudyProtocol(predictor="guess"), "criterion"),
    ],
)
def test_plans_and_protocols_are_checked(make, message):
    with pytest.raises(InputError, match=message):
        make()
