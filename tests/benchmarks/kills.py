"""Kill every process of `brachia demo --realtime` at a random moment, and see what is left.

Run: python -m tests.benchmarks.kills [KILLS], on a POSIX system.
"""

import json
import os
import random
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from brachia.calibration import Calibration
from brachia.motion.landmark_csv import write_landmarks
from brachia.records import read_recording
from brachia.results.samples.replay import posed_landmarks
from brachia.sessions.demo import DEMO

BRACHIA = [sys.executable, "-m", "brachia"]
MOST_LOST = 0.5  # s
MOVEMENT = 4.0  # s of each trial
LATEST = 12.0  # s after the first trial begins: kills fall in three trials, and between them


@dataclass(frozen=True)
class Outcome:
    status: str  # of the trial that was begun last
    lost: float  # s between its last sample and the kill
    faults: list[str]


def write_movement(path):
    """Following a file spares the demo its calibration, so each round starts sooner."""
    clock = np.arange(0, MOVEMENT, 0.01)
    rest, swing = np.radians([[20, -15, 10, 80, 0, 0, 0], [8, -4, 2, -8, 0, 0, 0]])
    angles = rest + np.outer(1 - np.cos(clock), swing)
    write_landmarks(path, posed_landmarks(clock, angles, Calibration("right", DEMO.segments)))
    return path


def kill_once(folder, movement, delay):
    number, elapsed = _run_and_kill(folder, movement, delay)
    listing = subprocess.check_output([*BRACHIA, "trials", "--json", "--data", folder])
    trials = {trial["id"]: trial for trial in json.loads(listing)}
    with closing(sqlite3.connect(folder / "brachia.sqlite")) as db:
        (integrity,) = db.execute("PRAGMA integrity_check").fetchone()
        (stored,) = db.execute("SELECT count(*) FROM trials").fetchone()
    trial, recording = trials[number], read_recording(folder / "trials" / f"{number:06}.mcap")
    lost = max(elapsed - trial["seconds"], 0) if trial["status"] == "interrupted" else 0
    checks = {
        f"the database says: {integrity}": integrity == "ok",
        "a trial is not listed": stored == len(trials),
        f"{lost:.2f} s were lost": lost <= MOST_LOST,
        "the listed length is not the file's": abs(recording.seconds - trial["seconds"]) < 0.01,
        "an unfinished trial is not interrupted": recording.end or trial["status"] == "interrupted",
    }
    return Outcome(trial["status"], lost, [fault for fault, met in checks.items() if not met])


def _run_and_kill(folder, movement, delay):
    """The last trial that the demo announced, and the seconds from then to the kill."""
    command = [*BRACHIA, "demo", "--realtime", "--wearer", movement, "--data", folder]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    said, begun, ready = [], [], threading.Event()

    def listen(lines):
        for line in lines:
            said.append(line)
            if line.startswith("recording"):
                begun.append((int(line.split()[2].rstrip(":")), time.monotonic()))
                ready.set()
        ready.set()

    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as demo:
        (listener := threading.Thread(target=listen, args=(demo.stderr,))).start()
        try:
            ready.wait(300)  # the first start compiles the kernels
            time.sleep(delay)
        finally:
            with suppress(ProcessLookupError):  # it may have failed by itself
                os.killpg(demo.pid, signal.SIGKILL)
            killed = time.monotonic()
            listener.join()
    if not begun:
        raise RuntimeError(f"The demo began no trial: {''.join(said)}")
    return begun[-1][0], killed - begun[-1][1]


def main(kills=100):
    moments, outcomes = random.Random(0), []
    with TemporaryDirectory() as scratch:
        movement = write_movement(Path(scratch, "reach.csv"))
        for count in range(1, kills + 1):
            delay = moments.uniform(0, LATEST)
            outcomes.append(last := kill_once(Path(scratch, "data"), movement, delay))
            print(
                f"{count:3} at {delay:5.2f} s: {last.status}, {last.lost:.2f} s lost", *last.faults
            )
    lost = [each.lost for each in outcomes if each.status == "interrupted"]
    failed = sum(bool(each.faults) for each in outcomes)
    print(f"{kills} kills, {len(lost)} within a trial, {failed} with a fault")
    if lost:
        print(f"Lost: median {np.median(lost):.2f} s, most {max(lost):.2f} s")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
