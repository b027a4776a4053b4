"""Tune force feedback to the connected machine. It runs under the supervisor, and is no trial."""

from datetime import date

from brachia.controllers.feedback_tuning import tuning_for
from brachia.controllers.help import Help
from brachia.controllers.tuning_sweep import TUNING_SWEEP, TuningSweep
from brachia.errors import DeviceError, InputError
from brachia.estimation.machine import fit_machine
from brachia.exercises.tuning_readings import Readings, TuningReadings
from brachia.safety.supervisor import State
from brachia.sessions.stored_tuning import Tuned, machine_key, store_tuning, stored_tuning
from brachia.sessions.workstation import Events, Workstation
from brachia.signals.capabilities import shortfall

STRAYED = "A joint moved too far from where it began. Keep the arm at ease, and do not let it sink."
BEGINS_WITHIN = 3  # snapshots


class Tuner:
    """Give `follow` every poll's events, and `keep` what `identified` makes of its readings."""

    def __init__(self, workstation: Workstation) -> None:
        self._workstation = workstation
        self.running, self.progress = False, 0.0
        self._found: dict[str, Tuned] = {}  # and not yet saved, by machine
        self._swept, self._awaited = "", 0

    @property
    def obstacle(self) -> str:
        """Why it cannot start; empty if it can."""
        workstation = self._workstation
        if lacking := shortfall(TuningSweep.needs, workstation.capabilities):
            return f"This bench cannot {lacking}, so it has no force feedback to tune."
        if not workstation.connected:
            return "Connect the bench first."
        if workstation.snapshot.state is State.STOPPED:
            return "The robot is stopped. Mend the cause, then press Reset."
        if workstation.snapshot.state is not State.ENABLED:
            return "Tuning needs power. Press Enable first."
        return ""

    @property
    def saved(self) -> Tuned | None:
        key = self._machine()
        return stored_tuning(self._workstation.store, key) if key else None

    @property
    def found(self) -> Tuned | None:
        return self._found.get(self._machine())

    def start(self) -> None:
        """Nothing moves until the workstation's `hold`."""
        if obstacle := self.obstacle:
            raise DeviceError(obstacle)
        self._workstation.start_unrecorded(TuningReadings(), Help.of(TUNING_SWEEP))
        self.running, self.progress, self._swept = True, 0.0, self._machine()
        self._found, self._awaited = {}, BEGINS_WITHIN

    def cancel(self) -> None:
        if self.running:
            self.running = False
            self._workstation.end_unrecorded()

    def follow(self, events: Events) -> Readings | None:
        """The readings, once. Raises DeviceError if the sweep was cut short."""
        workstation = self._workstation
        if not self.running or (workstation.runtime and not events.fresh):
            return None
        if play := workstation.snapshot.play:
            self.progress, self._awaited = play.progress, 0
            if isinstance(play.scene, Readings):
                self.cancel()
                return play.scene
        elif self._awaited and not self.obstacle:
            self._awaited -= 1
        else:
            self.cancel()
            off = "The robot was switched off." if self.obstacle else STRAYED
            raise DeviceError(f"The tuning was given up. {workstation.stop_reason or off}")
        return None

    def keep(self, tuned: Tuned) -> None:
        self._found = {self._swept: tuned}

    def save(self) -> None:
        if not (found := self.found):
            raise InputError("This machine has no new tuning to save. Tune it first.")
        self._store(found)

    def forget(self) -> None:
        self._store(None)

    def _store(self, tuned: Tuned | None) -> None:
        self._workstation.check_idle()
        if key := self._machine():
            store_tuning(self._workstation.store, key, tuned)
        self._found = {}

    def _machine(self) -> str:
        choice = self._workstation.connected
        return machine_key(choice, self._workstation.simulated) if choice else ""


def identified(readings: Readings) -> Tuned:
    """It takes a moment, so keep it off the window's thread. Raises InputError for a poor fit."""
    fit = fit_machine(readings.rows.astype(float))
    return Tuned(fit, tuning_for(fit), date.today().isoformat())
