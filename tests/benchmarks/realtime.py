"""A long trial at 1 kHz with the window drawing, beside an empty 1 kHz loop in the same run.

Run: python -m tests.benchmarks.realtime [MINUTES], on Linux with a display. First comes the longest
stall of each step of a first visit, from the window's preparation on; 0 minutes ends there. In the
trial, the game, the patient's window over it and Live arm are each shown for a third of the time.
"""

import multiprocessing
import os
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer
from PySide6.QtWidgets import QDialog, QPushButton, QTabWidget

from brachia.control import Wearer
from brachia.records.store import Store
from brachia.runtime.real_time import prepare_process, ticks
from brachia.runtime.stopwatch import Stopwatch
from brachia.safety.supervisor import State
from brachia.sessions.demo import demo_subject, simulated_calibration
from brachia.sessions.workstation import Workstation
from brachia.signals.limits import SafetyLimits
from brachia.ui.application import make_application
from brachia.ui.opengl import renderer
from brachia.ui.widgets.worker import Worker
from brachia.ui.window import MainWindow
from brachia.ui.window.loading import PANELS
from tests.workstations import reaching

AFTERWARDS = 0.5  # s after a step, in which whatever it set off is painted


def empty_loop(seconds, results):
    prepare_process()
    watch = Stopwatch()
    for now, lateness in ticks():
        watch.note(lateness, 0.0)
        if now > seconds:
            return results.put(watch.timing)
    return None


class Frames(QObject):
    count = 0

    def eventFilter(self, canvas, event):
        self.count += event.type() == QEvent.Paint and event.rect() == canvas.rect()
        return False


class Pulse(QTimer):
    """Beats every 5 ms, unless the window's thread is held up."""

    def __init__(self):
        super().__init__(interval=5, timerType=Qt.PreciseTimer)
        self.beats = []
        self.timeout.connect(self.beat)
        self.beat()
        self.start()

    def beat(self):
        self.beats.append((time.perf_counter(), time.thread_time()))

    def longest(self):
        self.stop()
        self.beat()
        wall, processor = 1000 * np.diff(self.beats, axis=0).max(axis=0)
        return f"longest stall {wall:.0f} ms ({processor:.0f} ms of the thread's processor time)"


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def until(condition):
    while not condition():
        wait(0.05)


def megabytes(pid):
    return (
        int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20
    )


def step(window, name, action, done=lambda: True):
    """From `action` until it is `done`, and all the work that it began has ended."""
    workers, pulse = window.findChildren(Worker), Pulse()
    action()
    until(done)
    for _ in range(2):  # the first round may have made more workers
        until(lambda: not any(worker.busy for worker in workers))
        wait(AFTERWARDS)
        workers[:] = window.findChildren(Worker)
    print(f"{name}: {pulse.longest()}", flush=True)


def open_with_tabs(window, name):
    step(window, name, partial(window.show_panel, name), lambda: name in window.panels)
    panel = window.panels[name]
    for tabs in [panel] if isinstance(panel, QTabWidget) else panel.findChildren(QTabWidget):
        if tabs.isVisible():
            for at in [*range(1, tabs.count()), 0]:
                step(window, f"{name}, {tabs.tabText(at)}", partial(tabs.setCurrentIndex, at))


def first_visit(window, subject):
    """Everything for the first time, with the robot powered as soon as it can be."""
    presenter, workstation = window.presenter, window.presenter.workstation

    def state_is(state):
        return lambda: workstation.snapshot.state is state

    step(window, "Preparing, from the first paint on", lambda: None, lambda: window.stack.prepared)
    step(
        window,
        "Choosing a subject, and making the panels",
        partial(presenter.select, subject),
        lambda: presenter.ready and workstation.snapshot.state is State.WATCHING,
    )
    step(window, "Enabling", workstation.enable, state_is(State.ENABLED))
    for name in PANELS[1:]:
        if name != "Results":
            open_with_tabs(window, name)
    window.show_panel("Game")
    game, task = window.panels["Game"], reaching(workstation, "V shape", rounds=9)
    edit = next(each for each in game.session.findChildren(QPushButton) if each.text() == "Edit…")
    step(window, "Edit…", edit.click)
    game.findChild(QDialog).reject()
    step(window, "The patient's window", game.open_patients_window)
    step(
        window,
        "Starting a trial",
        partial(workstation.start, task, "swivel support"),
        lambda: (play := workstation.snapshot.play) and play.reached > 1,
    )
    step(window, "Ending it", workstation.end, lambda: workstation.trial is None)
    game.patient.close()
    open_with_tabs(window, "Results")
    window.show_panel("Live arm")
    step(window, "A replay", partial(presenter.replay_wanted.emit, workstation.store.trials()))
    window.panels["Live arm"].live.click()


def watch(window, name, view, seconds):
    processes = {
        "window": os.getpid(),
        "control": window.presenter.workstation.runtime.processes["control"].pid,
    }
    wait(2)
    before = {who: megabytes(pid) for who, pid in processes.items()}
    view.canvas.installEventFilter(counter := Frames())
    pulse = Pulse()
    wait(seconds)
    memory = (
        f"{who} {before[who]:.0f} → {megabytes(pid):.0f} MB" for who, pid in processes.items()
    )
    print(
        f"{name}: {counter.count / seconds:.1f} frames a second at {view.width()}×{view.height()}, "
        f"{pulse.longest()}; {', '.join(memory)}",
        flush=True,
    )


def microseconds(spread):
    return f"median {1e6 * spread[0]:.0f} µs, 99th percentile {1e6 * spread[1]:.0f} µs"


def long_trial(window, seconds):
    workstation, game = window.presenter.workstation, window.panels["Game"]
    context = multiprocessing.get_context("spawn")
    window.show_panel("Game")
    workstation.connect()  # so that the loop's timing is of this trial alone
    until(lambda: workstation.snapshot.state is State.WATCHING)
    empty = context.Process(target=empty_loop, args=(seconds, results := context.Queue()))
    empty.start()
    workstation.enable()
    until(lambda: workstation.snapshot.state is State.ENABLED)
    number = workstation.start(reaching(workstation, "V shape", rounds=1000), "swivel support").id
    watch(window, "Game", game.view, seconds / 3)
    game.open_patients_window()
    watch(window, "The patient's window", game.patient.view, seconds / 3)
    game.patient.close()
    window.show_panel("Live arm")
    watch(window, "Live arm", window.panels["Live arm"].view, seconds / 3)
    timing, idle = workstation.snapshot.timing, results.get()
    workstation.end("The benchmark is over.")
    until(lambda: workstation.trial is None)
    workstation.disconnect()
    trial = workstation.store.trial(number)
    samples = len(workstation.store.recording(trial).streams["joints"])
    print(f"{samples} samples in {trial.seconds:.1f} s, {trial.lost_samples} lost. {trial.reason}")
    print(f"A control cycle: {microseconds(timing.work)}")
    print(f"Lateness: {microseconds(timing.lateness)}; empty loop: {microseconds(idle.lateness)}")


def calibrate(folder):
    workstation = Workstation(Store(folder))
    workstation.select(demo_subject(workstation.store))
    workstation.simulate_as("healthy", seed=0)
    workstation.save_calibration(simulated_calibration(Wearer()))


def main(minutes=10.0):
    make_application()
    with TemporaryDirectory() as folder:
        # Apart, or this process would have loaded what a first visit has to.
        apart = multiprocessing.get_context("spawn").Process(target=calibrate, args=(folder,))
        apart.start()
        apart.join()
        window = MainWindow(Workstation(store := Store(folder)))
        # The longest that is allowed, so that a stall is reported and does not end the run.
        window.presenter.workstation.limits = SafetyLimits(heartbeat=5)
        window.show()
        until(window.windowHandle().isExposed)
        first_visit(window, demo_subject(store))
        print(renderer())
        if minutes:
            long_trial(window, 60 * minutes)
        window.close_unasked()


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
