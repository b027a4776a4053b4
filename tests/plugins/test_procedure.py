from contextlib import closing
from dataclasses import replace
from math import cos, radians, sin
from threading import Event, Thread

import numpy as np
import pytest

from brachia.control import ProcedureRun, Stage, Wearer
from brachia.errors import DeviceError, InputError
from brachia.plugins.single_device import stand_alone
from brachia_devices.adxl202 import PLUGIN
from brachia_devices.adxl202.procedure import POSES, PROCEDURE
from brachia_devices.adxl202.settings import Settings
from brachia_devices.force_torque import JR3

LEANING = cos(radians(15)), sin(radians(15))


def changed(**fields):
    return replace(PLUGIN, procedure=replace(PROCEDURE, **{"seconds": 0.3} | fields))


def by_hand(**settings):
    """A run in which the test lays the boards."""
    plugin = changed(arrange=lambda simulator, step: None)
    return closing(ProcedureRun(plugin, Settings(**settings), simulated=True))


def take(run, *poses):
    for run.simulator.laid in poses:
        run.capture()


def test_the_result_is_the_offset_and_scale_behind_the_readings():
    offsets, scales = np.array([1.2, -0.4, 0.1, 0.7]), np.array([0.9, 1.1, 1.2, 0.8])
    signs = np.array([1, 1, -1, -1])
    raw = [offsets + signs * scales * np.repeat(pose, 2) for pose in POSES]
    captures = [np.tile(signs * each, (10, 1)) for each in raw]
    found = PROCEDURE.result(Settings(across_reversed=True), captures)
    for axis, name in enumerate(("along1", "along2", "across1", "across2")):
        assert (found[f"{name}_offset"], found[f"{name}_scale"]) == (offsets[axis], scales[axis])


@pytest.mark.parametrize("settings", [{}, {"along_reversed": True, "along": "second"}])
def test_a_simulated_run_finds_the_units_and_leaves_the_real_settings_alone(settings):
    given = Settings(**settings, along1_offset=0.25)
    with closing(ProcedureRun(PLUGIN, given, simulated=True)) as run:
        while not run.done:
            run.capture()
        found = given.model_copy(update=run.found())
        assert np.array(found.axes) == pytest.approx(np.array(run.simulator._axes), abs=0.001)
        assert run.settings() == given


@pytest.mark.parametrize(
    ("step", "pose", "words"),
    [
        (1, POSES[0], "not turned"),
        (1, POSES[2], "not turned"),
        (1, (-LEANING[0], LEANING[1]), "leans"),
        (2, POSES[3], "wrong way up"),
        (2, LEANING[::-1], "leans"),
        (3, (0.0, 0.0), "not turned"),
    ],
)
def test_a_misplaced_board_is_refused_and_the_step_can_be_repeated(step, pose, words):
    with by_hand() as run:
        take(run, *POSES[:step])
        with pytest.raises(InputError, match=words):
            take(run, pose)
        with pytest.raises(InputError, match=f"Step {step + 1}"):
            run.settings()
        take(run, *POSES[step:])
        assert run.done


def test_a_moving_board_is_refused():
    with by_hand() as run, pytest.raises(InputError, match="Board 1 moved"):
        run.capture()  # still on the swinging arm


def test_an_unplugged_board_is_named():
    with by_hand() as run:
        run.simulator.ends[1].close()
        with pytest.raises(DeviceError, match="board 2 was unplugged"):
            take(run, POSES[0])


def test_a_plugin_without_a_procedure_says_so():
    with pytest.raises(InputError, match="no guided calibration"):
        ProcedureRun(JR3, JR3.settings(), simulated=True)


def test_uncalibrated_boards_are_calibrated_by_the_wall_clock():
    stage, finished = Stage(Wearer()), Event()
    boards = stand_alone(stage, PLUGIN, Settings())
    given = Settings(port1=boards.settings.port1, port2=boards.settings.port2, timeout=0.2)

    def serve():
        while not finished.wait(0.001):
            stage.step()

    server = Thread(target=serve)
    server.start()
    try:
        with closing(ProcedureRun(changed(seconds=0.7), given, simulated=False)) as run:
            for boards.laid in POSES:
                run.capture()
    finally:
        finished.set()
        server.join()
        stage.close()
    assert np.array(run.settings().axes) == pytest.approx(np.array(boards._axes), abs=0.003)
    assert run.settings().port1 == given.port1
