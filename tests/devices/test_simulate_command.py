import json
import socket
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import pytest

from brachia.cli import main
from brachia.control import installed
from tests.devices.wires import no_pty


def moved(readings):
    """By far more than the noise, in g or in N."""
    return readings and np.ptp(readings, axis=0).max() > 0.4


@pytest.mark.parametrize(
    "words", [pytest.param(["adxl202", "--pty"], marks=no_pty), ["netft", "--set", "rate=100"]]
)
def test_a_driver_in_another_process_sees_a_person_move(words):
    command = [sys.executable, "-m", "brachia", "simulate", *words, "--json", "--seconds", "60"]
    plugin, readings = installed()[words[0]], []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            settings = plugin.settings(**json.loads(process.stdout.readline()))
            with closing(plugin.driver(settings)) as driver:
                while not moved(readings) and process.poll() is None:
                    readings += [sample.values for sample in driver.read(time.perf_counter())]
                    time.sleep(0.001)
        finally:
            process.terminate()
    assert moved(readings)


@pytest.mark.parametrize("name", installed().plugins)
def test_every_simulator_runs_alone_on_loopback(capsys, name):
    assert main(["simulate", name, "--seconds", "0.02"]) == 0
    where = "stream = Simulated" if name == "lsl" else "127.0.0.1"  # a stream is found by its name
    assert where in capsys.readouterr().out


def test_it_listens_on_loopback_at_the_port_asked_for(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["simulate", "jr3", "--port", str(port), "--seconds", "0"]) == 1
        assert "Choose a free port" in capsys.readouterr().err
    assert main(["simulate", "jr3", "--port", str(port), "--seconds", "0"]) == 0
    assert capsys.readouterr().out == f"port = socket://127.0.0.1:{port}\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["jr4"], "choose from: adxl202"),
        (["netft", "--pty"], "no serial device"),
        (["jr3", "--pty", "--port", "5000"], "no address or port"),
        (["jr3", "--set", "speed=1"], "The names are: "),
        (["jr3", "--set", "rate=1"], "Rate (Hz): "),
    ],
)
def test_a_mistake_is_explained(capsys, words, message):
    assert main(["simulate", *words, "--seconds", "0"]) == 1
    assert message in capsys.readouterr().err
