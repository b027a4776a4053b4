"""Run a therapist's plan, set by set, adapting the difficulty between sets."""

from functools import partial
from random import Random

import numpy as np

from brachia.benches.bench import benches
from brachia.calibration import Calibration
from brachia.errors import InputError
from brachia.exercises.difficulty import USUAL, adapted, check_difficulty
from brachia.exercises.exercise import exercises
from brachia.exercises.games.game import Game
from brachia.exercises.games.standing import Standing
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Session, Sessions, Tally, check_ratings
from brachia.records.trials import Trial
from brachia.results.trial_reaches import AIDED
from brachia.runtime.snapshot import TRACE
from brachia.sessions.readiness import step_refusal
from brachia.sessions.runner import Runner
from brachia.sessions.workstation import Events, Workstation
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Phase, Play
from brachia.signals.surface import Surface

HELP = [TRACE.index(f"help_{axis}") for axis in "xyz"]
PHASE, LEG = TRACE.index("phase"), TRACE.index("leg")


def prepare_session(
    plan: Plan, calibration: Calibration, limits: SafetyLimits, surface: Surface | None = None
) -> None:
    """Fit the targets, which is slow the first time. A window does this off its own thread."""
    plan.check(limits)
    for step in plan.steps:
        step.task(calibration, limits, surface=surface)


class SessionRunner(Runner):
    """A plan that cannot be played is refused before anything is stored.

    `success_rate` may be changed as it runs; None stops the adapting. High pain pauses it until
    `go_on` or `end`, and keeps the difficulty from rising. A `seed` makes its games repeatable.
    """

    def __init__(self, workstation: Workstation, plan: Plan, seed: int | None = None) -> None:
        super().__init__(workstation)
        self._random = Random(seed)
        plan.check(workstation.limits)
        for step in plan.steps:
            self._check(step)
        self.plan, self.success_rate = plan, plan.success_rate
        self._sets = [index for index, step in enumerate(plan.steps) for _ in range(step.sets)]
        self._done = self._rounds_done = 0
        self._aided: set[int] = set()  # legs of the running trial
        self._played_at, self._overridden = USUAL, False
        self._sessions, self._write = Sessions(workstation.store), workstation.store.queue.write
        self._left_off = {
            (exercise, bench, simulated): self._sessions.last_difficulty(
                self.subject, exercise, simulated, bench
            )
            for exercise in {step.trial_name for step in plan.steps}
            for bench in {each.title for each in benches().plugins.values()}
            for simulated in (False, True)
        }
        self.standings: dict[tuple[str, str, bool], Standing] = {
            (exercise, bench, simulated): self._sessions.standing(
                self.subject, exercise, simulated, bench
            )
            for exercise, bench, simulated in self._left_off
        }
        self._current = plan.steps[0]  # the last, once all are done
        self._levels: dict[tuple[str, bool], float] = {}  # of that step, by bench and `simulated`
        self._played: dict[tuple[str, str, bool], float] = {}  # latest difficulties, keyed likewise
        self.pain: int | None = None
        self._accepted_pain: int | None = None  # the high rating at which the therapist went on
        self._hurt_before = self._sessions.last_high_pain(self.subject) is not None
        self._number = self._sessions.begin(self.subject, plan)

    @property
    def session(self) -> Session:
        """As it is stored now. It waits for the disk."""
        return self._sessions.session(self._number)

    @property
    def step(self) -> Step | None:
        """Being played, or next."""
        return self.plan.steps[self._sets[self._done]] if self._done < len(self._sets) else None

    @property
    def difficulty(self) -> float:
        """Of the current exercise on this bench. Set it to override, from the next set on."""
        return self._level(self.workstation.source)

    @difficulty.setter
    def difficulty(self, difficulty: float) -> None:
        self._levels[self.workstation.source] = check_difficulty(difficulty)
        self._overridden = True

    @property
    def holds_difficulty(self) -> bool:
        """While pain is high, or was when it was last rated."""
        return self._hurt_before if self.pain is None else self.plan.is_high(self.pain)

    @property
    def asks_to_go_on(self) -> bool:
        """Whether the therapist has yet to answer a high pain."""
        unanswered = self.plan.is_high(self.pain) and self.pain != self._accepted_pain
        return unanswered and not (self._ending or self._finished)

    def go_on(self) -> None:
        """In spite of the pain. It is asked again if the pain gets worse."""
        if self.asks_to_go_on:
            self._accepted_pain = self.pain
        self.resume()

    def resume(self) -> None:
        if self.asks_to_go_on:
            raise InputError(f"Pain is {self.pain} of 10. First say whether to go on.")
        super().resume()

    def annotate(self, notes: str, pain: int | None = None, effort: int | None = None) -> None:
        """A pain at which the session went on stays its rating, even if it then eases."""
        check_ratings(pain, effort)
        if self._accepted_pain is not None:
            pain = max(pain or 0, self._accepted_pain)
        self.rate_pain(pain)
        number = self._number
        self._write(
            ("notes", number), partial(self._sessions.annotate, number, notes, pain, effort)
        )

    def rate_pain(self, pain: int | None) -> None:
        """Act on a rating, or on a correction of it, without storing it."""
        if pain == self.pain:
            return
        self.pain = pain
        if self._accepted_pain is not None and (pain or 0) < self._accepted_pain:
            self._accepted_pain = pain if self.plan.is_high(pain) else None
        self._levels = {source: self._held(level, source) for source, level in self._levels.items()}
        if self.asks_to_go_on:
            self.pause()

    def _check(self, step: Step) -> None:
        workstation = self.workstation
        step.task(workstation.calibration, workstation.limits, surface=workstation.surface)
        if refusal := step_refusal(workstation, step):
            raise InputError(refusal)

    def _position(self) -> tuple[str, int, int]:
        return self.step.exercise if self.step else "", self._done, len(self._sets)

    def _needs_power(self) -> bool:
        return self.step is not None and self.step.help.needs_power(self.workstation.capabilities)

    def _start(self, events: Events) -> None:
        workstation, step, level = self.workstation, self.step, self.difficulty
        assert step is not None
        rounds = max(step.repetitions - self._rounds_done, 1)
        fit = workstation.calibration, workstation.limits, level, rounds
        task = step.task(*fit, surface=workstation.surface, seed=self._random.getrandbits(32))
        if isinstance(task, Game):
            task.standing = self.standings.get((step.trial_name, *workstation.source))
        notes = {"session": self._number, "difficulty": level, "settings": step.settings}
        self._aided, self._played_at, self._overridden = set(), level, False
        self._played[step.trial_name, *workstation.source] = level

        def link(trial: Trial) -> None:
            self._sessions.save_set(self._number, trial, level, level, Tally())

        self._starting = workstation.start_soon(
            task, self._started, step.help, notes=notes, link=link
        )

    def _watch(self) -> None:
        trace = self.workstation.snapshot.trace
        pulled = (np.linalg.norm(trace[:, HELP], axis=1) > AIDED) & (trace[:, PHASE] == Phase.OUT)
        self._aided.update(trace[pulled, LEG].astype(int).tolist())

    def _take(self, trial: Trial, play: Play | None) -> None:
        step, tally, source = self.step, Tally(), (trial.bench, trial.simulated)
        assert step is not None
        if play:
            legs = play.legs_per_try
            outward = play.outcomes[::legs]
            unaided = sum(hit and legs * n not in self._aided for n, hit in enumerate(outward))
            if step.help.passive:  # a robot that follows a path has no helping force to show
                unaided = 0
            tally = Tally(play.score, len(outward), sum(outward), unaided)
            self._rounds_done += play.rounds
            key, whole = (step.trial_name, *source), trial.status == "complete"
            before = self.standings.get(key, Standing())
            self.standings[key] = before.after(tally.score, tally.tried if whole else None)
        # When the robot leads, or the task is fixed, success says nothing about difficulty.
        tells = not (step.help.passive or exercises()[step.exercise].assessment)
        if tells and self.success_rate is not None and not self._overridden:
            # With help as needed nearly every reach succeeds, so only unaided ones count.
            level = adapted(self._played_at, tally.unaided, tally.tried, self.success_rate)
            self._levels[source] = self._held(level, source)
        self._left_off[step.trial_name, *source] = following = self._level(source)
        played = self._number, trial, self._played_at, following, tally
        self._write(("set", trial.id), partial(self._sessions.save_set, *played))
        # A set that was cut short goes on later, with the repetitions that are left.
        if trial.status == "complete":
            self._rest = step.rest
            self._move_to(self._done + 1)

    def _pass_over(self) -> None:
        current = self._sets[self._done]
        self._move_to(sum(index <= current for index in self._sets))

    def _move_to(self, done: int) -> None:
        before, self._done, self._rounds_done = self._sets[self._done], done, 0
        if self.step and self._sets[done] != before:
            self._current, self._levels = self.step, {}

    def _level(self, source: tuple[str, bool]) -> float:
        if source in self._levels:
            return self._levels[source]
        if self._current.difficulty is not None:
            return self._held(self._current.difficulty, source)
        last = self._left_off.get((self._current.trial_name, *source))
        return self._held(USUAL if last is None else last, source)

    def _held(self, level: float, source: tuple[str, bool]) -> float:
        played = self._played.get((self._current.trial_name, *source), level)
        return min(level, played) if self.holds_difficulty else level

    def _close(self) -> None:
        self._write(("session", self._number), partial(self._sessions.end, self._number))
