"""The manual's controller and exercise, played in the window."""

import pytest

from tests.packages import lab_examples


@pytest.fixture
def lab(tmp_path, monkeypatch):
    yield from lab_examples(tmp_path, monkeypatch)


def test_they_are_offered_with_their_settings_and_combine_with_ours(lab, user):
    user.seat()
    user.enable()
    user.open("Game")
    user.click("Free play")
    user.choose("Exercise", "Side to side")
    user.type("Width (mm)", "900")
    user.until(lambda: user.reads("less than or equal to 400"))
    user.type("Width (mm)", "150")
    user.choose("Help", "Assist as needed")
    user.choose("More help", "Curl field")
    user.type("Curl (N·s/m)", "5")
    user.settle()
    user.click("Start")
    user.until(lambda: user.reads("Touch the ball"))
    user.until(lambda: user.reads("You made 2 of 2 reaches"))
    user.settle()
    [trial] = user.workstation.store.trials()
    setup = user.workstation.store.recording(trial).setup
    assert (trial.task, trial.mode) == ("Side to side", "assist as needed + curl field")
    assert (setup["options"], setup["settings"]) == ({"speed": 0.1, "curl": 5}, {"width": 0.15})
