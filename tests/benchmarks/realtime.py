"""A long trial at 1 kHz with the window drawing, beside an empty 1 kHz loop in the same run.

Run: python -m tests.benchmarks.realtime [MINUTES], on Linux with a display. The window shows the
game for the first half, and Live arm for the second.
"""

import multiprocessing
import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer

from brachia.control import Wearer
from brachia.control.guidance import Mode
from brachia.control.safety.supervisor import State
from brachia.control.timing import Stopwatch
from brachia.records import Store
from brachia.station.benches.realtime import prepare_process, ticks
from brachia.station.demo import demo_subject, simulated_calibration
from brachia.station.station import Station
from tests.benches import reaching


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


def watch_panel(window, name, seconds):
    began = time.perf_counter()
    window.show_panel(name)
    wait(0)
    opened = time.perf_counter() - began
    wait(2)
    beats, pulse = [], QTimer(interval=5, timerType=Qt.PreciseTimer)
    window.panels[name].view.canvas.installEventFilter(counter := Frames())
    pulse.timeout.connect(lambda: beats.append(time.perf_counter()))
    pulse.start()
    processes = {
        "window": os.getpid(),
        "control": window.desk.station.bench.processes["control"].pid,
    }
    before = {who: megabytes(pid) for who, pid in processes.items()}
    wait(seconds)
    pulse.stop()
    memory = (
        f"{who} {before[who]:.0f} → {megabytes(pid):.0f} MB" for who, pid in processes.items()
    )
    print(
        f"{name}: opened in {1000 * opened:.0f} ms, {counter.count / seconds:.1f} frames a second, "
        f"longest stall {1000 * np.diff(beats).max():.0f} ms; {', '.join(memory)}",
        flush=True,
    )


def microseconds(spread):
    return f"median {1e6 * spread[0]:.0f} µs, 99th percentile {1e6 * spread[1]:.0f} µs"


def main(minutes=10.0):
    from brachia.ui.application import make_application
    from brachia.ui.opengl import renderer
    from brachia.ui.window import MainWindow

    make_application()
    context, seconds = multiprocessing.get_context("spawn"), 60 * minutes
    with TemporaryDirectory() as folder:
        station = Station(Store(folder))
        station.select(demo_subject(station.store))
        station.simulate_as("healthy", seed=0)
        station.save_calibration(simulated_calibration(Wearer()))
        window = MainWindow(station)
        window.show()
        print(renderer())
        window.show_panel("Game")
        until(lambda: "Game" in window.panels)
        station.connect()
        until(lambda: station.snapshot.state is State.WATCHING)
        empty = context.Process(target=empty_loop, args=(seconds, results := context.Queue()))
        empty.start()
        station.enable()
        until(lambda: station.snapshot.state is State.ENABLED)
        number = station.start(reaching(station, "V shape", rounds=1000), Mode.SWIVEL).id
        for name in ("Game", "Live arm"):
            watch_panel(window, name, seconds / 2)
        timing, idle = station.snapshot.timing, results.get()
        station.end("The benchmark is over.")
        until(lambda: station.trial is None)
        window.close()
        trial = station.store.trial(number)
        samples = len(station.store.recording(trial).streams["joints"])
    print(f"{samples} samples in {trial.seconds:.1f} s, {trial.lost_samples} lost. {trial.reason}")
    print(f"A control cycle: {microseconds(timing.work)}")
    print(f"Lateness: {microseconds(timing.lateness)}; empty loop: {microseconds(idle.lateness)}")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
