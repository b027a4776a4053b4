"""Which of a subject's study trials make pairs, and why the others do not."""

from collections import defaultdict
from collections.abc import Iterable

from brachia.records.studies import Attempt
from brachia.records.trials import Trial
from brachia.results.comparability import pools, why_apart


def unlike_trials(of_one_source: Iterable[Attempt]) -> dict[int, str]:
    """Why each is left out, by its number.

    A subject counts with one arm, and in each set with one pool of trials: that which sets
    the most conditions against the baseline, or else has the most trials, or else the latest.
    """
    by_subject, played = defaultdict[int, list[Trial]](list), {}
    for attempt in of_one_source:
        if attempt.counts and attempt.trial.energy is not None:
            by_subject[attempt.trial.subject_id].append(attempt.trial)
            played[attempt.trial.id] = attempt.slot.condition
    unlike: dict[int, str] = {}

    def worth(pool: list[Trial]) -> tuple[int, int, int]:
        kinds = {(trial.task, played[trial.id]) for trial in pool}
        pairs = sum(condition > 0 and (task, 0) in kinds for task, condition in kinds)
        return pairs, len(pool), pool[-1].id

    def keep_best(groups: list[list[Trial]]) -> list[Trial]:
        best = max(groups, key=worth, default=[])
        for trial in (trial for group in groups if group is not best for trial in group):
            own = played[trial.id]
            peer = max(best, key=lambda each: (each.task == trial.task, played[each.id] == own))
            unlike[trial.id] = why_apart(trial, peer, "energy", played[peer.id] != own)
        return best

    for trials in by_subject.values():
        sides = {trial.id: trial.results and trial.results.side for trial in trials}
        arm = keep_best([[t for t in trials if sides[t.id] == s] for s in set(sides.values())])
        for task in {trial.task for trial in arm}:
            alike = keep_best(pools((t for t in arm if t.task == task), "energy", across_help=True))
            for condition in {played[t.id] for t in alike}:
                keep_best(pools((t for t in alike if played[t.id] == condition), "energy"))
    return unlike
