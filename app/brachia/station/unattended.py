"""Run a station from a script, with nobody at the window."""

from collections.abc import Callable

from brachia.control.rigs.handle.rig import NO_SHOULDER, NO_ZERO
from brachia.control.safety.supervisor import State
from brachia.control.snapshot import LOCATED, ZEROED
from brachia.errors import DeviceError
from brachia.records.trials import Trial
from brachia.station.station import Station

FRAME = 0.01  # s
MOST_POLLS = 1000  # for a state to come
ASK_EVERY = 5  # polls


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


def set_up(station: Station) -> None:
    """Press Zero and Find shoulder, on a connected bench that needs them, until each is taken."""
    if station.snapshot.state is State.CONNECTING:
        await_state(station, State.WATCHING)
    if station.snapshot.unready == NO_ZERO:
        _press_until(station, station.zero, ZEROED)
    if station.snapshot.unready == NO_SHOULDER:
        _press_until(station, station.find_shoulder, LOCATED)


def _press_until(station: Station, press: Callable[[], None], done: str) -> None:
    """A person takes a while to let go or to take hold, and it is refused until then."""
    refusal = "A device is not sending data. Check the cables and the settings."
    for _ in range(MOST_POLLS // ASK_EVERY):
        press()
        polls, taken, refused = 0, False, False
        while polls < ASK_EVERY or not (refused or (taken and station.snapshot.arm)):
            news = station.poll(FRAME)
            polls += news.fresh
            taken |= done in station.snapshot.done
            if news.problems:
                refused, refusal = True, " ".join(news.problems)
            if station.bench is None or polls > MOST_POLLS:
                raise DeviceError(refusal)
        if taken:
            return
    raise DeviceError(refusal)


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
