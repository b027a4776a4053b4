import threading

import pytest

from brachia.errors import StorageError
from brachia.records.disk import disk_queue
from brachia.records.erase import erase
from brachia.records.store import Store
from brachia.sessions.demo import DEMO


@pytest.fixture
def store(monkeypatch):
    monkeypatch.setattr(disk_queue, "RETRY_EVERY", -1)
    store = Store()
    store.start_queue()
    yield store
    store.stop_queue()


def turn(queue):
    assert queue.wait(30)
    queue.deliver()


def test_jobs_run_in_order_on_another_thread_and_call_back_on_this_one(store):
    ran, told = [], []
    store.queue.write("first", lambda: ran.append(threading.current_thread()))
    store.queue.ask(
        lambda: len(ran), lambda count: told.append((count, threading.current_thread())), None
    )
    assert not told
    turn(store.queue)
    assert ran == [store.queue.thread]
    assert told == [(1, threading.current_thread())]


def test_a_failed_write_is_told_and_tried_again_but_never_over_a_newer_one(store):
    queue, disk, full = store.queue, {}, True

    def write(key, value):
        def work():
            if full:
                raise StorageError("The disk is full.")
            disk[key] = value

        queue.write(key, work)

    write("score", 4)
    write("notes", "old")
    turn(queue)
    assert "The disk is full." in queue.trouble
    assert not queue.all_written
    assert queue.wait(30)
    full = False
    write("notes", "new")
    for _ in range(3):
        turn(queue)
    assert (disk, queue.trouble, queue.all_written) == ({"score": 4, "notes": "new"}, "", True)


def test_an_unforeseen_error_is_raised_and_the_queue_goes_on(store):
    failures = []
    store.queue.ask(lambda: 1 / 0, None, failures.append)
    store.save_setting("dark", True)
    with pytest.raises(ZeroDivisionError):
        turn(store.queue)
    turn(store.queue)
    assert len(failures) == 1
    assert Store().setting("dark") is True


def test_an_erased_subjects_settings_do_not_stay_in_memory(store):
    subject = store.save_subject(DEMO)
    store.save_setting(f"draft/{subject.id}", {"right": "private"})
    turn(store.queue)
    erase(store, subject.code)
    assert store.setting(f"draft/{subject.id}") is None
