"""Posture cues and mirror therapy, on real recordings and on the motion-capture bench."""

from types import SimpleNamespace

import numpy as np
import pytest

from brachia.analysis.compensation import Excess
from brachia.calibration import Calibration
from brachia.errors import InputError
from brachia.motion import read_landmarks
from brachia.plugins.roles import Role
from brachia.records.dose import Dose
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions
from brachia.results.dose import by_exercise, session_summary
from brachia.results.progress import reach_progress
from brachia.results.samples.captured import captured_landmarks
from brachia.results.samples.compensation import compensation
from brachia.results.trial_analysis import analysed
from brachia.runtime.assembly import BenchChoice
from brachia.runtime.posture_coach import SHOULDER_DOWN, SIT_BACK, PostureCoach
from brachia.sessions.demo import DEMO
from brachia.sessions.therapy import SessionRunner
from brachia.signals.capabilities import Capability
from brachia.signals.coaching import USUAL_COACHING, Coaching
from brachia.signals.cues import Reach
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Phase, Play
from tests.workstations import reaching, ready_workstation

MIRROR = Coaching(mirror=True)


def capture(**settings):
    choice = BenchChoice({"lsl": {"dropouts": 0, "publisher": "kinect"} | settings})
    return ready_workstation(choice=choice, enabled=False)


def cued(time, values, threshold):
    excess = Excess(threshold)
    return any(map(excess.lasts, time.tolist(), values.tolist()))


def test_healthy_people_are_rarely_cued(data):
    leaning, hiking, files = [], [], sorted((data / "reaching").glob("*.csv"))
    for file in files:
        body = read_landmarks(file)
        lean, hike = compensation(body).T
        assert np.isfinite(lean).mean() > 0.5
        leaning += [file.stem] * cued(body.time, lean, USUAL_COACHING.lean)
        hiking += [file.stem] * cued(body.time, hike, USUAL_COACHING.hike)
    print(f"Of {len(files)} recordings, cued for leaning: {leaning}; for hiking: {hiking}")
    assert len(files) > 100
    assert len({*leaning, *hiking}) <= 0.05 * len(files)


def test_a_cued_movement_earns_half_and_the_score_never_falls():
    task = SimpleNamespace(leg=0, phase=Phase.OUT, score=0)
    task.play = lambda now: Play(task.phase, "", score=task.score)
    coach, scores, cues = PostureCoach(task, USUAL_COACHING), [], []
    # Each leg lasts 3 s and earns 4: upright, a stray 0.2 s, leaning, hiking, and out of sight.
    postures = [((0.04, 0.02), 30), ((0.2, 0), 2), ((0.06, 0), 8), ((0, 0.04), 8), (None, 30)]
    for leg, (posture, tenths) in enumerate(postures):
        for tenth in range(30):
            if tenth == 29:
                task.leg, task.score = leg + 1, task.score + 4
            now = 3 * leg + tenth / 10
            coach.step(now, SimpleNamespace(compensation=posture if tenth < tenths else (0, 0)))
            scores.append(coach.scored(task.play(now)).score)
            cues.append(coach.cue)
    assert scores[29::30] == [4, 8, 10, 12, 16]
    assert scores == sorted(scores)
    assert cues[15::30] == ["", "", SIT_BACK, SHOULDER_DOWN, ""]
    assert coach.legs == [2, 3]


@pytest.mark.parametrize(
    ("habit", "target", "cue"),
    [
        (1, (0, 0.52, -0.1), ""),
        (3, (0, 0.52, -0.1), SIT_BACK),
        (7, (0.1, 0.35, 0.25), SHOULDER_DOWN),
    ],
)
def test_a_simulated_patient_who_compensates_is_cued(habit, target, cue):
    with capture(compensation=habit) as workstation:
        task = reaching(workstation)
        task.coaching, task.phase = USUAL_COACHING, Phase.OUT
        workstation.start(task)
        workstation.cue(Reach(np.array(target)))
        cues = set()
        for _ in range(100):
            workstation.poll()
            cues.add(workstation.snapshot.posture_cue)
    assert cues == {"", cue}


def test_mirror_therapy_draws_the_good_arm_and_counts_nothing_for_the_treated_one():
    step = Step("Horizontal line", 1, 1, 0, coaching=MIRROR)
    with capture() as workstation:
        runner, store = SessionRunner(workstation, Plan("Mirror", (step,))), workstation.store
        runner.skip_rest()
        while not ((play := workstation.snapshot.play) and play.outcomes):
            assert workstation.snapshot.time < 20
            runner.tick(workstation.poll())
        runner.end()
        while workstation.trial or not workstation.snapshot.palm:
            runner.tick(workstation.poll())
        assert workstation.runtime.loop.bench.links[0].driver.side == "right"
    subject, [played] = workstation.subject, runner.session.sets
    trial, recording = analysed(store, played.trial), store.recording(played.trial)
    assert play.outcomes == (True,)
    seen, drawn = recording.streams[Role.BODY_POINTS], captured_landmarks(recording, "right")
    assert seen["shoulder_x"].mean() < seen["chest_x"].mean() - 0.1  # the left arm played
    assert drawn.shoulder[:, 0].mean() > drawn.chest[:, 0].mean() + 0.1
    assert "Mirror therapy: the other arm made" in trial.results.problem
    summary = session_summary(store, subject, runner.session)
    assert (summary.dose, summary.week.dose, summary.session.side) == (Dose(), Dose(), "right")
    assert [each.name for each in by_exercise(summary.session)] == ["Horizontal line (mirror)"]
    assert reach_progress(store, subject) == reach_progress(store, subject.with_arm("left")) == []
    sessions, source = Sessions(store), (True, trial.bench)
    assert sessions.last_difficulty(subject, step.trial_name, *source) > 0.5
    assert sessions.last_difficulty(subject, step.exercise, *source) is None
    assert played.tally.score > 0
    assert sessions.standing(subject, step.exercise, *source).stars == 0


def test_what_cannot_be_coached_is_refused_or_left_plain():
    fit = Calibration("right", DEMO.segments), SafetyLimits()
    assert Step("Free movement", coaching=Coaching(tempo=60)).task(*fit).coaching is None
    with pytest.raises(InputError, match="measures the treated arm"):
        Plan("Test", (Step("Centre-out", coaching=MIRROR),)).check(SafetyLimits())
    assert "needs motion capture" in MIRROR.refusal({Capability.HAND})
    for wrong in ({"lean": 50}, {"hike": float("nan")}, {"tempo": 0}):
        with pytest.raises(InputError, match="must be"):
            Coaching(**wrong)
