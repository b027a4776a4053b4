"""While power can be on, the window's thread neither uses the disk nor waits for it."""

import logging
import sqlite3
import sys
import threading
import traceback
from contextlib import closing, contextmanager

import pytest
from PySide6.QtWidgets import QDialog, QTabWidget

from brachia.calibration import Calibration
from brachia.estimation import fit_swivel
from brachia.records.disk import disk_queue
from brachia.records.disk.folder import database_path
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.ui.application import open_log
from brachia.ui.window.loading import PANELS
from tests import movements

DISK = {"open", "sqlite3.connect", "os.remove", "os.mkdir", "os.listdir", "os.scandir"}
watchers = []  # an audit hook cannot be removed


def audit(event, arguments):
    if watchers and event in DISK and threading.current_thread() is threading.main_thread():
        watchers[0](str(arguments[0]))


sys.addaudithook(audit)


@pytest.fixture
def touched(user):
    """Where the window's thread used the data folder with power on."""
    found, folder = [], str(user.workstation.store.folder)

    def watch(path):
        if path.startswith(folder) and user.workstation.may_have_power:
            places = [f"{f.f_code.co_name}:{line}" for f, line in traceback.walk_stack(None)]
            found.append((path, places[:12]))

    watchers.append(watch)
    yield found
    watchers.clear()


@contextmanager
def held(user, how="BEGIN"):
    """As by another program: a reader, or with BEGIN EXCLUSIVE a writer."""
    user.settle()
    with closing(sqlite3.connect(database_path(user.workstation.store.folder))) as db:
        db.execute(how)
        db.execute("SELECT * FROM trials").fetchall()
        user.hurried = True
        yield
    user.hurried = False


@pytest.fixture(autouse=True)
def soon_told(monkeypatch):
    monkeypatch.setattr(disk_queue, "STALLED_AFTER", 1.0)


def start_session(user, sets):
    user.seat()
    sessions = Sessions(user.workstation.store)
    sessions.save_plan(Plan("Short", (Step("Horizontal line", sets, 1, 0, difficulty=0),)))
    user.open("Game")
    user.choose("Plan", "Short")
    user.enable()
    user.click("Start session")
    user.until(lambda: user.workstation.snapshot.play)
    return sessions


def test_nothing_that_is_done_with_power_on_uses_the_data_folder(user, touched, monkeypatch):
    monkeypatch.setattr(disk_queue, "STALLED_AFTER", 60)
    model = fit_swivel(movements.reaching(lambda wrist: -0.4))
    user.seat(calibration=Calibration("right", DEMO.segments, swivel=model))
    user.enable()
    for name in PANELS[::-1]:
        panel = user.open(name)
        for tabs in [panel] if isinstance(panel, QTabWidget) else user.visible(QTabWidget, panel):
            for at in reversed(range(tabs.count())):
                tabs.setCurrentIndex(at)
                user.blink()
    user.type("Find", "D")
    user.open("Calibration")
    user.type("active elbow extension", "5")
    user.open("Game")
    user.click("Edit…")
    user.until(lambda: user.visible(QDialog))
    user.type("Name", "Mine")
    user.click("Delete")
    user.click("Free play")
    user.settle()
    user.click("Start")
    user.click("End")
    user.until(lambda: user.workstation.trial is None)
    user.click("Study")
    user.click("New…")
    user.choose("Swivel predictor", "Personal model")
    user.type("Name", "Pilot")
    user.click("Start or resume")
    user.until(lambda: user.workstation.snapshot.play)
    user.click("Skip")
    user.until(lambda: user.workstation.trial is None)
    user.click("Redo…")
    user.type("Reason", "Skipped")
    user.open("Results")
    user.click("Export…")
    user.click("Export to a folder…")
    assert user.reads("Files cannot be chosen")
    assert user.workstation.snapshot.state is State.ENABLED
    assert not touched
    user.workstation.store.subjects()
    assert touched  # so it would have noticed


@pytest.mark.parametrize("how", ["BEGIN", "BEGIN EXCLUSIVE"])
def test_a_session_ends_on_a_held_database_and_is_stored_afterwards(user, touched, how):
    sessions = start_session(user, sets=1)
    with held(user, how):
        assert touched.pop()  # the other program
        user.qtbot.keyClicks(user.field("Notes"), "Kept")
        user.until(lambda: user.reads("Finished"))
        user.until(lambda: user.workstation.snapshot.state is State.WATCHING)
        user.until(lambda: user.reads("another program has the database open"))
    user.until(lambda: user.reads("everything is stored"))
    user.open("Subjects")
    [session] = sessions.of(user.workstation.subject)
    assert (bool(session.ended), session.notes) == (True, "Kept")
    assert [(each.trial.status, each.tally.tried) for each in session.sets] == [("complete", 2)]
    assert not touched


def test_a_trial_that_waited_for_the_database_does_not_start_by_itself_later(user):
    user.seat()
    user.open("Game")
    user.click("Free play")
    user.enable()
    with held(user):
        user.click("Start")
        user.until(lambda: not user.workstation.trial_log.starting)
        assert user.reads("another program has the database open")
    user.settle()
    assert user.workstation.runtime.loop.run is None
    with user.workstation.store.transaction() as db:
        assert not db.execute("SELECT * FROM trials").fetchall()
    assert not list((user.workstation.store.folder / "trials").iterdir())


def test_closing_asks_before_it_gives_up_what_is_not_stored(user, monkeypatch):
    monkeypatch.setattr("brachia.ui.presenter.BRIEFLY", 0.05)
    with held(user):
        user.workstation.store.save_setting("dark", True)
        assert not user.window.close()
        assert user.reads("Some records are not stored yet")
        user.click("Keep it open")
    user.settle()
    assert user.window.close()
    assert user.workstation.store.setting("dark") is True


def test_the_log_is_written_by_another_thread(user, touched):
    user.seat()
    user.enable()
    path, log = user.workstation.store.folder / "brachia.log", logging.getLogger("brachia")
    writer = open_log(path)
    user.workstation.stop("A spasm.")
    writer.stop()
    log.removeHandler(log.handlers[-1])
    writer.handlers[0].close()
    assert not touched
    assert "Stopped. A spasm." in path.read_text(encoding="utf-8")
