"""Stop works at the first click, its reason stays, and nothing closes with the power on."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QToolTip

from brachia.records.sessions import Sessions
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.ui.scene.view import SceneView
from brachia.ui.widgets import files, label
from brachia.ui.widgets.dialog import Dialog
from brachia.ui.window.loading import PANELS
from tests.ui.user import assert_stopped


def place(widget):
    return widget.mapToGlobal(QPoint()), widget.size()


def drop_down(user):
    box = user.window.panels["Subjects"].form.side
    user.really_click(box)
    user.until(QApplication.activePopupWidget)


def menu(user):
    field = user.field("Find")
    field.createStandardContextMenu().popup(field.mapToGlobal(QPoint()))
    user.until(QApplication.activePopupWidget)


def tooltip(user):
    QToolTip.showText(place(user.window.bar.stop)[0] - QPoint(20, 20), "Over Stop " * 3 + "\n" * 3)
    user.until(QToolTip.isVisible)


def message_box(user):
    box = QMessageBox(QMessageBox.Information, "Modal", "As a plugin might", parent=user.window)
    box.setWindowModality(Qt.ApplicationModal)
    box.show()
    user.qtbot.waitExposed(box)


def dialog_over_stop(user):
    dialog = Dialog(user.window, "Dragged", "Save", lambda: None)
    dialog.show_with(label("It covers Stop"))
    dialog.move(place(user.window.bar.stop)[0] - QPoint(200, 5))
    user.until(lambda: dialog.frameGeometry().right() < place(user.window.bar.stop)[0].x())


def test_the_first_click_on_stop_works_whatever_is_open(user):
    user.seat()
    for opening in (drop_down, menu, tooltip, message_box, dialog_over_stop):
        user.workstation.enable()
        user.until(lambda: user.workstation.snapshot.state is State.ENABLED)
        opening(user)
        assert user.workstation.snapshot.state is State.ENABLED
        user.really_click(user.window.bar.stop)
        user.qtbot.waitUntil(
            lambda: user.workstation.snapshot.state is State.STOPPED, timeout=10_000
        )
        assert user.workstation.snapshot.reason == "Stop was pressed.", opening.__name__
        for each in QApplication.topLevelWidgets():
            if each is not user.window and each.isVisible():
                each.close()
        user.workstation.reset()
        user.until(lambda: user.workstation.snapshot.state is State.WATCHING)


def test_no_file_dialog_opens_once_enable_is_pressed(user, monkeypatch):
    user.seat()
    monkeypatch.setattr(files, "QFileDialog", None)
    user.workstation.enable()  # and no snapshot has confirmed it yet
    parent = Dialog(user.window, "Export", "Save", lambda: None)
    assert files.ask_open(parent, "Open", "") is None
    assert files.ask_open_many(parent, "Open", "") == []
    assert files.ask_save(parent, "Save", "name", "") is None
    assert files.ask_folder(parent, "Folder") is None
    user.window.banner.dismiss()
    user.click("Back up all data…")
    assert user.reads("Files cannot be chosen while the robot has power")


def test_power_does_not_stay_on_under_a_modal_dialog_that_was_already_open(user):
    user.seat()
    dialog = QFileDialog(user.window)
    dialog.open()
    user.workstation.enable()
    user.until(lambda: user.workstation.snapshot.state is State.STOPPED)
    assert "dialog" in user.workstation.stop_reason
    dialog.reject()


def test_a_stops_reason_stays_until_reset_and_no_message_moves_anything(user):
    user.seat()
    watched = user.field("Find"), user.window.bar.stop
    before = list(map(place, watched))
    user.workstation.stop("A spasm.")
    user.until(lambda: user.reads("A spasm."))
    user.presenter.complain("Something else went wrong. " * 30)
    assert user.reads("Something else")
    assert list(map(place, watched)) == before
    user.click("Dismiss")
    user.presenter.select(user.workstation.store.save_subject(replace(DEMO, code="NEXT")))
    user.workstation.disconnect()
    user.presenter.ticked.emit()
    assert user.reads("A spasm.", user.window)
    user.click("Reset")
    user.until(lambda: not user.reads("A spasm."))
    assert user.reads("Not connected")
    assert list(map(place, watched)) == before


def test_closing_takes_the_power_off_before_it_asks_and_keeps_the_trial(user, torques):
    assert not user.window.close()
    assert user.workstation.runtime.loop.supervisor.state is State.STOPPED
    assert_stopped(user, torques, "close button")
    assert not user.window.close()  # a second click is no answer
    assert len(user.visible(QDialog)) == 1
    user.click("Keep it open")
    assert user.window.isVisible()
    assert user.window.close()  # with nothing under way, there is nothing to ask


def test_closing_ends_a_session_only_when_that_is_confirmed(user):
    user.seat()
    user.open("Game")
    user.click("Start session")
    user.until(lambda: user.workstation.snapshot.play)
    user.qtbot.keyClicks(user.field("Notes"), "Left early")
    assert not user.window.close()
    user.click("Close Brachia")
    assert not user.window.isVisible()
    [session] = Sessions(user.workstation.store).of(user.workstation.subject)
    assert session.ended
    assert (session.notes, [each.trial.status for each in session.sets]) == (
        "Left early",
        ["stopped"],
    )


def test_enable_waits_until_the_panels_and_the_patients_window_are_made(user):
    user.seat()
    user.until(user.window.bar.power.isEnabled)
    made = set(user.window.findChildren(SceneView))
    assert set(user.window.panels) == set(PANELS)
    user.open("Live arm")
    panel = user.open("Game")
    user.click("Open the patient's window")
    assert panel.patient.view in made
    assert set(user.window.findChildren(SceneView)) == made


def test_every_release_of_hold_to_run_reaches_the_loop_before_the_next_poll(user, torques):
    hold, run, qtbot = user.open("Game").hold, user.workstation.runtime.loop.run, user.qtbot
    releases = {
        "mouse up": lambda: qtbot.mouseRelease(hold, Qt.LeftButton),
        "key up": lambda: qtbot.keyRelease(hold, Qt.Key_Space),
        "focus to a popup": lambda: user.window.bar.stop.setFocus(Qt.PopupFocusReason),
        "another window": lambda: QApplication.sendEvent(
            user.window, QEvent(QEvent.WindowDeactivate)
        ),
        "another panel": lambda: user.window.show_panel("Subjects"),
        "window hidden": user.window.hide,
    }
    for name, release in releases.items():
        user.window.show_panel("Game")
        user.until(hold.isVisible)
        user.workstation.hold(False)
        hold.setFocus()
        if name == "key up":
            qtbot.keyPress(hold, Qt.Key_Space)
        else:
            qtbot.mousePress(hold, Qt.LeftButton)
        assert run.held, name
        release()
        assert not run.held, name
