"""Run a station from a script, with nobody at the window."""

from collections.abc import Callable

from brachia.control.safety.supervisor import State
from brachia.errors import DeviceError
from brachia.records.trials import Trial
from brachia.station.station import Station

FRAME = 0.01  # s
MOST_POLLS = 1000  # for a state to come


def await_state(station: Station, state: State) -> None:
    polls = 0
    while station.snapshot.state is not state:
        news = station.poll(FRAME)
        polls += news.fresh
        if news.problems or station.snapshot.state is State.STOPPED is not state:
            raise DeviceError(" ".join(news.problems) or station.snapshot.reason)
        if polls > MOST_POLLS:
            silent = [health for health in station.snapshot.health if not health.live]
            causes = (each.fault or f"{each.title} sends nothing." for each in silent)
            raise DeviceError(f"{' '.join(causes)} Check the cables and the settings.")


def await_trial(station: Station, meanwhile: Callable[[], None] = lambda: None) -> Trial:
    """The running trial, once it has ended, however it ends."""
    while not (news := station.poll(FRAME)).finished:
        if station.trial is None:
            raise DeviceError("No trial is running. Start one first.")
        meanwhile()
    return news.finished[0][0]


def completed(trial: Trial) -> Trial:
    if trial.status != "complete":
        raise DeviceError(f"Trial {trial.id} was {trial.status}. {trial.reason}")
    return trial
