"""One button leads from each state to the next, so a stray click must not take two steps."""

import pytest
from PySide6.QtCore import Qt

from brachia.safety.supervisor import State


def in_state(user, state):
    user.until(lambda: user.workstation.snapshot.state is state)


@pytest.fixture
def power(user):
    """Of an enabled robot. From here on the button stays waiting once it has begun to."""
    user.seat()
    user.click("Enable")
    in_state(user, State.ENABLED)
    user.window.bar._settling.setInterval(10**6)
    return user.window.bar.power


@pytest.mark.parametrize("first", ["Disable", "Reset"])
def test_a_double_click_gives_no_power(user, power, first):
    if first == "Reset":
        user.workstation.stop()
        in_state(user, State.STOPPED)
        user.window.bar._settling.stop()
    user.click(first)
    in_state(user, State.WATCHING)
    user.qtbot.mouseDClick(power, Qt.LeftButton)
    user.qtbot.mouseRelease(power, Qt.LeftButton)
    assert user.workstation.runtime.loop.supervisor.state is State.WATCHING


def test_a_click_meant_as_disable_does_not_reset_a_stop(user, power):
    user.qtbot.mousePress(power, Qt.LeftButton)
    user.workstation.stop("A spasm.")
    in_state(user, State.STOPPED)
    user.qtbot.mouseRelease(power, Qt.LeftButton)
    assert user.workstation.runtime.loop.supervisor.state is State.STOPPED
    assert user.reads("A spasm.")
