"""What happens in the control loop, as short fixed labels that say nothing of who it is."""

from brachia.runtime.run import Run
from brachia.signals.play import SCORED, Phase, TrialStatus


class EventWatch:
    """Movements count from 0, as `leg` does in recordings and exports."""

    def __init__(self) -> None:
        self._run: Run | None = None
        self._step: tuple[Phase, int] | None = None
        self._judged = 0
        self._stopped = self._idle = self._lost = False

    def changes(self, run: Run | None, seen: bool, stopped: bool) -> list[str]:
        """Since the last call. Make one on every cycle."""
        labels = ["stop"] if stopped and not self._stopped else []
        self._stopped = stopped
        if run is None or not run.recorder:  # a procedure is no trial
            return labels
        if run is not self._run:
            self._run, self._step, self._judged = run, None, 0
            self._idle = self._lost = False
            labels.append(f"trial_start/{run.order.number}")
        if run.idle != self._idle:
            self._idle = run.idle
            labels.append("pause" if run.idle else "resume")
        if seen == self._lost:
            self._lost = not seen
            labels.append("hand_found" if seen else "hand_lost")
        if (step := (run.task.phase, run.task.leg)) != self._step:
            self._step = step
            labels += self._outcomes(run)
            if step[0] in SCORED:
                labels.append(f"cue/{step[1]}")
        return labels

    def ending(self, run: Run, status: TrialStatus) -> list[str]:
        if run is not self._run:
            return []
        self._run = None
        return [*self._outcomes(run), f"trial_end/{run.order.number}/{status}"]

    def _outcomes(self, run: Run) -> list[str]:
        outcomes, before = run.play().outcomes, self._judged
        self._judged = len(outcomes)
        return [
            f"target_{'reached' if reached else 'missed'}/{leg}"
            for leg, reached in enumerate(outcomes[before:], before)
        ]
