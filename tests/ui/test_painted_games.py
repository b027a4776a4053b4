"""The games' scenes, from states that are played with no window."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from brachia.signals.play import Phase
from brachia.signals.surface import Surface
from brachia.ui.panels.game.painted.canvas import PaintedCanvas
from tests.exercises.players import game, playing

SCREEN, PIXEL = Surface(0.3, 0.12), 0.0004  # m


@pytest.fixture
def canvas(qtbot):
    qtbot.addWidget(made := PaintedCanvas())
    made.resize(800, 420)
    return made


def colour_at(canvas, point):
    """Where a ruler on the screen finds that point."""
    right, up, _ = np.subtract(point, SCREEN.middle) / PIXEL
    assert canvas.place(QPointF(400, 210)) == (0, 0)
    return canvas.grab().toImage().pixelColor(round(400 + right), round(210 - up))


def test_the_fruit_and_the_hand_are_drawn_at_true_scale(canvas):
    task = game("Orchard", side="left", surface=SCREEN)
    now, _ = next(step for step in playing(task, side="left") if task.phase is Phase.OUT)
    canvas.draw(task.play(now), "left", None, PIXEL)
    apple = colour_at(canvas, task.goal)
    assert apple.red() > 2 * apple.green()
    canvas.draw(task.play(now), "left", task.goal, PIXEL)
    skin = colour_at(canvas, task.goal)
    assert 2 * skin.blue() > skin.red() > skin.green() > skin.blue()


@pytest.mark.parametrize("name", ["Orchard", "Misted window", "Garden"])
def test_a_game_is_drawn_from_its_preview_to_its_end_and_never_flashes(canvas, name):
    task, lightness = game(name), []
    canvas.resize(320, 180)
    canvas.draw(task.play(0), "right", None)
    for index, (now, arm) in enumerate(playing(task)):
        if index % 10 == 0 or task.phase is Phase.DONE:
            canvas.draw(task.play(now), "right", arm.palm)
            image = canvas.grab().toImage()
            lightness.append(
                np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3].mean()
            )
    assert 0 < np.abs(np.diff(lightness)).max() < 0.05 * 255
