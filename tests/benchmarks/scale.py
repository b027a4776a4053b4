"""A long recording and a crowded data folder, each beside a tenth of itself.

Run: python -m tests.benchmarks.scale [MINUTES [SUBJECTS]], on Linux. Time and memory are in
proportion where the ratios are about 10 or less. Each step has a process of its own.
"""

import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import target_set
from brachia.export import FORMATS, choose_trials, export
from brachia.records.database import insert
from brachia.records.erase import erase
from brachia.records.identity import new_uid
from brachia.records.recorder import Recorder
from brachia.records.store import Store
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.restore import restore
from brachia.results.trial_analysis import analysed
from brachia.runtime.virtual_time import LockstepRuntime
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.sessions.unattended import await_state, await_trial
from brachia.sessions.workstation import Workstation

TRIALS_EACH = 25


def first_trial(folder):
    """A short one on the simulated exoskeleton, which the others repeat."""
    workstation = Workstation(Store(folder), LockstepRuntime)
    workstation.select(workstation.store.save_subject(DEMO))
    try:
        workstation.connect()
        await_state(workstation, State.WATCHING)
        workstation.start(Reaching(target_set("Horizontal line", DEMO.segments.reach, "right")))
        analysed(workstation.store, await_trial(workstation))
    finally:
        workstation.disconnect()


def record(store, minutes):
    short = store.recording(store.trial(1))
    trial = store.begin_trial(store.subject("DEMO"), None, "Long", "transparent", "Bench", True)
    fields = {name: stream.fields for name, stream in short.streams.items()}
    recorder = Recorder(store.recording_path(trial.id), fields, short.setup | trial.marks)
    period, legs = short.seconds + 0.001, short.streams["arm"]["leg"].max() + 1
    laps = round(60 * minutes / period)
    for lap in range(laps):
        later = lap * period
        for name, stream in short.streams.items():
            values = stream.values + lap * legs * (np.array(stream.fields) == "leg")
            columns = (stream.time + later, stream.device_time + later, values)
            for at, row in enumerate(zip(*(each.tolist() for each in columns), strict=True)):
                recorder.add(name, row[0], lap * len(stream) + at, *row[1:])
        while len(recorder._waiting) > 20_000 and not recorder.fault:  # no device is this quick
            time.sleep(0.01)
    recorder.close(short.end)
    store.end_trial(trial.id, "complete", "", laps * period, 0)


def read(store, minutes):
    store.recording(store.trial(2))


def analyse(store, minutes):
    assert analysed(store, store.trial(2)).results.reaches


def export_as(format, store, minutes):
    with TemporaryDirectory() as folder:
        assert export(store, [store.trial(2)], format, folder).exported


def crowd(store, subjects):
    """Rows only, but for the first trial: a recording's cost is measured above."""
    for number in range(subjects):
        store.save_subject(replace(DEMO, code=f"P{number:04}", name=f"Name {number}"))
    with store.transaction() as db:
        trial = dict(db.execute("SELECT * FROM trials").fetchone()) | {"id": None}
        (reaches,) = db.execute("SELECT content FROM reaches").fetchone()
        for number in range(subjects * TRIALS_EACH):
            made = insert(
                db, "trials", trial | {"subject_id": 2 + number % subjects, "uid": new_uid()}
            )
            insert(db, "reaches", {"trial_id": made, "content": reaches})


def reopen(store, subjects):
    Store(store.folder)


def list_subjects(store, subjects):
    assert len(store.subjects()) == subjects + 1


def list_one_subjects_trials(store, subjects):
    assert len(choose_trials(store, subjects=["P0001"])) == TRIALS_EACH


def list_all_trials(store, subjects):
    assert len(store.trials()) == subjects * TRIALS_EACH + 1


def export_one_trial(store, subjects):
    export(store, [store.trial(1)], "csv", store.folder.parent / "export")


def erase_one_subject(store, subjects):
    erase(store, "P0001")


def back_up_and_restore(store, subjects):
    back_up(store, store.folder.parent / "all.zip")
    restore(store.folder, store.folder.parent / "all.zip")


LONG = {step.__name__: step for step in (record, read, analyse)}
LONG |= {f"export {format}": partial(export_as, format) for format in FORMATS}
CROWDED = {
    step.__name__.replace("_", " "): step
    for step in (
        *(crowd, reopen, list_subjects, list_one_subjects_trials, list_all_trials),
        *(export_one_trial, erase_one_subject, back_up_and_restore),
    )
}


def measure(step, folder, size):
    """Processor seconds, and the most megabytes held beyond those at the start."""

    def peak():
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024

    store = Store(folder)
    start, memory = time.process_time(), peak()
    step(store, size)
    return time.process_time() - start, peak() - memory


def compare(steps, size, unit):
    print(f"{'':26}{f'{size / 10:g} {unit}':>22}{f'{size:g} {unit}':>22}{'ratios':>14}")
    with (
        TemporaryDirectory() as scratch,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool,
    ):
        folders = {each: Path(scratch, str(each), "data") for each in (size // 10, size)}
        for folder in folders.values():
            first_trial(folder)
        for name, step in steps.items():
            costs = np.array(
                [pool.submit(measure, step, f, n).result() for n, f in folders.items()]
            )
            cells = "".join(f"{seconds:11.3f} s{memory:6.0f} MB" for seconds, memory in costs)
            ratios = costs[1] / costs[0].clip([1e-3, 1])
            print(f"{name:26}{cells}{ratios[0]:7.1f}{ratios[1]:7.1f}", flush=True)


def main(minutes=60, subjects=2000):
    compare(LONG, minutes, "minutes")
    compare(CROWDED, subjects, "subjects")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
